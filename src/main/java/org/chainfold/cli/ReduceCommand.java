package org.chainfold.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.report.ReductionFiles;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Solver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold reduce}. */
@Command(
    description = {
      "Write an aggregation for use elsewhere.",
      "Give --size or --epsilon, or a horizon that it must be good for. With no option, states are"
          + " lumped exactly."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  chainfold reduce models/rsvp.prism --epsilon 0 --output rsvp-lumped"
    })
final class ReduceCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write.")
  Path folder = Path.of("");

  @Mixin HorizonOptions when;
  @Mixin MethodOptions how;
  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  ReduceCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    boolean open = !when.isGiven() && how.size == null && how.epsilon == null;
    if (open && (how.method == Method.ARNOLDI || how.tolerance != null)) {
      throw new InputException(
          "say how far the reduction must be good with --steps or --time, or give --size or"
              + " --epsilon");
    }
    Horizon horizon = when.isGiven() ? when.single() : Horizon.steps(0);
    ReductionFiles.requireUsable(folder);
    Model model = reading.read(path, console);
    Solver solver = how.solver(model).compute(common.compute(console));
    Reduction reduction = (open ? solver.epsilon(0).respectInitial(true) : solver).reduce(horizon);
    ReductionFiles files = new ReductionFiles(folder, model, reduction);
    files.write();
    console.result(common.json ? files.manifest() : files.text());
    return console.verdict(reduction.solution());
  }
}
