package org.chainfold.solve;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.aggregation.Estimate;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.window.Projection;

/** The strategies for distributions on a built chain: all of it, or a window. */
final class ChainStrategies {

  private static final int LEAST_STATES = 8_000;
  private static final int MOST_HORIZONS = 32;
  private static final double WINDOW_SET_UP = 5e7;

  private ChainStrategies() {}

  static Solution solve(List<Problem> passes) {
    Problem problem = passes.get(0);
    Method method = problem.settings().resolvedMethod();
    if (method == Method.WINDOW) {
      return new WindowRun(passes, LazyModel.of(problem.model())).solve();
    } else if (method != Method.AUTO || !suitsWindow(problem)) {
      return new WholeRun(passes).solve();
    }
    List<Solution> found = new ArrayList<>();
    WindowRun window = onWindow(passes);
    double rough = problem.roughWork();
    double layout = 4 * Prices.COPIED_ENTRY * problem.chain().stepEntries();
    Strategy whole =
        new Strategy(
            "integrate",
            account -> account.about(rough).after(layout - account.spent()),
            () -> found.add(new WholeRun(passes).solve()));
    TimeLimit.orBest(
        () ->
            problem
                .settings()
                .race(List.of(whole, window.strategy(() -> setUp(problem), found::add))),
        () -> true);
    return Solution.best(found).orElseGet(() -> new WholeRun(passes).solve());
  }

  /** The distributions from a start after some spans of the chain's own time. */
  static Solution forwards(
      MarkovChain chain, double[] start, List<Double> spans, Settings settings) {
    List<Horizon> horizons = spans.stream().map(span -> Horizon.of(chain.type(), span)).toList();
    return solve(Problem.of(Model.of(chain, start), horizons, settings));
  }

  private static boolean suitsWindow(Problem problem) {
    int states = problem.chain().states();
    return Abstraction.Kind.TRUNCATION.keeps(problem.needs())
        && problem.chain().hasMatrix()
        && !problem.settings().hasWindow
        && !problem.settings().isFixed()
        && problem.horizons().size() <= MOST_HORIZONS
        && states >= problem.compute().threshold(LEAST_STATES)
        && 4L * Projection.LARGEST_PART * Vectors.support(problem.start()).cardinality() < states;
  }

  // The start is read from all states, and the result spread over them.
  private static double setUp(Problem problem) {
    return problem.compute().threshold(WINDOW_SET_UP)
        + Prices.VISITED_STATE * problem.chain().states();
  }

  private static WindowRun onWindow(List<Problem> passes) {
    Model model = passes.get(0).model();
    return new WindowRun(
        passes,
        new LazyModel(
            new StateSpace.Built(model),
            new SizeLimits(model.chain().states() / Projection.LARGEST_PART)));
  }

  /** Runs the method for about so much work, and estimates the rest. */
  static Forecast forecast(List<Problem> passes, double mostWork) {
    Problem problem = passes.get(0);
    Forecast whole = new WholeRun(passes).forecast(mostWork);
    if (problem.settings().method != Method.WINDOW) {
      return whole;
    }
    // The window gets the share that it would in a solve, but no more than a few pilots.
    double rival = Math.min(whole.estimate().work(), 50 * mostWork);
    List<Solution> found = new ArrayList<>();
    Meter meter = new Meter();
    if (suitsWindow(problem)) {
      Strategy rest = new Strategy("integrate", account -> Outlook.exactly(rival), () -> true);
      meter.run(
          () ->
              problem
                  .settings()
                  .race(List.of(rest, onWindow(passes).strategy(() -> 0, found::add))));
    }
    return Solution.best(found)
        .filter(Solution::isCertified)
        .map(
            solved -> {
              Result result = solved.result();
              double bytes = problem.bytes() * (1 + 2.0 * result.size() / problem.chain().states());
              return new Forecast(
                  new Estimate(
                      meter.spent() + Prices.VISITED_STATE * problem.chain().states(),
                      bytes,
                      result.bound().total(),
                      result.size(),
                      1),
                  0,
                  true,
                  solved.reasons());
            })
        .orElseGet(() -> whole.times(WindowRun.WITHOUT_GAIN));
  }
}
