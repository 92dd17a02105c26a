package org.chainfold.linalg;

import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the work that a thread does within it. Meters nest, and each can pause or end that work at
 * its checkpoints.
 */
@Internal
public final class Meter {
  private static final ThreadLocal<@Nullable Meter> CURRENT = new ThreadLocal<>();

  private final @Nullable Meter outer = CURRENT.get();
  private final Runnable atCheckpoints;
  private final @Nullable DoubleConsumer forecasts;
  private double spent;

  /** One that only counts, within the meter of the calling thread. */
  public Meter() {
    this(() -> {}, null);
  }

  /** If {@code forecasts} is not null, it takes those that would go to the user. */
  public Meter(Runnable atCheckpoints, @Nullable DoubleConsumer forecasts) {
    this.atCheckpoints = atCheckpoints;
    this.forecasts = forecasts;
  }

  /** Counts work, at the {@link Prices}. */
  public static void spend(double work) {
    for (Meter meter = CURRENT.get(); meter != null; meter = meter.outer) {
      meter.spent += work;
    }
  }

  /** Marks a place where the work may be paused, or ended by an exception. */
  public static void checkpoint() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    check(CURRENT.get());
  }

  private static void check(@Nullable Meter meter) {
    if (meter != null) {
      check(meter.outer);
      meter.atCheckpoints.run();
    }
  }

  /** Who takes forecasts in place of the user; null if nobody does. */
  public static @Nullable DoubleConsumer forecasts() {
    Meter meter = CURRENT.get();
    while (meter != null && meter.forecasts == null) {
      meter = meter.outer;
    }
    return meter == null ? null : meter.forecasts;
  }

  /** Does some work within this meter, on any thread, but on one at a time. */
  public <T> T run(Supplier<T> work) {
    Meter before = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(before);
    }
  }

  /** The work so far. */
  public double spent() {
    return spent;
  }
}
