package org.chainfold.squaring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Carries vectors of a small chain by squaring its matrix. The work grows with the logarithm of the
 * horizon. Only positive numbers are added, so every entry keeps its digits, and the squares are
 * taken in double-double arithmetic, since each doubles the error of the last.
 */
@Internal
public final class Squaring implements Integrator {
  /** The most steps that it can take. */
  public static final double MAX_STEPS = 0x1p56;

  /** See {@link Carried}. It covers all terms of all products up to {@link #MAX_STEPS}. */
  public static final int UNDERFLOW = WideMatrix.UNDERFLOW + 100;

  private static final int MAX_STATES = 1024;
  // A path without cycles is shorter than the states, and the weight of its cycles falls as 1 / j!.
  private static final int FURTHER_TERMS = 32;

  private final Propagator propagator;
  private final MarkovChain chain;
  private final Compute compute;

  /**
   * Vectors at a horizon.
   *
   * @param relative the error of each entry, as a share of that for the absolute values of its
   *     vector. The chain's {@link PerturbationBound} is not in it, nor underflow below 2^{@value
   *     #UNDERFLOW} of its norm
   */
  public record Carried(List<double[]> vectors, double relative) {}

  /** For one chain. */
  public Squaring(Propagator propagator, Compute compute) {
    this.propagator = propagator;
    this.compute = compute;
    chain = propagator.chain();
  }

  /** The work of so many steps, in nominal nanoseconds; infinite if the chain is too large. */
  @Planning
  public static double work(MarkovChain chain, double steps) {
    double order = chain.states();
    double squares = Math.log(2 + Math.min(steps, MAX_STEPS)) / Math.log(2);
    double terms = chain.type() == ChainType.CTMC ? Math.min(order, 60) + FURTHER_TERMS : 0;
    return order > MAX_STATES
        ? Double.POSITIVE_INFINITY
        : Prices.WIDE_FLOP
                * order
                * (squares * order * (order + 10) + terms * (chain.stepEntries() + 12 * order))
            + 20_000;
  }

  /** Over so many steps; or the averages over the steps before. */
  public Carried overSteps(List<double[]> vectors, long steps, boolean isAverage) {
    WideMatrix step = new WideMatrix(chain.states());
    chain.stepMatrix().forEach(step::add);
    return carry(step.stochastic(), steps, vectors, scaled(vectors), isAverage);
  }

  /** Over a time; or the averages over it. */
  public Carried overTime(List<double[]> vectors, double time, boolean isAverage) {
    int squares = Math.max(0, Math.getExponent(time * chain.rate() * 1.01) + 1);
    double unit = Math.scalb(time, -squares);
    WideMatrix jump = WideMatrix.identity(chain.states());
    SparseMatrix rates = chain.weights();
    rates.forEach(
        (from, to, rate) -> {
          if (from != to) {
            jump.add(from, to, unit * rate);
            jump.add(from, from, -unit * rate);
          }
        });
    WideMatrix term = WideMatrix.identity(chain.states());
    WideMatrix exponential = WideMatrix.identity(chain.states());
    for (int j = 1; j <= chain.states() + FURTHER_TERMS; j++) {
      term = jump.times(term, compute).over(j);
      if (exponential.addUnnoticed(term)) {
        break;
      }
      Meter.checkpoint();
    }
    List<double[]> scaled =
        scaled(vectors).stream().map(x -> isAverage ? averageOfUnit(jump, x) : x).toList();
    return carry(exponential.stochastic(), 1L << squares, vectors, scaled, isAverage);
  }

  private static int exponent(double[] vector) {
    return Math.getExponent(Math.max(Double.MIN_NORMAL, Vectors.maxAbs(vector))) + 1;
  }

  private static double[] scalb(double[] vector, int exponent) {
    return Arrays.stream(vector).map(entry -> Math.scalb(entry, exponent)).toArray();
  }

  private static List<double[]> scaled(List<double[]> vectors) {
    return vectors.stream().map(x -> scalb(x, WideMatrix.SCALE - exponent(x))).toList();
  }

