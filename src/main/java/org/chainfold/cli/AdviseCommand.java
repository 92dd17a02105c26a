package org.chainfold.cli;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.compare.Advice;
import org.chainfold.compare.Advisor;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Question;
import org.chainfold.language.ProgramSpace;
import org.chainfold.report.AdviceView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.solve.UnbuiltForms;
import org.chainfold.symbolic.WholeChain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold advise}. */
@Command(
    description =
        "Recommend a method, with predicted time and memory, without the full computation.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  chainfold advise models/cluster.prism --steps 1e6 --tolerance 1e-8"
    })
final class AdviseCommand extends QuestionCommand {
  private final Console console;

  @Parameters(index = "0", paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description =
          "Wanted bound on the 1-norm error, or as a share of a property's value (default: 1e-6).")
  double tolerance = Solver.DEFAULT_TOLERANCE;

  @Option(
      names = "--need",
      paramLabel = "markov-chain|small-model",
      description = "A reduced model is wanted: one that is a Markov chain, or the smallest.")
  @Nullable String need;

  @Option(
      names = "--starts",
      paramLabel = "N",
      description = "The number of initial distributions to solve for (default: 1).")
  String starts = "1";

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  AdviseCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Advice.Goal goal =
        need == null
            ? Advice.Goal.ANSWER
            : switch (need.toLowerCase(Locale.ROOT)) {
              case "markov-chain" -> Advice.Goal.MARKOV_CHAIN;
              case "small-model" -> Advice.Goal.SMALL_MODEL;
              default ->
                  throw new InputException(
                      "--need takes markov-chain or small-model, not '" + need + "'");
            };
    long count = HorizonOptions.whole(starts, "--starts", 1);
    if (isProperty() && (need != null || count > 1)) {
      throw new InputException("--need and --starts go with a horizon, not with a property");
    }
    Inquiry inquiry =
        inquiry(
            path,
            reading,
            () -> Collections.max(when.all(), Comparator.comparingDouble(Horizon::length)));
    LazyModel source = inquiry.source().readLazily(common.forReading(console), false);
    Question question = inquiry.question(source);
    Model whole =
        need == null && UnbuiltForms.isTooWide(source)
            ? null
            : WholeChain.ifItFits(source, common.forReading(console)).orElse(null);
    if (whole != null) {
      whole.requireOneChain("advice");
      whole.notes().forEach(console::note);
    } else if (source.space() instanceof ProgramSpace unbuilt) {
      unbuilt.notes().forEach(console::note);
    }
    Advisor advisor = new Advisor(question, tolerance, goal, count, common.compute(console));
    AdviceView view =
        AdviceView.of(advisor.advise(source, whole), inquiry, tolerance, need != null);
    console.result(common.json ? view.json() : view.text());
    return 0;
  }
}
