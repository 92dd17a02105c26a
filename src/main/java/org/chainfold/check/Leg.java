package org.chainfold.check;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one phase, crossed backwards: from the values at its end to those at its start.
 *
 * @param stops the states in which the path ends, with the value 0
 * @param ones those among them in which it is 1
 * @param earned in each step or unit of time until then; empty for nothing
 */
record Leg(Context context, BitSet stops, BitSet ones, double[] earned, double discount) {
  /** Its values a length of time before some others. The demand is for all states. */
  Intervals before(Intervals end, double length, Demand demand) {
    MarkovChain chain = context.chain;
    boolean isDiscrete = context.isDiscrete();
    // The state after the last step belongs to the next phase, and is not stopped by this one.
    Intervals then =
        isDiscrete
            ? mean(end, finite -> Probabilities.next(chain, finite), context.reach::before)
            : end;
    if (discount < 1) {
      double factor = Math.pow(discount, length);
      double most = Math.nextUp(factor * (1 + 8 * Vectors.ROUNDOFF));
      then = then.times(factor * (1 - 8 * Vectors.ROUNDOFF), most);
    }
    then = then.with(stops, 0, context.states()).with(ones, 1, context.states());
    double rest = isDiscrete ? length - 1 : length;
    if (rest > 0) {
      UnaryOperator<Intervals> solve =
          finite -> context.bounded.of(new Query(chain, finite, stops, rest, false, demand));
      then = mean(then, solve, set -> context.reach.at(set, stops, rest));
    }
    if (earned.length == 0) {
      return then;
    }
    double[] open = earned.clone();
    stops.stream().forEach(state -> open[state] = 0);
    return plus(
        then,
        rest == 0
            ? Intervals.exactly(open)
            : new Accumulation(context, Accumulation.Kind.CUMULATIVE, stops, length, open)
                .discounted(discount)
                .of(demand)
                .with(stops, 0, context.states()));
  }

  private BitSet where(IntPredicate test) {
    return GraphSearch.setOf(IntStream.range(0, context.states()).filter(test));
  }

  private Intervals plus(Intervals one, Intervals other) {
    Intervals both = one.with(new BitSet(), 0, context.states());
    for (int state = 0; state < context.states(); state++) {
      double lower = one.lower(state) + other.lower(state);
      double upper = one.upper(state) + other.upper(state);
      both.lower()[state] =
          one.lower(state) == 0 || other.lower(state) == 0 || Double.isInfinite(lower)
              ? lower
              : Math.nextDown(lower);
      both.upper()[state] =
          one.upper(state) == 0 || other.upper(state) == 0 ? upper : Math.nextUp(upper);
    }
    return both;
  }

  /**
   * The mean of some values. The graph tells where it is exactly 0, 1 or infinite and where it is
   * not, and the intervals are cut to agree.
   *
   * @param back gives the states that lead into a set; null if that is too much work
   */
  private Intervals mean(
      Intervals values,
      UnaryOperator<Intervals> ofFinite,
      Function<BitSet, @Nullable BitSet> back) {
    int states = context.states();
    BitSet all = context.all();
    BiFunction<IntPredicate, Boolean, BitSet> leading =
        (test, isInDoubt) -> {
          BitSet set = where(test);
          return set.isEmpty() || set.equals(all)
              ? set
              : Objects.requireNonNullElse(back.apply(set), isInDoubt ? all : new BitSet());
        };
    BitSet endless = where(state -> Double.isInfinite(values.upper(state)));
    Intervals found = ofFinite.apply(values.with(endless, 0, states)).with(new BitSet(), 0, states);
    BitSet positive = leading.apply(state -> values.lower(state) > 0, false);
    BitSet mayBePositive = leading.apply(state -> values.upper(state) > 0, true);
    BitSet mayBeBelowOne = leading.apply(state -> values.lower(state) < 1, true);
    boolean isProbability = IntStream.range(0, states).allMatch(state -> values.upper(state) <= 1);
    BitSet belowOne = leading.apply(state -> isProbability && values.upper(state) < 1, false);
    BitSet infinite = leading.apply(state -> Double.isInfinite(values.lower(state)), false);
    BitSet mayBeInfinite = leading.apply(endless::get, true);
    for (int state = 0; state < states; state++) {
      double least =
          infinite.get(state)
              ? Double.POSITIVE_INFINITY
              : !mayBeBelowOne.get(state) ? 1 : positive.get(state) ? Double.MIN_VALUE : 0;
      double most =
          !mayBePositive.get(state)
              ? 0
              : belowOne.get(state)
                  ? Math.nextDown(1.0)
                  : isProbability ? 1 : Double.POSITIVE_INFINITY;
      found.lower()[state] = Math.min(most, Math.max(least, found.lower(state)));
      found.upper()[state] =
          mayBeInfinite.get(state)
              ? Double.POSITIVE_INFINITY
              : Math.min(most, Math.max(least, found.upper(state)));
    }
    return new Intervals(found.lower(), found.upper());
  }
}
