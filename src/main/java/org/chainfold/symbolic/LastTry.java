package org.chainfold.symbolic;

import java.util.function.BooleanSupplier;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;

/**
 * A last try at lumping, beside a solve of the whole chain. A chain that was quick to build may be
 * slow to solve, as when a rare event needs elimination.
 */
final class LastTry {
  // The share of the solve's forecast that it may take.
  private static final double SHARE = 0.05;

  private final Builder builder;
  private final double leastWork;
  private double work;

  /** It waits until its share is over so much work. */
  LastTry(Builder builder, double leastWork) {
    this.builder = builder;
    this.leastWork = leastWork;
  }

  /** Takes the forecast from the account of the solve. */
  Strategy.Account noting(Strategy.Account solve) {
    work = SHARE * solve.forecast() > work ? SHARE * solve.forecast() : work;
    return solve;
  }

  /** The strategy that lumps, and then solves anew. */
  Strategy before(BooleanSupplier solve) {
    return new Strategy(
            "symbolic",
            account -> account.open(builder.setUp()),
            () -> TimeLimit.orBest(this::lumps, () -> false) && solve.getAsBoolean())
        .once(() -> builder.isBuilt() && work > leastWork);
  }

  private boolean lumps() {
    double states = builder.states();
    boolean pays =
        builder
            .lumpWithin(builder.work() + work)
            .filter(found -> found.chain().states() < states / 4)
            .isPresent();
    if (!pays) {
      builder.dropDiagrams();
    }
    return pays;
  }
}
