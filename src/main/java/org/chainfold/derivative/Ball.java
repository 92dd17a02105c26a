package org.chainfold.derivative;

import java.util.function.DoubleUnaryOperator;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** A number within a radius of a middle. Arithmetic keeps that true; NaN stands for no number. */
@Internal
public record Ball(double middle, double radius) {
  public static final Ball ZERO = new Ball(0, 0);
  public static final Ball ONE = new Ball(1, 0);
  public static final Ball NONE = new Ball(Double.NaN, Double.NaN);

  /** One that holds an interval. */
  public static Ball between(double low, double high) {
    return low == high ? new Ball(low, 0) : rounded(low / 2 + high / 2, high / 2 - low / 2);
  }

  /** One that also holds what its middle and its radius were before a few roundings. */
  public static Ball rounded(double middle, double radius) {
    return new Ball(
        middle,
        (radius + 4 * Vectors.ROUNDOFF * Math.abs(middle)) * (1 + 16 * Vectors.ROUNDOFF)
            + Double.MIN_NORMAL);
  }

  public boolean isZero() {
    return middle == 0 && radius == 0;
  }

  /** The most that it is in size. */
  public double size() {
    return Math.abs(middle) + radius;
  }

  boolean mayBeZero() {
    return !(Math.abs(middle) > radius);
  }

  public Ball plus(Ball other) {
    return isZero()
        ? other
        : other.isZero() ? this : rounded(middle + other.middle, radius + other.radius);
  }

  public Ball negated() {
    return new Ball(0 - middle, radius);
  }

  public Ball times(Ball other) {
    return (isZero() && !Double.isNaN(other.middle)) || (other.isZero() && !Double.isNaN(middle))
        ? ZERO
        : rounded(middle * other.middle, radius * other.size() + Math.abs(middle) * other.radius);
  }

  Ball inverse() {
    return mayBeZero() ? NONE : over(value -> 1 / value);
  }

  Ball log() {
    return over(Math::log);
  }

  Ball power(Ball exponent) {
    if (isZero() && exponent.middle > exponent.radius) {
      return ZERO;
    }
    Ball least = over(base -> Math.pow(base, exponent.middle - exponent.radius));
    Ball most = over(base -> Math.pow(base, exponent.middle + exponent.radius));
    // Across 0 a power need not be monotone, but its size is.
    double size = Math.max(least.size(), most.size());
    return exponent.isZero()
        ? ONE
        : !mayBeZero()
            ? between(
                Math.min(least.middle - least.radius, most.middle - most.radius),
                Math.max(least.middle + least.radius, most.middle + most.radius))
            : exponent.middle > 0 && !Double.isNaN(size) ? rounded(0, size) : NONE;
  }

  /** The values of a monotone function. */
  private Ball over(DoubleUnaryOperator function) {
    double a = function.applyAsDouble(radius == 0 ? middle : Math.nextDown(middle - radius));
    double b = function.applyAsDouble(radius == 0 ? middle : Math.nextUp(middle + radius));
    return Double.isFinite(a + b) ? rounded(a / 2 + b / 2, Math.abs(a - b) / 2) : NONE;
  }
}
