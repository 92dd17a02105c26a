package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.bench.Case;
import org.chainfold.bench.Forks;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Comparison;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Question;
import org.chainfold.compare.Race;
import org.chainfold.compare.Row;
import org.chainfold.compare.Starts;
import org.chainfold.linalg.Compute;
import org.chainfold.report.ComparisonPage;
import org.chainfold.report.ComparisonView;
import org.chainfold.report.Machine;
import org.chainfold.report.Shell;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold compare}. */
@Command(
    description =
        "Measure Arnoldi, Exlump, the other methods and direct computation side by side, at a"
            + " horizon or on a property.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  chainfold compare models/rsvp.prism --steps 1e5 --report rsvp.html"
    })
final class CompareCommand extends QuestionCommand {
  private static final double WORTH_A_WARNING_SECONDS = 10;

  private static final double PATIENCE_SECONDS = 20;

  private final Console console;

  @Parameters(index = "0", paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description = "The bound that a method must meet to win (default: 1e-6).")
  double tolerance = Solver.DEFAULT_TOLERANCE;

  @Option(
      names = {"--sizes", "--size"},
      paramLabel = "J",
      split = ",",
      description = "Arnoldi's sizes (default: a sweep).")
  List<Integer> sizes = new ArrayList<>();

  @Option(
      names = {"--epsilons", "--epsilon"},
      paramLabel = "E",
      split = ",",
      description = "Exlump's epsilons (default: a sweep).")
  List<Double> epsilons = new ArrayList<>();

  @Option(names = "--samples", paramLabel = "N", description = "Average over N random starts.")
  @Nullable Integer samples;

  @Option(
      names = "--exact-starts",
      description = "Draw starts that are constant on the blocks of the exact lumping.")
  boolean exactStarts;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of the first start (default: 1).")
  long seed = 1;

  @Option(
      names = "--bounds-only",
      description = "Skip direct computation: bounds, but no true errors.")
  boolean boundsOnly;

  @Option(
      names = "--jmh",
      description = "Take the times from forked JMH runs; a few seconds a row.")
  boolean jmh;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description =
          "Write a page with plots, and FILE.csv, FILE.json and each figure as SVG beside it.")
  @Nullable Path report;

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  CompareCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (isProperty()
        && (samples != null
            || exactStarts
            || boundsOnly
            || !sizes.isEmpty()
            || !epsilons.isEmpty())) {
      throw new InputException(
          "--samples, --exact-starts, --sizes, --epsilons and --bounds-only go with a horizon, not"
              + " with a property");
    }
    Inquiry inquiry = inquiry(path, reading, when::single);
    Comparison.Scope scope = scope();
    if (report != null) {
      CommandFiles files = new CommandFiles(path, file, reading);
      ComparisonPage.files(report).forEach(output -> files.requireOutput(output, 100_000));
    }
    Model model = reading.read(path, common, console);
    Compute compute = common.compute(console);
    Question question = inquiry.question(LazyModel.of(model));
    Findings findings =
        inquiry.property() == null
            ? new Comparison(model, inquiry.horizon(), scope, compute).run(this::forecast)
            : Race.onProperty(model, question, tolerance, PATIENCE_SECONDS, compute);
    if (jmh) {
      List<Candidate> timed =
          findings.rows().stream()
              .filter(row -> row.timing().runs() > 0)
              .map(Row::candidate)
              .toList();
      Forks forks = new Forks(Home.folder(), compute.threads(), false, console::line);
      findings = findings.retimed(forks.timings(new Case(inquiry, scope.starts(), seed), timed));
    }
    String name = String.valueOf(path.getFileName());
    String machine = Machine.describe(compute);
    String command = Shell.command(console.arguments());
    ComparisonView view =
        new ComparisonView(name, model, question, scope, findings, jmh, machine, command);
    console.result(common.json ? view.json() : view.text());
    if (report != null) {
      List<String> written =
          new ComparisonPage(view).write(report).stream().map(Path::toString).toList();
      console.note("Wrote " + String.join(", ", written) + ".");
    }
    return 0;
  }

  private Comparison.Scope scope() {
    Starts starts = exactStarts ? Starts.EXACT : samples != null ? Starts.RANDOM : Starts.OWN;
    if (samples != null && samples < 1) {
      throw new InputException("--samples must be at least 1, not " + samples);
    } else if (starts != Starts.OWN && !reading.initial.isEmpty()) {
      throw new InputException(
          "--samples and --exact-starts draw their own starts; leave out --initial");
    } else if (sizes.stream().anyMatch(size -> size < 1)
        || !epsilons.stream().allMatch(epsilon -> epsilon >= 0 && Double.isFinite(epsilon))) {
      throw new InputException(
          "sizes must be at least 1 and epsilons at least 0, unlike " + sizes + " and " + epsilons);
    } else if (report != null && !report.toString().matches("(?is).*\\.html?")) {
      throw new InputException("--report takes a name that ends in .html, not " + report);
    }
    int count = samples == null ? 1 : samples;
    return new Comparison.Scope(
        tolerance, sizes, epsilons, starts, count, seed, !boundsOnly, List.of());
  }

  private void forecast(double seconds) {
    if (!boundsOnly && seconds * (samples == null ? 1 : samples) > WORTH_A_WARNING_SECONDS) {
      console.note(
          "Direct computation will take about "
              + Numbers.duration(seconds)
              + " for each start, and the comparison several times that. For bounds without true"
              + " errors, stop now and add --bounds-only.");
    }
  }
}
