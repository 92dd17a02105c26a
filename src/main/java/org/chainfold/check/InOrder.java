package org.chainfold.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.chainfold.chain.DeepStack;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Progress;

/**
 * Runs many small jobs that do not depend on each other, one on each thread, and hands over their
 * results in order.
 */
@Internal
public final class InOrder {
  private static final int AHEAD = 4;

  private InOrder() {}

  /**
   * The jobs run on the caller's thread until they may be shared. What one throws is thrown in its
   * turn.
   *
   * @param job is given its number, and where to compute
   */
  public static <T> boolean run(
      int count,
      BooleanSupplier mayShare,
      Compute compute,
      BiFunction<Integer, Compute, T> job,
      Consumer<T> take) {
    int next = 0;
    while (next < count && (compute.threads() == 1 || !mayShare.getAsBoolean())) {
      take.accept(job.apply(next++, compute));
    }
    if (next == count) {
      return true;
    }
    Compute alone = compute.withThreads(1).withProgress(Progress.NONE);
    ExecutorService threads = Executors.newFixedThreadPool(compute.threads(), DeepStack::thread);
    Deque<Future<T>> running = new ArrayDeque<>();
    try {
      while (next < count || !running.isEmpty()) {
        for (; next < count && running.size() < AHEAD * compute.threads(); next++) {
          int number = next;
          running.add(threads.submit(() -> job.apply(number, alone)));
        }
        take.accept(result(running.remove()));
      }
      return true;
    } finally {
      threads.shutdownNow();
    }
  }

  private static <T> T result(Future<T> job) {
    while (true) {
      try {
        return job.get(50, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        Meter.checkpoint();
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        Meter.checkpoint();
      } catch (ExecutionException failed) {
        if (failed.getCause() instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) Objects.requireNonNull(failed.getCause());
      }
    }
  }
}
