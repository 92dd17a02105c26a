package org.chainfold.solve;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.ReducedChain;
import org.chainfold.aggregation.Task;
import org.chainfold.arnoldi.ArnoldiIntegrator;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.equations.LongRun;
import org.chainfold.equations.SteadyState;
import org.chainfold.exlump.CoarsestLumping;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.window.Tracker;

/** Sets up the {@link Driver}, or the equations, for the method that a call's settings name. */
final class Strategy {
  private static final double ANY = Double.POSITIVE_INFINITY;
  // About so many coarser partitions are tried before the exact one.
  private static final int TRIALS = 8;

  private final List<Problem> passes;
  private final Problem problem;
  private final Settings settings;
  private final Compute compute;
  private final Method method;

  Strategy(List<Problem> passes) {
    this.passes = passes;
    problem = passes.get(0);
    settings = problem.settings();
    compute = problem.compute();
    method = settings.resolvedMethod();
  }

  Solution solve() {
    return solveWithin(ANY).orElseThrow();
  }

  /** Nothing if the integrators would take more than about so much work. */
  Optional<Solution> solveWithin(double mostWork) {
    if (method == Method.WINDOW) {
      return new WindowRun(passes).solve(Tracker.Patience.ENDLESS, mostWork);
    }
    Optional<Tracker.Patience> patience =
        method == Method.AUTO && settings.mayUseWindow
            ? WindowRun.worthwhile(problem)
            : Optional.empty();
    if (patience.isEmpty()) {
      return solvePlaced(passes, mostWork);
    }
    WindowRun trial = new WindowRun(passes);
    return trial
        .solve(patience.get(), mostWork)
        .filter(Solution::isCertified)
        .or(() -> solvePlaced(trial.informed(), mostWork));
  }

  private Optional<Solution> solvePlaced(List<Problem> all, double mostWork) {
    // The equations place their own parts.
    Optional<Solution> solution =
        new Strategy(
                method == Method.AUTO && problem.isStationary()
                    ? all
                    : all.stream().map(Problem::placed).toList())
            .solveWhole(mostWork);
    compute.hasWorked(solution.map(found -> found.effort().work()).orElse(mostWork));
    return solution;
  }

  private Optional<Solution> solveWhole(double mostWork) {
    if (method == Method.EXLUMP
        || (settings.size != null && (method == Method.ARNOLDI || problem.isStationary()))) {
      return reduction(mostWork).map(Reduction::solution);
    }
    try (Logbook logbook = new Logbook()) {
      logbook.claim(problem.bytes());
      if (method == Method.AUTO && problem.isStationary()) {
        return Optional.of(longRun(logbook));
      } else if (!drive(logbook, mostWork)) {
        return Optional.empty();
      }
      // Where a new method stalls, others take over, and are credited if they do most.
      return Optional.of(
          logbook.solution(
              Set.of(Method.ARNOLDI, Method.HYBRID, Method.SYMBOLIC).contains(method)
                  ? method
                  : null,
              settings,
              compute));
    }
  }

  /** Runs for about so much work, and estimates the rest. */
  Forecast forecast(double mostWork) {
    Optional<Forecast> onWindow =
        method == Method.WINDOW ? new WindowRun(passes).forecast() : Optional.empty();
    if (onWindow.isPresent()) {
      return onWindow.get();
    }
    try (Logbook logbook = new Logbook()) {
      logbook.claim(problem.bytes());
      Forecast whole = logbook.forecast(drive(logbook, mostWork));
      return method == Method.WINDOW ? whole.times(WindowRun.WITHOUT_GAIN) : whole;
    }
  }

  private boolean drive(Logbook logbook, double mostWork) {
    List<Method> methods =
        switch (method) {
          case AUTO, WINDOW, SYMBOLIC -> Method.integrators();
          case DIRECT, EXLUMP -> List.of(Method.DIRECT);
          case ARNOLDI, HYBRID -> List.of(Method.ARNOLDI);
          default ->
              Stream.concat(Stream.of(method), Method.integrators().stream()).distinct().toList();
        };
    boolean lumps = Set.of(Method.HYBRID, Method.EXLUMP, Method.SYMBOLIC).contains(method);
    for (Problem pass : passes) {
      Workspace space =
          lumps ? Workspace.lumped(pass, methods, logbook) : Workspace.whole(pass, methods);
      if (settings.size != null) {
        space = space.along(fixedBasis(space.reduced(), settings.size));
      }
      if (!new Driver(pass, space, logbook).run(ANY, mostWork)) {
        return false;
      }
    }
    return true;
  }

