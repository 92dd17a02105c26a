package org.chainfold.aggregation;

import java.util.List;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What remains of a transient solve. Time is counted in the mean steps of P that it takes.
 *
 * @param vector the distribution at the position, not to be changed
 * @param remaining the whole steps from the position to the last horizon
 * @param expected how many of them will be needed, since the chain may settle before
 * @param weightings the horizons ahead, by their first step
 * @param functions what is wanted of the horizons, each at most 1 in size; null for their vectors
 * @param budget the error that may still be made
 * @param reserve what each step must leave of it, so that direct steps could still take over
 */
@Internal
public record Task(
    double[] vector,
    long position,
    long remaining,
    long expected,
    boolean isContinuous,
    List<Weighting> weightings,
    double @Nullable [][] functions,
    double budget,
    double reserve) {
  // If the chain does not settle as expected, ten such spans still leave a quarter of the budget.
  private static final double SHARE_UNTIL_SETTLED = 1.0 / 8;

  /** The error that a span of at least the expected steps may add. */
  public double budgetFor(long steps) {
    if (steps >= remaining) {
      return budget;
    }
    double free = budget - reserve * (double) remaining;
    return reserve * (double) steps
        + free * Math.max(SHARE_UNTIL_SETTLED, (double) steps / (double) remaining);
  }

  /** The distance to the last horizon, if none is a mixture of steps. */
  public double span() {
    return weightings.get(weightings.size() - 1).offsetFrom(position);
  }

  /** The horizons that begin within so many steps. */
  public List<Weighting> within(long steps) {
    int count = 0;
    while (count < weightings.size() && weightings.get(count).first() - position <= steps) {
      count++;
    }
    return weightings.subList(0, count);
  }

  /** Whether the horizons are time averages. Either none is, or all are except those at 0. */
  public boolean isAveraged() {
    return weightings.get(weightings.size() - 1).isAverage();
  }

  /** The number of functions; 0 if vectors are wanted. */
  public int functionCount() {
    return functions == null ? 0 : functions.length;
  }
}
