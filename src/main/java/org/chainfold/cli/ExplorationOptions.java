package org.chainfold.cli;

import java.util.function.BooleanSupplier;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Method;
import org.chainfold.solve.Settings;
import picocli.CommandLine.Option;

/** The options that say how a model is held, and for how long it is worked on. */
final class ExplorationOptions {
  @Option(
      names = "--lazy",
      description = "Explore only the states that hold the mass (default: where that is quicker).")
  boolean lazy;

  @Option(names = "--build", description = "Build the model, however large it is.")
  boolean build;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, as Ctrl-C does, with the best that is proved by then.")
  double seconds = Double.POSITIVE_INFINITY;

  Settings.Mode mode(Method method) {
    if (lazy && build) {
      throw new InputException("--lazy never builds the model, and --build always does; give one");
    } else if (lazy && method == Method.SYMBOLIC) {
      throw Settings.lazyAndSymbolic();
    }
    return lazy ? Settings.Mode.LAZY : build ? Settings.Mode.BUILD : Settings.Mode.AUTO;
  }

  /** Does some work until the time is up or, unless it is part of a sweep, the user ends it. */
  void inTime(boolean isSweep, Interrupt interrupt, Runnable work) {
    if (!(seconds > 0)) {
      throw new InputException("--time-limit must be positive, but is " + Numbers.plain(seconds));
    }
    BooleanSupplier isUp = TimeLimit.after(seconds);
    if (!isSweep) {
      interrupt.listen();
    }
    TimeLimit.run(
        () -> isUp.getAsBoolean() || interrupt.hasCome(),
        () -> {
          work.run();
          return true;
        });
  }
}
