package org.chainfold.check;

import java.util.BitSet;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Intervals;

/**
 * The path formula X goal with the transition within some bounds, or its negation.
 *
 * @param outside the state beyond a window, or -1
 * @param unknown the probability that is assumed there, 0 or 1, as its rate is not known
 */
record Next(
    Context context, BitSet goal, Bounds bounds, boolean negated, int outside, double unknown) {
  // An exponent up to 745, with a few roundings of its own.
  private static final double ROUNDING = 4000 * Vectors.ROUNDOFF;

  /** Its probability. */
  Quantity quantity() {
    GraphSearch reach = context.reach;
    boolean isTimed = !context.isDiscrete() && !bounds.isNone();
    boolean hasTime = context.isDiscrete() ? bounds.contains(1) : bounds.from() < bounds.to();
    BitSet hit = hasTime ? goal : new BitSet();
    BitSet missed = reach.not(hit);
    BitSet mayHold = reach.before(hit);
    BitSet mayFail = isTimed ? context.all() : reach.before(missed);
    if (isTimed && outside >= 0) {
      mayHold.set(outside, unknown > 0);
      mayFail.set(outside, unknown == 0);
    }
    Probabilities known =
        new Probabilities(context, negated ? mayFail : mayHold, negated ? mayHold : mayFail);
    Probabilities.Computation step =
        (open, complement) -> {
          boolean fails = complement != negated;
          Intervals next =
              Probabilities.next(
                  context.chain, Intervals.of(fails ? missed : hit, context.states()));
          return open.narrowed(isTimed ? inTime(next, fails) : next);
        };
    return Quantity.on(
        context,
        demand -> known.complete(demand, step),
        exact -> {
          ExactChain.require(!isTimed);
          return exact.next(exact.indicator(negated ? missed : hit));
        });
  }

  private Intervals inTime(Intervals next, boolean fails) {
    MarkovChain chain = context.chain;
    double[] lower = new double[chain.states()];
    double[] upper = new double[chain.states()];
    for (int state = 0; state < lower.length; state++) {
      // A deadlock has a loop of rate 1.
      double rate = chain.weights().rowSum(state) > 0 ? chain.weights().rowSum(state) : 1;
      double timely =
          -Math.exp(-rate * bounds.from()) * Math.expm1(-rate * (bounds.to() - bounds.from()));
      double untimely =
          fails ? Math.exp(-rate * bounds.to()) - Math.expm1(-rate * bounds.from()) : 0;
      lower[state] =
          state == outside
              ? Math.abs((fails ? 1 : 0) - unknown)
              : untimely + timely * next.lower(state);
      upper[state] = state == outside ? lower[state] : untimely + timely * next.upper(state);
    }
    return Intervals.around(lower, upper, ROUNDING, 4 * Double.MIN_VALUE);
  }
}
