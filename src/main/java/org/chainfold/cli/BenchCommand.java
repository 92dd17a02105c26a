package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.bench.BenchFolder;
import org.chainfold.bench.Forks;
import org.chainfold.bench.Scores;
import org.chainfold.bench.Suite;
import org.chainfold.bench.Summary;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Advice;
import org.chainfold.compare.Advisor;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Question;
import org.chainfold.compare.Variant;
import org.chainfold.linalg.Compute;
import org.chainfold.report.Machine;
import org.chainfold.report.Shell;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold bench}. */
@Command(
    description =
        "Time kernels and methods with JMH, on the shipped models or on yours. Run nothing else"
            + " meanwhile.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  chainfold bench models/rsvp.prism --steps 1e5 --quick"})
final class BenchCommand extends QuestionCommand {
  private final Console console;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      arity = "0..1",
      description = "Your model (default: the whole suite).")
  @Nullable Path path;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description = "The bound for your model (default: 1e-6).")
  double tolerance = Solver.DEFAULT_TOLERANCE;

  @Option(names = "--quick", description = "One fork and fewer cases: a few minutes.")
  boolean quick;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The folder for results (default: jmh-results, or a subfolder of it).")
  @Nullable Path output;

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  BenchCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (path == null && (isProperty() || when.isGiven())) {
      throw new InputException(
          "a horizon or property goes with a model of your own; name its file");
    }
    Compute compute = common.compute(console);
    Inquiry own = path == null ? null : inquiry(path, reading, when::single);
    List<Variant> variants = own == null ? List.of() : tryOut(own, compute);
    Path usual =
        own != null
            ? Path.of("jmh-results", "own")
            : Home.results("jmh-results").resolve(quick ? "quick" : "");
    BenchFolder folder = new BenchFolder(output != null ? output : usual);
    if (path != null) {
      folder.files().forEach(new CommandFiles(path, file, reading)::requireNoInput);
    }
    Forks forks = new Forks(Home.folder(), compute.threads(), quick, console::line);
    Scores scores =
        own == null ? Suite.run(forks, quick) : Suite.run(forks, own, variants, tolerance);
    Summary summary = new Summary(scores);
    folder.write(scores, summary, Machine.describe(compute), Shell.command(console.arguments()));
    console.result(
        common.json ? scores.json() : summary.text() + "Results are in " + folder + "\n");
    return 0;
  }

  /** The variants to time. Faults in the model or its settings show here, not as a failed fork. */
  private List<Variant> tryOut(Inquiry inquiry, Compute compute) {
    Model model = reading.read(inquiry.source().path(), common, console);
    Question question = inquiry.question(LazyModel.of(model));
    if (inquiry.property() != null) {
      question.answer(model, Candidate.of(Variant.AUTO, tolerance), compute);
    }
    model.requireOneChain("bench");
    Advice advice = new Advisor(question, tolerance, Advice.Goal.ANSWER, 1, compute).advise(model);
    if (advice.chosen().isPresent()) {
      console.note(
          "One direct computation takes about "
              + Numbers.duration(advice.directSeconds())
              + ", and JMH repeats it several times.");
    }
    return question.variants(model);
  }
}
