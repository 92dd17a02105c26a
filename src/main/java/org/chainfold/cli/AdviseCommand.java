package org.chainfold.cli;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.concurrent.Callable;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.compare.Advice;
import org.chainfold.compare.ProgramAdvisor;
import org.chainfold.compare.Question;
import org.chainfold.io.PropertySource;
import org.chainfold.language.ProgramSpace;
import org.chainfold.report.AdviceView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.Builder;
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
final class AdviseCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(index = "0", paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTIES",
      description = PropertyOptions.FILE)
  @Nullable Path file;

  @Mixin HorizonOptions when;
  @Mixin PropertyOptions asked;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description =
          "Wanted bound on the 1-norm error, or as a share of a property's value (default: 1e-6).")
  double tolerance = Solver.DEFAULT_TOLERANCE;

  @Option(
      names = "--need",
      paramLabel = "markov-chain",
      description = "The reduced model must itself be a Markov chain.")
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
    if (need != null && !need.equalsIgnoreCase("markov-chain")) {
      throw new InputException("--need takes markov-chain, not '" + need + "'");
    }
    long count = HorizonOptions.whole(starts, "--starts", 1);
    if (asked.replaces(when, file)) {
      if (need != null || count > 1) {
        throw new InputException("--need and --starts go with a horizon, not with a property");
      }
      PropertySource property = asked.source(file, reading);
      LazyModel model = read();
      Advice advice = advise(model, Question.Property.of(property, model, path), 1);
      return show(AdviceView.ofProperty(advice, reading.source(path), property, tolerance));
    }
    Horizon horizon =
        Collections.max(when.all(), Comparator.comparingDouble(each -> each.length()));
    Advice advice = advise(read(), new Question.Distribution(horizon), count);
    return show(AdviceView.of(advice, reading.source(path), horizon, tolerance, need != null));
  }

  private LazyModel read() {
    return reading.source(path).readLazily(common.forReading(console), false);
  }

  private Advice advise(LazyModel source, Question question, long count) {
    Model whole = Builder.wholeIfItFits(source, common.forReading(console)).orElse(null);
    if (whole != null) {
      whole.requireOneChain("advice");
      whole.notes().forEach(console::note);
    } else if (source.space() instanceof ProgramSpace unbuilt) {
      unbuilt.notes().forEach(console::note);
    }
    return new ProgramAdvisor(source, question, tolerance, common.compute(console))
        .advise(whole, need != null, count);
  }

  private int show(AdviceView view) {
    console.result(common.json ? view.json() : view.text());
    return 0;
  }
}
