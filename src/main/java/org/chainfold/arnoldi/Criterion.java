package org.chainfold.arnoldi;

import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.InputException;

/**
 * The thesis's stopping rule: what one step from the aggregation's stationary vector adds to the
 * step-wise bound. It ignores the steps before the chain is stationary, so it guides the size but
 * bounds nothing.
 */
public final class Criterion {
  /** How the stationary vector is found. */
  public enum Route {
    /** A full eigendecomposition, O(j^3), as in the thesis. */
    DECOMPOSITION,
    /** Inverse iteration, O(j^2). */
    INVERSE_ITERATION
  }

  // The criterion is erratic at small sizes, so only a long run without a new low ends the growth.
  private static final int PATIENCE = 100;

  private Criterion() {}

  /** The criterion at a size already reached; infinite if there is no real stationary vector. */
  public static double at(Arnoldi iteration, int size, Route route) {
    return iteration.snapshot(size, ArnoldiAggregation.Pace.CHEAPEST).criterion(route).truncation();
  }

  /**
   * Grows, checking every {@code interval} sizes, until the criterion is at most the threshold or
   * has stopped falling, and returns the aggregation at which it was lowest.
   */
  public static Aggregation grow(Arnoldi iteration, double threshold, int interval, Route route) {
    if (interval < 1) {
      throw new InputException("the check interval must be at least 1, not " + interval);
    }
    int best = iteration.size();
    double lowest = Double.POSITIVE_INFINITY;
    while (!iteration.isInvariant()) {
      int size = iteration.size();
      ErrorBound value =
          iteration.snapshot(size, ArnoldiAggregation.Pace.CHEAPEST).criterion(route);
      if (value.truncation() < lowest) {
        lowest = value.truncation();
        best = size;
      }
      if (lowest <= Math.max(threshold, value.rounding())
          || size - best > Math.max(PATIENCE, best)) {
        return iteration.aggregation(best);
      }
      iteration.growTo(size + interval);
    }
    return iteration.aggregation();
  }
}