  private Solution longRun(Logbook logbook) {
    Phase.BUILDING.begin(compute);
    MarkovChain chain = problem.model().chain();
    LongRun run =
        LongRun.of(chain, problem.model().initial(), settings.aim(), Planner.HOURS / 10, compute);
    logbook.note(
        run.isByElimination()
            ? "The equations of the long run were solved by elimination."
            : "The equations of the long run were solved by iteration, and the result was"
                + " verified.");
    logbook.conclude(
        problem,
        run.distribution(),
        ErrorBound.of(
            run.isByElimination() ? 0 : run.bound(), run.isByElimination() ? run.bound() : 0),
        chain.states());
    return logbook.solution(Method.EQUATIONS, settings, compute);
  }

  Reduction reduce() {
    if (!Set.of(Method.AUTO, Method.ARNOLDI, Method.EXLUMP, Method.SYMBOLIC).contains(method)
        || problem.isStationary()) {
      throw new InputException(
          "a reduction is made by --method arnoldi, exlump or symbolic, for a number of steps or a"
              + " time");
    }
    return reduction(ANY).orElseThrow();
  }

  private Optional<Reduction> reduction(double mostWork) {
    if (method == Method.EXLUMP && settings.epsilon == null) {
      return CoarsestLumping.search(
          problem.chain(),
          problem.model().initial(),
          compute,
          (lumping, epsilon) -> {
            String reason =
                "The coarsest partition found "
                    + (epsilon == 0
                        ? "is the exact one."
                        : "that meets the tolerance has epsilon " + Numbers.plain(epsilon) + ".");
            return along(
                    passes,
                    lumping.aggregation(),
                    List.of(reason),
                    epsilon == 0 ? ANY : settings.aim(),
                    epsilon == 0 ? mostWork : mostWork / TRIALS)
                .filter(solution -> epsilon == 0 || solution.isCertified())
                .map(solution -> new Reduction(lumping.aggregation(), lumping, solution));
          });
    }
    Phase.BUILDING.begin(compute);
    Lumping lumping =
        method == Method.SYMBOLIC
            ? Workspace.exactLumping(problem, compute)
            : settings.epsilon == null
                ? null
                : Exlump.lump(
                    problem.chain(),
                    problem.model().initial(),
                    settings.epsilon,
                    settings.respectInitial,
                    compute);
    Aggregation aggregation =
        lumping != null
            ? lumping.aggregation()
            : settings.size != null
                ? fixedBasis(new ReducedChain.Whole(problem.chain()), settings.size)
                : singleBasis();
    return along(passes, aggregation, List.of(), ANY, mostWork)
        .map(solution -> new Reduction(aggregation, lumping, solution));
  }

  private Aggregation singleBasis() {
    try (Logbook logbook = new Logbook()) {
      logbook.claim(problem.bytes());
      Task task =
          new Driver(problem, Workspace.whole(problem, List.of(Method.ARNOLDI)), logbook)
              .task(Method.ARNOLDI, true);
      return new ArnoldiIntegrator(problem.propagator(), settings.arnoldi(), compute).single(task);
    }
  }

  private Aggregation fixedBasis(ReducedChain reduced, int size) {
    return new ArnoldiIntegrator(Propagator.forward(reduced.chain()), settings.arnoldi(), compute)
        .ofSize(size, reduced.reduce(problem.model().initial()));
  }

  /** Reads the results off an aggregation. */
  static Solution along(List<Problem> passes, Aggregation aggregation) {
    return along(passes, aggregation, List.of(), ANY, ANY).orElseThrow();
  }

  /** The same, or nothing once its bound or its work has passed a limit. */
  private static Optional<Solution> along(
      List<Problem> passes,
      Aggregation aggregation,
      List<String> reasons,
      double mostError,
      double mostWork) {
    Problem first = passes.get(0);

    try (Logbook logbook = new Logbook()) {
      reasons.forEach(logbook::note);
      for (Problem pass : passes) {
        if (pass.isStationary() && pass.settings().isFixed()) {
          stationaryOf(aggregation, pass, logbook);
        } else if (!new Driver(
                pass, Workspace.whole(pass, List.of(Method.DIRECT)).along(aggregation), logbook)
            .run(mostError, mostWork)) {
          return Optional.empty();
        }
      }
      return Optional.of(
          logbook.solution(
              first.settings().method == Method.SYMBOLIC
                  ? Method.SYMBOLIC
                  : aggregation.isMarkovChain() ? Method.EXLUMP : Method.ARNOLDI,
              first.settings(),
              first.compute()));
    }
  }

  private static void stationaryOf(Aggregation aggregation, Problem problem, Logbook logbook) {
    double[] vector =
        aggregation
            .stationary()
            .orElseThrow(
                () ->
                    new InputException(
                        "at size "
                            + aggregation.size()
                            + " the eigenvalue nearest 1 is not real, so there is no stationary"
                            + " vector; try another size"))
            .vector();
    logbook.conclude(
        problem,
        vector,
        SteadyState.verify(
            problem.chain(),
            problem.model().initial(),
            vector,
            ErrorBound.of(Double.POSITIVE_INFINITY, 0),
            problem.compute()),
        aggregation.size());
  }
}
