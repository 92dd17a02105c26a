package org.chainfold.solve;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.chain.Propagator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.rare.BackwardSteps;
import org.chainfold.squaring.Squaring;

/** The solvers that keep the digits of every value, however small: backward steps and squaring. */
record ComponentwiseValues(Query query, Settings settings) {
  // Further than squaring goes, the chain is asked whether it has settled by this many steps.
  private static final double SETTLING_STEPS = 0x1p48;

  @Planning
  double stepping() {
    return query.ends().size() * BackwardSteps.work(query.chain(), query.steps());
  }

  @Planning
  double squaring() {
    return Squaring.work(query.chain(), query.steps());
  }

  /** Whether the rounding of so many steps misses the demand even on the largest value. */
  @Planning
  boolean areStepsTooCoarse() {
    return BackwardSteps.rounding(query.chain(), query.steps(), 1) * query.largest()
        > query.demand().allowed(query.largest());
  }

  Intervals bySteps() {
    return query.ends().stream().map(this::stepped).reduce(Intervals::hull).orElseThrow();
  }

  private Intervals stepped(double[] function) {
    int[] wanted = query.demand().states().stream().toArray();
    double length = query.length();
    BackwardSteps.Values found =
        new BackwardSteps(
                query.chain(), query.horizon(), query.isSum(), settings.earlyStop, settings.compute)
            .of(function, wanted, size -> query.demand().allowed(length * size) / length);
    double[] values = Vectors.times(length, found.values());
    return Intervals.around(values, values, found.relative(), length * found.absolute());
  }

  Intervals bySquaring() {
    Intervals function = query.function();
    if (query.steps() <= Squaring.MAX_STEPS) {
      return squared(function, query.horizon(), query.isSum(), query.length());
    }
    // From twice that span on, a value is a mean of those that can be reached after one span.
    double span = SETTLING_STEPS / query.chain().rate();
    Intervals later =
        squared(reachableRange(squared(function, span, false, 1)), span, false, query.length());
    return query.isSum()
        ? Intervals.around(
            later.lower(), later.upper(), 0, 2.01 * span * Vectors.maxAbs(function.upper()))
        : later;
  }

  private Intervals reachableRange(Intervals values) {
    GraphSearch graph = new GraphSearch(query.chain());
    int states = query.chain().states();
    Intervals range = new Intervals(new double[states], new double[states]);
    for (int state = 0; state < states; state++) {
      BitSet ahead = graph.from(GraphSearch.setOf(IntStream.of(state)));
      range.lower()[state] = ahead.stream().mapToDouble(values::lower).min().orElseThrow();
      range.upper()[state] = ahead.stream().mapToDouble(values::upper).max().orElseThrow();
    }
    return range;
  }

  private Intervals squared(Intervals function, double horizon, boolean isAverage, double factor) {
    MarkovChain chain = query.chain();
    Compute compute = settings.compute.forJob(squaring());
    Squaring powers = new Squaring(new Propagator(chain, true), compute);
    List<double[]> ends = List.of(function.lower(), function.upper());
    Squaring.Carried carried =
        chain.type() == ChainType.CTMC
            ? powers.overTime(ends, horizon, isAverage)
            : powers.overSteps(ends, (long) horizon, isAverage);
    compute.hasWorked(squaring());
    double largest = Vectors.maxAbs(function.upper());
    double steps = horizon * chain.rate();
    double[] lower = carried.vectors().get(0);
    double[] upper = carried.vectors().get(1);
    for (int state = 0; state < lower.length; state++) {
      double ofWeights =
          PerturbationBound.relative(PerturbationBound.STORED, steps, lower[state] / largest);
      double relative = 1.01 * (carried.relative() + ofWeights);
      lower[state] *= factor * (1 - relative);
      upper[state] *= factor * (1 + relative);
    }
    // The squares' underflow is below the least double unless a reward passes 1e60, as in no test.
    double underflow =
        Math.scalb(largest, Squaring.UNDERFLOW) + (factor > 1 ? Double.MIN_VALUE : 0);
    return Intervals.around(lower, upper, 4 * Vectors.ROUNDOFF, factor * underflow);
  }
}
