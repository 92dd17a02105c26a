package org.chainfold.chebyshev;

import java.util.Arrays;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * A random walk on 0, 1, 2 and so on, which moves up and down each with probability a in a step, or
 * at rate a in time, and is reflected at 0. It starts at 0, and so stays within a few sqrt(a s).
 *
 * <p>Where it ends obeys a recurrence whose terms are all positive from the top down; in time these
 * are Bessel values. The truth is a mixture of the two runs that start from (1, 0) and from (0, 1),
 * so their difference bounds the error of either.
 */
final class ChebyshevWeights {
  /** Terms up to this many times the first leave the walk's far end without any effect. */
  static final double MAX_GROWTH = 1e20;

  // The walk passes the top with a probability below e^-161, which is 1e-70 (Bernstein).
  private static final double TOP_EXPONENT = 161;
  private static final double NEGLIGIBLE = 1e-45;
  private static final int RESCALE_EXPONENT = 300;

  private final double[] ends;
  private final double[] errors;
  private final double[] visits;

  /** The gain is 1 / a. In steps it is 2 or at least 2.5, as the runs agree too slowly between. */
  ChebyshevWeights(double span, boolean isContinuous, double gain) {
    double third = TOP_EXPONENT / 3;
    double far = Math.ceil(third + Math.sqrt(third * third + 4 * TOP_EXPONENT * span / gain));
    boolean startsExactly = span < NEGLIGIBLE || (!isContinuous && (span <= far || gain == 2));
    // At gain 2 the walk moves in every step, so it ends at the parity of its steps.
    int top =
        span < NEGLIGIBLE
            ? 0
            : (int) (isContinuous ? far : span <= far ? span : far + (span - far) % 2);
    ends = run(span, isContinuous, gain, top, 1, 0);
    double[] other = startsExactly ? ends : run(span, isContinuous, gain, top, 0, 1);
    errors = new double[ends.length];
    // What was cut off as negligible is too little beside the rest for any test to show.
    Arrays.setAll(
        errors,
        place ->
            Math.abs(ends[place] - other[place])
                + (16.0 * top + 4) * Vectors.ROUNDOFF * ends[place]
                + NEGLIGIBLE);
    // On balance, the walk has crossed each edge as often as it ends beyond it.
    visits = new double[ends.length];
    double beyond = 0;
    for (int place = top; place >= 0; place--) {
      beyond += ends[place + 1] + errors[place + 1];
      visits[place] = visits[place + 1] + gain * beyond;
    }
    visits[0] /= 2;
  }

  /** Makes the ends those of a walk that is stopped anywhere within the span, with equal chance. */
  void average(double span, double gain) {
    double beyond = 0;
    double least = 0;
    double endAbove = 0;
    for (int place = ends.length - 1; place >= 0; place--) {
      beyond += endAbove;
      least += gain * beyond;
      endAbove = Math.max(0, ends[place] - errors[place]);
      ends[place] = visits[place] / span;
      errors[place] =
          Math.abs(visits[place] - (place == 0 ? least / 2 : least)) / span
              + 4.0 * ends.length * Vectors.ROUNDOFF * ends[place];
    }
  }

  private static double[] run(
      double span, boolean isContinuous, double gain, int top, double atTop, double above) {
    double[] at = new double[top + 2];
    at[top] = atTop;
    at[top + 1] = above;
    for (int m = top; m > 0; m--) {
      // In steps, these are the coefficients of (z + gain - 2 + 1/z)^s.
      at[m - 1] =
          isContinuous
              ? at[m + 1] + m * gain / span * at[m]
              : (at[m + 1] * (span + m + 1) + at[m] * (gain - 2) * m) / (span - m + 1);
      if (Math.getExponent(at[m - 1]) > RESCALE_EXPONENT) {
        for (int place = m - 1; place < at.length; place++) {
          at[place] = Math.scalb(at[place], -RESCALE_EXPONENT);
        }
      }
    }
    // Each place but 0 stands for its mirror image too.
    at[0] /= 2;
    Vectors.divide(at, Vectors.sum(at));
    return at;
  }

  /** The work of making the weights, in nominal nanoseconds. */
  @Planning
  static double work(double span, double gain) {
    return 12 * (110 + Math.sqrt(4 * TOP_EXPONENT * span / gain));
  }

  /** The probability of ending at a place. */
  double end(int place) {
    return place < ends.length ? ends[place] : 0;
  }

  /** The most that this probability is off. */
  double error(int place) {
    return place < errors.length ? errors[place] : NEGLIGIBLE;
  }

  /** At least the mean number of steps that start from a place, or the mean time there. */
  double visits(int place) {
    return place < visits.length ? visits[place] : 0;
  }
}
