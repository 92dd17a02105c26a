package org.chainfold.compare;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.chainfold.linalg.Internal;

/**
 * A measured time.
 *
 * @param seconds the mean
 * @param error the half-width of its confidence interval; NaN if it was not repeated
 * @param runs the measurements behind it; 0 if it was extrapolated
 */
public record Timing(double seconds, double error, int runs) {
  // Two single runs on a shared machine often differ by this much.
  private static final double UNREPEATED_NOISE = 0.1;

  /** The mean and its 95% interval. */
  static Timing of(double[] seconds) {
    int runs = seconds.length;
    double error =
        runs < 2
            ? Double.NaN
            : new TDistribution(null, runs - 1).inverseCumulativeProbability(0.975)
                * Math.sqrt(StatUtils.variance(seconds) / runs);
    return new Timing(StatUtils.mean(seconds), error, runs);
  }

  /** Whether the two intervals overlap, so that neither time can be called the shorter. */
  public boolean ties(Timing other) {
    return Math.abs(seconds - other.seconds) <= noise() + other.noise();
  }

  /** The interval as a share of the time, to be put after it; empty if there is none. */
  @Internal
  public String margin() {
    return Double.isNaN(error) ? "" : " \u00b1" + Math.round(100 * error / seconds) + "%";
  }

  private double noise() {
    return Double.isNaN(error) ? UNREPEATED_NOISE * seconds : error;
  }
}
