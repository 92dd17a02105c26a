package org.chainfold.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.io.ModelSource;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.FileNames;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.report.PlotFile;
import org.chainfold.report.Shell;
import org.chainfold.report.StateTrace;
import org.chainfold.report.Trace;
import org.chainfold.report.VariableTrace;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Marginal;
import org.chainfold.solve.Marginals;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Result;
import org.chainfold.solve.Settings;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.solve.UnbuiltForms;
import org.chainfold.symbolic.WholeChain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write a chain's course over time, and the solves that it takes. */
final class TraceOptions {
  private static final int INTERVALS_OF_TIME = 100;
  private static final int MOST_STEPS = 100_000;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "Write the share in each state and the time in it so far, up to the horizon: as .csv, or"
              + " as a plot in .svg or .html. It may be repeated.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--variable",
      paramLabel = "X,Y",
      split = ",",
      description =
          "Trace these variables or rewards instead: their distributions, means and standard"
              + " deviations.")
  List<String> variables = new ArrayList<>();

  /** Refuses what cannot be written, before any work is done. */
  void check(CommandFiles others, boolean hasOneCourse) {
    if (files.isEmpty() && !variables.isEmpty()) {
      throw new InputException("--variable says what --trace writes; give --trace FILE too");
    } else if (!files.isEmpty() && !hasOneCourse) {
      throw new InputException(
          "--trace follows one model up to --steps or --time; leave out --stationary and ranges in"
              + " --const");
    }
    for (Path file : files) {
      if (!FileNames.extension(file).matches("csv|svg|html?")) {
        throw new InputException(
            "--trace takes a name that ends in .csv, .svg or .html, not " + file);
      }
      others.requireOutput(file, 1);
    }
  }

  /** The horizons of the rows: those given, or up to a single one every step or 100 intervals. */
  private static List<Horizon> rows(List<Horizon> given) {
    Horizon last = given.get(0);
    long steps = last.stepCount();
    if (given.size() > 1) {
      return given.stream().distinct().sorted(Comparator.comparing(Trace::place)).toList();
    } else if (steps > MOST_STEPS) {
      throw new InputException(
          "a trace of every step may have %s rows; give a range with a stride, as in --steps 0:%s:%s"
              .formatted(Numbers.count(MOST_STEPS), steps / INTERVALS_OF_TIME, steps));
    } else if (last.kind() == Horizon.Kind.STEPS) {
      return LongStream.rangeClosed(0, steps).mapToObj(Horizon::steps).toList();
    }
    BigDecimal interval = Trace.place(last).divide(BigDecimal.valueOf(INTERVALS_OF_TIME));
    return IntStream.rangeClosed(0, INTERVALS_OF_TIME)
        .mapToObj(i -> Horizon.time(interval.multiply(BigDecimal.valueOf(i)).doubleValue()))
        .distinct()
        .toList();
  }

  /**
   * The distributions and their sums at the horizons that were given. If no sums were needed, both
   * are the distributions.
   */
  record Traced(Solution points, Solution sums, @Nullable Model whole) {
    Model states(Solution solution) {
      return solution.states().orElseGet(() -> Objects.requireNonNull(whole));
    }
  }

  /** Solves and writes. A trace of variables computes sums only if {@code needsSums}. */
  Traced write(
      boolean needsSums,
      ModelSource source,
      List<Horizon> horizons,
      Settings.Mode mode,
      UnaryOperator<Solver> setUp,
      Compute compute,
      Console console) {
    ReducedModel small = source.isReduction() ? source.reopen(console::note) : null;
    LazyModel lazy =
        small != null
            ? LazyModel.of(small.states())
            : source.readLazily(compute, mode == Settings.Mode.LAZY);
    // A quotient has no single states.
    boolean explores =
        lazy.space() instanceof ProgramSpace space
            && mode != Settings.Mode.BUILD
            && (mode == Settings.Mode.LAZY || space.mayBeInfinite());
    boolean isWide = mode == Settings.Mode.AUTO && UnbuiltForms.isTooWide(lazy);
    Model whole = explores || isWide ? null : WholeChain.ifItFits(lazy, compute).orElse(null);
    ProgramSpace unbuilt = whole == null ? (ProgramSpace) lazy.space() : null;
    List<String> names = variables.stream().map(String::strip).toList();
    for (String name : names) {
      Marginals.require(name, whole != null ? whole : Objects.requireNonNull(unbuilt).outline());
    }
    Solver plain =
        small != null ? Solver.of(small) : whole == null ? Solver.of(lazy) : Solver.of(whole);
    Solver solver = setUp.apply(isWide ? plain.holding(mode, true) : plain).compute(compute);

    List<Horizon> rows = rows(horizons);
    Solution points = solver.solve(rows);
    Solution sums = needsSums || variables.isEmpty() ? solver.cumulative().solve(rows) : points;
    Traced traced = new Traced(points, sums, whole);
    if (traced.states(points).origin().blocks() != null
        || Stream.of(points, sums)
            .flatMap(each -> each.results().stream())
            .anyMatch(Result::diverged)) {
      throw new InputException(
          "this method gives no value for each state, which a trace needs; leave the method to"
              + " auto");
    }
    Map<String, List<Marginal>> courses = new LinkedHashMap<>();
    names.forEach(
        name -> courses.put(name, Marginals.of(name, points, traced.states(points), unbuilt)));
    save(
        variables.isEmpty()
            ? new StateTrace(points, traced.states(points), sums, traced.states(sums))
            : new VariableTrace(rows, courses),
        source.path(),
        console);
    courses.forEach(
        (name, course) -> {
          if (Double.isInfinite(course.get(course.size() - 1).meanBound())) {
            console.note(
                "The mean and the deviation of "
                    + name
                    + " have no bound, as no limit on it is known; its distribution has one.");
          }
        });
    Stream.of(points, sums).forEach(solution -> solution.only(horizons));
    return traced;
  }

  private void save(Trace trace, Path model, Console console) {
    OutputFiles output = new OutputFiles();
    for (Path file : files) {
      if (FileNames.extension(file).equals("csv")) {
        output.add(file, trace::csv);
      } else {
        String title = model.getFileName() + " over time";
        PlotFile plots = new PlotFile(title, trace.figures(), Shell.command(console.arguments()));
        output.add(file, plots.render(file));
      }
    }
    output.write();
    console.wrote(files);
  }
}
