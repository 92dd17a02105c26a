package org.chainfold.derivative;

import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Settings;

/**
 * The mean of a function at a horizon, or its sum until then.
 *
 * @param function from 0 to {@code largest}
 */
record Span(
    MarkovChain chain,
    double[] start,
    double[] function,
    double largest,
    double horizon,
    boolean isSum,
    Settings settings) {
  /** Smaller entries are dropped, since denormal numbers would slow every step. */
  static final double NEGLIGIBLE = 1e-290;

  Compute compute() {
    return settings.compute;
  }

  double steps() {
    return horizon * chain.rate();
  }

  /** What the average until the horizon is multiplied by. */
  double length() {
    return isSum ? horizon : 1;
  }

  /** The weights of its steps, less a tail that is small beside a tolerance. */
  Weighting weights(double tolerance) {
    boolean isContinuous = chain.type() == ChainType.CTMC;
    Weighting point = isContinuous ? Weighting.time(steps()) : Weighting.step((long) horizon);
    Weighting whole = isSum ? point.averaged() : point;
    return isContinuous
        ? whole.uniformised(
            0, Math.max(NEGLIGIBLE, tolerance * Math.min(1, steps()) / (100 + steps())))
        : whole;
  }

  double weight(Weighting weights, long step) {
    return step < weights.first() ? 0 : length() * weights.weight(step);
  }

  /**
   * What the steps that are left out add to the errors. A path of n steps changes n times as fast
   * as a step.
   */
  void addTail(Weighting weights, Slopes slopes) {
    double count = (double) weights.last() + 2;
    double missing =
        length() * (weights.error().poissonTail() + count * count * start.length * NEGLIGIBLE);
    slopes.ofStatesError += missing;
    slopes.worstRowError += 4 * count * (largest * missing + count * NEGLIGIBLE) / chain.rate();
  }
}
