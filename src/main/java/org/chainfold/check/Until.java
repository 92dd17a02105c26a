package org.chainfold.check;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.BoundedValues;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.jspecify.annotations.Nullable;

/**
 * The path formula a U[from, to] b, or its negation, to which F, G, W and R reduce. Up to {@code
 * from} the chain must stay in a; then it must reach b through a. The negation is worked out in its
 * own right, so that a probability near 1 leaves the digits of its complement.
 */
record Until(BitSet a, BitSet b, Bounds bounds, boolean negated) {
  // Below this error, two passes forwards would drown in their rounding.
  private static final double LEAST_TOLERANCE = 1e-12;

  Until negation() {
    return new Until(a, b, bounds, !negated);
  }

  private double from() {
    return bounds.from();
  }

  private double to() {
    return bounds.to();
  }

  /** Where its probability is positive; null if the graph does not tell in good time. */
  private @Nullable BitSet possible(Context context) {
    GraphSearch reach = context.reach();
    BitSet stops = GraphSearch.or(b, reach.not(a));
    BitSet later =
        Double.isInfinite(to())
            ? reach.to(negated ? reach.not(reach.to(b, stops)) : b, stops)
            : reach.at(negated ? reach.not(b) : b, stops, to() - from());
    if (later == null || !bounds.waits()) {
      return later;
    }
    boolean discrete = context.chain().type() == ChainType.DTMC;
    BitSet then = discrete ? reach.before(later) : later;
    return reach.at(
        negated ? GraphSearch.or(then, reach.not(a)) : GraphSearch.without(then, reach.not(a)),
        reach.not(a),
        discrete ? from() - 1 : from());
  }

  /** Its probability on a chain. */
  Quantity on(Context context) {
    return Quantity.on(
        context, demand -> probability(context, demand), exact -> exactly(context, exact));
  }

  private BigFraction[] exactly(Context context, ExactChain exact) {
    BigFraction[] none = exact.indicator(new BitSet());
    BitSet stops = GraphSearch.or(b, hopeless(context.reach()));
    BigFraction[] values =
        Double.isInfinite(to())
            ? exact.until(stops, exact.indicator(b), none)
            : exact.steps(exact.indicator(b), stops, none, to() - from());
    if (bounds.isFromOpen() && from() == 0) {
      BigFraction[] later = values;
      values = exact.vector(state -> a.get(state) ? later[state] : BigFraction.ZERO);
    } else if (from() > 0) {
      if (context.chain().type() == ChainType.CTMC) {
        throw new ExactChain.OutOfReach();
      }
      BigFraction[] then = exact.next(values);
      values =
          exact.steps(
              exact.vector(state -> a.get(state) ? then[state] : BigFraction.ZERO),
              context.reach().not(a),
              none,
              from() - 1);
    }
    BigFraction[] found = values;
    return negated ? exact.vector(state -> BigFraction.ONE.subtract(found[state])) : found;
  }

  private Intervals probability(Context context, Demand demand) {
    Probabilities known =
        new Probabilities(context, possible(context), negation().possible(context));
    return known.complete(
        demand, (open, complement) -> (complement ? negation() : this).compute(context, open));
  }

  private BitSet hopeless(GraphSearch reach) {
    return reach.not(reach.to(b, GraphSearch.or(b, reach.not(a))));
  }

  /** The question about the time from {@code from} on. */
  private Query later(Context context, BitSet hopeless, Demand demand) {
    Intervals goal = Intervals.of(negated ? context.reach().not(b) : b, context.states());
    return new Query(
        context.chain(), goal, GraphSearch.or(b, hopeless), to() - from(), false, demand);
  }

  /** The question about the time before, given the values at its end. */
  private Query before(Context context, Intervals later, Demand demand) {
    boolean discrete = context.chain().type() == ChainType.DTMC;
    BitSet left = context.reach().not(a);
    Intervals capped = later.meet(Intervals.constant(Term.Type.DOUBLE, 0, 1));
    Intervals then = discrete ? Probabilities.next(context.chain(), capped) : capped;
    return new Query(
        context.chain(),
        then.with(left, negated ? 1 : 0, context.states()),
        left,
        discrete ? from() - 1 : from(),
        false,
        demand);
  }

  /** All that it asks, if that is one question about a bounded time. */
  Optional<Query> query(Context context, Demand demand) {
    if (Double.isInfinite(to()) || (bounds.waits() && to() != from())) {
      return Optional.empty();
    }
    Query later = later(context, hopeless(context.reach()), demand);
    return Optional.of(!bounds.waits() ? later : before(context, later.function(), demand));
  }

  private Intervals compute(Context context, Demand demand) {
    Optional<Query> whole = query(context, demand);
    if (whole.isPresent()) {
      return context.bounded().of(whole.get());
    }
    GraphSearch reach = context.reach();
    BitSet hopeless = hopeless(reach);
    double[] start = demand.start();
    double tolerance = demand.allowed(Query.FIRST_SIZE);
    for (int pass = 0;
        pass < 2
            && start != null
            && to() * context.chain().rate() <= Horizon.MAX_STEPS
            && tolerance > LEAST_TOLERANCE;
        pass++) {
      Intervals solved = inTwoPasses(context, later(context, hopeless, demand), tolerance / 2);
      if (demand.isMetBy(solved)) {
        return solved;
      }
      tolerance = 0.9 * demand.allowed(solved.lower(0));
    }
    Demand onTheWay =
        !bounds.waits()
            ? demand
            : new Demand(
                reach.from(demand.states(), reach.not(a)),
                null,
                demand.relative() / 4,
                demand.absolute() / 4);
    Intervals later;
    if (Double.isInfinite(to())) {
      BitSet sure = reach.not(reach.to(hopeless, GraphSearch.or(b, hopeless)));
      later =
          context
              .unbounded()
              .until(
                  GraphSearch.or(sure, hopeless),
                  Intervals.of(negated ? hopeless : sure, context.states()),
                  new double[0],
                  onTheWay);
    } else {
      later = context.bounded().of(later(context, hopeless, onTheWay));
    }
    return !bounds.waits()
        ? demand.narrowed(later)
        : context.bounded().of(before(context, later, demand));
  }

  // What has stayed in a during the first pass is the start of the second.
  private Intervals inTwoPasses(Context context, Query goal, double tolerance) {
    BoundedValues.Reached first =
        context.bounded().distribution(before(context, goal.function(), goal.demand()), tolerance);
    boolean discrete = context.chain().type() == ChainType.DTMC;
    BitSet left = context.reach().not(a);
    double[] stayed =
        IntStream.range(0, context.states())
            .mapToDouble(state -> left.get(state) ? 0 : Math.max(0, first.vector()[state]))
            .toArray();
    double[] second = discrete ? new double[stayed.length] : stayed;
    if (discrete) {
      context.chain().stepMatrix().transpose().timesColumn(stayed, second);
    }
    double mass = Vectors.sum(second);
    Intervals later = Intervals.constant(Term.Type.DOUBLE, 0, 0);
    if (mass > 0) {
      Vectors.divide(second, mass);
      Query rest = later(context, goal.stops(), goal.demand().at(Vectors.support(second), second));
      later = context.bounded().distribution(rest, tolerance).mean(goal.function());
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
