package org.chainfold.check;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/**
 * The mean of a function at a horizon, or summed up to it, from every state at once. Stepping it
 * backwards adds only numbers that are not negative, so each value keeps its digits however small
 * it is.
 */
final class Backwards {
  // A diagonal of P is off by a few u, and is at least 1/101.
  private static final double ROUNDINGS_OF_THE_DIAGONAL = 700;
  private static final double SMALLEST_TAIL = 1e-305;
  private static final double MOST_WORK = 1e13;
  private static final double SHARE_OF_THE_REST = 0.05;

  private final MarkovChain chain;
  private final Stopped part;
  private final double horizon;
  private final double steps;
  private final boolean isSum;
  private final boolean earlyStop;
  private final Compute compute;

  Backwards(Stopped part, double horizon, boolean isSum, boolean earlyStop, Compute compute) {
    this.earlyStop = earlyStop;
    this.part = part;
    this.horizon = horizon;
    this.isSum = isSum;
    this.compute = compute;
    chain = part.chain();
    steps = horizon * chain.rate();
  }

  /** In nominal nanoseconds. */
  double work() {
    return steps * (30 + 0.5 * chain.stepEntries());
  }

  Intervals of(Intervals function, Demand demand) {
    if (work() > MOST_WORK) {
      throw new InputException(
          "values for several states take direct steps, here for about "
              + Numbers.duration(work() / 1e9)
              + "; ask about one state, or about a shorter time");
    }
    compute.forecast(work());
    Backwards placed = new Backwards(part, horizon, isSum, earlyStop, compute.forJob(work()));
    compute.hasWorked(work());
    SparseProduct product =
        SparseProduct.ofTransposed(chain.stepMatrix(), placed.compute.kernels());
    Intervals low = placed.run(product, part.restrict(function::lower), demand);
    return Arrays.equals(function.lower(), function.upper())
        ? low
        : low.hull(placed.run(product, part.restrict(function::upper), demand));
  }

  private Weighting weighting() {
    boolean inTime = chain.type() == ChainType.CTMC;
    Weighting point = inTime ? Weighting.time(steps) : Weighting.step((long) steps);
    Weighting weighting = isSum ? point.averaged() : point;
    return inTime ? weighting.uniformised(0, SMALLEST_TAIL) : weighting;
  }

  private Intervals run(SparseProduct product, double[] function, Demand demand) {
    Weighting weighting = weighting();
    int[] wanted =
        IntStream.range(0, function.length)
            .filter(place -> demand.states().get(part.states()[place]))
            .toArray();
    double[] current = function.clone();
    double[] spare = new double[current.length];
    double[] sum = new double[current.length];
    double omitted = 0;
    long step = 0;
    for (long nextTest = nextTest(0); step <= weighting.last(); step++) {
      if (step == nextTest) {
        omitted = addTheRest(weighting.massFrom(step), current, sum, wanted, demand);
        if (omitted >= 0) {
          break;
        }
        omitted = 0;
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
    double tail = chain.type() == ChainType.CTMC ? 4 * SMALLEST_TAIL * Vectors.maxAbs(function) : 0;
    return enclose(
        sum, (double) step, (double) (weighting.last() - weighting.first()), omitted, tail);
  }

  // Past the mean, the weights soon run out.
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
      double mass, double[] values, double[] sum, int[] wanted, Demand demand) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = Math.min(least, value);
    }
    double doubt = mass * (Vectors.maxAbs(values) - least) / 2;
    double smallest =
        Arrays.stream(wanted).mapToDouble(place -> sum[place]).min().orElse(1) + mass * least;
    double length = isSum ? horizon : 1;
    if (!(length * doubt <= SHARE_OF_THE_REST * demand.allowed(length * smallest))) {
      return -1;
    }
    for (int place : wanted) {
      sum[place] += mass * least + doubt;
    }
    return doubt;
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

  private Intervals enclose(
      double[] sum, double taken, double window, double omitted, double tail) {
    SparseMatrix matrix = chain.stepMatrix();
    int longestRow =
        IntStream.range(0, matrix.rows())
            .map(row -> matrix.start(row + 1) - matrix.start(row))
            .max()
            .orElse(0);
    double perStep =
        longestRow + 8 + (chain.type() == ChainType.CTMC ? ROUNDINGS_OF_THE_DIAGONAL : 0);
    double relative = Math.expm1((taken * perStep + 8 * window + 32) * Vectors.ROUNDOFF);
    double length = isSum ? horizon : 1;
    double[] values = part.extend(Vectors.times(length, sum));
    return Intervals.around(
        values,
        values,
        relative,
        length
            * ((1 + 4 * relative) * omitted + tail + taken * (longestRow + 2) * Double.MIN_VALUE));
  }
}
