package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.chainfold.chain.Census;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelSource;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.report.ModelView;
import org.chainfold.report.ReductionView;
import org.chainfold.report.SizesView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.SymbolicLumping;
import org.chainfold.symbolic.WholeChain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold info}. */
@Command(
    description =
        "Show a model's size, rates, closed classes and initial states, and how small an"
            + " aggregation of it can be.",
    footer = {"", "Example:", "  chainfold info models/rsvp.prism --smallest --steps 1e4"})
final class InfoCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL_OR_REDUCTION)
  Path path;

  @Option(
      names = "--smallest",
      description = "Find the least size of an exact aggregation from the start.")
  boolean smallest;

  @Option(
      names = "--keep",
      paramLabel = "A,B",
      split = ",",
      description = "With --smallest, only these labels, rewards or named states must be exact.")
  List<String> kept = new ArrayList<>();

  @Mixin HorizonOptions when;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description =
          "With a horizon, find the size below which no aggregation stays within this 1-norm error"
              + " (default: 1e-6).")
  @Nullable Double tolerance;

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  InfoCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (!kept.isEmpty() && !smallest) {
      throw new InputException("--keep goes with --smallest");
    } else if (tolerance != null && !when.isGiven()) {
      throw new InputException(
          "--tolerance is for the floor up to a horizon; give that with --steps or --time");
    }
    ModelSource source = reading.source(path);
    boolean asksForSizes = smallest || when.isGiven();
    if (source.isReduction() && asksForSizes) {
      throw new InputException(
          "the least size and the floor belong to the original model; name that");
    } else if (source.isReduction()) {
      ReductionView view =
          ReductionView.of(source.reopen(console::note), common.forOneAnswer(console));
      console.result(common.json ? view.json() : view.text());
      return 0;
    }
    Horizon horizon = when.isGiven() ? when.single() : null;
    Model model = asksForSizes ? wholeOrLumped(source) : null;
    Census census =
        model != null && model.origin().blocks() == null
            ? Census.of(model)
            : source.census(common.forReading(console));
    census.origin().notes().forEach(console::note);
    SizesView sizes = SizesView.NONE;
    if (model != null) {
      double wanted = Objects.requireNonNullElse(tolerance, Solver.DEFAULT_TOLERANCE);
      Solver solver = Solver.of(model).tolerance(wanted).compute(common.forOneAnswer(console));
      List<String> names = kept.stream().map(String::strip).toList();
      sizes =
          new SizesView(
              smallest ? solver.smallestExactSize(names.toArray(String[]::new)) : null,
              names,
              horizon == null ? null : solver.floor(horizon),
              horizon,
              wanted);
    }
    ModelView view = new ModelView(census, sizes);
    console.result(common.json ? view.json() : view.text());
    return 0;
  }

  // An exact lumping has the same least size, and its floor holds for the whole chain too.
  private Model wholeOrLumped(ModelSource source) {
    Compute compute = common.forReading(console);
    LazyModel lazy = source.readLazily(compute, false);
    return WholeChain.ifItFits(lazy, compute)
        .orElseGet(
            () ->
                SymbolicLumping.exactQuotient((ProgramSpace) lazy.space(), lazy.limits(), compute));
  }
}
