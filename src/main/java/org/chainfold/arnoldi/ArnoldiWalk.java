package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Walk;
import org.chainfold.arnoldi.RepeatedSquaring.Power;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Walks along pi_k = pi_0 H^k. A single step adds its exact share of the step-wise bound and the
 * worst case of its rounding. A product with a power of H never sees the vectors in between, and
 * charges rounding by the 2-norm of pi instead, which cannot exceed the norm of pi A times the
 * basis's {@code skew}.
 */
final class ArnoldiWalk implements Walk {
  private static final int HOUSEKEEPING_INTERVAL = 64;
  private static final int RESCALE_EXPONENT = 200;

  private final Hessenberg matrix;
  private final int stride;
  private final int states;
  private final @Nullable RepeatedSquaring squaring;
  private final double skew;
  private final boolean anyScale;
  private final Compute compute;
  private final Kernels kernels;
  private final double mass;
  private double[] state;
  private double[] spare;
  private double[] blockRowSizes = new double[0];
  // The true pi is state times 2^exponent, so that its direction outlives an overflow.
  private double exponent;
  private long position;
  private double truncation;
  private double rounding;

  ArnoldiWalk(
      ArnoldiAggregation aggregation,
      @Nullable RepeatedSquaring squaring,
      double skew,
      boolean anyScale) {
    matrix = aggregation.matrix;
    stride = aggregation.stride();
    states = aggregation.chain().states();
    this.squaring = squaring;
    this.skew = skew;
    this.anyScale = anyScale;
    compute = aggregation.compute();
    kernels = compute.kernels();
    state = Arrays.copyOf(aggregation.initial(), matrix.order());
    spare = new double[matrix.order()];
    mass = state[0] * matrix.norms()[0];
    rounding = Distributions.STORAGE_ERROR + mass * Vectors.ROUNDOFF;
  }

  @Override
  public void advance(long count) {
    long left = count;
    if (squaring != null && squaring.isFar(left)) {
      stepByBinaryPowers(squaring, left);
      return;
    }
    for (; squaring != null && left >= squaring.blockLength(); left -= squaring.blockLength()) {
      stepBlock(squaring);
      compute.report("stepping the aggregation", count - left, count);
    }
    for (; left > 0; left--) {
      step();
      if (position % HOUSEKEEPING_INTERVAL == 0) {
        keepInRange();
        Meter.spend(HOUSEKEEPING_INTERVAL * (30 + Prices.FLOP * state.length * state.length));
        Meter.checkpoint();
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

  /** Takes one block of steps, and adds the truncation error of each. */
  private void stepBlock(RepeatedSquaring powers) {
    Power power = powers.power();
    double truncated = powers.sumOfLastEntries(state) * matrix.remainder();
    truncation += truncated;
    double atWorst = unseenSteps(powers.blockLength(), power.allowance(), 0);
    rounding +=
        Math.min(
            atWorst, unseenStepsNear(powers.blockLength(), power.allowance(), truncated + atWorst));
    if (blockRowSizes.length == 0) {
      blockRowSizes = powers.sizeTimes(power.entries(), matrix.norms());
    }
    multiply(power, blockRowSizes);
    position += powers.blockLength();
  }

  /**
   * The rounding of steps that stay near their start. In B steps a vector moves at most B times as
   * far as in its first, give or take the error {@code added} meanwhile.
   */
  private double unseenStepsNear(int count, double[] allowance, double added) {
    matrix.rowTimes(state, spare, kernels);
    kernels.add(-1, state, spare, 0, spare.length);
    // The rounding of that first step is of second order here, so no test can show it.
    double firstMove =
        kernels.absDot(spare, matrix.norms(), 0, spare.length)
            + kernels.absDot(state, matrix.rounding(), 0, state.length);
    double furthest = skew * count * (firstMove + 2 * added);
    return count
        * (kernels.absDot(state, allowance, 0, state.length) + furthest * norm2(allowance));
  }

  /** Takes one power of H for each bit of the count, and bounds the errors by Gronwall's lemma. */
  private void stepByBinaryPowers(RepeatedSquaring powers, long count) {
    Power power = powers.first();
    for (long bits = count; bits > 0; bits >>= 1) {
      if ((bits & 1) == 1) {
        double rounded = unseenSteps(power.steps(), power.allowance(), 0);
        truncation +=
            Double.isFinite(rounded)
                ? unseenSteps(power.steps(), power.allowance(), matrix.remainder()) - rounded
                : 0;
        rounding += rounded;
        multiply(power, powers.sizeTimes(power.entries(), matrix.norms()));
      }
      power = bits > 1 ? powers.squared(power, matrix.norms()) : power;
      compute.report("squaring", Long.numberOfLeadingZeros(bits), Long.SIZE);
    }
    position += count;
  }

  private void multiply(Power power, double[] rowSizes) {
    double size =
        Math.scalb(kernels.absDot(state, rowSizes, 0, state.length), (int) power.exponent());
    rounding += Dense.combinationDepth(matrix.size()) * Vectors.ROUNDOFF * size;
    double[] next = new double[state.length];
    new Dense(compute).combine(state, power.entries(), matrix.size(), next);
    state = next;
    exponent += power.exponent();
    keepInRange();
  }

  // |pi A| <= mass + error, and each step adds a share of that to the error: Gronwall's lemma.
  private double unseenSteps(double count, double[] allowance, double remainder) {
    return (mass + truncation + rounding)
        * Math.expm1(count * skew * (norm2(allowance) + remainder));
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
}
