package org.chainfold.cli;

import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command. */
final class CommonOptions {
  private static final int MAX_THREADS = 1024;
  private static final int SMALL_CHAIN = 100_000;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  @Nullable Integer threads;

  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** The fastest kernels, on the threads asked for. */
  Compute compute(Console console) {
    return on(Compute.standard(), console);
  }

  /** The solver on what finishes first. A short job leaves the other cores to the JIT compiler. */
  Solver place(Solver solver, List<Horizon> horizons, Console console) {
    return solver.compute(
        solver.isShort(horizons) ? on(Compute.plain().withThreads(1), console) : compute(console));
  }

  /** For work of unknown length: on a small chain, it is over before the vector kernels pay. */
  Compute computeFor(Model model, Console console) {
    return model.chain().weights().entries() < SMALL_CHAIN
        ? on(Compute.plain().withThreads(1), console)
        : compute(console);
  }

  /** Most windows are small chains. */
  Compute forWindow(Console console) {
    return on(Compute.plain(), console);
  }

  private Compute on(Compute kernels, Console console) {
    if (System.getProperty("chainfold.home") == null && !Compute.standard().isVectorized()) {
      console.note(
          "Running on the plain kernels. For the fast ones, start chainfold with its launcher, or"
              + " give java the option --add-modules jdk.incubator.vector.");
    }

    if (threads != null && (threads < 1 || threads > MAX_THREADS)) {
      throw new InputException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    return (threads == null ? kernels : kernels.withThreads(threads)).withProgress(console);
  }
}
