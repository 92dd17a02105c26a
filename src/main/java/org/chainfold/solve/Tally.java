package org.chainfold.solve;

import org.chainfold.aggregation.ErrorBound;
import org.chainfold.linalg.Vectors;

/** The running mixture for one horizon: a vector, or just its labels and rewards, and a bound. */
final class Tally {
  private final StepWeights weights;
  private double[] sum = new double[0];
  private ErrorBound bound;
  private int size;

  Tally(StepWeights weights) {
    this.weights = weights;
    bound = weights.error();
  }

  StepWeights weights() {
    return weights;
  }

  /** Adds a share, whose array is taken over, from an aggregation of the given size. */
  void add(double[] share, ErrorBound error, int aggregationSize) {
    if (sum.length == 0) {
      sum = share;
      bound = bound.plus(error);
    } else {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += share[i];
      }
      bound = bound.plus(error).plus(ErrorBound.of(0, 2 * Vectors.ROUNDOFF));
    }
    size = Math.max(size, aggregationSize);
  }

  double[] sum() {
    return sum;
  }

  ErrorBound bound() {
    return bound;
  }

  int size() {
    return size;
  }
}
