package org.chainfold.linalg;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shares jobs of a few microseconds between the caller and spinning helper threads.
 *
 * <p>Each thread claims the parts of its own range first, which keeps their data in its cache, and
 * then any that are left. The caller therefore never waits for a helper that has not started. If it
 * does wait long, the helper has lost its core, and the caller works alone for a while. Helpers are
 * daemons, start on demand and end when idle.
 */
final class Workers {
  private static final long SPIN_NANOS = 500_000;
  private static final long IDLE_NANOS = 1_000_000_000;
  private static final long STALL_NANOS = 500_000;
  private static final int MAX_PENALTY = 64;
  // A job may evaluate the deepest expression allowed. Only touched pages take memory.
  private static final long STACK_BYTES = 256L << 20;
  // Counters of different threads lie 128 bytes apart, so that they share no cache line.
  private static final int SPACING = 32;

  private final Helper[] helpers;
  private volatile @Nullable Job current;
  private volatile long aloneUntil = System.nanoTime();
  private volatile int penalty = 1;

  Workers(int threads) {
    helpers = new Helper[threads - 1];
    Arrays.setAll(helpers, i -> new Helper(i + 1));
  }

  void run(int parts, int threads, IntConsumer task) {
    if (threads < 2 || parts < 2 || helpers.length == 0 || System.nanoTime() - aloneUntil < 0) {
      for (int part = 0; part < parts; part++) {
        task.accept(part);
      }
      return;
    }
    long start = System.nanoTime();
    Job job = new Job(parts, Math.min(Math.min(parts, threads), helpers.length + 1), task);
    current = job;
    for (int i = 0; i < job.ranges - 1; i++) {
      helpers[i].wake();
    }
    job.work(0);
    if (!job.isDone()) {
      await(job, start);
    }
    job.finish();
  }

  private void await(Job job, long start) {
    long idleSince = System.nanoTime();
    long patience = STALL_NANOS + idleSince - start;
    for (int spins = 1; !job.isDone(); spins++) {
      Thread.onSpinWait();
      if (spins % 256 == 0 && System.nanoTime() - idleSince > patience) {
        LockSupport.parkNanos(1);
      }
    }
    long now = System.nanoTime();
    long stall = now - idleSince;
    if (stall > patience) {
      boolean soonAgain = idleSince - aloneUntil < 8 * stall;
      int next = soonAgain ? Math.min(MAX_PENALTY, 4 * penalty) : 1;
      penalty = next;
      aloneUntil = now + next * Math.min(stall, 20 * STALL_NANOS);
    }
  }

  private static final class Job {
    private final int parts;
    private final int ranges;
    private final AtomicIntegerArray counters;
    private IntConsumer task;
    private volatile @Nullable Throwable failure;

    Job(int parts, int ranges, IntConsumer task) {
      this.parts = parts;
      this.ranges = ranges;
      this.task = task;
      counters = new AtomicIntegerArray(ranges * SPACING + 1);
    }

    void work(int home) {
      int finished = 0;
      for (int offset = 0; offset < ranges; offset++) {
        int range = (home + offset) % ranges;
        int first = (int) ((long) parts * range / ranges);
        int count = (int) ((long) parts * (range + 1) / ranges) - first;
        for (int next = claim(range); next < count; next = claim(range)) {
          try {
            task.accept(first + next);
          } catch (RuntimeException | Error e) {
            failure = e;
          }
          finished++;
        }
      }
      counters.addAndGet(ranges * SPACING, finished);
    }

    private int claim(int range) {
      return counters.getAndIncrement(range * SPACING);
    }

    boolean isDone() {
      return counters.get(ranges * SPACING) == parts;
    }

    void finish() {
      // The pool outlives the job and must not keep its arrays reachable.
      task = part -> {};
      if (failure instanceof RuntimeException e) {
        throw e;
      } else if (failure instanceof Error e) {
        throw e;
      }
    }
  }

  private final class Helper implements Runnable {
    private final int home;
    private volatile @Nullable Thread thread;
    private volatile boolean spinning;

    Helper(int home) {
      this.home = home;
    }

    void wake() {
      if (!spinning) {
        startOrUnpark();
      }
    }

    private synchronized void startOrUnpark() {
      spinning = true;
      if (thread == null) {
        Thread started = new Thread(null, this, "chainfold-worker-" + home, STACK_BYTES);
        started.setDaemon(true);
        thread = started;
        started.start();
      } else {
        LockSupport.unpark(thread);
      }
    }

    private synchronized boolean retire() {
      if (!spinning) {
        thread = null;
      }
      return !spinning;
    }

    @Override
    public void run() {
      Job seen = null;
      long lastWork = System.nanoTime();
      for (int spins = 1; ; spins++) {
        Job job = current;
        if (job != null && job != seen) {
          seen = job;
          if (home < job.ranges) {
            job.work(home);
          }
          lastWork = System.nanoTime();
        } else if (spins % 64 != 0 || System.nanoTime() - lastWork < SPIN_NANOS) {
          Thread.onSpinWait();
        } else {
          spinning = false;
          LockSupport.parkNanos(IDLE_NANOS);
          if (retire()) {
            return;
          }
          lastWork = System.nanoTime();
        }
      }
    }
  }
}
