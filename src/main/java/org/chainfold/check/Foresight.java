package org.chainfold.check;

import java.util.IdentityHashMap;
import java.util.Map;
import org.chainfold.chain.InputException;

/** How far ahead a formula looks, in steps or time. */
final class Foresight {
  // The log of the factor past which what is discounted hardly counts.
  private static final double DISCOUNTED_AWAY = 25;

  private final Names names;
  private final boolean isSure;
  private final Map<Formula, Double> known = new IdentityHashMap<>();

  private Foresight(Names names, boolean isSure) {
    this.names = names;
    this.isSure = isSure;
  }

  /** A guess, which guides a window and bounds nothing. */
  static double likely(Formula formula, Names names) {
    return new Foresight(names, false).of(formula);
  }

  /** A time past which nothing can change its value at the start. */
  static double sure(Formula formula, Names names) {
    try {
      return new Foresight(names, true).of(formula);
    } catch (InputException reportedWhenChecked) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private double of(Formula node) {
    Double before = known.putIfAbsent(node, 0.0);
    if (before != null) {
      return before;
    }
    double ahead = names.partsOf(node).stream().mapToDouble(this::of).max().orElse(0);
    if (node instanceof Formula.Temporal path) {
      ahead += end(path.ends());
    } else if (node instanceof Formula.Earned sum) {
      ahead = end(sum.ends());
    } else if (node instanceof Formula.NextState) {
      ahead += isSure ? Double.POSITIVE_INFINITY : 1;
    } else if (node instanceof Formula.Discounted sum && !isSure) {
      double factor = Math.max(Double.MIN_VALUE, names.constant(sum.factor(), "a discount"));
      ahead = Math.min(ahead, Math.ceil(DISCOUNTED_AWAY / Math.abs(Math.log(factor))));
    } else if (isSure && seesAllStates(node)) {
      ahead = Double.POSITIVE_INFINITY;
    }
    known.put(node, ahead);
    return ahead;
  }

  private static boolean seesAllStates(Formula node) {
    return (node instanceof Formula.Filter filter && !filter.isAtTheStart())
        || (node instanceof Formula.Measured query && query.measure() == Formula.Measure.LONG_RUN);
  }

  private double end(Formula.Ends ends) {
    return ends.to() == null
        ? Double.POSITIVE_INFINITY
        : names.constant(ends.to(), "a bound on time");
  }
}
