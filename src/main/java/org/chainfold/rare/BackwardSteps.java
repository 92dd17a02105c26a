package org.chainfold.rare;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/**
 * The mean of a function at a horizon, or its average up to it, from every state at once. Stepping
 * it backwards adds only numbers that are not negative, so each value keeps its digits however
 * small it is.
 */
@Internal
public final class BackwardSteps {
  // A diagonal of P is off by a few u, and is at least 1/101.
  private static final double DIAGONAL_ERROR = 700 * Vectors.ROUNDOFF;
  private static final double SMALLEST_TAIL = 1e-305;
  private static final double SHARE_OF_THE_REST = 0.05;
  // Until this much work is done, nothing shows whether the values will settle.
  private static final double MOMENT = 2e9;

  private final MarkovChain chain;
  private final double steps;
  private final Weighting weighting;
  private final boolean earlyStop;
  private final Compute compute;
  private double lastDoubt = Double.POSITIVE_INFINITY;
  private long lastStep;

  /** Values that are off by at most a share of each, and a little more. */
  public record Values(double[] values, double relative, double absolute) {}

  /** For a horizon in the chain's own time. */
  public BackwardSteps(
      MarkovChain chain, double horizon, boolean isAverage, boolean earlyStop, Compute compute) {
    this.chain = chain;
    this.earlyStop = earlyStop;
    steps = horizon * chain.rate();
    this.compute = compute.forJob(work(chain, steps));
    boolean inTime = chain.type() == ChainType.CTMC;
    Weighting point = inTime ? Weighting.time(steps) : Weighting.step((long) steps);
    Weighting wanted = isAverage ? point.averaged() : point;
    weighting = inTime ? wanted.uniformised(0, SMALLEST_TAIL) : wanted;
  }

  /** The work of so many steps, in nominal nanoseconds. */
  @Planning
  public static double work(MarkovChain chain, double steps) {
    return steps * (30 + 0.5 * chain.stepEntries());
  }

  /** The relative error that so many steps leave in a value of this share of the largest. */
  public static double rounding(MarkovChain chain, double steps, double ratio) {
    SparseMatrix matrix = chain.weights();
    int longestRow = 0;
    for (int row = 0; row < matrix.rows(); row++) {
      longestRow = Math.max(longestRow, matrix.start(row + 1) - matrix.start(row));
    }
    // A stored row is a multiple, within a few u of 1, of a stochastic one with other weights.
    return Math.expm1(steps * (longestRow + 9) * Vectors.ROUNDOFF)
        + (chain.type() == ChainType.CTMC
            ? 1.01 * PerturbationBound.relative(DIAGONAL_ERROR, steps, ratio)
            : 0);
  }

  /** At the wanted states, each within what is {@code allowed} for its size if rounding permits. */
  public Values of(double[] function, int[] wanted, DoubleUnaryOperator allowed) {
    SparseProduct product = new Stepper(new Propagator(chain, true), compute).product();
    double[] current = function.clone();
    double[] spare = new double[current.length];
    double[] sum = new double[current.length];
    double omitted = -1;
    long step = 0;
    for (long nextTest = nextTest(0); step <= weighting.last(); step++) {
      if (step == nextTest) {
        omitted = addTheRest(step, current, sum, wanted, allowed);
        if (omitted >= 0) {
          break;
        }
        nextTest = nextTest(step);
      }
      if (step >= weighting.first()) {
        add(weighting.weight(step), current, sum, wanted);
      }
      product.apply(current, spare, compute);
      double[] next = spare;
      spare = current;
      current = next;
      if (step % 256 == 0) {
        compute.report("stepping backwards", step, weighting.last());
      }
    }
    compute.countProducts(step);
    compute.hasWorked(work(chain, (double) step));
    double largest = Vectors.maxAbs(function);
    double least = Arrays.stream(wanted).mapToDouble(place -> sum[place]).min().orElse(0);
    // The Poisson weights are rounded, and so is each sum that they enter.
    double mixed = (double) (weighting.last() - weighting.first());
    double relative =
        1.01
            * (rounding(chain, (double) step, least / largest)
                + (8 * mixed + 32) * Vectors.ROUNDOFF);
    double tail = chain.type() == ChainType.CTMC ? 4 * SMALLEST_TAIL * largest : 0;
    double underflow = (double) step * (chain.states() + 2) * Double.MIN_VALUE;
    // The rounding of what was omitted is of second order, so no test can show it.
    return new Values(sum, relative, (1 + 4 * relative) * Math.max(0, omitted) + tail + underflow);
  }

  // Past the mean the Poisson weights fall fast, so the rest is then tested more often.
  @Planning
  private long nextTest(long step) {
    long mean = (long) steps + 1;
    return step >= mean
        ? step + 8 + (long) Math.sqrt(steps)
        : earlyStop ? Math.min(mean, step + 32 + step / 32) : mean;
  }

  /**
   * A step only takes means, so all later values lie between the least and the largest now. If that
   * is exact enough for the weight that is left, it adds the middle, and returns the most that this
   * is off; otherwise -1.
   */
  private double addTheRest(
      long step, double[] values, double[] sum, int[] wanted, DoubleUnaryOperator allowed) {
    double mass = weighting.massFrom(step);
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = Math.min(least, value);
    }
    double doubt = mass * (Vectors.maxAbs(values) - least) / 2;
    double smallest =
        Arrays.stream(wanted).mapToDouble(place -> sum[place]).min().orElse(1) + mass * least;
    if (!(doubt <= Math.max(SMALLEST_TAIL, SHARE_OF_THE_REST * allowed.applyAsDouble(smallest)))) {
      forecast(step, doubt, SHARE_OF_THE_REST * allowed.applyAsDouble(Math.max(smallest, doubt)));
      return -1;
    }
    for (int place : wanted) {
      sum[place] += mass * least + doubt;
    }
    return doubt;
  }

  // The values may settle long before the horizon, so the forecast follows their spread.
  @Planning
  private void forecast(long step, double doubt, double enough) {
    if (step >= 2 * lastStep) {
      double falling = Math.log(lastDoubt / doubt) / (double) (step - lastStep);
      double settling = falling > 0 ? Math.log(doubt / enough) / falling : Double.POSITIVE_INFINITY;
      if (work(chain, (double) step) > MOMENT) {
        compute.forecast(work(chain, Math.min(steps - (double) step, settling)));
      }
      lastStep = step;
      lastDoubt = doubt;
    }
  }

  private void add(double weight, double[] values, double[] sum, int[] wanted) {
    if (wanted.length > values.length / 8) {
      compute.kernels().add(weight, values, sum, 0, sum.length);
      return;
    }
    for (int place : wanted) {
      sum[place] += weight * values[place];
    }
  }
}