  // The j-th jump counts with the chance of more than j in a unit; Horner's rule sums those.
  private double[] averageOfUnit(WideMatrix jump, double[] x) {
    double[] sum = new double[x.length];
    double tail = 1;
    for (int j = x.length + FURTHER_TERMS; j >= 0; j--) {
      tail = 1 + tail / (j + 2);
      sum = jump.apply(sum, propagator.isBackward());
      for (int i = 0; i < x.length; i++) {
        sum[i] = (sum[i] + tail * x[i]) / (j + 1);
      }
    }
    Vectors.divide(sum, Math.E);
    return sum;
  }

  private Carried carry(
      WideMatrix unit, long count, List<double[]> given, List<double[]> scaled, boolean isAverage) {
    // For an average, each block holds the average over as many units as the current power covers.
    double[][] blocks = scaled.toArray(double[][]::new);
    double[][] results = isAverage && count > 0 ? new double[blocks.length][unit.order()] : blocks;
    WideMatrix power = unit;
    for (long length = 1; length <= count; length *= 2) {
      for (int i = 0; i < blocks.length; i++) {
        if ((count & length) != 0) {
          results[i] = power.apply(results[i], propagator.isBackward());
          if (isAverage) {
            double share = (double) length / (double) count;
            compute.kernels().add(share, blocks[i], results[i], 0, unit.order());
          }
        }
        if (isAverage) {
          double[] later = power.apply(blocks[i], propagator.isBackward());
          compute.kernels().add(1, blocks[i], later, 0, later.length);
          blocks[i] = Vectors.times(0.5, later);
        }
      }
      power = 2 * length <= count ? power.times(power, compute) : power;
      int bits = Long.SIZE - Long.numberOfLeadingZeros(count);
      compute.report("squaring", Long.numberOfTrailingZeros(length), bits);
    }
    return new Carried(
        IntStream.range(0, results.length)
            .mapToObj(i -> scalb(results[i], exponent(given.get(i)) - WideMatrix.SCALE))
            .toList(),
        rounding((double) count));
  }

  private double rounding(double units) {
    int order = chain.states();
    double terms = order + FURTHER_TERMS;
    double ofVectors = (order + 6.0) * (2 * Math.log(2 + units) / Math.log(2) + terms + 4);
    return Math.expm1(
        4 * units * terms * WideMatrix.rounding(order) + ofVectors * Vectors.ROUNDOFF);
  }

  @Override
  public boolean followsTime() {
    return true;
  }

  // The diagonal of a uniformised chain's P has no relative accuracy.
  private double error(Task task, double steps) {
    return rounding(2 * steps)
        + (task.isContinuous() || chain.type() == ChainType.DTMC
            ? PerturbationBound.absolute(PerturbationBound.STORED, steps)
            : Math.expm1(2 * steps * Stepper.STORAGE_ERROR));
  }

  @Override
  @Planning
  public Estimate estimate(Task task) {
    double work = task.weightings().size() * work(chain, task.span());
    double bytes = 64.0 * chain.states() * chain.states();
    return Double.isInfinite(work)
        ? Estimate.NEVER
        : new Estimate(work, bytes, error(task, task.span()), chain.states(), 1);
  }

  @Override
  public Segment advance(Task task, double work) {
    Phase.EVALUATING.begin(compute);
    double[][] functions = task.functions();
    List<double[]> start = List.of(task.vector());
    List<Segment.Share> shares = new ArrayList<>();
    for (Weighting horizon : task.weightings()) {
      double offset = horizon.offsetFrom(task.position());
      Carried carried =
          task.isContinuous()
              ? overTime(start, offset / chain.rate(), horizon.isAverage())
              : overSteps(start, horizon.last() - task.position(), horizon.isAverage());
      double mass = horizon.massOf(offset);
      double[] vector = Vectors.times(mass, carried.vectors().get(0));
      double[] value =
          functions == null
              ? vector
              : Arrays.stream(functions).mapToDouble(each -> Vectors.dot(vector, each)).toArray();
      double rounding = mass * propagator.norm().of(task.vector()) * error(task, offset);
      shares.add(new Segment.Share(horizon, value, mass, ErrorBound.of(0, rounding)));
    }
    return Segment.last(task, shares, estimate(task).work(), chain.states(), 1);
  }
}
