package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Model;
import org.chainfold.chain.Range;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Derivative;
import org.chainfold.io.ModelReader;
import org.chainfold.io.reduction.ReductionFolder;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the bounds of some fixed runs to the sizes that they had when their proofs were last read.
 * An allowance for rounding is a worst case that no input reaches, so the tests against true values
 * cannot miss one; this test does. It does not say whether a bound is right.
 *
 * <p>A line of allowances.txt has a model, settings, a question and the sizes. It names its method,
 * and after "only=" the strategies that may run, so that no change of plan moves it to another
 * proof. After a change of proof, a failure gives the line as it now is.
 */
class AllowanceTest {
  private static final Path FOLDER = Path.of("src/test/resources/allowances");
  // Processors may round exp and log differently.
  private static final double PLAY = 1e-9;

  private record Run(ModelReader reader, Path file, List<String> settings, String question) {
    boolean has(String flag) {
      return settings.contains(flag);
    }

    Method method() {
      Method method = Method.valueOf(settings.get(0).toUpperCase(Locale.ROOT));
      assertThat(method != Method.AUTO || words("only").findAny().isPresent())
          .as("%s names a method", settings)
          .isTrue();
      return method;
    }

    Stream<String> words(String name) {
      return settings.stream()
          .filter(each -> each.startsWith(name + "="))
          .map(each -> each.substring(name.length() + 1));
    }

    Stream<Double> values(String name) {
      return words(name).map(Double::valueOf);
    }

    Compute compute() {
      return Compute.plain().magnified(values("magnified").findFirst().orElse(1.0));
    }
  }

  static Stream<String> lines() throws IOException {
    return Files.readAllLines(FOLDER.resolve("allowances.txt")).stream()
        .filter(line -> line.contains(";"));
  }

