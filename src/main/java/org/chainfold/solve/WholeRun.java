package org.chainfold.solve;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.MarkovChain;
import org.chainfold.equations.LongRun;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.TimeLimit;

/** Takes passes over the whole chain by the method that their settings name. */
final class WholeRun {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private final List<Problem> passes;
  private final Problem problem;
  private final Settings settings;
  private final Method method;

  WholeRun(List<Problem> given) {
    method = given.get(0).settings().resolvedMethod();
    // The equations choose the kernels for each of their parts.
    passes =
        method == Method.AUTO && given.get(0).isStationary()
            ? given
            : given.stream().map(Problem::placed).toList();
    problem = passes.get(0);
    settings = problem.settings();
  }

  Solution solve() {
    Meter meter = new Meter();
    Solution solution = meter.run(() -> TimeLimit.orBest(this::byMethod, this::unsolved));
    problem.compute().hasWorked(meter.spent());
    return solution;
  }

  private Solution byMethod() {
    if (Method.reducers().contains(method) || isMeasured()) {
      return new SmallModels(passes).reduction(List.of()).solution();
    } else if (method == Method.EXLUMP
        || (settings.size != null && (method == Method.ARNOLDI || problem.isStationary()))) {
      return new Reducer(passes).reduction().solution();
    }
    try (RunStatistics statistics = new RunStatistics(problem)) {
      if (method == Method.AUTO && problem.isStationary()) {
        return longRun(statistics);
      }
      drive(statistics, ANY);
      // Where a new method stalls, others take over, and are credited if they do most.
      return statistics.solution(
          Set.of(Method.ARNOLDI, Method.HYBRID, Method.SYMBOLIC).contains(method) ? method : null);
    }
  }

  // The step-wise bound of a lumping that is not exact soon says nothing. Taking all steps asks for
  // the thesis's method as it is.
  private boolean isMeasured() {
    return settings.epsilon != null
        && settings.epsilon > 0
        && passes.size() == 1
        && !problem.isStationary()
        && !settings.cumulative
        && !settings.normalizes()
        && settings.earlyStop;
  }

  /** The start stands for every horizon, with the bound that this has. */
  private Solution unsolved() {
    try (RunStatistics statistics = new RunStatistics(problem)) {
      passes.forEach(
          pass ->
              new Driver(pass, Workspace.whole(pass, List.of(Method.DIRECT)), statistics)
                  .conclude());
      return statistics.solution(null);
    }
  }

  /** Runs for about so much work, and estimates the rest. */
  @Planning
  Forecast forecast(double mostWork) {
    try (RunStatistics statistics = new RunStatistics(problem)) {
      return statistics.forecast(drive(statistics, mostWork));
    }
  }

  private boolean drive(RunStatistics statistics, double mostWork) {
    List<Method> methods =
        switch (method.integrator()) {
          case AUTO, SYMBOLIC ->
              Method.integrators(problem.chain()).stream()
                  .filter(each -> settings.allows.test(each.id()))
                  .toList();
          case DIRECT, ARNOLDI -> List.of(method.integrator());
          default ->
              Stream.concat(Stream.of(method), Method.integrators(problem.chain()).stream())
                  .distinct()
                  .toList();
        };
    boolean lumps = Set.of(Method.HYBRID, Method.EXLUMP, Method.SYMBOLIC).contains(method);
    for (Problem pass : passes) {
      Workspace space =
          lumps ? Workspace.lumped(pass, methods, statistics) : Workspace.whole(pass, methods);
      if (settings.size != null) {
        space = space.along(new Reducer(passes).fixedBasis(space.reduced(), settings.size));
      }
      if (!new Driver(pass, space, statistics).run(ANY, mostWork)) {
        return false;
      }
    }
    return true;
  }

  private Solution longRun(RunStatistics statistics) {
    Phase.BUILDING.begin(problem.compute());
    MarkovChain chain = problem.model().chain();
    LongRun run =
        LongRun.of(
            chain,
            problem.model().initial(),
            settings.aim(),
            Planner.HOURS / 10,
            problem.compute());
    statistics.note(
        "The equations of the long run were solved by "
            + (run.isByElimination() ? "elimination." : "iteration, and the result was verified."));
    statistics.conclude(
        run.distribution(),
        run.isByElimination() ? ErrorBound.of(0, run.bound()) : ErrorBound.of(run.bound(), 0),
        chain.states());
    return statistics.solution(Method.EQUATIONS);
  }
}
