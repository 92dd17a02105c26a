package org.chainfold.solve;

import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/**
 * Direct steps on a chain without a matrix. No negative number is added, so each entry keeps its
 * digits, however small it is.
 *
 * @param relative the most that an entry is off, as a share of it
 * @param absolute the norm of what may be missing beside that
 */
record PositiveSteps(double[] vector, double relative, double absolute) {
  // Smaller entries are dropped, since denormal numbers would slow every step.
  private static final double NEGLIGIBLE = 1e-290;
  private static final int FLUSH_INTERVAL = 32;
  // What stays in a state of a CTMC is 1 less a sum, and can be as little as 1/51.
  private static final double CANCELLATION = 52;

  /**
   * The vector at a horizon, or its average until then, with a tail of Poisson weights left out.
   */
  static PositiveSteps of(
      Propagator propagator,
      double[] start,
      double horizon,
      boolean isAverage,
      double tail,
      Compute compute) {
    MarkovChain chain = propagator.chain();
    boolean isContinuous = chain.type() == ChainType.CTMC;
    Weighting point =
        isContinuous ? Weighting.time(horizon * chain.rate()) : Weighting.step((long) horizon);
    Weighting whole = isAverage ? point.averaged() : point;
    Weighting weights = isContinuous ? whole.uniformised(0, Math.max(NEGLIGIBLE, tail)) : whole;
    Stepper stepper = new Stepper(propagator, compute);
    compute.forecast((double) weights.last() * stepper.product().nominalNanos());
    double[] sum = new double[start.length];
    double[] current = start.clone();
    double[] next = new double[start.length];
    for (long step = 0; ; step++) {
      if (step >= weights.first()) {
        compute.kernels().add(weights.weight(step), current, sum, 0, sum.length);
      }
      if (step == weights.last()) {
        break;
      }
      stepper.product().apply(current, next, compute);
      double[] spare = current;
      current = next;
      next = spare;
      for (int state = 0; step % FLUSH_INTERVAL == 0 && state < current.length; state++) {
        current[state] = current[state] < NEGLIGIBLE ? 0 : current[state];
      }
      compute.report("stepping", step, weights.last());
    }
    compute.countProducts(weights.last());
    compute.forecast(0);
    // A step also pays for a weight, its sum, and the rounding of the time.
    double perStep =
        (isContinuous ? CANCELLATION : 1) * stepper.stepError() + 12 * Vectors.ROUNDOFF;
    double steps = (double) weights.last() + 2;
    return new PositiveSteps(
        sum,
        1.01 * Math.expm1(steps * perStep),
        weights.error().poissonTail() + NEGLIGIBLE * steps * start.length);
  }
}
