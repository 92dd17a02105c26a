package org.chainfold.cli;

import java.util.List;
import java.util.Map;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.check.Checker;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.linalg.Compute;
import org.chainfold.report.SolutionView;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;

/**
 * Reads and solves a tiny model on an idle core while the options are parsed. The real model then
 * finds most of the code loaded and linked.
 */
final class WarmUp implements Runnable {
  private static final String MODEL =
      """
      ctmc
      const int N = 6;
      module queue
        n : [0..N] init 0;
        [] n < N & !(n = -1) -> 3 / 2 : (n' = n + 1);
        [serve] n > 0 | false -> 2 * min(n, 2) : (n' = n - 1);
      endmodule
      module server
        isLeft : bool;
        [serve] true -> (isLeft' = !isLeft);
      endmodule
      label "full" = n = N;
      rewards "waiting" true : n; [serve] true : 1; endrewards
      """;

  private final List<String> arguments;

  private WarmUp(List<String> arguments) {
    this.arguments = arguments;
  }

  /** Begins in the background, if the command gains from it. */
  static void start(List<String> arguments) {
    if (arguments.size() > 1
        && List.of("solve", "check").contains(arguments.get(0))
        && Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(new WarmUp(arguments), "chainfold-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void run() {
    Compute compute = Compute.plain().withThreads(1);
    Model model =
        new ProgramSpace(PrismLanguage.compile(MODEL, Map.of(), null), "", compute)
            .build(new SizeLimits(0));
    if (arguments.get(0).equals("check")) {
      Checker.of(model).compute(compute).check("P=? [ F<=100 \"full\" ] + R=? [ F \"full\" ]");
    } else {
      Horizon horizon =
          arguments.contains("--stationary") ? Horizon.stationary() : Horizon.time(1000);
      new SolutionView(model, Solver.of(model).compute(compute).solve(horizon), 0, 1, false, null)
          .text();
    }
  }
}
