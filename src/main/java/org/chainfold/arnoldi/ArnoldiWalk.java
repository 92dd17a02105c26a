package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Walk;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Walks along pi_k = pi_0 H^k. A single step adds its exact share of the step-wise bound and the
 * worst case of its rounding. Leaps over many steps never see the vectors in between, and charge
 * rounding by the 2-norm of pi instead, which cannot exceed the 1-norm of pi A.
 */
final class ArnoldiWalk implements Walk {
  private static final int HOUSEKEEPING_INTERVAL = 64;
  private static final int RESCALE_EXPONENT = 200;

  private final Hessenberg matrix;
  private final int stride;
  private final int states;
  private final @Nullable Leaps leaps;
  private final boolean anyScale;
  private final Compute compute;
  private final Kernels kernels;
  private final double mass;
  private double[] state;
  private double[] spare;
  // The true pi is state times 2^exponent, so that its direction outlives an overflow.
  private double exponent;
  private long position;
  private double truncation;
  private double rounding;

  ArnoldiWalk(
      Hessenberg matrix,
      double startLength,
      int stride,
      int states,
      @Nullable Leaps leaps,
      boolean anyScale,
      Compute compute) {
    this.matrix = matrix;
    this.stride = stride;
    this.states = states;
    this.leaps = leaps;
    this.anyScale = anyScale;
    this.compute = compute;
    kernels = compute.kernels();
    state = new double[matrix.order()];
    spare = new double[matrix.order()];
    state[0] = startLength;
    mass = startLength * matrix.norms()[0];
    rounding = Distributions.STORAGE_ERROR + mass * Vectors.ROUNDOFF;
  }

  @Override
  public void advance(long count) {
    long left = count;
    if (leaps != null && leaps.isFar(left)) {
      jump(leaps, left);
      return;
    }
    for (; leaps != null && left >= leaps.length(); left -= leaps.length()) {
      leap(leaps);
      compute.report("stepping the aggregation", count - left, count);
    }
    for (; left > 0; left--) {
      step();
      if (position % HOUSEKEEPING_INTERVAL == 0) {
        keepInRange();
        compute.stopIfInterrupted();
      }
    }
  }

  private void step() {
    truncation += Math.abs(state[matrix.size() - 1]) * matrix.remainder();
    rounding += kernels.absDot(state, matrix.rounding(), 0, state.length);
    double[] next = spare;
    matrix.rowTimes(state, next, kernels);
    spare = state;
    state = next;
    position++;
  }

  private void leap(Leaps by) {
    double[] before = state;
    double truncated = by.sumOfLastEntries(before) * matrix.remainder();
    truncation += truncated;
    multiply(by.power());
    double atWorst = unseenSteps(by.length(), norm2(before), norm2(matrix.leapRounding()));
    rounding += Math.min(atWorst, unseenStepsNear(before, by.length(), truncated + atWorst));
    position += by.length();
  }

  /**
   * The rounding of steps that stay near their start. In B steps a vector moves at most B times as
   * far as in its first, give or take the error {@code added} on the way.
   */
  private double unseenStepsNear(double[] start, int count, double added) {
    matrix.rowTimes(start, spare, kernels);
    kernels.add(-1, start, spare, 0, spare.length);
    double firstMove = kernels.absDot(spare, matrix.norms(), 0, spare.length);
    double furthest = Math.max(count * (firstMove + 2 * added), Vectors.distance(start, state));
    double[] perUnit = matrix.leapRounding();
    return count * (kernels.absDot(start, perUnit, 0, start.length) + furthest * norm2(perUnit));
  }

  private void jump(Leaps by, long count) {
    double before = norm2(state);
    Leaps.Power power = by.first();
    for (long bits = count; bits > 0; bits >>= 1) {
      if ((bits & 1) == 1) {
        multiply(power);
      }
      power = bits > 1 ? by.squared(power) : power;
      compute.report("squaring", Long.numberOfLeadingZeros(bits), Long.SIZE);
    }
    double perStep = norm2(matrix.leapRounding());
    double rounded = unseenSteps(count, before, perStep);
    truncation +=
        Double.isFinite(rounded)
            ? unseenSteps(count, before, perStep + matrix.remainder()) - rounded
            : 0;
    rounding += rounded;
    position += count;
  }

  private void multiply(Leaps.Power power) {
    double[] next = new double[state.length];
    new Dense(compute).combine(state, power.entries(), matrix.size(), next);
    state = next;
    exponent += power.exponent();
    keepInRange();
  }

  // |pi|_2 <= mass + error, and each step adds perStep |pi|_2 to the error: Gronwall's lemma.
  private double unseenSteps(long count, double normBefore, double perStep) {
    double seen = Math.max(normBefore, norm2(state));
    return Math.max(seen, mass + truncation + rounding) * Math.expm1((double) count * perStep);
  }

  private void keepInRange() {
    Vectors.flushTiny(state);
    double largest = Vectors.maxAbs(state);
    int size = Math.getExponent(largest);
    if (largest > 0 && (exponent != 0 || Math.abs(size) > RESCALE_EXPONENT)) {
      boolean fits = Math.abs(exponent + size) <= RESCALE_EXPONENT;
      int shift = fits ? (int) exponent : -size;
      for (int i = 0; i < state.length; i++) {
        state[i] = Math.scalb(state[i], shift);
      }
      exponent -= shift;
      truncation = fits ? truncation : Double.POSITIVE_INFINITY;
    }
  }

  private double norm2(double[] vector) {
    return Math.sqrt(kernels.dot(vector, vector, 0, vector.length));
  }

  @Override
  public double[] state() {
    if (exponent == 0) {
      return state;
    }
    // A vector that has overflowed stays large, so that the rules for scaling it still apply.
    int shift = anyScale ? (int) Math.signum(exponent) * RESCALE_EXPONENT : (int) exponent;
    return Arrays.stream(state).map(entry -> Math.scalb(entry, shift)).toArray();
  }

  @Override
  public ErrorBound bound() {
    double expansion = kernels.absDot(state, matrix.expansion(), 0, state.length);
    // The relation is about P as stored, which may gain or lose mass at this rate.
    double storage = Math.expm1((double) position * stride * Stepper.STORAGE_ERROR);
    // The sums behind the truncation part are rounded too, and it can be tight.
    double ofTheBound = truncation * (Math.min(position, 1L << 40) + states) * Vectors.ROUNDOFF;
    return ErrorBound.of(
        truncation, rounding + expansion + ofTheBound + storage * (mass + truncation + rounding));
  }

  @Override
  public double magnitude() {
    return kernels.absDot(state, matrix.norms(), 0, state.length);
  }

  @Override
  public boolean isAtRest() {
    return false;
  }
}
