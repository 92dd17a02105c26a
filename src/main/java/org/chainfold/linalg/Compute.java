package org.chainfold.linalg;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where work runs: the kernels, the number of threads and the progress listener. It is safe to
 * share and needs no closing. Results do not depend on the number of threads.
 */
public final class Compute {
  // A new JVM takes about this long to load and compile the vector kernels, in nominal nanoseconds.
  private static final double WARM_UP = 5e8;
  // Until it is compiled, code takes up to this many times its work in addition.
  private static final double UNCOMPILED = 4;
  private static final int MAX_THREADS = 1024;
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  // More spinning threads than cores only take time from each other, so all work shares one pool.
  private static final Workers WORKERS = new Workers(CORES);
  private static final Kernels PLAIN = new PlainKernels();

  private record Counts(AtomicLong products, AtomicLong solves, @Nullable Counts outer) {
    Counts(@Nullable Counts outer) {
      this(new AtomicLong(), new AtomicLong(), outer);
    }

    void add(long moreProducts, long moreSolves) {
      products.addAndGet(moreProducts);
      solves.addAndGet(moreSolves);

      if (outer != null) {
        outer.add(moreProducts, moreSolves);
      }
    }
  }

  /** What a new JVM has done without the vector kernels, and whether its threads were chosen. */
  private record Fresh(AtomicLong work, Set<Object> used, boolean keepsThreads) {}

  // The vector kernels are loaded on first use, which spares short runs their start-up.
  private final boolean fastest;
  private final int threads;
  private final Progress progress;
  private final Counts counts;
  private final @Nullable Fresh fresh;
  private final double magnification;

  private Compute(
      boolean fastest,
      int threads,
      Progress progress,
      Counts counts,
      @Nullable Fresh fresh,
      double magnification) {
    this.magnification = magnification;
    this.fresh = fresh;
    this.fastest = fastest;
    this.threads = threads;
    this.progress = progress;
    this.counts = counts;
  }

  /** The fastest kernels that this JVM offers, on all cores. */
  public static Compute standard() {
    return new Compute(true, CORES, Progress.NONE, new Counts(null), null, 1);
  }

  /** Plain Java kernels on all cores. They start faster than the vector kernels and run slower. */
  public static Compute plain() {
    return new Compute(false, CORES, Progress.NONE, new Counts(null), null, 1);
  }

  /** The same on at most {@code threads} threads, the caller's included. */
  public Compute withThreads(int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "threads must be from 1 to " + MAX_THREADS + ", not " + threads);
    }
    return new Compute(fastest, threads, progress, counts, fresh, magnification);
  }

  /** The same with a listener. */
  public Compute withProgress(Progress listener) {
    return new Compute(fastest, threads, listener, counts, fresh, magnification);
  }

  /**
   * The same with lower {@link #threshold}s, so that a test's small models take the ways of large
   * ones.
   */
  @Internal
  public Compute magnified(double factor) {
    return new Compute(fastest, threads, progress, counts, fresh, factor);
  }

  /** A size or an amount of work from which on a model is treated as a large one. */
  @Internal
  public double threshold(double usual) {
    return Math.ceil(usual / magnification);
  }

  /** The same for a JVM that has just started; see {@link #forJob}. */
  @Internal
  public Compute fresh(boolean keepsThreads) {
    Fresh jvm = new Fresh(new AtomicLong(), ConcurrentHashMap.newKeySet(), keepsThreads);
    return new Compute(fastest, threads, progress, counts, jvm, magnification);
  }

  /**
   * What finishes a job of about so many nominal nanoseconds first. In a fresh JVM, short jobs run
   * on the plain kernels and leave the other cores to the compiler, until they add up to a long
   * one.
   */
  @Internal
  public Compute forJob(double work) {
    if (fresh == null) {
      return this;
    } else if (isBrief(work)) {
      return new Compute(
          false, fresh.keepsThreads() ? threads : 1, progress, counts, fresh, magnification);
    }
    fresh.work().set((long) WARM_UP);
    return this;
  }

  /**
   * Whether this is a fresh JVM, in which such a job is over before more code would be compiled.
   */
  @Internal
  public boolean isBrief(double work) {
    return fresh != null && work + (double) fresh.work().get() < WARM_UP;
  }

  /** What work costs if a fresh JVM has yet to compile its code. */
  @Internal
  public double onFirstUse(double work) {
    return fresh == null ? work : work + Math.min(WARM_UP, UNCOMPILED * work);
  }

  /** The work of compiling a method's code, until a fresh JVM {@link #hasUsed} it; then 0. */
  @Internal
  public double toCompile(Object method, double work) {
    return fresh == null || fresh.used().contains(method) ? 0 : work;
  }

  /** Says that a method has run. */
  @Internal
  public void hasUsed(Object method) {
    if (fresh != null) {
      fresh.used().add(method);
    }
  }

  /** Says that so much work has warmed a fresh JVM. */
  @Internal
  public void hasWorked(double work) {

    if (fresh != null) {
      fresh.work().addAndGet((long) Math.min(WARM_UP, work));
    }
  }

  /** The largest number of threads that work at once. */
  public int threads() {
    return threads;
  }

  /** Whether the kernels use the Vector API. */
  public boolean isVectorized() {
    return kernels().lanes() > 1;
  }

  /** The same with a count of sparse products of its own, which this one includes. */
  @Internal
  public Compute counting() {
    return new Compute(fastest, threads, progress, new Counts(counts), fresh, magnification);
  }

  /** The sparse products counted so far. */
  @Internal
  public long products() {
    return counts.products().get();
  }

  /** Adds to the count of sparse products. */
  @Internal
  public void countProducts(long count) {
    counts.add(count, 0);
  }

  /** The solves with a factorisation counted so far. */
  @Internal
  public long solves() {
    return counts.solves().get();
  }

  /** Adds one to the count of solves. */
  @Internal
  public void countSolve() {
    counts.add(0, 1);
  }

  /** Tells the scheduler, or else the listener, that about so much work lies ahead. */
  @Internal
  public void forecast(double work) {
    DoubleConsumer scheduler = Meter.forecasts();
    if (scheduler != null) {
      scheduler.accept(work);
    } else {
      progress.expect(work / 1e9);
    }
  }

  /** Tells the listener what is proved of the value at hand. */
  @Internal
  public void narrow(double lower, double upper) {
    progress.narrow(lower, upper);
  }

  /** The inner loops. */
  @Internal
  public Kernels kernels() {
    return fastest ? KernelChoice.best() : PLAIN;
  }

  /** Tells the listener, at a {@link Meter#checkpoint}. */
  @Internal
  public void report(String stage, long done, long total) {
    Meter.checkpoint();
    progress.report(stage, done, total);
  }

  /** Runs parts 0 to {@code parts - 1}, on several threads if {@code shared}. */
  @Internal
  public void run(int parts, boolean shared, IntConsumer task) {
    WORKERS.run(parts, shared ? threads : 1, task);
  }
}
