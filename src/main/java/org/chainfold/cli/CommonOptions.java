package org.chainfold.cli;

import org.chainfold.chain.InputException;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of every command, and the layout of its help. */
@Command(sortOptions = false, abbreviateSynopsis = true)
final class CommonOptions {
  private static final int MAX_THREADS = 1024;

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

  /** For a single answer: the plain kernels may finish before the vector ones have warmed up. */
  Compute forOneAnswer(Console console) {
    return compute(console).fresh(threads != null);
  }

  /** The fastest kernels, on the threads asked for. */
  Compute compute(Console console) {
    return placed(Compute.standard(), console);
  }

  /** Reading needs no kernels. */
  Compute forReading(Console console) {
    return placed(Compute.plain(), console);
  }

  private Compute placed(Compute kernels, Console console) {
    if (threads != null && (threads < 1 || threads > MAX_THREADS)) {
      throw new InputException("--threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    return (threads == null ? kernels : kernels.withThreads(threads)).withProgress(console);
  }
}
