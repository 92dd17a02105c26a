package org.chainfold.compare;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Progress;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;

/** Quick timings in this JVM: warmed up and repeated, within a fraction of a second if possible. */
@Internal
public final class Stopwatch {
  private static final double WARM_UP_SECONDS = 0.1;
  private static final double MEASURING_SECONDS = 0.15;
  // A run this long warms itself up, and repeating it would try the user's patience.
  private static final double LONG_RUN_SECONDS = 1.5;
  private static final int LEAST_RUNS = 3;
  private static final int MOST_RUNS = 25;

  /**
   * A solution and what it took.
   *
   * @param phases the mean seconds in each phase
   */
  public record Measured<T>(T solution, Timing timing, Map<Phase, Double> phases) {
    /** The mean time of a run. */
    public double seconds() {
      return timing.seconds();
    }
  }

  private final Compute compute;
  private final Phase[] phases = Phase.values();
  private final Map<Phase, Double> phaseSeconds = new EnumMap<>(Phase.class);
  private final DoubleArrayList runSeconds = new DoubleArrayList();
  private Phase phase = Phase.EVALUATING;
  private long since;

  /** Times work on the given kernels and threads. */
  public Stopwatch(Compute compute) {
    this.compute = compute;
  }

  /** Runs every kernel until the JVM has compiled it, and returns this. */
  public Stopwatch warmUp() {
    int states = 6_000;
    SparseMatrix.Builder rates = SparseMatrix.builder(states, states);
    for (int state = 0; state + 3 < states; state++) {
      rates.add(state, state + 2, 1).add(state + 2, state, 1.5).add(state + 1, state + 3, 0.25);
    }
    Model queue = Model.of(MarkovChain.ctmc(rates.build()), Distributions.point(states, 0));
    List<Horizon> horizons = List.of(Horizon.steps(4_000));
    measure(Candidate.of(Variant.THESIS, 40).run(), queue, horizons);
    measure(Candidate.of(Method.HYBRID, 1e-6).run(), queue, horizons);
    measure(Candidate.of(Method.DIRECT, 1e-6).run(), queue, horizons);
    return this;
  }

  /** The seconds of one sparse product with a model's chain, after warming up. */
  public double product(Model model) {
    Stepper stepper = new Stepper(model.chain(), compute);
    long count = (long) Math.max(2, 5e6 / stepper.product().nominalNanos());
    double[] vector = Distributions.uniform(model.chain().states());
    DoubleArrayList recent = new DoubleArrayList();
    for (long start = System.nanoTime(); recent.size() < 4 || System.nanoTime() - start < 2e8; ) {
      long before = System.nanoTime();
      vector = stepper.advance(vector, count);
      recent.add((System.nanoTime() - before) / 1e9 / (double) count);
    }
    double[] lateHalf = recent.subList(recent.size() / 2, recent.size()).toDoubleArray();
    Arrays.sort(lateHalf);
    return lateHalf[lateHalf.length / 2];
  }

  /** Times a run. */
  public Measured<Solution> measure(Candidate.Run run, Model model, List<Horizon> horizons) {
    return measure(watched -> run.on(model, horizons, watched), Double.POSITIVE_INFINITY)
        .orElseThrow();
  }

  /**
   * Times any work, which must report to the listener that it is handed; nothing if its first run
   * takes longer than the limit.
   */
  <T> Optional<Measured<T>> measure(Function<Compute, T> work, double limitSeconds) {
    reset();
    Optional<T> solution = once(work, limitSeconds);
    if (solution.isEmpty()) {
      return Optional.empty();
    } else if (runSeconds.getDouble(0) < LONG_RUN_SECONDS) {
      repeat(work, WARM_UP_SECONDS, 1);
      reset();
      repeat(work, MEASURING_SECONDS, LEAST_RUNS);
      while (isNoisy()) {
        once(work, Double.POSITIVE_INFINITY);
      }
    }
    Map<Phase, Double> means = new EnumMap<>(Phase.class);
    for (Phase each : phases) {
      means.put(each, phaseSeconds.getOrDefault(each, 0.0) / runSeconds.size());
    }
    return Optional.of(
        new Measured<>(solution.get(), Timing.of(runSeconds.toDoubleArray()), means));
  }

  /**
   * The same for a method that may also refuse the work.
   *
   * @param excuse hears why there is no result, in words that follow the method's name
   */
  public <T> Optional<Measured<T>> attempt(
      Function<Compute, T> work, double limitSeconds, Consumer<String> excuse) {
    try {
      Optional<Measured<T>> measured = measure(work, limitSeconds);
      if (measured.isEmpty()) {
        excuse.accept(
            " is too slow here, and was given up within " + Numbers.duration(limitSeconds) + ".");
      }
      return measured;
    } catch (InputException refusal) {
      excuse.accept(" was left out: " + refusal.getMessage() + ".");
      return Optional.empty();
    }
  }

  /** The result of one run, or nothing if it takes longer than the limit. */
  public <T> Optional<T> once(Function<Compute, T> work, double limitSeconds) {
    long start = System.nanoTime();
    since = start;
    phase = Phase.EVALUATING;
    try {
      T solution = work.apply(watched(start, limitSeconds));
      switchTo(Phase.EVALUATING);
      runSeconds.add((since - start) / 1e9);
      return Optional.of(solution);
    } catch (TooSlow stopped) {
      return Optional.empty();
    }
  }

  // A time that is so unsure would tie with every shorter one.
  private boolean isNoisy() {
    Timing timing = Timing.of(runSeconds.toDoubleArray());
    return timing.error() > timing.seconds() / 2
        && timing.runs() < 2 * MOST_RUNS
        && timing.runs() * timing.seconds() < LONG_RUN_SECONDS;
  }

  private void reset() {
    runSeconds.clear();
    phaseSeconds.clear();
  }

  private void repeat(Function<Compute, ?> work, double wantedSeconds, int leastRuns) {
    while (runSeconds.size() < leastRuns
        || (runSeconds.size() < MOST_RUNS && runSeconds.doubleStream().sum() < wantedSeconds)) {
      once(work, Double.POSITIVE_INFINITY);
    }
  }

  private Compute watched(long start, double limitSeconds) {
    return compute.withProgress(
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {
            for (Phase each : phases) {
              if (each.isAnnouncedBy(stage)) {
                switchTo(each);
              }
            }
            if ((double) (System.nanoTime() - start) > 1e9 * limitSeconds) {
              throw new TooSlow();
            }
            compute.report(stage, done, total);
          }

          // Forecasts are rough, so only one far past the limit ends a run beforehand.
          @Override
          public void expect(double seconds) {
            if (seconds > 30 * limitSeconds) {
              throw new TooSlow();
            }
          }
        });
  }

  private void switchTo(Phase next) {
    long now = System.nanoTime();
    phaseSeconds.merge(phase, (now - since) / 1e9, Double::sum);
    since = now;
    phase = next;
  }

  // Not TimeLimit.Reached: solvers catch that and go on to put their best answer together, which
  // would be timed as a finished run.
  private static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
