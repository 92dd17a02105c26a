package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Tracker;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/** Solves on a window that follows the mass. Any other method may run within it. */
final class WindowRun {
  /** What a window costs where most states matter, in solves of the whole chain. */
  static final double WITHOUT_GAIN = 3;

  // Rounds double, so a trial that ends at this share of the states costs about a tenth of a solve.
  private static final int WORTHWHILE_PART = 16;
  private static final double MOST_FURTHER = 3;
  private static final int LEAST_WORTHWHILE = 500;
  // Finding a state's neighbours costs as much as this many steps with it, over all rounds.
  private static final double STEPS_TO_PAY = 400;
  // On a shorter way, the fixed cost of a few rounds needs a larger chain to pay.
  private static final double SHORT_WAY = 2000;
  private static final int MOST_HORIZONS = 32;
  // Auto chooses anew once the last round's winner takes this many times its work a transition.
  private static final double OVERRUN = 4;
  // A basis that costs more than this share of direct steps is likely to grow with the chain.
  private static final double CLEAR_WIN = 0.03;
  private static final double NANOS_PER_ENTRY = 0.46;
  // The start is read from all states of a built model, and the result spread over them.
  private static final double NANOS_PER_STATE = 30;

  private final List<Problem> passes;
  private final Settings settings;
  private final Compute compute;
  private final LazyModel source;
  private final WindowResults found;
  private final List<Tracker.Outcome> outcomes = new ArrayList<>();
  private Method inner = Method.DIRECT;
  private double solving;
  private boolean drifts;
  private boolean winsClearly;
  private Solution.@Nullable Effort perEntry;

  WindowRun(List<Problem> passes, LazyModel source) {
    this.passes = passes;
    this.source = source;
    settings = passes.get(0).settings();
    compute = passes.get(0).compute();
    found = new WindowResults(source.space(), passes.get(0));
    if (passes.get(0).isStationary()) {
      throw new InputException(
          "the long run needs the whole chain, so it cannot go with --lazy or --method window");
    } else if (settings.isFixed()) {
      throw new InputException(
          "--size and --epsilon need the whole chain, so they cannot go with --lazy");
    }
  }

  /** On a built model. */
  WindowRun(List<Problem> passes) {
    this(passes, LazyModel.of(passes.get(0).model()));
  }

  /** How large a window is worth a trial before the whole chain is solved; nothing if none is. */
  static Optional<Tracker.Patience> worthwhile(Problem problem) {
    return problem.compute().isBrief(problem.roughWork())
        ? Optional.empty()
        : patience(problem, problem.longestWay());
  }

  private static Optional<Tracker.Patience> patience(Problem problem, double steps) {
    double size = Math.min(1, steps / STEPS_TO_PAY) * problem.chain().states() / WORTHWHILE_PART;
    boolean suits =
        size >= LEAST_WORTHWHILE * Math.max(1, SHORT_WAY / steps)
            && !problem.isStationary()
            && !problem.settings().isFixed()
            && problem.horizons().size() <= MOST_HORIZONS;
    // The longer the way, the less it weighs to have grown a window in vain.
    double further = Math.max(1, Math.min(MOST_FURTHER, Math.sqrt(steps / STEPS_TO_PAY)));
    return suits && 4L * Vectors.support(problem.model().initial()).cardinality() < size
        ? Optional.of(
            new Tracker.Patience(
                (long) size, (long) (further * size), Tracker.Patience.ENDLESS.pace()))
        : Optional.empty();
  }

  /**
   * What a run took, unless the window grew too large. Unlike a solve, it makes its trial on a
   * short way too.
   */
  Optional<Forecast> forecast() {
    Problem problem = passes.get(0);
    int states = problem.chain().states();
    return patience(problem, Math.max(SHORT_WAY, problem.longestWay()))
        .flatMap(patience -> solve(patience, Double.POSITIVE_INFINITY))
        .map(
            solved -> {
              Result result = solved.result();
              Estimate estimate =
                  new Estimate(
                      work() + NANOS_PER_STATE * states,
                      problem.bytes() * (1 + 2.0 * result.size() / states),
                      result.bound().total(),
                      result.size(),
                      1);
              return new Forecast(estimate, 0, true, solved.reasons());
            });
  }

  /** The solution, unless the window would have to pass a size, or its solves some work. */
  Optional<Solution> solve(Tracker.Patience patience, double mostWork) {
    Phase.BUILDING.begin(compute);
    for (Problem pass : passes) {
      double[] horizons =
          pass.places().stream()
              .map(pass.horizons()::get)
              .mapToDouble(each -> each.timePoint() + (double) each.stepCount())
              .toArray();
      if (!pass.isContinuous()
          && source.type() == ChainType.CTMC
          && source.space() instanceof StateSpace.Unbuilt
          && source.rate() == null) {
        throw new InputException(
            "the steps of a CTMC depend on its largest rate, which --lazy never sees; use --time,"
                + " or give --rate");
      }
      Tracker.Outcome outcome =
          new Tracker(
                  Window.atStart(source.space(), source.limits(), compute),
                  horizons,
                  !pass.isContinuous(),
                  settings.cumulative,
                  0.999 * settings.aim() - 4 * pass.readingError(),
                  (chain, start, spans, tolerance, sums) ->
                      within(pass, chain, start, spans, tolerance, sums, mostWork - solving),
                  found.collector(pass))
              .run(patience);
      outcomes.add(outcome);
      if (!outcome.isFinished()) {
        return Optional.empty();
      }
    }
    return Optional.of(solution());
  }

