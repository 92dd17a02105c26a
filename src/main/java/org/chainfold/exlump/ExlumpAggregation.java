package org.chainfold.exlump;

import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.SparseAggregation;
import org.chainfold.aggregation.Walk;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Pi is the quotient chain, row B of A is uniform on block B, and pi_0 holds each block's mass. */
final class ExlumpAggregation extends SparseAggregation {
  // Measuring a residual takes four roundings of unit mass, and storing the quotient as many again.
  private static final double MEASURING_ERROR = 8 * Vectors.ROUNDOFF;
  // Residuals this small are charged in full each step, which spares a dot product.
  private static final double NEGLIGIBLE_RESIDUAL = 32 * Vectors.ROUNDOFF;

  private final Quotient quotient;

  private final double initialError;
  private final double largestResidual;

  ExlumpAggregation(MarkovChain chain, Quotient quotient, double[] start, Compute compute) {
    super(Propagator.forward(chain), quotient.sumOverBlocks(start), compute);
    this.quotient = quotient;

    initialError = Vectors.distance(expand(initial), start);
    largestResidual = Vectors.maxAbs(quotient.residuals());
  }

  Quotient quotient() {
    return quotient;
  }

  @Override
  public Matrix stepMatrix() {
    return quotient.chain().stepMatrix();
  }

  @Override
  public Matrix disaggregation() {
    SparseMatrix.Builder rows = SparseMatrix.builder(size(), chain().states());
    for (int state = 0; state < chain().states(); state++) {
      rows.add(quotient.blockOf(state), state, 1.0 / quotient.size(quotient.blockOf(state)));
    }
    return rows.build();
  }

  @Override
  public double initialError() {
    return initialError;
  }

  @Override
  public double[] residuals() {
    return quotient.residuals().clone();
  }

  @Override
  public boolean isMarkovChain() {
    return true;
  }

  @Override
  public Walk walk(long length, boolean anyScale) {
    boolean exact = largestResidual <= NEGLIGIBLE_RESIDUAL;
    double rounding = roundingPerStep() + (exact ? largestResidual : 0);
    return sparseWalk(stepper(), errorAfter(0), exact ? null : quotient.residuals(), rounding, 0);
  }

  ErrorBound errorAfter(long steps) {
    double atStart =
        Distributions.STORAGE_ERROR + (2 + chain().states() * initialError) * Vectors.ROUNDOFF;
    return ErrorBound.of(
        initialError + steps * largestResidual,
        atStart + steps * (MEASURING_ERROR + Stepper.STORAGE_ERROR));
  }

  @Override
  protected Stepper stepper() {
    return new Stepper(quotient.chain(), compute());
  }

  @Override
  public double[] expand(double[] coordinates) {
    double[] vector = new double[chain().states()];
    for (int state = 0; state < vector.length; state++) {
      vector[state] = coordinates[quotient.blockOf(state)] / quotient.size(quotient.blockOf(state));
    }
    return vector;
  }

  @Override
  public double[][] project(double[][] functions) {
    double[][] means = new double[functions.length][];
    for (int i = 0; i < functions.length; i++) {
      means[i] = quotient.sumOverBlocks(functions[i]);
      for (int block = 0; block < size(); block++) {
        means[i][block] /= quotient.size(block);
      }
    }
    return means;
  }

  @Override
  protected double roundingPerStep() {
    return MEASURING_ERROR + stepper().stepError();
  }
}
