package org.chainfold.aggregation;

import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** A vector that stands for a distribution, and how far from it it may be. */
public final class Approximation {
  // No probability vector is further than 2 from another; far beyond that the numbers mean nothing.
  private static final double DIVERGED_NORM = 1e3;

  private final double[] vector;
  private final ErrorBound bound;
  private final double norm;

  /** Takes over the array. */
  @Internal
  public Approximation(double[] vector, ErrorBound bound) {
    this.vector = vector;
    norm = Vectors.norm1(vector);
    double ceiling = (1 + norm) * (1 + 8 * Vectors.ROUNDOFF);
    this.bound =
        Double.isFinite(norm)
            ? new ErrorBound(bound.truncation(), bound.rounding(), bound.poissonTail(), ceiling)
            : ErrorBound.of(Double.POSITIVE_INFINITY, 0);
  }

  /**
   * A copy of the entries, in state order.
   *
   * @throws IllegalStateException if they overflowed, which the bound shows by being infinite
   */
  public double[] vector() {
    if (!Double.isFinite(norm)) {
      throw new IllegalStateException("the aggregation diverged and overflowed; use a larger one");
    }
    return vector.clone();
  }

  /** The promise about {@link #vector}. */
  public ErrorBound bound() {
    return bound;
  }

  /** Whether the vector has grown beyond all meaning, as those of small Arnoldi sizes may. */
  public boolean diverged() {
    return !(norm < DIVERGED_NORM);
  }

  /** The 1-norm distance from another vector; infinite, never NaN, after an overflow. */
  public double distanceTo(double[] other) {
    return Double.isFinite(norm) ? Vectors.distance(vector, other) : Double.POSITIVE_INFINITY;
  }

  /** Scaled to 1-norm 1 if the rule says so, with the bound that then holds. */
  public Approximation normalized(Normalization rule) {
    if (!(norm > 0 && Double.isFinite(norm)) || !rule.appliesTo(vector)) {
      return this;
    }
    double[] scaled = vector.clone();
    Vectors.divide(scaled, norm);
    // Scaling moves the vector by |norm - 1|, which is itself at most the error.
    double moved = Normalization.SAFE.appliesTo(vector) ? 0 : Math.abs(norm - 1);
    ErrorBound parts = bound.times(bound.total() > 0 ? 1 + Math.min(1, moved / bound.total()) : 1);
    return new Approximation(scaled, parts.plus(ErrorBound.of(0, 6 * Vectors.ROUNDOFF)));
  }
}
