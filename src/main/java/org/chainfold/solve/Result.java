package org.chainfold.solve;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The answer at one horizon. */
public final class Result {
  private final Horizon horizon;
  private final int size;
  private final ErrorBound bound;
  private final @Nullable Approximation approximation;
  private final Map<String, Double> labels;
  private final Map<String, Double> rewards;
  private final OptionalDouble residual;
  private double length = 1;

  Result(
      Horizon horizon,
      int size,
      ErrorBound bound,
      @Nullable Approximation approximation,
      Map<String, Double> labels,
      Map<String, Double> rewards,
      OptionalDouble residual) {
    this.horizon = horizon;
    this.size = size;
    this.bound = bound;
    this.approximation = approximation;
    this.labels = labels;
    this.rewards = rewards;
    this.residual = residual;
  }

  Result withSize(int dimension) {
    return new Result(horizon, dimension, bound, approximation, labels, rewards, residual);
  }

  /** The same on a window, which has no step to measure a residual by. */
  Result onWindow(int dimension) {
    return new Result(
        horizon, dimension, bound, approximation, labels, rewards, OptionalDouble.empty());
  }

  /** The sum up to the horizon, of which this is the average. */
  Result summed() {
    Result sum = withSize(size);
    sum.length = horizon.length();
    return sum;
  }

  private Map<String, Double> scaled(Map<String, Double> means) {
    Map<String, Double> sums = new LinkedHashMap<>(diverged() ? Map.of() : means);
    sums.replaceAll((name, mean) -> length * mean);
    return Collections.unmodifiableMap(sums);
  }

  /** When. */
  public Horizon horizon() {
    return horizon;
  }

  /** The largest dimension of the method's aggregations: its basis, its terms or its states. */
  public int size() {
    return size;
  }

  /**
   * The bound on the distribution's 1-norm error. It holds for each label too, and for a reward
   * when multiplied by the reward's largest absolute value.
   */
  public ErrorBound bound() {
    ErrorBound parts = bound.times(length);
    return new ErrorBound(
        parts.truncation(),
        parts.rounding(),
        parts.poissonTail(),
        length == 0 ? bound.ceiling() : length * bound.ceiling());
  }

  /** Whether an aggregation of fixed size was too small and its numbers mean nothing. */
  public boolean diverged() {
    return approximation != null ? approximation.diverged() : !(bound.total() < 1e3);
  }

  /** Whether {@link #distribution} has one to give. */
  public boolean hasDistribution() {
    return approximation != null && Double.isFinite(bound.total());
  }

  /**
   * A copy of the distribution, in state order. Arnoldi's may have tiny negative entries.
   *
   * @throws IllegalStateException if only measures were asked for, or if it overflowed
   */
  public double[] distribution() {
    if (approximation == null) {
      throw new IllegalStateException("only labels and rewards were asked for");
    }
    double[] vector = approximation.vector();
    Arrays.setAll(vector, state -> length * vector[state]);
    return vector;
  }

  /** The same, or zeros for so many states if it overflowed. */
  @Internal
  public double[] vectorOr(int states) {
    return hasDistribution() ? distribution() : new double[states];
  }

  /** The probability of each label; empty if the result {@link #diverged}. */
  public Map<String, Double> labels() {
    return scaled(labels);
  }

  /** The expectation of each state reward; empty if the result {@link #diverged}. */
  public Map<String, Double> rewards() {
    return scaled(rewards);
  }

  /** For the long run, how much one step moves the distribution. This is no error bound. */
  public OptionalDouble residual() {
    return residual;
  }
}
