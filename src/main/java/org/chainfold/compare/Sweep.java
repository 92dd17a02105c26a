package org.chainfold.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;

/** One run of a comparison. Times come from the first start, errors and bounds from all. */
final class Sweep {
  private static final int[] SIZES = {10, 20, 50, 100, 150, 200, 250, 300, 400, 600, 800, 1100};
  private static final List<Double> EPSILONS = List.of(1.0, 0.6, 0.1, 0.01, 1e-3, 1e-4, 0.0);
  private static final List<Double> TOLERANCES = List.of(1e-3, 1e-6, 1e-8);
  private static final int COURSE_POINTS = 12;
  // A sweep ends once it is this much slower than direct computation, and no longer quick.
  private static final double SLOWER = 1.5;
  private static final double QUICK_SECONDS = 1;
  // Without direct computation, nothing is waited for longer than this.
  private static final double PATIENCE_SECONDS = 20;
  // With it, a method is given up once it has taken this many times as long, and some seconds.
  private static final double HOPELESS = 5;
  private static final double LEAST_PATIENCE_SECONDS = 5;

  private final Comparison.Scope scope;
  private final Compute compute;
  private final Stopwatch stopwatch;
  private final IntFunction<Model> samples;
  private final Model first;
  private final List<Horizon> last;
  private final List<Horizon> course;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private List<Result> reference = List.of();

  Sweep(Model model, Horizon horizon, Comparison.Scope scope, Compute compute) {
    this.scope = scope;
    this.compute = compute;
    stopwatch = new Stopwatch(compute);
    samples = scope.starts().of(model, scope.seed(), compute);
    first = samples.apply(0);
    last = List.of(horizon);
    course = course(horizon, model.chain());
  }

  /** Horizons at even distances on a log scale, up to the given one. */
  private static List<Horizon> course(Horizon horizon, MarkovChain chain) {
    double steps = horizon.meanSteps(chain);
    int points = (int) Math.max(1, Math.min(COURSE_POINTS, Memory.spareVectors(chain) / 4));
    Stream<Horizon> earlier =
        IntStream.range(0, steps > 1 ? points - 1 : 0)
            .mapToDouble(i -> Math.pow(steps, (double) i / (points - 1)))
            .mapToObj(
                step ->
                    horizon.kind() == Horizon.Kind.TIME
                        ? Horizon.time(step / chain.rate())
                        : Horizon.steps((long) step));
    return Stream.concat(earlier, Stream.of(horizon)).distinct().toList();
  }

  Findings run(DoubleConsumer forecast) {
    // Settings that cannot work are refused before any time is spent.
    boolean changes = first.origin().phases() != null;
    if (!changes) {
      new Pass(first, last.get(0), scope.tolerance()).forecast(Method.AUTO, 0, compute);
    }
    stopwatch.warmUp();
    double steps = last.get(0).meanSteps(first.chain());
    double directSeconds = steps * stopwatch.product(first);
    forecast.accept(directSeconds);
    addAllSteps(steps, directSeconds);
    add(Candidate.of(Method.DIRECT, scope.tolerance()));
    if (changes) {
      remarks.add(
          "No one aggregation serves a chain that changes, so sizes and epsilons were not swept.");
    } else {
      sweepSizes();
      sweepEpsilons();
    }
    add(Candidate.of(Method.EXLUMP, scope.tolerance()));
    Stream.concat(
            Method.rivals(first).stream(),
            changes ? Stream.<Method>empty() : Method.reducers().stream())
        .filter(method -> method != Method.DIRECT && method != Method.EXLUMP)
        .forEach(this::sweepTolerances);
    for (AggregationMethod method : scope.others()) {
      method.sweep(first.chain()).forEach(setting -> add(Candidate.of(method, setting)));
    }
    IntStream.range(1, scope.samples()).forEach(this::addSample);
    List<Findings.Course> courses = representatives().stream().map(this::follow).toList();
    return new Findings(
        rows, courses, remarks, scope.tolerance(), changes ? Findings.Limits.NONE : limits());
  }

  private Findings.Limits limits() {
    Function<Compute, Solver> solver =
        watched -> Solver.of(first).tolerance(Math.min(1e-8, scope.tolerance())).compute(watched);
    return new Findings.Limits(
        inTime("The floor", watched -> solver.apply(watched).floor(last.get(0))),
        inTime("The least exact size", watched -> solver.apply(watched).smallestExactSize()));
  }

  private <T> @Nullable T inTime(String what, Function<Compute, T> work) {
    try {
      Optional<T> found = stopwatch.once(work, patience());
      if (found.isEmpty()) {
        remarks.add(
            what
                + " was not found within "
                + Numbers.duration(patience())
                + "; chainfold info takes its time.");
      }
      return found.orElse(null);
    } catch (InputException refusal) {
      remarks.add(what + " was left out: " + refusal.getMessage() + ".");
      return null;
    }
  }

  private double patience() {
    return scope.trueErrors()
        ? Math.max(LEAST_PATIENCE_SECONDS, HOPELESS * rows.get(0).timing().seconds())
        : PATIENCE_SECONDS;
  }

  private Candidate allSteps() {
    // The tolerance only sets how much of the Poisson tails the reference keeps.
    return Candidate.of(Variant.ALL_STEPS, Math.min(1e-14, scope.tolerance()));
  }

