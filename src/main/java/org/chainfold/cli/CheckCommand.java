package org.chainfold.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.StateSpace;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.check.StateValues;
import org.chainfold.io.DistributionWriter;
import org.chainfold.io.PropertySource;
import org.chainfold.linalg.Compute;
import org.chainfold.report.Addendum;
import org.chainfold.report.AnswersView;
import org.chainfold.report.DistributionFiles;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.WholeChain;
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
  private static final String ESTIMATED =
      "The chain is estimated from counts, and a bound covers only the arithmetic; --vary counts"
          + " shows how far the counts leave a value open.";

  final Console console;
  Compute compute = Compute.plain();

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

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "Write the value in every state: .csv with state names and bounds, .npy, .mtx, or"
              + " otherwise one value a line.")
  @Nullable Path output;

  @Mixin DecisionOptions deciding;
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
    deciding.check(grid.names());
    boolean isSweep = !grid.names().isEmpty();
    // Without a sweep, derivatives and samples have plots of their own, and samples a table.
    SweepOptions ofTable =
        isSweep
            ? sweep
            : sweep.without(
                !deciding.vary.isEmpty(), deciding.by != null || !deciding.vary.isEmpty(), files);
    SweepRun run = new SweepRun(ofTable, grid, List.of(), files, common.json, console);
    if (output != null && (isSweep || deciding.isGiven() || exploring.lazy)) {
      throw new InputException(
          "--output holds the values of one whole chain, so it cannot go with "
              + (isSweep
                  ? "a sweep"
                  : exploring.lazy ? "--lazy" : "--sensitivity, --find or --vary; use --csv"));
    } else if (output != null) {
      DistributionWriter.requireKnown(output);
      files.requireOutput(output, 1);
    }
    if (isSweep) {
      new CheckSweep(this, from, grid, run).run();
    } else {
      run.at(Map.of(), exploring, () -> single(from, run));
    }
    return run.finish();
  }

  LazyModel read(Map<String, String> constants) {
    boolean isUnbuilt = exploring.lazy || (method == Method.SYMBOLIC && reading.rate == null);
    return reading.source(path, constants).readLazily(common.forReading(console), isUnbuilt);
  }

  /** A constant that is searched or sampled needs no value of its own. */
  LazyModel readOpen(PropertySource from, Map<String, String> constants) {
    Map<String, String> standIns = new LinkedHashMap<>(deciding.standIns());
    standIns.keySet().removeAll(from.declared());
    try {
      return read(constants);
    } catch (InputException fault) {
      String message = String.valueOf(fault.getMessage());
      standIns
          .keySet()
          .removeIf(
              name ->
                  !message.contains("--const")
                      || !message.matches("(?s).*[ ,]" + Pattern.quote(name) + "=\\.\\.\\..*"));
      if (standIns.isEmpty()) {
        throw fault;
      }
      if (deciding.find == null) {
        console.note(
            "The model leaves "
                + String.join(", ", standIns.keySet())
                + " open, so the value beside the spread is that at the mean.");
      }
      return read(ConstantGrid.joined(constants, standIns));
    }
  }

  Checker checker(LazyModel source, Map<String, String> constants) {
    Checker checker = Checker.of(source).compute(compute).tolerance(tolerance).method(method);
    checker =
        switch (exploring.mode(method)) {
          case LAZY -> checker.lazily();
          case BUILD -> checker.building();
          case AUTO -> checker;
        };
    for (Map.Entry<String, String> each : constants.entrySet()) {
      checker = checker.constant(each.getKey(), each.getValue());
    }
    checker = lump ? checker.lumped() : checker;
    return absolute ? checker.absolute() : checker;
  }

  List<String> notes(LazyModel source, List<Answer> answers) {
    boolean isEstimated =
        deciding.vary.isEmpty()
            && source.space() instanceof StateSpace.Built built
            && built.model().chain().counts() != null
            && built.model().origin().phases() == null;
    return Stream.concat(
            answers.stream().flatMap(answer -> answer.effort().notes().stream()),
            isEstimated ? Stream.of(ESTIMATED) : Stream.empty())
        .distinct()
        .toList();
  }

  AnswersView view(LazyModel source, Properties properties, Map<String, String> constants) {
    long start = System.nanoTime();
    Checker checker = checker(source, constants);
    List<? extends Addendum> addenda =
        deciding.isGiven() ? deciding.of(checker, properties) : List.of();
    List<Answer> answers =
        deciding.isGiven()
            ? addenda.stream().map(Addendum::answer).toList()
            : checker.checkEach(properties, List.of(Map.of())).get(0);
    return new AnswersView(
        source.type(), notes(source, answers), answers, addenda, (System.nanoTime() - start) / 1e9);
  }

  private void single(PropertySource from, SweepRun run) {
    LazyModel source = readOpen(from, Map.of());
    Properties properties = from.read(source, path);
    if (output != null) {
      source = LazyModel.of(WholeChain.of(source, compute));
    }
    AnswersView view = view(source, properties, from.constants());
    view.notes().forEach(console::note);
    show(view);
    run.add(view.entries(List.of()));
    if (output != null
        && view.answers().stream().noneMatch(answer -> answer.kind() == Answer.Kind.ERROR)) {
      List<StateValues> values = checker(source, from.constants()).values(properties);
      console.note(
          DistributionFiles.write(
              output, view.answers().stream().map(AnswersView::title).toList(), values));
      values.forEach(each -> each.problem().ifPresent(run::warn));
    }
    sweep.writeOwn(view, path, console);
  }

  private void show(AnswersView view) {
    console.result(common.json ? view.json() : view.text());
    for (Answer answer : view.answers()) {
      String kind = answer.kind() == Answer.Kind.ERROR ? "Error: " : "Warning: ";
      answer.problem().ifPresent(problem -> console.line(kind + problem));
    }
    view.addenda().stream()
        .filter(each -> each.answer().kind() != Answer.Kind.ERROR)
        .forEach(each -> each.problem().ifPresent(problem -> console.line("Warning: " + problem)));
  }
}
