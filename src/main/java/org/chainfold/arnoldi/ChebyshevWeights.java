package org.chainfold.arnoldi;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/**
 * A random walk on 0, 1, 2 and so on, which moves either way with probability a and is reflected at
 * 0. It starts at 0 and takes s steps, and so stays within a few sqrt(a s).
 */
final class ChebyshevWeights {
  private static final int RESCALE_EXPONENT = 500;

  private final double[] ends;
  private final double[] visits;

  /** The gain is 1 / a, and at least 2. */
  ChebyshevWeights(int steps, double gain) {
    // In double-double arithmetic, the only error left in a weight is its rounding to a double.
    DD[] unscaled = unscaledEnds(steps, gain);
    DD total = Arrays.stream(unscaled).reduce(DD.ZERO, DD::add);
    ends = Arrays.stream(unscaled).mapToDouble(end -> end.divide(total).doubleValue()).toArray();
    // On balance, the walk has crossed each edge as often as it ends beyond it.
    visits = new double[steps + 3];
    double beyond = 0;
    for (int place = steps - 1; place >= 0; place--) {
      beyond += ends[place + 1];
      visits[place] = visits[place + 1] + gain * beyond;
    }
    visits[0] /= 2;
  }

  // The coefficients of (z + gain - 2 + 1/z)^s. From the top down, no term is negative.
  private static DD[] unscaledEnds(int steps, double gain) {
    DD resting = DD.ofDifference(gain, 2);
    DD[] at = new DD[steps + 2];
    at[steps + 1] = DD.ZERO;
    at[steps] = DD.ONE;
    int top = steps;
    for (int m = steps; m > 0; m--) {
      DD fromAbove = at[m + 1].multiply(steps + m + 1.0);
      at[m - 1] = fromAbove.add(at[m].multiply(resting).multiply(m)).divide(steps - m + 1.0);
      if (Math.getExponent(at[m - 1].hi()) > RESCALE_EXPONENT) {
        for (int place = m - 1; place <= top; place++) {
          at[place] = at[place].scalb(-RESCALE_EXPONENT);
        }
        while (at[top].hi() == 0) {
          top--;
        }
      }
    }
    // Each place but 0 stands for its mirror image too.
    at[0] = at[0].scalb(-1);
    return at;
  }

  /** The probability of ending at a place, from 0 to s + 1. */
  double end(int place) {
    return ends[place];
  }

  /** The mean number of steps that start from a place, from 0 to s + 2. */
  double visits(int place) {
    return visits[place];
  }
}
