package org.chainfold.aggregation;

import org.chainfold.linalg.Internal;

/**
 * A promise about a vector: its 1-norm distance from the true distribution is at most {@link
 * #total}.
 *
 * @param truncation what the method leaves out: the step-wise bound, and drift after an early stop
 * @param rounding the allowance for floating-point arithmetic
 * @param poissonTail what cutting off the Poisson weights of continuous time may cost
 * @param ceiling 1 plus the vector's 1-norm, which no error can exceed
 */
public record ErrorBound(double truncation, double rounding, double poissonTail, double ceiling) {
  /** No error. */
  public static final ErrorBound ZERO = of(0, 0);

  /** A part that overflowed into NaN counts as infinite. */
  public ErrorBound {
    truncation = orInfinite(truncation);
    rounding = orInfinite(rounding);
    poissonTail = orInfinite(poissonTail);
    ceiling = orInfinite(ceiling);
  }

  private static double orInfinite(double value) {
    return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
  }

  /** A bound with only these two parts. */
  @Internal
  public static ErrorBound of(double truncation, double rounding) {
    return new ErrorBound(truncation, rounding, 0, Double.POSITIVE_INFINITY);
  }

  /** The sum of the parts, or the ceiling if that is lower. */
  public double total() {
    return Math.min(truncation + rounding + poissonTail, ceiling);
  }

  /** The bound on the sum of two errors. */
  @Internal
  public ErrorBound plus(ErrorBound other) {
    return new ErrorBound(
        truncation + other.truncation,
        rounding + other.rounding,
        poissonTail + other.poissonTail,
        Double.POSITIVE_INFINITY);
  }

  /** The bound on a multiple of the error. */
  @Internal
  public ErrorBound times(double factor) {
    return new ErrorBound(
        times(truncation, factor),
        times(rounding, factor),
        times(poissonTail, factor),
        Double.POSITIVE_INFINITY);
  }

  // A part of 0 stays 0, even if the factor is infinite.
  private static double times(double part, double factor) {
    return part == 0 ? 0 : factor * part;
  }
}
