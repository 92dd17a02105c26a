package org.chainfold.check;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The path formula a U[from, to] b, or its negation, to which F, G, W and R reduce. Up to {@code
 * from} the chain must stay in a; then it must reach b through a. The negation is worked out in its
 * own right, so that a probability near 1 leaves the digits of its complement.
 */
record Until(BitSet a, BitSet b, double from, double to, boolean negated) {
  Until negation() {
    return new Until(a, b, from, to, !negated);
  }

  /** Where its probability is positive; null if the graph does not tell in good time. */
  private @Nullable BitSet possible(Context context) {
    Reach reach = context.reach();
    BitSet stops = Reach.or(b, reach.not(a));
    BitSet later =
        Double.isInfinite(to)
            ? reach.to(negated ? reach.not(reach.to(b, stops)) : b, stops)
            : reach.at(negated ? reach.not(b) : b, stops, to - from);
    if (later == null || from == 0) {
      return later;
    }
    boolean discrete = context.chain().type() == ChainType.DTMC;
    BitSet then = discrete ? reach.before(later) : later;
    return reach.at(
        negated ? Reach.or(then, reach.not(a)) : Reach.without(then, reach.not(a)),
        reach.not(a),
        discrete ? from - 1 : from);
  }

  Intervals probability(Context context, Bounded bounded, Unbounded unbounded, Demand demand) {
    Probabilities known =
        new Probabilities(context, possible(context), negation().possible(context));
    return known.complete(
        demand,
        (open, complement) ->
            (complement ? negation() : this).compute(context, bounded, unbounded, open));
  }

  private Intervals compute(Context context, Bounded bounded, Unbounded unbounded, Demand demand) {
    Reach reach = context.reach();
    int states = context.states();
    BitSet hopeless = reach.not(reach.to(b, Reach.or(b, reach.not(a))));
    BitSet stops = Reach.or(b, hopeless);
    Intervals goal = Intervals.of(negated ? reach.not(b) : b, states);
    if (from == 0 && Double.isFinite(to)) {
      return bounded.mean(goal, stops, to, false, demand);
    }
    BitSet left = reach.not(a);
    double[] start = demand.start();
    if (start != null && from > 0 && to > from && Double.isFinite(to)) {
      Intervals solved =
          bounded.refined(
              new BitSet(),
              to,
              demand,
              tolerance -> inTwoPasses(context, bounded, start, stops, goal, tolerance),
              1);
      if (bounded.isFinal(solved, new BitSet(), to, demand)) {
        return solved;
      }
    }
    Demand onTheWay =
        from == 0
            ? demand
            : new Demand(
                reach.from(demand.states(), left),
                null,
                demand.relative() / 4,
                demand.absolute() / 4);
    Intervals later = goal;
    if (Double.isInfinite(to)) {
      BitSet sure = reach.not(reach.to(hopeless, stops));
      later =
          unbounded.until(
              Reach.or(sure, hopeless),
              Intervals.of(negated ? hopeless : sure, states),
              new double[0],
              onTheWay);
    } else if (to > from) {
      later = bounded.backwards(goal, stops, to - from, false, onTheWay);
    }
    if (from == 0) {
      return demand.narrowed(later);
    }
    boolean discrete = context.chain().type() == ChainType.DTMC;
    Intervals capped =
        Arithmetic.apply(
            "min", Term.Type.DOUBLE, List.of(later, Intervals.constant(Term.Type.DOUBLE, 1, 1)));
    Intervals then = discrete ? Probabilities.next(context.chain(), capped) : capped;
    return bounded.mean(
        then.with(left, negated ? 1 : 0, states), left, discrete ? from - 1 : from, false, demand);
  }

  // What has stayed in a is the start of the second pass.
  private Intervals inTwoPasses(
      Context context,
      Bounded bounded,
      double[] start,
      BitSet stops,
      Intervals goal,
      double tolerance) {
    boolean discrete = context.chain().type() == ChainType.DTMC;
    BitSet left = context.reach().not(a);
    Bounded.Reached first =
        bounded.reached(start, left, discrete ? from - 1 : from, false, tolerance / 2);
    double[] stayed =
        IntStream.range(0, start.length)
            .mapToDouble(state -> left.get(state) ? 0 : Math.max(0, first.vector()[state]))
            .toArray();
    double[] second = discrete ? new double[start.length] : stayed;
    if (discrete) {
      context.chain().stepMatrix().transpose().timesColumn(stayed, second);
    }
    double mass = Vectors.sum(second);
    Intervals later = Intervals.constant(Term.Type.DOUBLE, 0, 0);
    if (mass > 0) {
      Vectors.divide(second, mass);
      later = Bounded.read(bounded.reached(second, stops, to - from, false, tolerance / 2), goal);
    }
    double failed =
        negated
            ? Vectors.sum(
                left.stream().mapToDouble(state -> Math.max(0, first.vector()[state])).toArray())
            : 0;
    return Intervals.around(
        new double[] {failed + mass * later.lower(0)},
        new double[] {failed + mass * later.upper(0)},
        40 * Vectors.ROUNDOFF,
        first.error());
  }
}
