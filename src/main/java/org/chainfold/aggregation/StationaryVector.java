package org.chainfold.aggregation;

/** A vector pi with pi Pi = pi, scaled so that pi A has 1-norm 1. */
public final class StationaryVector {
  private final double[] coordinates;
  private final double[] vector;
  private final double residual;

  StationaryVector(double[] coordinates, double[] vector, double residual) {
    this.coordinates = coordinates;
    this.vector = vector;
    this.residual = residual;
  }

  /** A copy of pi. */
  public double[] coordinates() {
    return coordinates.clone();
  }

  /** A copy of pi A, in state order. */
  public double[] vector() {
    return vector.clone();
  }

  /**
   * How much one step of the chain moves {@link #vector}, in the 1-norm. This is no error bound: a
   * slow chain has small residuals far from its stationary distribution.
   */
  public double residual() {
    return residual;
  }
}
