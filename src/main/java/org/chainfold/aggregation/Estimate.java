package org.chainfold.aggregation;

import org.chainfold.linalg.Internal;

/**
 * A forecast; no bound rests on it.
 *
 * @param work in nominal nanoseconds, which read no clock, so that choices and bits repeat
 * @param bytes the memory beyond the chain's own
 * @param leastBound the least error that it could prove
 * @param size the dimension of its aggregation
 */
@Internal
public record Estimate(double work, double bytes, double leastBound, int size, int stride) {
  /** For a task that a method cannot take on. */
  public static final Estimate NEVER =
      new Estimate(Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY, 0, 1);
}
