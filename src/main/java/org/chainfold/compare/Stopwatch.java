package org.chainfold.compare;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Progress;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Horizon;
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
  public record Measured<T>(T solution, Timing timing, Map<Phase, Double> phases) {}

  private final Compute compute;
  private final double[] phaseSeconds = new double[Phase.values().length];
  private final Phase[] phases = Phase.values();
  private Phase phase = Phase.EVALUATING;
  private long since;
  private long deadline;

  /** Times work on the given kernels and threads. */
  public Stopwatch(Compute compute) {
    this.compute = compute;
  }

  /** Runs every kernel until the JVM has compiled it. */
  public void warmUp() {
    int states = 6_000;
    SparseMatrix.Builder rates = SparseMatrix.builder(states, states);
    for (int state = 0; state + 3 < states; state++) {
      rates.add(state, state + 2, 1).add(state + 2, state, 1.5).add(state + 1, state + 3, 0.25);
    }
    Model queue = Model.of(MarkovChain.ctmc(rates.build()), Distributions.point(states, 0));
    for (String id : List.of("size=40", "hybrid=1e-6", "direct=1e-6")) {
      measure(Candidate.of(id).run(), queue, List.of(Horizon.steps(4_000)));
    }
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
    return measure(run, model, horizons, Double.POSITIVE_INFINITY).orElseThrow();
  }

  /** The same, or nothing if its first run takes longer than the limit. */
  public Optional<Measured<Solution>> measure(
      Candidate.Run run, Model model, List<Horizon> horizons, double limitSeconds) {
    return measure(watched -> run.on(model, horizons, watched), limitSeconds);
  }

  /** The same for any work, which must report to the listener that it is handed. */
  public <T> Optional<Measured<T>> measure(Function<Compute, T> run, double limitSeconds) {
    Supplier<T> work = () -> run.apply(watched(limitSeconds));
    DoubleArrayList seconds = new DoubleArrayList();
    Arrays.fill(phaseSeconds, 0);
    T solution;
    try {
      solution = once(work, seconds, limitSeconds);
    } catch (TooSlow stopped) {
      return Optional.empty();
    }
    if (seconds.getDouble(0) < LONG_RUN_SECONDS) {
      repeat(work, seconds, WARM_UP_SECONDS, 1);
      seconds.clear();
      Arrays.fill(phaseSeconds, 0);
      repeat(work, seconds, MEASURING_SECONDS, LEAST_RUNS);
    }
    Map<Phase, Double> means = new EnumMap<>(Phase.class);
    IntStream.range(0, phases.length)
        .forEach(i -> means.put(phases[i], phaseSeconds[i] / seconds.size()));
    return Optional.of(new Measured<>(solution, Timing.of(seconds.toDoubleArray()), means));
  }

  /** The result of one run, or nothing if it takes longer than the limit. */
  <T> Optional<T> once(Function<Compute, T> run, double limitSeconds) {
    try {
      return Optional.of(
          once(() -> run.apply(watched(limitSeconds)), new DoubleArrayList(), limitSeconds));
    } catch (TooSlow stopped) {
      return Optional.empty();
    }
  }

  private Compute watched(double limitSeconds) {
    return compute.withProgress(
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {
            hear(stage, done, total);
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

  private void repeat(Supplier<?> work, DoubleArrayList seconds, double wanted, int leastRuns) {
    while (seconds.size() < leastRuns
        || (seconds.size() < MOST_RUNS && seconds.doubleStream().sum() < wanted)) {
      once(work, seconds, Double.POSITIVE_INFINITY);
    }
  }

  private <T> T once(Supplier<T> work, DoubleArrayList seconds, double limitSeconds) {
    long start = System.nanoTime();
    since = start;
    deadline = start + (long) Math.min(1e18, limitSeconds * 1e9);
    phase = Phase.EVALUATING;
    T solution = work.get();
    switchTo(Phase.EVALUATING);
    seconds.add((since - start) / 1e9);
    return solution;
  }

  private void hear(String stage, long done, long total) {
    for (Phase each : phases) {
      if (each.isAnnouncedBy(stage)) {
        switchTo(each);
      }
    }
    if (System.nanoTime() - deadline > 0) {
      throw new TooSlow();
    }
    compute.report(stage, done, total);
  }

  private void switchTo(Phase next) {
    long now = System.nanoTime();
    phaseSeconds[Arrays.asList(phases).indexOf(phase)] += (now - since) / 1e9;
    since = now;
    phase = next;
  }

  private static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
