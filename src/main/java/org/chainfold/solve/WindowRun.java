package org.chainfold.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.scheduler.Strategy;
import org.chainfold.window.Projection;
import org.chainfold.window.SlidingWindow;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/** Gives distributions from a sliding window. Any other method may run within it. */
final class WindowRun {
  /** What a window costs where most states matter, in solves of the whole chain. */
  static final double WITHOUT_GAIN = 3;

  private final List<Problem> passes;
  private final Settings settings;
  private final LazyModel source;
  private final Projection projection;

  WindowRun(List<Problem> passes, LazyModel source) {
    this.passes = passes;
    this.source = source;
    settings = passes.get(0).settings();
    projection = new Projection(source.limits());
  }

  /** Why it cannot run; null if it can. */
  @Nullable String obstacle() {
    if (passes.get(0).isStationary()) {
      return "the long run of a matrix needs the whole chain, so it cannot go with --lazy or"
          + " --method window";
    } else if (settings.isFixed()) {
      return "--size and --epsilon need the whole chain, so they cannot go with --lazy";
    }
    return passes.stream().anyMatch(pass -> !pass.isContinuous())
            && source.type() == ChainType.CTMC
            && source.space() instanceof StateSpace.Unbuilt
            && source.rate() == null
        ? "the steps of a CTMC depend on its largest rate, which --lazy never sees; use --time, or"
            + " give --rate"
        : null;
  }

  boolean isHopeless() {
    return projection.isHopeless();
  }

  /** It hands over its solution, and settles the race if that is certified. */
  Strategy strategy(DoubleSupplier setUp, Consumer<Solution> found) {
    return new Strategy(
        Method.WINDOW.id(),
        account -> projection.outlook(account, setUp.getAsDouble(), settings.compute),
        () -> {
          Solution solution = solve();
          found.accept(solution);
          return solution.isCertified();
        });
  }

  Solution solve() {
    String obstacle = obstacle();
    if (obstacle != null) {
      throw new InputException(obstacle);
    }
    Compute compute = passes.get(0).compute();
    Phase.BUILDING.begin(compute);
    WindowResults found = new WindowResults(source.space(), passes.get(0));
    List<SlidingWindow.Outcome> outcomes = new ArrayList<>();
    Method inner = Method.DIRECT;
    for (Problem pass : passes) {
      double[] horizons =
          pass.places().stream().map(pass.horizons()::get).mapToDouble(Horizon::length).toArray();
      boolean keepsRate =
          source.type() == ChainType.CTMC && (!pass.isContinuous() || source.rate() != null);
      WindowSolver solver =
          new WindowSolver(settings, !pass.isContinuous(), keepsRate ? pass.chain().rate() : null);
      Window window =
          Window.atStart(source.space(), source.limits(), compute).seeded(1e-3 * settings.aim());
      outcomes.add(
          new SlidingWindow(
                  window,
                  horizons,
                  !pass.isContinuous(),
                  settings.cumulative,
                  solver,
                  found.collector(pass))
              .run(projection));
      inner = solver.last();
    }
    SlidingWindow.Outcome all = outcomes.stream().reduce(SlidingWindow.Outcome::and).orElseThrow();
    String states = Numbers.count(all.largest()) + " states";
    String window =
        all.moves() == 0
            ? states
            : "up to " + states + " moved " + Numbers.count(all.moves()) + " times and";
    String loss = " lost " + Numbers.significant(all.lost(), 2) + " of the mass";
    List<String> reasons =
        List.of("A window of " + window + loss + "; the method on it was " + inner.id() + ".");
    return new Solution(
            Method.WINDOW,
            found.results(all.largest()),
            reasons,
            settings,
            1,
            all.moves(),
            all.shortfall())
        .onWindow(
            all.explored(),
            found.described(),
            source.space() instanceof StateSpace.Unbuilt space ? space : null);
  }
}