  private void addAllSteps(double steps, double expectedSeconds) {
    if (!scope.trueErrors()) {
      Row row =
          new Row(
              allSteps(),
              new Timing(expectedSeconds, Double.NaN, 0),
              Map.of(Phase.EVALUATING, expectedSeconds));
      row.predict(
          first.chain().states(),
          Math.min(2, steps * new Stepper(first.chain(), compute).stepError()));
      rows.add(row);
      remarks.add(
          "Direct computation with all steps was not done: its time and bound are extrapolated,"
              + " and true errors are unknown.");
      return;
    }
    // A long run is timed as it makes the reference; the copies at a dozen earlier horizons cost
    // little.
    boolean once = expectedSeconds > 3;
    Stopwatch.Measured<Solution> measured =
        stopwatch.measure(allSteps().run(), first, once ? course : last);
    Solution solution = once ? measured.solution() : allSteps().run().on(first, course, compute);
    reference = solution.results();
    Row row = new Row(allSteps(), measured.timing(), measured.phases());
    row.add(solution, first.chain().states(), null);
    rows.add(row);
    remarks.add(
        "Errors are distances from direct computation, which is itself within "
            + Numbers.bound(row.bound())
            + " of the truth.");
  }

  private Optional<Result> add(Candidate candidate) {
    String name = candidate.shownTitle();
    compute.report(name, rows.size(), 0);
    Optional<Stopwatch.Measured<Solution>> measured =
        stopwatch.attempt(
            watched -> candidate.run().on(first, last, watched),
            patience(),
            why -> remarks.add(name + why));
    if (measured.isEmpty()) {
      return Optional.empty();
    }
    Result result = measured.get().solution().result();
    Row row = new Row(candidate, measured.get().timing(), measured.get().phases());
    row.add(
        measured.get().solution(),
        first.chain().states(),
        reference.isEmpty() ? null : reference.get(course.size() - 1).distribution());
    rows.add(row);
    return Optional.of(result);
  }

  // A method that is too slow at one tolerance is not tried at a tighter one.
  private void sweepTolerances(Method method) {
    for (double tolerance :
        Stream.concat(TOLERANCES.stream(), Stream.of(scope.tolerance()))
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList()) {
      if (add(Candidate.of(method, tolerance)).isEmpty()) {
        return;
      }
    }
  }

  private void sweepSizes() {
    scope.sizes().forEach(size -> add(Candidate.of(Variant.THESIS, size)));
    int states = first.chain().states();
    for (int size : scope.sizes().isEmpty() ? SIZES : new int[0]) {
      Optional<Result> result =
          size < Memory.spareVectors(first.chain()) - 2L * course.size()
              ? add(Candidate.of(Variant.THESIS, Math.min(size, states)))
              : Optional.empty();
      if (result.isEmpty()
          || size >= states
          || result.get().size() < size
          || isAtItsFloor(result.get().bound())) {
        return;
      } else if (rows.get(rows.size() - 1).timing().seconds()
          > Math.max(QUICK_SECONDS, SLOWER * rows.get(0).timing().seconds())) {
        remarks.add(
            "Thesis Arnoldi was not tried past size "
                + size
                + ", where it is slower than direct computation.");
        return;
      }
    }
  }

  // Once rounding outweighs truncation, a larger size cannot lower the bound.
  private static boolean isAtItsFloor(ErrorBound bound) {
    return bound.truncation() <= bound.rounding() && bound.total() < 1e-3;
  }

  private void sweepEpsilons() {
    List<Double> epsilons = scope.epsilons();
    if (epsilons.isEmpty()) {
      // Of several epsilons with the same number of blocks, the smallest stands for all.
      Map<Integer, Double> bySize = new TreeMap<>();
      for (double epsilon : EPSILONS) {
        bySize.put(Candidate.startBlind(first, epsilon, compute).blocks(), epsilon);
      }
      epsilons = List.copyOf(bySize.values());
    }
    for (double epsilon : epsilons) {
      if (add(Candidate.of(Variant.START_BLIND, epsilon)).isEmpty()) {
        return;
      }
    }
  }

  private void addSample(int sample) {
    Model model = samples.apply(sample);
    double[] truth =
        scope.trueErrors()
            ? allSteps().run().on(model, last, compute).result().distribution()
            : null;
    for (Row row : rows.subList(1, rows.size())) {
      compute.report("averaging over starts", sample, scope.samples());
      row.add(row.candidate().run().on(model, last, compute), model.chain().states(), truth);
    }
  }

  /**
   * The rows whose error is plotted against the step: of fixed aggregations the smallest that meets
   * the tolerance, else the nearest, and of the other methods the one at the tolerance.
   */
  private List<Row> representatives() {
    Map<String, Row> chosen = new LinkedHashMap<>();
    Set<Method> unplotted = Set.of(Method.DIRECT, Method.HYBRID, Method.EXLUMP, Method.WEIGHTED);
    for (Row row : rows) {
      Variant variant = row.candidate().variant();
      if (variant.isFixed()
          || (row.candidate().value() == scope.tolerance()
              && !unplotted.contains(variant.method()))) {
        chosen.merge(row.method(), row, BinaryOperator.minBy(Row.loosestFirst(scope.tolerance())));
      }
    }
    return List.copyOf(chosen.values());
  }

  private Findings.Course follow(Row row) {
    List<Result> results = row.candidate().run().on(first, course, compute).results();
    return new Findings.Course(
        row.candidate(),
        course.stream().mapToDouble(horizon -> horizon.meanSteps(first.chain())).toArray(),
        IntStream.range(0, course.size())
            .mapToDouble(
                i ->
                    reference.isEmpty()
                        ? Double.NaN
                        : Row.distance(results.get(i), reference.get(i).distribution()))
            .toArray(),
        results.stream().mapToDouble(result -> result.bound().total()).toArray());
  }
}
