package org.chainfold.solve;

import java.util.function.BooleanSupplier;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Certifies that a vector x may stand for all later steps. Let d = |x P - x|_1, and let x be within
 * b of p_i. Then it is within b + (k - i) d of p_k. It is also within b + 2 d T for every k, if T
 * bounds the mean time to reach a chosen state of a closed class: there is a stationary vector
 * within d T of x, and p_k never moves away from a stationary vector.
 */
final class Settling {
  // Finding T costs about as much as some thousand steps.
  private static final long FAR = 500_000;
  private static final int FIRST_ITERATIONS = 100;
  private static final int MAX_ITERATIONS = 3200;

  private final MarkovChain chain;
  private final double[] start;
  private final Compute compute;
  private @Nullable Stepper stepper;
  private @Nullable HittingTime hittingTime;
  private double nextAttemptBelow = Double.POSITIVE_INFINITY;
  private int iterations = FIRST_ITERATIONS;

  /**
   * How far a distribution can move from x.
   *
   * @param perStep d, and the rounding in measuring it
   * @param maxSteps 2 T, or infinity
   * @param forgetsThePast whether the limit is unique, so that the error so far does not matter
   * @param massError in that case, how far x is from summing to 1
   */
  record Drift(ErrorBound perStep, double maxSteps, boolean forgetsThePast, double massError) {
    ErrorBound after(long steps) {
      return perStep
          .times(Math.min((double) steps, maxSteps))
          .plus(ErrorBound.of(massError, 4 * Vectors.ROUNDOFF));
    }
  }

  Settling(MarkovChain chain, double[] start, Compute compute) {
    this.chain = chain;
    this.start = start;
    this.compute = compute;
  }

  /** The drift if it fits the budget, or if nothing more can be gained; otherwise null. */
  @Nullable Drift test(
      double[] x,
      ErrorBound soFar,
      long ahead,
      double budget,
      boolean longRun,
      BooleanSupplier isAtRest) {
    if (stepper == null) {
      stepper = new Stepper(chain, compute);
    }
    double change = stepper.change(x);
    double norm = 1 + soFar.total();
    ErrorBound perStep =
        ErrorBound.of(change, norm * stepper.stepError() + change * x.length * Vectors.ROUNDOFF);
    Drift drift = drift(x, perStep, longRun);
    if (fits(drift, soFar, ahead, budget)) {
      return drift;
    }
    boolean last = isAtRest.getAsBoolean();
    // No chain mixes in less than a few steps, so a larger d cannot be enough.
    boolean promising = 100 * change < budget && change < nextAttemptBelow;
    if (ahead > FAR && (last || promising)) {
      if (hittingTime == null) {
        hittingTime = new HittingTime(chain, x, start, compute);
      }
      hittingTime.improve(last ? MAX_ITERATIONS : iterations);
      iterations = Math.min(MAX_ITERATIONS, 2 * iterations);
      nextAttemptBelow = change / 100;
      drift = drift(x, perStep, longRun);
    }
    return last || fits(drift, soFar, ahead, budget) ? drift : null;
  }

  private static boolean fits(Drift drift, ErrorBound soFar, long ahead, double budget) {
    return drift.after(ahead).total() + (drift.forgetsThePast() ? 0 : soFar.total())
        <= 0.99 * budget;
  }

  private Drift drift(double[] x, ErrorBound perStep, boolean longRun) {
    if (hittingTime == null) {
      return new Drift(perStep, Double.POSITIVE_INFINITY, false, 0);
    }
    boolean unique = longRun && hittingTime.hasOneLimit() && Double.isFinite(hittingTime.bound());
    return new Drift(
        perStep, 2 * hittingTime.bound(), unique, unique ? Math.abs(Vectors.sum(x) - 1) : 0);
  }
}
