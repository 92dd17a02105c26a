package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.chainfold.chain.LazyModel;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.PropertySource;
import org.chainfold.linalg.Compute;
import org.chainfold.report.AnswersView;
import org.chainfold.report.ValueTable;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold check}. */
@Command(
    description = "Answer properties in PRISM's syntax, each with an error bound.",
    footer = {
      "",
      "Example:",
      "  chainfold check models/cluster.prism models/cluster.props --const T=100"
    })
final class CheckCommand implements Callable<Integer> {
  // So many combinations are checked in one pass. More would share more work, but an interruption
  // would lose more.
  private static final int SHARING_A_PASS = 64;

  private final Console console;
  private Compute compute = Compute.plain();

  @Parameters(index = "0", paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTIES",
      description = PropertyOptions.FILE)
  @Nullable Path file;

  @Mixin PropertyOptions asked;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description = "Wanted bound, as a share of each value (default: 1e-6).")
  double tolerance = Solver.DEFAULT_TOLERANCE;

  @Option(names = "--absolute", description = "The tolerance is an absolute one.")
  boolean absolute;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      converter = MethodOptions.Names.class,
      completionCandidates = MethodOptions.Names.class,
      description =
          "One of ${COMPLETION-CANDIDATES} (default: auto). All but symbolic and matrix-free are"
              + " for properties with a bound on time.")
  Method method = Method.AUTO;

  @Mixin ExplorationOptions exploring;

  @Option(
      names = "--lump",
      description =
          "Lump ordinarily before each property with a bound on time (default: where it pays).")
  boolean lump;

  @Mixin SweepOptions sweep;
  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    compute = common.forOneAnswer(console);
    ConstantGrid grid = ConstantGrid.takenFrom(reading.constants);
    PropertySource from = asked.source(file, reading);
    CommandFiles files = new CommandFiles(path, file, reading);
    SweepRun run = new SweepRun(sweep, grid, List.of(), files, common.json, console);
    ConstantGrid ofModel = grid.without(from.declared());
    if (!ofModel.names().isEmpty() && from.file() == null) {
      // A JANI model says itself which constants only its properties use.
      LazyModel first = read(ofModel.combinations().get(0), exploring.lazy);
      ofModel = grid.without(from.read(first, path).constants());
    }
    List<Map<String, String>> ofProperties = grid.without(ofModel.names()).combinations();
    for (Map<String, String> values : ofModel.combinations()) {
      List<Map<String, String>> open =
          ofProperties.stream()
              .filter(more -> !run.recalls(ConstantGrid.joined(values, more)))
              .toList();
      if (!open.isEmpty()) {
        run.at(values, exploring, () -> check(from, values, open, grid, run));
      }
    }
    return run.finish();
  }

  private LazyModel read(Map<String, String> constants, boolean unbuilt) {
    return reading.source(path, constants).readLazily(common.forReading(console), unbuilt);
  }

  /** Builds the model once, for all values of the properties' constants. */
  private void check(
      PropertySource from,
      Map<String, String> ofModel,
      List<Map<String, String>> ofProperties,
      ConstantGrid grid,
      SweepRun run) {
    LazyModel source =
        read(ofModel, exploring.lazy || (method == Method.SYMBOLIC && reading.rate == null));
    Properties properties = from.read(source, path);
    Checker checker = Checker.of(source).compute(compute).tolerance(tolerance).method(method);
    checker =
        switch (exploring.mode(method)) {
          case LAZY -> checker.lazily();
          case BUILD -> checker.building();
          case AUTO -> checker;
        };
    checker = lump ? checker.lumped() : checker;
    checker = absolute ? checker.absolute() : checker;
    int atOnce = exploring.lazy ? 1 : SHARING_A_PASS;
    for (int first = 0; first < ofProperties.size(); first += atOnce) {
      List<Map<String, String>> some =
          ofProperties.subList(first, Math.min(ofProperties.size(), first + atOnce));
      long start = System.nanoTime();
      List<List<Answer>> answers =
          checker.checkEach(
              properties,
              some.stream().map(values -> ConstantGrid.joined(from.constants(), values)).toList());
      List<ValueTable.Entry> entries = new ArrayList<>();
      for (int i = 0; i < some.size(); i++) {
        List<String> notes =
            answers.get(i).stream()
                .flatMap(answer -> answer.effort().notes().stream())
                .distinct()
                .toList();
        notes.forEach(console::note);
        AnswersView view =
            new AnswersView(
                source.type(), notes, answers.get(i), (System.nanoTime() - start) / 1e9);
        entries.addAll(view.entries(grid.place(ConstantGrid.joined(ofModel, some.get(i)))));
        if (!run.isSweep()) {
          show(view);
        }
      }
      run.add(entries);
    }
  }

  private void show(AnswersView view) {
    console.result(common.json ? view.json() : view.text());
    for (Answer answer : view.answers()) {
      String kind = answer.kind() == Answer.Kind.ERROR ? "Error: " : "Warning: ";
      answer.problem().ifPresent(problem -> console.line(kind + problem));
    }
  }
}
