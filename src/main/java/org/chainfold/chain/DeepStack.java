package org.chainfold.chain;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;

/** Runs work that recurses over expressions on a thread with room for the deepest one allowed. */
@Internal
public final class DeepStack {
  // Only the pages that are touched take memory.
  private static final long STACK_BYTES = 256L << 20;

  private static final String NAME = "chainfold-evaluator";

  private DeepStack() {}

  /** Such a thread, not yet started. */
  public static Thread thread(Runnable work) {
    Thread thread = new Thread(null, work, NAME, STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Returns what the work returns, and throws what it throws. */
  public static <T> T run(Supplier<T> work) {
    if (Thread.currentThread().getName().equals(NAME)) {
      return work.get();
    }
    Meter meter = new Meter();
    FutureTask<T> task = new FutureTask<>(() -> meter.run(work));
    Thread thread = thread(task);
    thread.start();
    try {
      return task.get();
    } catch (InterruptedException e) {
      thread.interrupt();
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
