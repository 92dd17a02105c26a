package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.ChainStructure;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.io.OutputFiles;
import org.chainfold.report.DistributionFiles;
import org.chainfold.report.SolutionView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold solve}. */
@Command(
    description = "Compute the distribution, labels and rewards, with an error bound.",
    sortOptions = false,
    abbreviateSynopsis = true,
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

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Mixin HorizonOptions when;

  @Option(names = "--stationary", description = "The long-run distribution from the start.")
  boolean stationary;

  @Option(
      names = "--cumulative",
      description = "The expected time in each state until then, and accumulated rewards.")
  boolean cumulative;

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
          "Write the distribution: .csv with state names, otherwise one probability a line.")
  @Nullable Path output;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "List the N most likely states (default: 5 for one horizon, else 0).")
  @Nullable Integer top;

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
    if (output != null) {
      reading.requireOutput(output, path, 1);
    }
    Model read = reading.read(path, console);
    Model model = cumulative ? read.withEarnings() : read;
    if (output != null) {
      OutputFiles.requireWritable(
          output, (long) LEAST_BYTES * model.chain().states() * horizons.size());
    }
    warnOfAnIdleStart(model);
    boolean hasMeasures = !model.labelNames().isEmpty() || !model.rewardNames().isEmpty();
    int listed =
        top != null
            ? top
            : horizons.size() == 1 || (!hasMeasures && output == null) ? DEFAULT_TOP : 0;
    Solver solver = common.place(how.solver(model), horizons, console).earlyStop(!noEarlyStop);
    solver = normalization == null ? solver : solver.normalization(normalization);
    solver = output == null && listed == 0 ? solver.measuresOnly() : solver;
    solver = cumulative ? solver.cumulative() : solver;
    long start = System.nanoTime();
    Solution solution = solver.solve(horizons);
    SolutionView view =
        new SolutionView(model, solution, (System.nanoTime() - start) / 1e9, listed, cumulative);
    if (output != null) {
      DistributionFiles.write(output, model, solution).forEach(console::note);
    }
    console.result(common.json ? view.json() : view.text());
    return console.verdict(solution);
  }

  private void warnOfAnIdleStart(Model model) {
    if (model.origin().start() != Origin.Start.ASSUMED) {
      return;
    }
    int states = model.chain().states();
    int reached = new ChainStructure(model.chain()).reachable(model.initial()).cardinality();
    if (2 * reached <= states) {
      console.line(
          "Warning: the assumed start, "
              + model.stateName(0)
              + (reached == 1
                  ? ", is absorbing"
                  : ", reaches only "
                      + Numbers.count(reached)
                      + " of the "
                      + Numbers.count(states)
                      + " states")
              + "; choose the start with --initial.");
    }
  }
}
