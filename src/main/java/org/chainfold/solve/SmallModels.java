package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.MatrixAggregation;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.CoarsestLumping;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Makes the aggregation that a user keeps, and reports the error of that very one. */
final class SmallModels {
  // Arnoldi to an exact size takes its square for each state, and the residuals as much again.
  private static final double MOST_EXACT_WORK = 2e10;
  private static final int MOST_EXACT_SIZE = 2000;

  private final List<Problem> passes;
  private final Problem problem;
  private final Model model;
  private final Settings settings;
  private final Compute compute;
  private final List<Horizon> horizons;
  private final Horizon furthest;
  private final List<String> reasons = new ArrayList<>();

  SmallModels(List<Problem> passes) {
    this.passes = passes;
    problem = passes.get(0).placed();
    model = problem.model();
    settings = problem.settings();
    compute = settings.compute;
    horizons = problem.horizons();
    furthest =
        Collections.max(
            horizons, Comparator.comparingDouble(each -> each.meanSteps(model.chain())));
    if (problem.isStationary()) {
      throw new InputException(
          "a reduction is made for a number of steps or a time, not for the long run");
    }
  }

  /** By the method of the settings, from the model's start and some further ones. */
  Reduction reduction(List<double[]> furtherStarts) {
    Method method = settings.resolvedMethod();
    if (!furtherStarts.isEmpty() && method != Method.POD) {
      throw new InputException(
          "only --method pod serves several starts; give it, or one --initial");
    }
    return switch (method) {
      case POD -> pod(furtherStarts);
      case WEIGHTED -> lumped(measuring().weighted(settings.blocks), method);
      case EXLUMP -> lumped(exlump(), method);
      case SYMBOLIC -> lumped(Workspace.exactLumping(problem), method);
      case AUTO, ARNOLDI -> arnoldi();
      default ->
          throw new InputException(
              "a reduction is made by --method arnoldi, pod, exlump, weighted or symbolic, not "
                  + method.id());
    };
  }

  Floor floor() {
    return new PodReducer(model.chain(), List.of(problem.start()), furthest, settings).findFloor();
  }

  private MeasuredLumping measuring() {
    return new MeasuredLumping(
        model, horizons.stream().filter(each -> each.kind() == furthest.kind()).toList(), settings);
  }

  private Lumping exlump() {
    Supplier<MeasuredLumping> measuring = new Lazy<>(this::measuring);
    if (settings.epsilon != null) {
      Phase.BUILDING.begin(compute);
      Lumping lumping =
          Exlump.lump(
              model.chain(), problem.start(), settings.epsilon, settings.respectInitial, compute);
      Aggregation found = lumping.aggregation();
      boolean isExact = found.initialError() + Vectors.maxAbs(found.residuals()) < 1e-13;
      return isExact || furthest.length() == 0 ? lumping : measuring.get().measured(lumping);
    }
    return CoarsestLumping.search(
            model.chain(),
            problem.start(),
            compute,
            (lumping, epsilon) -> {
              if (epsilon > 0 && !measuring.get().accepts(lumping)) {
                return Optional.<Lumping>empty();
              }
              reasons.add(CoarsestLumping.describe(epsilon));
              return Optional.of(epsilon > 0 ? measuring.get().measured(lumping) : lumping);
            })
        .orElseThrow();
  }

  private Reduction lumped(Lumping lumping, Method method) {
    ReducedModel small = ReducedModel.of(model, lumping.aggregation(), method, furthest);
    return new Reduction(model, lumping.aggregation(), lumping, () -> small, read(small));
  }

  private Solution read(ReducedModel small) {
    return new ReducedRun(small, settings).solve(horizons, reasons, missed -> "");
  }

  private Reduction pod(List<double[]> furtherStarts) {
    List<double[]> starts =
        Stream.concat(
                Stream.of(problem.start()),
                furtherStarts.stream()
                    .map(start -> Distributions.checked(start, model.chain().states())))
            .toList();
    PodReducer reducer = new PodReducer(model.chain(), starts, furthest, settings);
    return reducer.reduce(aggregation -> certified(aggregation, starts, reducer.floor()));
  }

  private Reduction certified(Aggregation aggregation, List<double[]> starts, Floor floor) {
    reasons.clear();
    if (settings.aim() > 0 && floor.size() > 1) {
      reasons.add(
          "No aggregation below size "
              + floor.size()
              + " can meet the tolerance up to "
              + furthest
              + ".");
    }
    ReducedModel small = ReducedModel.of(model, aggregation, Method.POD, furthest);
    List<Solution> all =
        starts.stream().skip(1).map(start -> read(small.withInitial(start))).toList();
    if (!all.isEmpty()) {
      double worst =
          Stream.concat(all.stream(), Stream.of(read(small)))
              .mapToDouble(each -> Shortfalls.worst(each.results()).bound().total())
              .max()
              .orElseThrow();
      reasons.add(
          "From each of the "
              + starts.size()
              + " starts, and from their mixtures, the error is at most "
              + Numbers.bound(worst)
              + ".");
    }
    Solution solution = read(small);
    all.forEach(solution::sharingTheShortfallOf);
    return new Reduction(model, aggregation, null, () -> small, solution)
        .above(settings.aim() > 0 ? floor : null);
  }

  private Reduction arnoldi() {
    Reduction found = new Reducer(passes).reduction();
    if (settings.method != Method.ARNOLDI
        || settings.size != null
        || found.aggregation().stride() > 1) {
      return found;
    }
    return exact(found.aggregation().size())
        .filter(exact -> exact.solution().isCertified())
        .orElse(found);
  }

  /** Arnoldi at the least exact size, whatever the horizon. */
  Reduction exactArnoldi() {
    int most = (int) Math.min(MOST_EXACT_SIZE, Math.sqrt(MOST_EXACT_WORK / model.chain().states()));
    return exact(Math.min(most, Objects.requireNonNullElse(settings.maxSize, most)))
        .orElseThrow(
            () ->
                new InputException(
                    "an exact aggregation is too large for Arnoldi here; say how far the reduction"
                        + " must be good with --steps or --time, give --size, or lump exactly with"
                        + " --method exlump"));
  }

  private Optional<Reduction> exact(int most) {
    ExactSizeSearch search = new ExactSizeSearch(model, compute);
    ExactSize least = search.find(List.of(), most);
    if (least.size() > most) {
      return Optional.empty();
    }
    // On the whole chain, rounding would leave the blocks and so the exact subspace.
    AbstractAggregation outer = AbstractAggregation.of(search.lumping().aggregation());
    Aggregation inner = new Reducer(passes).fixedBasis(search.lumping().reduced(), least.size());
    double[][] rows =
        IntStream.range(0, inner.size())
            .mapToObj(
                row ->
                    outer.expand(
                        IntStream.range(0, outer.size())
                            .mapToDouble(block -> inner.disaggregation().get(row, block))
                            .toArray()))
            .toArray(double[][]::new);
    Aggregation aggregation =
        new MatrixAggregation(
            model.chain(),
            problem.start(),
            SparseMatrix.copyOf(inner.stepMatrix()),
            SparseMatrix.copyOf(new DenseRows(rows, rows.length, model.chain().states())),
            inner.initial(),
            compute);
    ReducedModel small = ReducedModel.of(model, aggregation, Method.ARNOLDI, furthest);
    return Optional.of(new Reduction(model, aggregation, null, () -> small, read(small)).at(least));
  }
}
