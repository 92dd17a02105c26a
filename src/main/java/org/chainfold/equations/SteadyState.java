package org.chainfold.equations;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * Steady-state detection: certifies that a vector x may stand for all later steps. Let d = |x P -
 * x|_1, and let x be within b of p_i. Then it is within b + (k - i) d of p_k. It is also within b +
 * 2 d T for every k, if T bounds the mean time to reach a chosen state of a closed class: there is
 * a stationary vector within d T of x, and p_k never moves away from a stationary vector. All this
 * holds backwards too, in the max norm, with a function that P leaves as it is.
 */
@Internal
public final class SteadyState {
  // Finding T takes about this much work for each transition, and is tried again with more.
  private static final double WORK_PER_ENTRY = 600;
  private static final double MOST_WORK = 1e11;
  // Before d is seen to fall, the chain is taken to settle within so many steps.
  private static final long FIRST_GUESS = 250_000;
  private static final double MOST_SLOWING = 3;

  private final MarkovChain chain;
  private final boolean isBackward;
  private final double[] start;
  private final Compute compute;
  // The measurements of d, each at least a third further on than the one before, and the newest.
  private final DoubleArrayList positions = new DoubleArrayList();
  private final DoubleArrayList changes = new DoubleArrayList();
  private double position;
  private double change;
  private double rounding;
  private double hittingTime = Double.POSITIVE_INFINITY;
  private double spread = Double.POSITIVE_INFINITY;
  private boolean hasOneLimit;
  private double triedWork;
  private double triedAt = Double.POSITIVE_INFINITY;

  /** For a chain from its start. */
  public SteadyState(Propagator propagator, double[] start, Compute compute) {
    chain = propagator.chain();
    isBackward = propagator.isBackward();
    this.start = start;
    this.compute = compute;
  }

  /**
   * How far a vector is from the long run, if it is within a bound of one that the chain reaches.
   */
  public static ErrorBound verify(
      MarkovChain chain, double[] start, double[] x, ErrorBound soFar, Compute compute) {
    SteadyState steady = new SteadyState(Propagator.forward(chain), start, compute);
    Stepper stepper = new Stepper(chain, compute);
    double change = stepper.change(x);
    // The rounding of the change is of second order, so no test can show it.
    steady.observe(
        0, change, Vectors.norm1(x) * stepper.stepError() + change * x.length * Vectors.ROUNDOFF);
    steady.boundTheMixing(() -> x, MOST_WORK);
    return steady.fromTheLongRun(x, soFar);
  }

  /** Takes d, as computed and with the rounding in it, at a position. */
  public void observe(long at, double computed, double itsRounding) {
    position = (double) at;
    change = computed;
    rounding = itsRounding;
    if (positions.isEmpty() || 3 * position >= 4 * positions.topDouble()) {
      positions.push(position);
      changes.push(change);
    }
  }

  /** Backwards a step only takes means, so no value ever leaves the range of those at hand. */
  public void observeValues(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    spread = range.getMax() - range.getMin();
  }

  /** Whether d was measured often enough to show how it falls. */
  @Planning
  public boolean hasTrend() {
    return positions.size() > 2;
  }

  /** Whether stepping on would change the vector by no more than rounding does. */
  @Planning
  public boolean isAtRest() {
    return !positions.isEmpty() && change <= rounding;
  }

  /** The steps until the chain settles if d goes on falling as it has; at most those ahead. */
  @Planning
  public long expectedSteps(long ahead, double budget, boolean hasSeenEnough) {
    // Until the mass has first spread through the chain, d may not fall at all.
    long most =
        hasSeenEnough ? ahead : Math.min(ahead, Math.max(FIRST_GUESS, 30 * (long) position));
    int earlier = before(position);
    if (earlier < 0) {
      return most;
    }
    double rate = rate(earlier, position, change);
    double drifting = Double.isFinite(hittingTime) ? 2 * hittingTime : 1e6 + 100 / rate;
    double needed = Math.max(rounding, budget / Math.min((double) ahead, drifting));
    // A fall that has slowed down will do so again, as the faster parts die out.
    int earliest = before(positions.getDouble(earlier));
    double slowing =
        earliest < 0
            ? MOST_SLOWING
            : rate(earliest, positions.getDouble(earlier), changes.getDouble(earlier)) / rate;
    double stretch = Math.min(MOST_SLOWING, Math.max(1, Math.pow(slowing, 4)));
    double steps = Math.max(position / 4, Math.log(change / needed) / rate * stretch);
    return rate > 0 && !isAtRest() && steps < (double) most
        ? Math.min(most, 1 + (long) steps)
        : most;
  }

  /** The last measurement that lies well before a position, or -1. */
  @Planning
  private int before(double at) {
    int index = positions.size() - 1;
    while (index >= 0 && 4 * positions.getDouble(index) > 3 * at) {
      index--;
    }
    return index;
  }

  @Planning
  private double rate(int since, double at, double itsChange) {
    return Math.log(changes.getDouble(since) / itsChange) / (at - positions.getDouble(since));
  }

  /** No chain mixes in less than a few steps, so a larger d cannot be enough. */
  @Planning
  public boolean isPromising(double budget) {
    return isAtRest() || 100 * change < budget;
  }

  /** Looks for T, if that may save so much work. */
  public void boundTheMixing(Supplier<double[]> vector, double saving) {
    double work = Math.min(MOST_WORK, saving);
    boolean isNew = Double.isInfinite(hittingTime) ? work > 4 * triedWork : 1e4 * change < triedAt;
    if (!isNew
        || !chain.hasMatrix()
        || saving < Math.min(MOST_WORK, 2e5 + WORK_PER_ENTRY * chain.stepEntries())) {
      return;
    }

    triedWork = work;
    triedAt = change;
    GraphSearch graph = new GraphSearch(chain);
    double[] x = isBackward ? FirstGuess.of(chain, graph.closedClasses()) : vector.get();
    BitSet starts = isBackward ? GraphSearch.all(x.length) : Vectors.support(start);
    BitSet others = graph.from(GraphSearch.or(starts, Vectors.support(x)));
    List<int[]> classes = graph.closedClasses(others);
    // The likeliest states are the soonest hit.
    for (int[] members : classes) {
      others.clear(Arrays.stream(members).reduce((a, b) -> x[b] > x[a] ? b : a).orElseThrow());
    }
    hasOneLimit = classes.size() == 1;
    hittingTime = Vectors.maxAbs(new Equations(new Block(chain, others), work, compute).times());
    compute.report("bounding the mixing time", 0, 0);
  }

  /** How far the distribution can move from x in so many steps. */
  public ErrorBound drift(double steps) {
    ErrorBound moved = ErrorBound.of(change, rounding).times(Math.min(steps, 2 * hittingTime));
    return (moved.total() <= spread ? moved : ErrorBound.of(spread, 0))
        .plus(ErrorBound.of(0, 4 * Vectors.ROUNDOFF));
  }

  /** How far x, which has the given bound, is from the long run. */
  public ErrorBound fromTheLongRun(double[] x, ErrorBound soFar) {
    // If the limit is unique, the error made in reaching x does not matter.
    return drift(Double.POSITIVE_INFINITY)
        .plus(hasOneLimit ? ErrorBound.of(Math.abs(Vectors.sum(x) - 1), 0) : soFar);
  }
}
