package org.chainfold.aggregation;

import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** The long-run vector of a sparse Pi, by lazy steps, which converge on periodic chains too. */
@Internal
public final class PowerIteration {
  private static final double MAX_NANOS = 2e10;
  private static final int CHECK_INTERVAL = 32;

  private PowerIteration() {}

  /** Steps until the vector is at rest, or a fixed amount of work is spent. */
  public static double[] from(double[] start, Stepper stepper, Compute compute) {
    double[] current = start.clone();
    double[] moved = new double[start.length];
    long most = (long) (MAX_NANOS / (200 + 2 * stepper.product().nominalNanos()));
    for (long step = 0; step < most; step++) {
      System.arraycopy(current, 0, moved, 0, current.length);
      moved = stepper.advance(moved, 1);
      if (step % CHECK_INTERVAL == 0) {
        compute.report("finding the stationary vector", step, 0);
        Vectors.flushTiny(current);
        if (!(Vectors.distance(moved, current) > stepper.stepError() * Vectors.norm1(current))) {
          break;
        }
      }
      compute.kernels().add(1, moved, current, 0, current.length);
      Vectors.divide(current, compute.kernels().norm1(current, 0, current.length));
    }
    return current;
  }
}
