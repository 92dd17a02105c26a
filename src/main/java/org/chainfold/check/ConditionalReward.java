package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;

/**
 * What is earned until a goal on the paths that reach a second set at some time; other paths count
 * as 0. Until that set is reached, a step counts with the chance that it still will be.
 */
record ConditionalReward(
    Context context, BitSet goal, BitSet given, SparseMatrix earnings, double[] ofStates) {
  private static final BitSet NONE = new BitSet();

  Quantity quantity() {
    GraphSearch reach = context.reach();
    BitSet hopeless = reach.not(reach.to(given, NONE));
    BitSet stops = GraphSearch.or(goal, GraphSearch.or(given, hopeless));
    BitSet mayMiss = reach.to(reach.not(reach.to(goal, NONE)), goal);
    BitSet endless = reach.to(GraphSearch.without(given, reach.not(mayMiss)), stops);
    return new Quantity(
        demand ->
            demand.narrowed(values(stops, GraphSearch.without(given, endless), endless, demand)),
        states -> {
          throw new ExactChain.OutOfReach();
        });
  }

  private Intervals values(BitSet stops, BitSet met, BitSet endless, Demand demand) {
    GraphSearch reach = context.reach();
    int states = context.states();
    BitSet ahead = reach.from(demand.states(), stops);
    Demand onTheWay = demand.at(ahead, null).times(0.25);
    Intervals chance =
        new Until(reach.not(NONE), given, Bounds.NONE, false).on(context).of(onTheWay);
    double[] total = new double[states];
    Arrays.setAll(total, state -> ofStates[state] + earnings.rowSum(state));
    Intervals later =
        new Accumulation(context, Accumulation.Kind.UNTIL, goal, Double.POSITIVE_INFINITY, total)
            .quantity()
            .of(onTheWay)
            .with(GraphSearch.or(reach.not(met), reach.not(ahead)), 0, states);
    return Stream.<IntToDoubleFunction>of(
            chance::least,
            state -> chance.most(state) == 0 ? 0 : Math.max(Intervals.TINY, chance.most(state)))
        .map(
            end ->
                context
                    .unbounded()
                    .until(
                        GraphSearch.or(stops, endless), later, weighted(end), demand.times(0.25)))
        .reduce(Intervals::hull)
        .map(
            found ->
                Intervals.around(
                        found.lower(),
                        found.upper(),
                        (SparseMatrix.COLUMN_ROUNDINGS + 16) * Vectors.ROUNDOFF,
                        0)
                    .with(reach.not(found.possibly(states)), 0, states))
        .orElseThrow()
        .with(endless, Double.POSITIVE_INFINITY, states);
  }

  private double[] weighted(IntToDoubleFunction chance) {
    double[] chances = IntStream.range(0, context.states()).mapToDouble(chance).toArray();
    double[] earned = new double[chances.length];
    earnings.timesColumn(chances, earned);
    Arrays.setAll(earned, state -> earned[state] + ofStates[state] * chances[state]);
    return earned;
  }
}
