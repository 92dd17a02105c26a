package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.GraphSearch;
import org.chainfold.equations.ExactChain;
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
record Until(Context context, BitSet a, BitSet b, Bounds bounds, boolean negated) {
  // Below this error, two passes forwards would drown in their rounding.
  private static final double LEAST_TOLERANCE = 1e-12;

  /** The probability of F goal within some bounds, or of its negation. */
  static Quantity eventually(Context context, BitSet goal, Bounds bounds, boolean negated) {
    return new Until(context, context.all(), goal, bounds, negated).quantity();
  }

  private Until negation() {
    return new Until(context, a, b, bounds, !negated);
  }

  private double from() {
    return bounds.from();
  }

  private double to() {
    return bounds.to();
  }

  /** Where its probability is positive; null if the graph does not tell in good time. */
  private @Nullable BitSet possible() {
    GraphSearch reach = context.reach;
    BitSet stops = GraphSearch.or(b, left());
    BitSet later =
        Double.isInfinite(to())
            ? reach.to(negated ? hopeless() : b, stops)
            : reach.at(negated ? reach.not(b) : b, stops, to() - from());
    if (later == null || !bounds.waits()) {
      return later;
    }
    BitSet then = context.isDiscrete() ? reach.before(later) : later;
    BitSet left = left();
    return reach.at(
        negated ? GraphSearch.or(then, left) : GraphSearch.without(then, left), left, staying());
  }

  /** Its probability. */
  Quantity quantity() {
    return Quantity.on(context, this::probability, this::exactly);
  }

  private BigFraction[] exactly(ExactChain exact) {
    BigFraction[] none = exact.indicator(new BitSet());
    BitSet stops = GraphSearch.or(b, hopeless());
    BigFraction[] values =
        Double.isInfinite(to())
            ? exact.until(stops, exact.indicator(b), none)
            : exact.steps(exact.indicator(b), stops, none, to() - from());
    if (bounds.isFromOpen() && from() == 0) {
      values = withinA(exact, values);
    } else if (from() > 0) {
      ExactChain.require(context.isDiscrete());
      values = exact.steps(withinA(exact, exact.next(values)), left(), none, staying());
    }
    BigFraction[] found = values;
    return negated ? exact.vector(state -> BigFraction.ONE.subtract(found[state])) : found;
  }

  private BigFraction[] withinA(ExactChain exact, BigFraction[] values) {
    return exact.vector(state -> a.get(state) ? values[state] : BigFraction.ZERO);
  }

  private Intervals probability(Demand demand) {
    Probabilities known = new Probabilities(context, possible(), negation().possible());
    return known.complete(
        demand, (open, complement) -> (complement ? negation() : this).compute(open));
  }

  /** The states in which a path has left a. */
  BitSet left() {
    return context.reach.not(a);
  }

  /** The last time at which it must be in a; in a DTMC that is a step before {@code from}. */
  private double staying() {
    return context.isDiscrete() ? from() - 1 : from();
  }

  BitSet hopeless() {
    return context.cutOff(b, GraphSearch.or(b, left()));
  }

  /** The question about the time from {@code from} on. */
  private Query later(BitSet hopeless, Demand demand) {
    Intervals goal = Intervals.of(negated ? context.reach.not(b) : b, context.states());
    return new Query(
        context.chain, goal, GraphSearch.or(b, hopeless), to() - from(), false, demand);
  }

  /** The question about the time before, given the values at its end. */
  private Query before(Intervals later, Demand demand) {
    BitSet left = left();
    Intervals capped = later.meet(Intervals.between(0, 1));
    Intervals then = context.isDiscrete() ? Probabilities.next(context.chain, capped) : capped;
    Intervals atEnd = then.with(left, negated ? 1 : 0, context.states());
    return new Query(context.chain, atEnd, left, staying(), false, demand);
  }

  /** All that it asks, if that is one question about a bounded time. */
  Optional<Query> query(Demand demand) {
    if (Double.isInfinite(to()) || (bounds.waits() && to() != from())) {
      return Optional.empty();
    }
    Query later = later(hopeless(), demand);
    return Optional.of(!bounds.waits() ? later : before(later.function(), demand));
  }

  private Intervals compute(Demand demand) {
    Optional<Query> whole = query(demand);
    if (whole.isPresent()) {
      return context.bounded.of(whole.get());
    }
    BitSet hopeless = hopeless();
    double[] start = demand.start();
    double tolerance = demand.allowed(Query.FIRST_SIZE);
    for (int pass = 0;
        pass < 2
            && start != null
            && to() * context.chain.rate() <= Horizon.MAX_STEPS
            && tolerance > LEAST_TOLERANCE;
        pass++) {
      Intervals solved = inTwoPasses(later(hopeless, demand), tolerance / 2);
      if (demand.isMetBy(solved)) {
        return solved;
      }
      tolerance = 0.9 * demand.allowed(solved.lower(0));
    }
    Demand ahead = demand;
    if (bounds.waits()) {
      BitSet reached = context.reach.from(demand.states(), left());
      ahead = new Demand(reached, null, demand.relative() / 4, demand.absolute() / 4);
    }
    Intervals later;
    if (Double.isInfinite(to())) {
      BitSet sure = context.cutOff(hopeless, GraphSearch.or(b, hopeless));
      Intervals atStops = Intervals.of(negated ? hopeless : sure, context.states());
      later =
          context.unbounded.until(GraphSearch.or(sure, hopeless), atStops, new double[0], ahead);
    } else {
      later = context.bounded.of(later(hopeless, ahead));
    }
    return !bounds.waits() ? demand.narrowed(later) : context.bounded.of(before(later, demand));
  }

  // What has stayed in a during the first pass is the start of the second.
  private Intervals inTwoPasses(Query goal, double tolerance) {
    BoundedValues.Reached first =
        context.bounded.distribution(before(goal.function(), goal.demand()), tolerance);
    BitSet left = left();
    double[] stayed =
        Arrays.stream(first.vector(), 0, context.states()).map(mass -> Math.max(0, mass)).toArray();
    double failed = negated ? Vectors.sum(stayed, left) : 0;
    left.stream().forEach(state -> stayed[state] = 0);
    double[] second = context.isDiscrete() ? new double[stayed.length] : stayed;
    if (context.isDiscrete()) {
      context.chain.stepMatrix().transpose().timesColumn(stayed, second);
    }
    double mass = Vectors.sum(second);
    Intervals later = Intervals.between(0, 0);
    if (mass > 0) {
      Vectors.divide(second, mass);
      Query rest = later(goal.stops(), goal.demand().at(Vectors.support(second), second));
      later = context.bounded.distribution(rest, tolerance).mean(goal.function());
    }

    return Intervals.around(
        failed + mass * later.lower(0),
        failed + mass * later.upper(0),
        40 * Vectors.ROUNDOFF,
        first.error());
  }
}
