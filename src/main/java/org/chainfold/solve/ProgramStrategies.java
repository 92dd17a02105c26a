package org.chainfold.solve;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Meter;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.symbolic.Builder;

/**
 * The strategies for the distributions of a lazy model: the builder's, and a window.
 *
 * @param outline the model if it is built, and otherwise one that has its type and rate
 */
record ProgramStrategies(LazyModel lazy, Model outline, List<Horizon> horizons, Settings settings) {
  // A window gives less than the whole chain does, so it must promise to save about a second.
  private static final double WINDOW_SET_UP = 1e8;

  Solution solve() {
    Method method = settings.resolvedMethod();
    boolean isLazy = settings.mode == Settings.Mode.LAZY;
    boolean staysLazy = isLazy && method != Method.SYMBOLIC && outline.origin().phases() == null;
    if (!(lazy.space() instanceof ProgramSpace space) || lazy.rate() != null) {
      return staysLazy && method != Method.MATRIX_FREE ? window().solve() : onChain(lazy.build());
    }
    try (Builder builder = new Builder(space, null, lazy.limits(), settings.compute)) {
      List<Solution> found = new ArrayList<>();
      UnbuiltRun unbuilt =
          new UnbuiltRun(space, lazy.limits(), outline, false, horizons, settings, found::add);
      if (method == Method.MATRIX_FREE) {
        return unbuilt.alone(builder, found);
      } else if (staysLazy) {
        return race(new ArrayList<>(unbuilt.strategies(builder)), found, builder, space);
      }
      boolean wantsNumbers = !Abstraction.Kind.SYMBOLIC_LUMPING.keeps(settings.needs);
      boolean isFree =
          settings.mode == Settings.Mode.AUTO
              && method == Method.AUTO
              && settings.normalization == null
              && !lazy.limits().isChosen();
      boolean mustBuild =
          method == Method.SYMBOLIC ? settings.mode == Settings.Mode.BUILD : !isFree;
      if (mustBuild) {
        return onChain(builder.model());
      } else if (isFree && wantsNumbers) {
        List<Strategy> whole =
            new ArrayList<>(builder.strategies(1, 1, () -> found.add(onChain(builder.found()))));
        whole.addAll(unbuilt.whole(builder));
        if (TimeLimit.orBest(() -> settings.race(whole), () -> !found.isEmpty())) {
          return Solution.best(found).orElseThrow();
        }
      }
      builder.aimAtDistribution(
          horizons.stream().anyMatch(each -> each.kind() == Horizon.Kind.STEPS));
      if (!isFree) {
        return onChain(builder.lump());
      }
      List<Strategy> all =
          new ArrayList<>(builder.strategies(1, 1, () -> found.add(onChain(builder.found()))));
      all.addAll(unbuilt.strategies(builder));
      return race(all, found, builder, space);
    }
  }

  private WindowRun window() {
    return new WindowRun(Problem.of(outline, horizons, settings), lazy);
  }

  /** Some strategies, which add their solutions to a list, and a window. */
  private Solution race(
      List<Strategy> all, List<Solution> found, Builder builder, ProgramSpace space) {
    WindowRun window = window();
    String obstacle = window.obstacle();
    if (all.isEmpty() && obstacle != null) {
      throw new InputException(obstacle);
    }
    double setUp =
        settings.compute.threshold(space.mayBeInfinite() ? 0.1 * WINDOW_SET_UP : WINDOW_SET_UP);
    all.replaceAll(each -> UnbuiltForms.untilHopeless(each, window::isHopeless));
    // Once the chain is built, a window on that takes over.
    if (obstacle == null) {
      all.add(
          window
              .strategy(() -> Math.max(setUp, builder.firstStep()), found::add)
              .until(builder::isReady));
    }
    TimeLimit.orBest(() -> settings.race(all), () -> false);
    return Solution.best(found)
        .orElseThrow(
            () -> {
              Meter.checkpoint();
              return builder.refusal();
            });
  }

  private Solution onChain(Model chain) {
    Model noted = lazy.space() instanceof ProgramSpace ? chain.notingItsStart() : chain;
    Solution solution =
        Solver.onChain(settings.cumulative ? noted.withEarnings() : noted, horizons, settings);
    return solution.states().isPresent() && noted.origin().blocks() == null
        ? solution
        : solution.on(noted);
  }
}
