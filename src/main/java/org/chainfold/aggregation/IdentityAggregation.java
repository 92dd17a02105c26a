package org.chainfold.aggregation;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;

/** A chain as an aggregation of itself, so that direct stepping shares the others' machinery. */
final class IdentityAggregation extends SparseAggregation {

  /** Starts from any vector, which is taken over and counts as exact. */
  IdentityAggregation(Propagator propagator, double[] start, Compute compute) {
    super(propagator, start, compute);
  }

  @Override
  public Matrix stepMatrix() {
    return chain().stepMatrix();
  }

  @Override
  public Matrix disaggregation() {
    SparseMatrix.Builder identity = SparseMatrix.builder(size(), size());
    IntStream.range(0, size()).forEach(state -> identity.add(state, state, 1));
    return identity.build();
  }

  @Override
  public double initialError() {
    return 0;
  }

  @Override
  public double[] residuals() {
    return new double[size()];
  }

  @Override
  public boolean isMarkovChain() {
    return true;
  }

  @Override
  public Walk walk(long length, boolean anyScale) {
    Stepper stepper = stepper();
    ErrorBound atStart = ErrorBound.of(0, Distributions.STORAGE_ERROR);
    return sparseWalk(stepper, atStart, null, stepper.stepError(), List.of());
  }

  @Override
  public ReducedSystem system() {
    return ReducedSystem.ofChain(
        stepMatrix(), initial, residuals(), 0, walk(0, false).bound(), List.of());
  }

  @Override
  protected Stepper stepper() {
    return new Stepper(propagator(), compute());
  }

  @Override
  public double[] expand(double[] coordinates) {
    return coordinates.clone();
  }

  @Override
  public double[][] project(double[][] functions) {
    return functions;
  }

  @Override
  protected double projectionDepth() {
    return 0;
  }

  @Override
  protected double roundingPerStep() {
    return stepper().stepError();
  }
}
