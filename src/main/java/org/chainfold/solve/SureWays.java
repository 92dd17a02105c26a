package org.chainfold.solve;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Sensitivity;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.rare.BackwardSteps;
import org.chainfold.squaring.Squaring;

/** The ways that keep every digit of a {@link Transient} value: squaring and backward steps. */
final class SureWays {
  // Further than squaring goes, the chain is asked whether it has settled by this many steps.
  private static final double SETTLING_STEPS = 0x1p48;

  private final Transient question;
  private final MarkovChain chain;
  private final Preferences preferences;
  private final Consumer<String> credit;
  private final double squaring;
  private final double stepping;

  SureWays(Transient question, Preferences preferences, Consumer<String> credit) {
    this.question = question;
    this.preferences = preferences;
    this.credit = credit;
    chain = question.chain();
    stepping = question.ends().size() * BackwardSteps.work(chain, question.steps());
    squaring = Squaring.work(chain, question.steps());
  }

  private boolean squares() {
    if (Double.isInfinite(squaring)) {
      return false;
    }
    Demand demand = question.demand();
    boolean isTooCoarse =
        BackwardSteps.rounding(chain, question.steps(), 1) * question.largest()
            > demand.allowed(question.largest());
    // Direct steps that were asked for are taken, as long as they end soon.
    boolean isAskedFor = preferences.method() == Method.DIRECT && stepping < Planner.MINUTE;
    return (squaring < stepping && !isAskedFor) || (isTooCoarse && squaring < Planner.MINUTE);
  }

  /** That of the one that it takes, in nominal nanoseconds. */
  double work() {
    return squares() ? squaring : stepping;
  }

  Intervals values() {
    return question.demand().narrowed(squares() ? bySquaring() : bySteps());
  }

  private Intervals bySteps() {
    credit.accept(Method.DIRECT.id());
    int[] wanted = question.demand().states().stream().toArray();
    double length = question.length();
    return question.ends().stream()
        .map(
            function -> {
              BackwardSteps.Values found =
                  new BackwardSteps(
                          chain,
                          question.horizon(),
                          question.isSum(),
                          preferences.earlyStop(),
                          preferences.compute())
                      .of(
                          function,
                          wanted,
                          size -> question.demand().allowed(length * size) / length);
              double[] values = Vectors.times(length, found.values());
              return Intervals.around(values, values, found.relative(), length * found.absolute());
            })
        .reduce(Intervals::hull)
        .orElseThrow();
  }

  private Intervals bySquaring() {
    credit.accept(Method.SQUARING.id());
    Intervals function = question.function();
    if (question.steps() <= Squaring.MAX_STEPS) {
      return squared(function, question.horizon(), question.isSum(), question.length());
    }
    // From twice that span on, a value is a mean of those that can be reached after one span.
    double span = SETTLING_STEPS / chain.rate();
    Intervals later =
        squared(reachableRange(squared(function, span, false, 1)), span, false, question.length());
    return question.isSum()
        ? Intervals.around(
            later.lower(), later.upper(), 0, 2.01 * span * Vectors.maxAbs(function.upper()))
        : later;
  }

  private Intervals reachableRange(Intervals values) {
    GraphSearch graph = new GraphSearch(chain);
    Intervals range =
        new Intervals(Term.Type.DOUBLE, new double[chain.states()], new double[chain.states()]);
    for (int state = 0; state < chain.states(); state++) {
      BitSet ahead =
          graph.from(Vectors.support(Distributions.point(chain.states(), state)), new BitSet());
      range.lower()[state] = ahead.stream().mapToDouble(values::lower).min().orElseThrow();
      range.upper()[state] = ahead.stream().mapToDouble(values::upper).max().orElseThrow();
    }
    return range;
  }

  private Intervals squared(Intervals function, double horizon, boolean isAverage, double factor) {
    double steps = horizon * chain.rate();
    Compute compute = preferences.compute().forJob(squaring);
    Squaring powers = new Squaring(new Propagator(chain, true), compute);
    List<double[]> ends = List.of(function.lower(), function.upper());
    Squaring.Carried carried =
        chain.type() == ChainType.CTMC
            ? powers.overTime(ends, horizon, isAverage)
            : powers.overSteps(ends, (long) horizon, isAverage);
    compute.hasWorked(squaring);
    double largest = Vectors.maxAbs(function.upper());
    double[] lower = carried.vectors().get(0);
    double[] upper = carried.vectors().get(1);
    for (int state = 0; state < lower.length; state++) {
      double relative =
          1.01
              * (carried.relative()
                  + Sensitivity.relative(Sensitivity.STORED, steps, lower[state] / largest));
      lower[state] *= factor * (1 - relative);
      upper[state] *= factor * (1 + relative);
    }
    // The squares' underflow is below the least double unless a reward passes 1e60, as in no test.
    return Intervals.around(
        lower,
        upper,
        4 * Vectors.ROUNDOFF,
        factor * (Math.scalb(largest, Squaring.UNDERFLOW) + (factor > 1 ? Double.MIN_VALUE : 0)));
  }
}
