package org.chainfold.solve;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;
import org.chainfold.smallest.Pod;
import org.chainfold.smallest.SnapshotBasis;
import org.chainfold.smallest.Snapshots;

/** Finds the smallest {@link Pod} that is certified up to a horizon, and the {@link Floor}. */
final class PodReducer {
  static final int FIRST_COUNT = 64;
  private static final int MOST_COUNT = 1024;
  // Each step is certified, and beyond this many their rounding alone exceeds a useful tolerance.
  static final long MOST_STEPS = 1_000_000_000;
  // The rest of the tolerance is for the error of an estimate.
  private static final double USABLE = 0.97;

  private static final int MOST_RETRIES = 4;

  /** A size of a decomposition, and the bound that it is expected to have. */
  private record Trial(Pod pod, int size, double bound) {}

  private final MarkovChain chain;
  private final List<double[]> starts;
  private final Horizon horizon;
  private final Settings settings;
  private final Compute compute;
  private Floor floor = new Floor(new double[0], 1);

  PodReducer(MarkovChain chain, List<double[]> starts, Horizon horizon, Settings settings) {
    this.chain = chain;
    this.starts = starts;
    this.horizon = horizon;
    this.settings = settings;
    compute = settings.compute;
  }

  private double aim() {
    return settings.aim() > 0 ? settings.aim() : 1e-12;
  }

  private Snapshots snapshots(List<Horizon> horizons, double accuracy) {
    SnapshotRun run = new SnapshotRun(chain, accuracy, compute);
    starts.forEach(start -> run.add(start, horizons));
    return run.snapshots();
  }

  /** The floor by itself. More snapshots are taken for as long as they raise it. */
  Floor findFloor() {
    for (int count = FIRST_COUNT, before = 0; ; count *= 2, before = floor.size()) {
      double accuracy = 1e-3 * aim();
      Snapshots snapshots = snapshots(SnapshotRun.upTo(horizon, count, chain), accuracy);
      SnapshotBasis basis = new SnapshotBasis(snapshots, accuracy, compute);
      Floor found = new Floor(basis.leastErrors(row -> true), aim());
      floor = found.size() >= before ? found : floor;
      if (floor.size() <= 1.05 * before || !hasRoomForTwice(count, snapshots)) {
        return floor;
      }
    }
  }

  // The snapshots, their basis and the decomposition are on the states that hold mass.
  private boolean hasRoomForTwice(int count, Snapshots snapshots) {
    double share = (double) snapshots.states().length / chain.states();
    return 2 * count <= MOST_COUNT
        && SnapshotRun.WORK_VECTORS + 8 * share * snapshots.rows().length
            < Memory.spareVectors(chain);
  }

  /** That of the snapshots of the last search. */
  Floor floor() {
    return floor;
  }

  /**
   * Of the fixed size, or the smallest within the tolerance, or else the best. More snapshots are
   * taken for as long as that helps.
   *
   * @param certify gives an aggregation's bound, and completes it
   */
  Reduction reduce(Function<Aggregation, Reduction> certify) {
    long steps = ReducedRun.weighting(horizon, chain.rate(), false).last();
    if (steps > MOST_STEPS) {
      throw new InputException(
          "pod certifies every step, and %s is %s steps away; ask for at most 1e9, or use --method arnoldi"
              .formatted(horizon, Numbers.significant(horizon.meanSteps(chain), 2)));
    }
    // Each step adds its residual to the bound, and no residual is below the snapshots' errors.
    double accuracy = 0.1 * aim() / (double) (steps + 1);
    Trial best = null;
    int rank = 0;
    for (int count = FIRST_COUNT; ; count *= 2) {
      // Also for a time they are of steps, as those are certified, and a mixture hides what
      // alternates.
      boolean hasEveryStep = steps < count;
      List<Horizon> horizons =
          hasEveryStep
              ? LongStream.rangeClosed(0, steps).mapToObj(Horizon::steps).toList()
              : SnapshotRun.upTo(Horizon.steps(steps), count, chain);
      Snapshots snapshots = snapshots(horizons, accuracy);
      Phase.BUILDING.begin(compute);
      SnapshotBasis basis = new SnapshotBasis(snapshots, 0.1 * accuracy, compute);
      IntPredicate isWithin = row -> horizons.get(row / starts.size()).length() <= horizon.length();
      floor =
          horizons.get(0).kind() == horizon.kind()
              ? new Floor(basis.leastErrors(isWithin), aim())
              : findFloor();
      Trial trial = grow(new Pod(chain, starts, snapshots, basis, false, compute), steps);
      // Every step in its order is exact up to the last, which singular vectors may spread over
      // all.
      trial =
          hasEveryStep
              ? better(trial, grow(new Pod(chain, starts, snapshots, basis, true, compute), steps))
              : trial;

      // More snapshots cannot help where their own errors are the limit, or where they add no
      // direction.
      boolean isFutile =
          best != null
              && trial.bound > best.bound / 2
              && (trial.bound < 1e3 * Vectors.maxAbs(snapshots.bounds())
                  || basis.rank() < 1.1 * rank);
      rank = basis.rank();
      // A size near the rank has taken the noise of too few snapshots for directions.
      boolean mayShrink =
          settings.size == null && trial.size > 0.66 * rank && (best == null || !isEnough(best));
      best = best == null ? trial : better(best, trial);
      if ((isEnough(best) && !mayShrink)
          || isFutile
          || hasEveryStep
          || !hasRoomForTwice(count, snapshots)) {
        break;
      }
    }
    Phase.CHECKING.begin(compute);
    compute.forecast(
        (double) steps * starts.size() * (100 + Prices.PRODUCT_ENTRY * best.size * best.size));
    Reduction found = certify.apply(best.pod.aggregation(best.size, starts.get(0)));
    // The estimate may have been a little too low.
    for (int more = 0;
        more < MOST_RETRIES
            && !found.solution().isCertified()
            && settings.size == null
            && isEnough(best)
            && best.pod.grow();
        more++) {
      found = certify.apply(best.pod.aggregation(best.pod.size(), starts.get(0)));
    }
    compute.forecast(0);
    return found;
  }

  private Trial grow(Pod pod, long steps) {
    Trial best = new Trial(pod, 0, Double.POSITIVE_INFINITY);
    while (!isEnough(best) && pod.grow()) {
      // An estimate takes the cube of the size, so large ones are tried some way apart.
      boolean isDue =
          settings.size != null
              ? pod.size() == settings.size
              : pod.size() % (1 + pod.size() / 100) == 0;
      best =
          isDue || pod.isFull()
              ? better(best, new Trial(pod, pod.size(), pod.expectedBound(steps)))
              : best;
    }
    return best;
  }

  private boolean isEnough(Trial trial) {
    return settings.size != null ? trial.size == settings.size : trial.bound <= USABLE * aim();
  }

  private Trial better(Trial one, Trial other) {
    if (isEnough(one) != isEnough(other) || one.size == 0) {
      return isEnough(one) ? one : other;
    }
    return (isEnough(one) && one.size != other.size
            ? one.size < other.size
            : one.bound <= other.bound)
        ? one
        : other;
  }
}
