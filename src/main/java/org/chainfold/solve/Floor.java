package org.chainfold.solve;

import java.util.Arrays;

/**
 * How small an aggregation can be. One of size m and stride 1 keeps all its approximations in a
 * space of m dimensions, and the true distributions up to a horizon may not fit into one.
 */
public final class Floor {
  private final double[] leastErrors;
  private final double tolerance;

  Floor(double[] leastErrors, double tolerance) {
    this.tolerance = tolerance;
    this.leastErrors = leastErrors;
  }

  /** A 1-norm error that every aggregation of this size has, somewhere up to the horizon; or 0. */
  public double leastError(int size) {
    return size < leastErrors.length ? leastErrors[size] : 0;
  }

  /**
   * No smaller aggregation stays within the solver's tolerance up to the horizon. That is proved.
   */
  public int size() {
    return size(tolerance);
  }

  /** The same for another tolerance. */
  public int size(double wanted) {
    return (int) Math.max(1, Arrays.stream(leastErrors).filter(error -> error > wanted).count());
  }
}