  private List<Tracker.Found> within(
      Problem pass,
      MarkovChain chain,
      double[] start,
      List<Double> spans,
      double tolerance,
      boolean sums,
      double mostWork) {
    Settings own = settings.copy();
    own.method = settings.method == Method.WINDOW ? Method.AUTO : settings.method;
    own.mayUseWindow = false;
    own.tolerance = Math.max(Double.MIN_NORMAL, tolerance);
    own.normalization = null;
    own.distributions = true;
    own.cumulative = sums;
    int entries = chain.stepEntries();
    own.favourite = perEntry == null ? null : perEntry.times(OVERRUN * entries);
    boolean keepsRate =
        chain.type() == ChainType.CTMC && (!pass.isContinuous() || source.rate() != null);
    Model model = Model.of(keepsRate ? chain.withRate(pass.chain().rate()) : chain, start);
    List<Horizon> horizons =
        spans.stream()
            .map(span -> pass.isContinuous() ? Horizon.time(span) : Horizon.steps(span.longValue()))
            .toList();
    Solution solution =
        new Strategy(Problem.of(model, horizons, own, compute.counting()))
            .solveWithin(mostWork)
            .orElse(null);
    if (solution == null) {
      return List.of();
    }
    inner = solution.method();
    solving += solution.effort().work();
    double direct =
        NANOS_PER_ENTRY * Collections.max(spans) * (pass.isContinuous() ? chain.rate() : 1);
    perEntry =
        solution.effort().work() < direct * entries ? solution.effort().times(1.0 / entries) : null;
    drifts |= solution.effort().isAfterDrift();
    winsClearly = solution.effort().work() < CLEAR_WIN * direct * entries;
    // Drift keeps the segments of shift-and-invert short, and more so as the window grows.
    if (perEntry != null && perEntry.leader() == Method.SHIFT_INVERT && drifts && !winsClearly) {
      perEntry = new Solution.Effort(perEntry.work(), Method.ARNOLDI, true);
    }
    return solution.results().stream()
        .map(
            result ->
                new Tracker.Found(
                    result.hasDistribution() ? result.distribution() : new double[start.length],
                    result.bound()))
        .toList();
  }

  /**
   * The passes, set to try first what has won on the window. Fill and overheads do not carry over,
   * so only two methods do.
   */
  List<Problem> informed() {
    if (perEntry == null
        || !(perEntry.leader() == Method.CHEBYSHEV
            || (perEntry.leader() == Method.ARNOLDI && (drifts || winsClearly)))) {
      return passes;
    }
    Settings own = settings.copy();
    own.favourite = perEntry.times(OVERRUN * passes.get(0).chain().stepEntries());
    return passes.stream().map(pass -> pass.with(own)).toList();
  }

  /** In nominal nanoseconds. */
  private double work() {
    return outcomes.stream().mapToDouble(Tracker.Outcome::work).sum() + solving;
  }

  private Solution solution() {
    int largest = outcomes.stream().mapToInt(Tracker.Outcome::largest).max().orElse(0);
    int moves = outcomes.stream().mapToInt(Tracker.Outcome::moves).sum();
    double lost = outcomes.stream().mapToDouble(Tracker.Outcome::lost).max().orElse(0);
    List<Result> results = found.results(largest);
    String reason =
        "A window of "
            + (moves > 0 ? "up to " : "")
            + Numbers.count(largest)
            + " states "
            + (moves > 0 ? "moved " + Numbers.count(moves) + " times and " : "")
            + "lost "
            + Numbers.significant(lost, 2)
            + " of the mass; the method on it was "
            + inner.id()
            + ".";
    String shortfall =
        outcomes.stream()
            .map(Tracker.Outcome::shortfall)
            .filter(each -> !each.isEmpty())
            .findFirst()
            .orElse(null);
    return new Solution(
            Method.WINDOW,
            settings.cumulative ? results.stream().map(Result::summed).toList() : results,
            List.of(reason),
            compute,
            1,
            moves,
            Shortfalls.of(results, settings, shortfall),
            new Solution.Effort(work(), Method.WINDOW, false))
        .onWindow(
            outcomes.stream().mapToLong(Tracker.Outcome::explored).sum(),
            new Solution.Loss(lost, Objects.requireNonNullElse(shortfall, "")),
            found.described());
  }
}
