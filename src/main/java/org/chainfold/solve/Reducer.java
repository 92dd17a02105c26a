package org.chainfold.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.WorkingChain;
import org.chainfold.arnoldi.ArnoldiIntegrator;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.Propagator;
import org.chainfold.equations.SteadyState;
import org.chainfold.exlump.CoarsestLumping;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** Makes one aggregation for some passes, and reads their results off it. */
final class Reducer {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private final List<Problem> passes;
  private final Problem problem;
  private final Settings settings;
  private final Compute compute;

  Reducer(List<Problem> passes) {
    this.passes = passes;
    problem = passes.get(0);
    settings = problem.settings();
    compute = problem.compute();
  }

  Reduction reduction() {
    Method method = settings.resolvedMethod();
    if (method == Method.EXLUMP && settings.epsilon == null) {
      return CoarsestLumping.search(problem.chain(), problem.start(), compute, this::ifGoodEnough)
          .orElseThrow();
    }
    Phase.BUILDING.begin(compute);
    Lumping lumping =
        settings.epsilon == null
            ? null
            : Exlump.lump(
                problem.chain(),
                problem.start(),
                settings.epsilon,
                settings.respectInitial,
                compute);
    Aggregation aggregation =
        lumping != null
            ? lumping.aggregation()
            : settings.size != null
                ? fixedBasis(new WorkingChain.Whole(problem.chain()), settings.size)
                : singleBasis();
    return reduction(aggregation, lumping, along(aggregation));
  }

  private Reduction reduction(
      Aggregation aggregation, @Nullable Lumping lumping, Solution solution) {
    Supplier<ReducedModel> small =
        new Lazy<>(
            () ->
                ReducedModel.of(
                    problem.model(), aggregation, solution.method(), solution.result().horizon()));
    return new Reduction(problem.model(), aggregation, lumping, small, solution);
  }

  private Optional<Reduction> ifGoodEnough(Lumping lumping, double epsilon) {

    return along(
            lumping.aggregation(),
            List.of(CoarsestLumping.describe(epsilon)),
            epsilon == 0 ? ANY : settings.aim())
        .filter(solution -> epsilon == 0 || solution.isCertified())
        .map(solution -> reduction(lumping.aggregation(), lumping, solution));
  }

  private Aggregation singleBasis() {
    try (RunStatistics statistics = new RunStatistics(problem)) {
      Task task =
          new Driver(problem, Workspace.whole(problem, List.of(Method.ARNOLDI)), statistics)
              .task(Method.ARNOLDI, true);
      return new ArnoldiIntegrator(problem.propagator(), settings.arnoldi(), compute).single(task);
    }
  }

  Aggregation fixedBasis(WorkingChain reduced, int size) {
    return new ArnoldiIntegrator(Propagator.forward(reduced.chain()), settings.arnoldi(), compute)
        .ofSize(size, reduced.reduce(problem.start()));
  }

  /** Reads the results off an aggregation. */
  Solution along(Aggregation aggregation) {
    return along(aggregation, List.of(), ANY).orElseThrow();
  }

  /** The same, or nothing once its bound has passed a limit. */
  private Optional<Solution> along(
      Aggregation aggregation, List<String> reasons, double mostError) {
    try (RunStatistics statistics = new RunStatistics(problem)) {
      reasons.forEach(statistics::note);
      for (Problem pass : passes) {
        if (pass.isStationary() && settings.isFixed()) {
          stationaryOf(aggregation, statistics);
        } else if (!new Driver(
                pass, Workspace.whole(pass, List.of(Method.DIRECT)).along(aggregation), statistics)
            .run(mostError, ANY)) {
          return Optional.empty();
        }
      }
      return Optional.of(
          statistics.solution(aggregation.isMarkovChain() ? Method.EXLUMP : Method.ARNOLDI));
    }
  }

  private void stationaryOf(Aggregation aggregation, RunStatistics statistics) {
    double[] vector =
        aggregation
            .stationary()
            .orElseThrow(
                () ->
                    new InputException(
                            "the eigenvalue nearest 1 is not real, so there is no stationary"
                                + " vector; try another size")
                        .at("at size " + aggregation.size()))
            .vector();
    statistics.conclude(
        vector,
        SteadyState.verify(
            problem.chain(), problem.start(), vector, ErrorBound.of(ANY, 0), compute),
        aggregation.size());
  }
}
