package org.chainfold.linalg;

/**
 * One round of a stationary iteration for the equations x = b + P x on some unknown states. It is
 * linear in x and b.
 */
@Internal
public interface Relaxation {
  /**
   * Improves x into {@code next}, another array, on the unknown states, and copies it on the
   * others.
   *
   * @param rightSide with the shift it is b; empty for zeros
   */
  void relax(double[] rightSide, double shift, double[] x, double[] next);

  /** Its nominal nanoseconds. */
  double work();
}