  @ParameterizedTest
  @MethodSource("lines")
  void aBoundKeepsAllItsTerms(String line) {
    int end = line.lastIndexOf(';');
    double[] recorded =
        Arrays.stream(line.substring(end + 1).trim().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Sizes now = measure(line);
    assertThat(now.parts()).as("%s; %s", line.substring(0, end), now).hasSameSizeAs(recorded);
    for (int i = 0; i < recorded.length; i++) {
      assertThat(now.parts()[i])
          .as("%s; %s", line.substring(0, end), now)
          .isCloseTo(recorded[i], within(now.grain() + PLAY * recorded[i]));
    }
  }

  /** The parts of a bound, and how far apart the doubles lie that they are differences of. */
  private record Sizes(double grain, double... parts) {
    static Sizes of(ErrorBound bound, double... more) {
      return new Sizes(
          0,
          DoubleStream.concat(
                  DoubleStream.of(bound.truncation(), bound.rounding(), bound.poissonTail()),
                  Arrays.stream(more))
              .toArray());
    }

    @Override
    public String toString() {
      return Arrays.stream(parts)
          .mapToObj(part -> part == 0 ? "0" : String.format(Locale.ROOT, "%.10e", part))
          .collect(Collectors.joining(" "));
    }
  }

  private static Sizes measure(String line) {
    String[] fields = line.split(" *; *");
    String[] model = fields[0].split(" ");
    ModelReader reader = new ModelReader();
    for (String given : Arrays.copyOfRange(model, 1, model.length)) {
      reader =
          given.endsWith(".csv")
              ? reader.schedule(FOLDER.resolve(given))
              : !given.contains("=")
                  ? reader.initial(given)
                  : reader.constant(given.split("=")[0], given.split("=")[1]);
    }
    for (String setting : fields[1].split(" ")) {
      reader =
          setting.startsWith("maxStates=")
              ? reader.maxStates(Long.parseLong(setting.split("=")[1]))
              : reader;
    }
    Run run =
        new Run(
            reader,
            FOLDER.resolve(model[0].contains(".") ? model[0] : model[0] + ".prism"),
            List.of(fields[1].split(" ")),
            fields[2]);
    return run.question().contains("[") ? checked(run) : solved(run);
  }

  private static Sizes checked(Run run) {
    Checker checker =
        run.has("lazy") || run.has("unbuilt")
            ? Checker.of(run.reader().readLazily(run.file()))
            : Checker.of(run.reader().read(run.file()));
    checker = run.has("lazy") ? checker.lazily() : checker;
    checker = run.values("tolerance").findFirst().map(checker::tolerance).orElse(checker);
    checker = run.has("lumped") ? checker.lumped() : checker;
    List<String> strategies =
        run.words("only").flatMap(each -> Arrays.stream(each.split(","))).toList();
    checker =
        checker
            .only(strategies.isEmpty() ? name -> true : strategies::contains)
            .method(run.method())
            .compute(run.compute());
    String[] by = run.words("by").toArray(String[]::new);
    if (by.length > 0) {
      return new Sizes(
          0,
          checker.sensitivity(run.question(), by).ranked().stream()
              .mapToDouble(Derivative::bound)
              .toArray());
    }
    Answer answer = checker.check(run.question());

    return new Sizes(Math.ulp(answer.upper()), answer.upper() - answer.lower());
  }

  private static Solver solver(Run run) {
    Solver solver =
        run.has("lazy") || run.has("unbuilt")
            ? Solver.of(run.reader().readLazily(run.file()))
            : Solver.of(run.reader().read(run.file()));
    solver = run.has("unbuilt") ? solver.buildingIfQuicker() : solver;
    solver = run.values("tolerance").findFirst().map(solver::tolerance).orElse(solver);
    solver = run.values("epsilon").findFirst().map(solver::epsilon).orElse(solver);
    solver = run.values("size").map(Double::intValue).findFirst().map(solver::size).orElse(solver);
    solver =
        run.values("stride").map(Double::intValue).findFirst().map(solver::stride).orElse(solver);
    solver =
        run.values("maxSize").map(Double::intValue).findFirst().map(solver::maxSize).orElse(solver);
    solver =
        run.values("blocks").map(Double::intValue).findFirst().map(solver::blocks).orElse(solver);
    solver = run.has("measures") ? solver.measuresOnly() : solver;
    solver = run.has("sum") ? solver.cumulative() : solver;
    solver = run.has("normalised") ? solver.normalization(Normalization.ALWAYS) : solver;
    return solver.method(run.method()).earlyStop(!run.has("unstopped")).compute(run.compute());
  }

  private static Sizes solved(Run run) {
    String[] words = run.question().split(" ");
    List<Horizon> horizons =
        Arrays.stream(words)
            .skip(1)
            .map(Double::valueOf)
            .map(
                end -> words[0].equals("time") ? Horizon.time(end) : Horizon.steps(end.longValue()))
            .toList();
    if (run.has("floor")) {
      Floor floor = solver(run).floor(horizons.get(0));
      return new Sizes(
          0, run.values("at").mapToDouble(size -> floor.leastError(size.intValue())).toArray());
    } else if (run.has("resumed")) {
      return resumed(run, horizons);
    } else if (run.has("reopened")) {
      ReducedModel small =
          Files.isDirectory(run.file())
              ? ReductionFolder.open(run.file())
              : solver(run).reduce(horizons.get(0)).reducedModel();
      Solver again =
          Solver.of(
                  run.has("uniform")
                      ? small.withInitial(Distributions.uniform(small.states().chain().states()))
                      : small)
              .compute(Compute.plain());
      return Sizes.of(
          (run.has("summed") ? again.cumulative() : again)
              .solve(horizons).results().stream()
                  .map(Result::bound)
                  .reduce(ErrorBound::plus)
                  .orElseThrow());
    } else if (run.has("reduced") || run.has("stored")) {
      Aggregation made = solver(run).reduce(horizons.get(0)).aggregation();
      Model model = run.reader().read(run.file());
      Aggregation used =
          run.has("stored")
              ? Aggregation.of(
                  model.chain(),
                  model.initial(),
                  sparse(made.stepMatrix()),
                  sparse(made.disaggregation()),
                  made.initial())
              : made;
      long steps = horizons.get(0).stepCount();
      return Sizes.of(
          used.at(steps).bound(),
          used.coarseBound(steps),
          used.at(steps).bound().ceiling(),
          Solver.of(model)
              .compute(Compute.plain())
              .evaluate(used, List.of(Horizon.time(1)))
              .result()
              .bound()
              .rounding());
    }
    List<Result> results =
        solver(run).solve(horizons.isEmpty() ? List.of(Horizon.stationary()) : horizons).results();
    if (run.has("measures") || run.has("sum")) {
      assertAgreesWithDirect(run, results);
    }
    if (run.has("marginal")) {
      double[] values =
          IntStream.range(0, results.get(0).distribution().length)
              .mapToDouble(state -> 1000 + state % 3)
              .toArray();
      Marginal marginal = Marginal.of(results.get(0), values, new Range(1000, 1002));
      return new Sizes(0, marginal.bound(), marginal.meanBound(), marginal.deviationBound());
    }
    return Sizes.of(results.stream().map(Result::bound).reduce(ErrorBound::plus).orElseThrow());
  }

  /** The errors of a search, each of whose passes goes on from an earlier one. */
  private static Sizes resumed(Run run, List<Horizon> horizons) {
    Model model = run.reader().read(run.file());
    Settings settings = new Settings();
    settings.resumes = true;
    settings.method = run.method();
    settings.compute = run.compute();
    double tolerance = run.values("tolerance").findFirst().orElseThrow();
    Demand demand = new Demand(Vectors.support(model.initial()), model.initial(), 0, tolerance);
    Passes.Shared passes = new Passes.Shared();
    DoubleStream.Builder errors = DoubleStream.builder();
    for (Horizon horizon : horizons) {
      Query query =
          new Query(
              model.chain(),
              Intervals.between(1, 1),
              new BitSet(),
              horizon.length(),
              false,
              demand);
      BoundedValues.Reached found = passes.forwards(query, tolerance, settings);
      assertThat(found.error())
          .isBetween(
              new Oracle(model.chain()).error(found.vector(), model.initial(), horizon), tolerance);
      errors.add(found.error());
    }
    return new Sizes(0, errors.build().toArray());
  }

  // These ways to a mean pass by the distribution, so a fault in them leaves its bound as it was.
  private static void assertAgreesWithDirect(Run run, List<Result> results) {
    if (run.has("lazy")) {
      return;
    }
    Solver direct =
        Solver.of(run.reader().read(run.file())).method(Method.DIRECT).compute(Compute.plain());
    for (Result result : results) {
      Result plain =
          (run.has("sum") ? direct.cumulative() : direct).solve(result.horizon()).result();
      assertThat(result.labels().get("full"))
          .isCloseTo(
              plain.labels().get("full"), within(result.bound().total() + plain.bound().total()));
    }
  }

  private static SparseMatrix sparse(Matrix matrix) {
    return SparseMatrix.of(Fixtures.dense(matrix));
  }
}
