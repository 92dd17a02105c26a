package org.chainfold.aggregation;

import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** A walk by sparse products: along a chain itself, its quotient, or any sparse Pi. */
@Internal
public final class SparseWalk implements Walk {

  private final Stepper stepper;
  private final Compute compute;
  private final ErrorBound atStart;
  private final double @Nullable [] residuals;
  private final double roundingPerStep;
  private final double mass;
  private final double rowNorm;
  private double[] state;
  private long position;
  private double truncation;

  /**
   * Starts at a copy of {@code start}.
   *
   * @param residuals what each unit of each coordinate adds to the error in a step, if anything
   * @param roundingPerStep what a step adds per unit of mass, for a Pi that keeps mass
   * @param rowNorm for any other Pi, the largest 1-norm of a row of A; otherwise 0
   */
  public SparseWalk(
      Stepper stepper,
      Compute compute,
      double[] start,
      ErrorBound atStart,
      double @Nullable [] residuals,
      double roundingPerStep,
      double rowNorm) {
    this.stepper = stepper;
    this.compute = compute;
    this.atStart = atStart;
    this.residuals = residuals;
    this.roundingPerStep = roundingPerStep;
    state = start.clone();
    mass = stepper.norm().of(start);
    this.rowNorm = rowNorm;
  }

  @Override
  public void advance(long count) {
    position += count;
    if (residuals == null) {
      state = stepper.advance(state, count);
      return;
    }
    for (long done = 1; done <= count; done++) {
      truncation += compute.kernels().absDot(state, residuals, 0, state.length);
      state = stepper.advance(state, 1);
      Meter.checkpoint();
    }
  }

  @Override
  public double[] state() {
    return state;
  }

  @Override
  public ErrorBound bound() {
    // The sums behind the truncation part are rounded too, and it can be tight.
    double ofTheBound = truncation * (position + state.length) * Vectors.ROUNDOFF;
    return atStart.plus(
        ErrorBound.of(truncation, mass * Math.expm1(position * roundingPerStep) + ofTheBound));
  }

  @Override
  public double magnitude() {
    return rowNorm == 0 ? mass : rowNorm * compute.kernels().norm1(state, 0, state.length);
  }
}
