package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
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
    GraphSearch reach = context.reach;
    BitSet stops = GraphSearch.or(goal, GraphSearch.or(given, context.cutOff(given, NONE)));
    BitSet endless = reach.to(GraphSearch.and(given, context.mayMiss(goal)), stops);
    BitSet met = GraphSearch.without(given, endless);
    return Quantity.inDoubles(demand -> demand.narrowed(values(stops, met, endless, demand)));
  }

  private Intervals values(BitSet stops, BitSet met, BitSet endless, Demand demand) {
    GraphSearch reach = context.reach;
    int states = context.states();
    BitSet ahead = reach.from(demand.states(), stops);
    Demand inner = demand.at(ahead, null).times(0.25);
    Intervals chance = Until.eventually(context, given, Bounds.NONE, false).of(inner);
    double[] total = new double[states];
    Arrays.setAll(total, state -> ofStates[state] + earnings.rowSum(state));
    Intervals later =
        new Accumulation(context, Accumulation.Kind.UNTIL, goal, Double.POSITIVE_INFINITY, total)
            .quantity()
            .of(inner)
            .with(GraphSearch.or(reach.not(met), reach.not(ahead)), 0, states);
    Function<IntToDoubleFunction, Intervals> solve =
        end ->
            context.unbounded.until(
                GraphSearch.or(stops, endless), later, weighted(end), demand.times(0.25));
    IntToDoubleFunction most =
        state -> chance.most(state) == 0 ? 0 : Math.max(Intervals.TINY, chance.most(state));
    Intervals found = solve.apply(chance::least).hull(solve.apply(most));
    double rounding = (SparseMatrix.COLUMN_ROUNDINGS + 16) * Vectors.ROUNDOFF;
    return Intervals.around(found.lower(), found.upper(), rounding, 0)
        .with(reach.not(found.possibly(states)), 0, states)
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
