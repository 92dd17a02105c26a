package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.chain.StateSpace;
import org.chainfold.io.DistributionWriter;
import org.chainfold.io.ModelSource;
import org.chainfold.io.OutputFiles;
import org.chainfold.language.ParametricChain;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.report.DistributionFiles;
import org.chainfold.report.SolutionView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Settings;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.solve.UnbuiltForms;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold solve}. */
@Command(
    description = "Compute the distribution, labels and rewards, with an error bound.",
    footer = {
      "",
      "Example:",
      "  chainfold solve models/cluster.prism --time 0:25:100 --tolerance 1e-8"
    })
final class SolveCommand implements Callable<Integer> {
  private static final int DEFAULT_TOP = 5;
  // A probability takes at least "0.0" and a separator.
  private static final int LEAST_BYTES = 4;

  private final Console console;
  private Compute compute = Compute.plain();
  private @Nullable Model lastWhole;
  private Optional<ParametricChain> kept = Optional.empty();

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL_OR_REDUCTION)
  Path path;

  @Mixin HorizonOptions when;

  @Option(names = "--stationary", description = "The long-run distribution from the start.")
  boolean stationary;

  @Option(
      names = "--cumulative",
      description = "The expected time in each state until then, and accumulated rewards.")
  boolean cumulative;

  @Mixin ExplorationOptions exploring;

  @Mixin MethodOptions how;

  @Option(
      names = "--no-early-stop",
      description = "Take every step, even after the chain has settled.")
  boolean noEarlyStop;

  @Option(
      names = "--normalize",
      paramLabel = "RULE",
      description = "Scale to 1-norm 1: never, safe, conjectured or always.")
  @Nullable Normalization normalization;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "Write the distribution: .csv with state names, .npy, .mtx, or otherwise one probability"
              + " a line.")
  @Nullable Path output;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "List the N most likely states (default: 5 for one horizon, else 0).")
  @Nullable Integer top;

  @Mixin TraceOptions trace;
  @Mixin SweepOptions sweep;
  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  SolveCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (stationary == when.isGiven()) {
      throw new InputException("say when with one of --steps K, --time T and --stationary");
    } else if (top != null && top < 0) {
      throw new InputException("--top must not be negative, but is " + top);
    }
    List<Horizon> horizons = stationary ? List.of(Horizon.stationary()) : when.all();
    compute = common.forOneAnswer(console);
    ConstantGrid grid = ConstantGrid.takenFrom(reading.constants);
    CommandFiles files = new CommandFiles(path, null, reading);
    SweepRun run =
        new SweepRun(sweep, grid, stationary ? List.of() : horizons, files, common.json, console);
    if (output != null && run.isSweep()) {
      throw new InputException(
          "a sweep has a distribution for each combination, so --output cannot hold it; write its"
              + " labels and rewards with --csv");
    } else if (output != null) {
      DistributionWriter.requireKnown(output);
      files.requireOutput(output, 1);
    }
    trace.check(files, !stationary && !run.isSweep());
    if (!run.isSweep()) {
      int[] code = {0};
      exploring.inTime(false, console.interrupt, () -> code[0] = single(horizons, run));
      return code[0];
    }
    for (Map<String, String> values : grid.combinations()) {
      if (!run.recalls(values)) {
        List<String> place = grid.place(values);
        run.at(values, exploring, () -> run.add(inSweep(values, horizons).entries(place)));
      }
    }
    return run.finish();
  }

  /**
   * Once a combination has been solved on the whole chain, the next ones only change its weights.
   */
  private SolutionView inSweep(Map<String, String> values, List<Horizon> horizons) {
    Model whole = lastWhole;
    if (whole != null) {
      kept =
          DeepStack.run(
              () -> ParametricChain.ofWhole(whole, List.copyOf(values.keySet()), compute));
    }
    lastWhole = null;
    Model model =
        kept.flatMap(chain -> DeepStack.run(() -> chain.at(values)))
            .map(ParametricChain.Instance::model)
            .orElse(null);
    if (model != null) {
      boolean hasMeasures = !model.labelNames().isEmpty() || !model.rewardNames().isEmpty();
      return solve(Solver.of(model), horizons, hasMeasures, needsNames -> model);
    }
    SolutionView view = solve(values, horizons);
    boolean mayKeep =
        reading.rate == null
            && !exploring.lazy
            && how.method != Method.SYMBOLIC
            && view.solution().method() != Method.MATRIX_FREE
            && view.solution().explored().isEmpty();
    lastWhole = mayKeep ? view.model() : null;
    return view;
  }

  private int single(List<Horizon> horizons, SweepRun run) {
    if (trace.files.isEmpty()) {
      return show(solve(Map.of(), horizons), run);
    }
    long start = System.nanoTime();
    ModelSource source = reading.source(path);
    Settings.Mode mode = exploring.mode(how.method);
    TraceOptions.Traced traced =
        trace.write(cumulative, source, horizons, mode, this::setUp, compute, console);
    Solution shown = cumulative ? traced.sums() : traced.points();
    int code = show(view(shown, traced.states(shown), start, listed(horizons.size() == 1)), run);
    // The trace holds the other solution too.
    return code != 0 ? code : console.verdict(cumulative ? traced.points() : traced.sums());
  }

  private int show(SolutionView view, SweepRun run) {
    console.result(common.json ? view.json() : view.text());
    if (!sweep.files().isEmpty()) {
      run.add(view.entries(List.of()));
      run.finish();
    }
    return console.verdict(view.solution());
  }

  /** How many of the most likely states to list. */
  private int listed(boolean byDefault) {
    return Objects.requireNonNullElse(top, byDefault ? DEFAULT_TOP : 0);
  }

  private SolutionView solve(Map<String, String> constants, List<Horizon> horizons) {
    ModelSource source = reading.source(path, constants);
    Settings.Mode mode = exploring.mode(how.method);
    if (source.isReduction()) {
      return solve(source.reopen(console::note), horizons);
    }
    boolean isSymbolic = how.method == Method.SYMBOLIC && reading.rate == null;
    boolean mayBeWhole = !exploring.lazy && !exploring.build && reading.rate == null;
    LazyModel lazy =
        exploring.build
            ? null
            : source.readLazily(
                common.forReading(console), exploring.lazy || (isSymbolic && output == null));
    boolean hasFactors =
        lazy != null
            && mayBeWhole
            && (how.method == Method.MATRIX_FREE
                || (how.method == Method.AUTO && UnbuiltForms.isTooWide(lazy)));
    // A file has a line for each state, which a window or a quotient would not give.
    if (lazy == null
        || (output != null
            && !exploring.lazy
            && !hasFactors
            && lazy.space() instanceof ProgramSpace)) {
      lazy = LazyModel.of(source.read(common.forReading(console)));
    }
    Model names = lazy.space() instanceof ProgramSpace program ? program.outline() : lazy.build();
    if (lazy.space() instanceof StateSpace.Built) {
      names.notes().forEach(console::note);
      warnOfAnIdleStart(names);
    } else if (output != null && !hasFactors && !DistributionWriter.isCsv(output)) {
      throw withoutNumbers();
    }
    if (output != null) {
      OutputFiles.requireWritable(
          output, (long) LEAST_BYTES * names.chain().states() * horizons.size());
    }
    boolean hasMeasures = !names.labelNames().isEmpty() || !names.rewardNames().isEmpty();
    return solve(
        Solver.of(lazy).holding(mode, common.json || output != null),
        horizons,
        hasMeasures,
        needsNames -> names);
  }

  private SolutionView solve(ReducedModel small, List<Horizon> horizons) {
    boolean hasMeasures = !small.labelNames().isEmpty() || !small.rewardNames().isEmpty();
    return solve(
        Solver.of(small),
        horizons,
        hasMeasures,
        needsNames -> needsNames ? small.states() : small.numbered());
  }

  private SolutionView solve(
      Solver plain, List<Horizon> horizons, boolean hasMeasures, Function<Boolean, Model> states) {
    int listed = listed(horizons.size() == 1 || (!hasMeasures && output == null));
    boolean needsStates = output != null || listed > 0;
    long start = System.nanoTime();
    Solver solver = setUp(needsStates ? plain : plain.measuresOnly()).compute(compute);
    Solution solution = (cumulative ? solver.cumulative() : solver).solve(horizons);
    return view(
        solution, solution.states().orElseGet(() -> states.apply(needsStates)), start, listed);
  }

  private InputException withoutNumbers() {
    return new InputException(
            "with --lazy the states have no numbers, so name a .csv file, which has their"
                + " valuations")
        .at(String.valueOf(output));
  }

  private Solver setUp(Solver plain) {
    Solver solver = how.setUp(plain).earlyStop(!noEarlyStop);
    return normalization == null ? solver : solver.normalization(normalization);
  }

  private SolutionView view(Solution solution, Model model, long start, int listed) {
    double seconds = (System.nanoTime() - start) / 1e9;
    model.notes().forEach(console::note);
    Model shown = cumulative ? model.withEarnings() : model;
    SolutionView view = new SolutionView(shown, solution, seconds, listed, cumulative);
    if (output != null && !DistributionWriter.isCsv(output) && !view.isWhole()) {
      throw withoutNumbers();
    } else if (output != null && console.interrupt.hasCome()) {
      console.note(output + " was left as it is, since the run was interrupted.");
    } else if (output != null) {
      DistributionFiles.write(output, model, solution).forEach(console::note);
    }
    return view;
  }

  private void warnOfAnIdleStart(Model model) {
    if (model.origin().start() != Origin.Start.ASSUMED || model.origin().phases() != null) {
      return;
    }
    int states = model.chain().states();
    int reached =
        new GraphSearch(model.chain()).from(Vectors.support(model.initial())).cardinality();
    if (2 * reached <= states) {
      String reach =
          "reaches only " + Numbers.count(reached) + " of the " + Numbers.count(states) + " states";
      console.line(
          "Warning: the assumed start, %s, %s; choose the start with --initial."
              .formatted(model.stateName(0), reached == 1 ? "is absorbing" : reach));
    }
  }
}
