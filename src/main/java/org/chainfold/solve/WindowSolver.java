package org.chainfold.solve;

import java.util.List;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.window.SlidingWindow;
import org.jspecify.annotations.Nullable;

/** Solves on the chain of each round of a window, by the method of some settings. */
@Internal
public final class WindowSolver implements SlidingWindow.Integration {
  private final Settings settings;
  private final boolean inSteps;
  private final @Nullable Double rate;
  private Method last = Method.DIRECT;

  /** With the rate at which a CTMC is uniformised, unless that is the window's own. */
  public WindowSolver(Settings settings, boolean inSteps, @Nullable Double rate) {
    this.settings = settings;
    this.inSteps = inSteps;
    this.rate = rate;
  }

  @Override
  public List<SlidingWindow.Found> solve(
      MarkovChain chain, double[] start, List<Double> spans, double tolerance, boolean sums) {
    Settings own = settings.forStretch(Math.max(Double.MIN_NORMAL, tolerance), sums);
    own.method = settings.method == Method.WINDOW ? Method.AUTO : settings.method;
    Model model = Model.of(rate != null ? chain.withRate(rate) : chain, start);
    List<Horizon> horizons =
        spans.stream()
            .map(span -> inSteps ? Horizon.steps(span.longValue()) : Horizon.time(span))
            .toList();
    Solution solution = new WholeRun(Problem.of(model, horizons, own)).solve();
    // A round that the time limit has cut short must not replace the one before.
    Meter.checkpoint();
    last = solution.method();

    return solution.results().stream()
        .map(result -> new SlidingWindow.Found(result.vectorOr(start.length), result.bound()))
        .toList();
  }

  /** The method of the last round. */
  Method last() {
    return last;
  }
}
