package org.chainfold.aggregation;

import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.List;
import java.util.Optional;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** An aggregation whose Pi is sparse: a chain itself, its quotient, or a given matrix. */
@Internal
public abstract class SparseAggregation extends AbstractAggregation {
  private static final double MAX_POWER_ITERATION_NANOS = 2e10;
  private static final int CHECK_INTERVAL = 32;

  protected SparseAggregation(Propagator propagator, double[] initial, Compute compute) {
    super(propagator, initial, compute);
  }

  /** A new stepper for Pi. */
  protected abstract Stepper stepper();

  /**
   * Power iteration with (I + Pi) / 2, which converges on periodic chains too. It ends when the
   * vector is at rest, or after a fixed amount of work.
   */
  @Override
  protected final Optional<double[]> stationaryCoordinates() {
    Stepper stepper = stepper();
    Kernels kernels = compute().kernels();
    double[] current = initial();
    double[] moved = new double[size()];
    long most = (long) (MAX_POWER_ITERATION_NANOS / (200 + 2 * stepper.product().nominalNanos()));
    for (long step = 0; step < most; step++) {
      System.arraycopy(current, 0, moved, 0, current.length);
      moved = stepper.advance(moved, 1);
      if (step % CHECK_INTERVAL == 0) {
        compute().report("finding the stationary vector", step, 0);
        Vectors.flushTiny(current);
        if (!(Vectors.distance(moved, current) > stepper.stepError() * Vectors.norm1(current))) {
          break;
        }
      }
      kernels.add(1, moved, current, 0, current.length);
      Vectors.divide(current, kernels.norm1(current, 0, current.length));
    }
    return Optional.of(current);
  }

  /**
   * A walk from pi_0 by sparse products, for a Pi that is a Markov chain.
   *
   * @param residuals what each unit of each coordinate adds to the error in a step, if anything
   * @param roundingPerStep what a step adds per unit of mass
   * @param measured where the step-wise bound may begin anew
   */
  protected final Walk sparseWalk(
      Stepper stepper,
      ErrorBound atStart,
      double @Nullable [] residuals,
      double roundingPerStep,
      List<ReducedSystem.Measurement> measured) {
    Kernels kernels = compute().kernels();
    double mass = stepper.norm().of(initial);
    Long2DoubleOpenHashMap known = new Long2DoubleOpenHashMap();
    known.defaultReturnValue(Double.POSITIVE_INFINITY);
    measured.stream()
        .filter(each -> !each.isTime())
        .forEach(each -> known.put((long) each.at(), each.bound()));
    return new Walk() {
      private double[] state = initial();
      private long position;
      private double truncation = atStart.truncation();

      @Override
      public void advance(long count) {
        if (residuals == null) {
          position += count;
          state = stepper.advance(state, count);
          return;
        }
        for (long done = 1; done <= count; done++) {
          truncation += kernels.absDot(state, residuals, 0, state.length);
          truncation = Math.min(truncation, known.get(++position));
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
        double ofTheBound =
            residuals == null ? 0 : truncation * (position + state.length) * Vectors.ROUNDOFF;
        return ErrorBound.of(
            truncation,
            atStart.rounding() + mass * Math.expm1(position * roundingPerStep) + ofTheBound);
      }

      @Override
      public double magnitude() {
        return mass;
      }
    };
  }
}
