package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.StateSpace;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.text.TextFiles;
import org.chainfold.report.AnswersView;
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
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  chainfold check models/cluster.prism models/cluster.props --const T=100"
    })
final class CheckCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(index = "0", paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTIES",
      description = "A file of properties (default: those in a JANI model).")
  @Nullable Path file;

  @Option(
      names = "--property",
      paramLabel = "TEXT",
      description = "A property; it may use what the file defines.")
  List<String> texts = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "A,B",
      split = ",",
      description = "Answer only these properties of the file, by name or number.")
  List<String> names = new ArrayList<>();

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
          "For properties with a bound on time: ${COMPLETION-CANDIDATES} (default: auto).")
  Method method = Method.AUTO;

  @Option(
      names = "--lazy",
      description = "Explore states only as they are needed (default: if there are very many).")
  boolean lazy;

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  CheckCommand(Console console) {
    this.console = console;
  }

  // Beside --property, a file only lends its definitions, unless --name picks from it.
  private Properties asked(Properties listed) {
    Properties all =
        names.isEmpty() && texts.isEmpty()
            ? listed
            : listed.only(names.stream().map(String::strip).toList());
    for (String text : texts) {
      all = all.and(Properties.parse(text, "--property"));
    }
    if (all.size() == 0) {
      throw new InputException(
          (file == null ? "" : file + " holds no property; ")
              + "give a file of properties, or one like --property 'P=? [ F \"done\" ]'");
    }
    return all;
  }

  @Override
  public Integer call() {
    Properties listed =
        file == null ? null : Properties.parse(TextFiles.read(file), file.toString());
    List<String> declared = new ArrayList<>(listed == null ? List.of() : listed.constants());
    texts.forEach(text -> declared.addAll(Properties.parse(text, "--property").constants()));
    Map<String, String> own = reading.takeConstants(declared);
    LazyModel source = reading.source(path).readLazily(console);
    Properties properties = asked(listed == null ? Properties.of(source, path.toString()) : listed);
    Optional<Model> built =
        lazy && source.space() instanceof StateSpace.Unbuilt
            ? Optional.empty()
            : source.buildIfSmall();
    List<String> notes = built.map(Model::notes).orElse(List.of());
    notes.forEach(console::note);
    Checker checker =
        built
            .map(model -> Checker.of(model).compute(common.computeFor(model, console)))
            .orElseGet(() -> Checker.of(source).compute(common.compute(console)))
            .tolerance(tolerance)
            .method(method);
    for (Map.Entry<String, String> constant : own.entrySet()) {
      checker = checker.constant(constant.getKey(), constant.getValue());
    }
    long start = System.nanoTime();
    List<Answer> answers = (absolute ? checker.absolute() : checker).check(properties);
    AnswersView view =
        new AnswersView(source.type(), notes, answers, (System.nanoTime() - start) / 1e9);
    console.result(common.json ? view.json() : view.text());
    answers.forEach(
        answer ->
            answer
                .problem()
                .ifPresent(
                    problem ->
                        console.line(
                            (answer.kind() == Answer.Kind.ERROR ? "Error: " : "Warning: ")
                                + problem)));
    return answers.stream().anyMatch(answer -> answer.kind() == Answer.Kind.ERROR)
        ? Main.BAD_INPUT
        : answers.stream().anyMatch(answer -> answer.problem().isPresent())
            ? Main.NOT_CERTIFIED
            : 0;
  }
}
