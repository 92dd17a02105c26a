package org.chainfold.scheduler;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;

/** Ends work by the clock, or at the user's wish. Whoever holds a proved answer keeps it. */
@Internal
public final class TimeLimit {
  /** Thrown at every checkpoint once the time is up. */
  public static final class Reached extends CancellationException {
    private static final long serialVersionUID = 1;

    private Reached() {
      super("the run was stopped before anything was proved");
    }
  }

  private TimeLimit() {}

  /** Whether so many seconds from now have passed. */
  public static BooleanSupplier after(double seconds) {
    long start = System.nanoTime();
    return () -> (double) (System.nanoTime() - start) > seconds * 1e9;
  }

  /** Does some work until the time is up. */
  public static <T> T run(BooleanSupplier isUp, Supplier<T> work) {
    Runnable check =
        () -> {
          if (isUp.getAsBoolean()) {
            throw new Reached();
          }
        };
    return new Meter(check, null).run(work);
  }

  /** What some work gives, or else the best that is known when the time is up. */
  public static <T> T orBest(Supplier<T> work, Supplier<T> best) {
    try {
      return work.get();
    } catch (Reached stopped) {
      return best.get();
    }
  }

  public static boolean isReached() {
    return orBest(
        () -> {
          Meter.checkpoint();
          return false;
        },
        () -> true);
  }
}
