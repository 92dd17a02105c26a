package org.chainfold.chain;

import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * How far values move when each weight of a chain changes by a small share e, while the chain stays
 * a chain. The likelihood ratio L of the two on a path of n steps is then a martingale, with a mean
 * of L^q below exp(n q^2 e^2 / 2). So the change grows with the root of the steps, and not in
 * proportion to them.
 */
@Internal
public final class PerturbationBound {
  /** The share by which a stored weight may differ from the one that was meant. */
  public static final double STORED = 8 * Vectors.ROUNDOFF;

  // For a CTMC the moments need q e to be small, which this many steps ensure.
  private static final double LEAST_STEPS = 1e5;
  // The log of the largest double over the least.
  private static final double MOST_RARITY = 1500;

  private PerturbationBound() {}

  /**
   * In the 1-norm of distributions, or the max norm of functions of size 1 (Cauchy and Schwarz).
   */
  public static double absolute(double share, double steps) {
    return Math.sqrt(Math.expm1(1.01 * steps * share * share));
  }

  /**
   * As a share of a mean that is at least {@code ratio} times its function's largest value
   * (Hoelder's inequality, at the best q).
   */
  public static double relative(double share, double steps, double ratio) {
    double rarity = 1 + (ratio > 0 ? Math.max(0, -Math.log(ratio)) : MOST_RARITY);
    double root = 1.2 * share * Math.sqrt(2 * Math.max(LEAST_STEPS, steps) * rarity);
    // Far from 0 the second order counts; no path changes by more than its steps do.
    double mostSteps = steps + 40 * Math.sqrt(steps) + 1000;
    return Math.expm1(
        Math.min(root < 0.01 ? root : Double.POSITIVE_INFINITY, 2.02 * share * mostSteps));
  }
}
