package org.chainfold.exlump;

import java.util.Arrays;
import java.util.List;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.ReducedSystem;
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

/** Pi is the quotient chain, row B of A spreads over block B, and pi_0 holds each block's mass. */
final class ExlumpAggregation extends SparseAggregation {
  // Measuring a residual takes four roundings of unit mass, and storing the quotient as many again.
  private static final double MEASURING_ERROR = 8 * Vectors.ROUNDOFF;
  // Residuals this small are charged in full each step, which spares a dot product.
  private static final double NEGLIGIBLE_RESIDUAL = 32 * Vectors.ROUNDOFF;

  private final Quotient quotient;

  private final double initialError;
  private final double largestResidual;
  private final double measuringError;
  private final List<ReducedSystem.Measurement> measured;

  ExlumpAggregation(MarkovChain chain, Quotient quotient, double[] start, Compute compute) {
    super(Propagator.forward(chain), quotient.sumOverBlocks(start), compute);
    this.quotient = quotient;
    measured = List.of();
    // Weights other than 1 are rounded in each product, and in their sums.
    measuringError = MEASURING_ERROR * (quotient.isEven ? 1 : 3);

    initialError = Vectors.distance(expand(initial), start);
    largestResidual = Vectors.maxAbs(quotient.residuals());
  }

  ExlumpAggregation(ExlumpAggregation plain, List<ReducedSystem.Measurement> measured) {
    super(plain.propagator(), plain.initial, plain.compute());
    this.measured = measured;
    quotient = plain.quotient;
    initialError = plain.initialError;
    largestResidual = plain.largestResidual;
    measuringError = plain.measuringError;
  }

  @Override
  public ReducedSystem system() {
    // The sums behind a residual have a term for each state, and are not compensated.
    double[] residuals =
        Vectors.times(1 + chain().states() * Vectors.ROUNDOFF, quotient.residuals());
    return ReducedSystem.ofChain(
        stepMatrix(),
        initial,
        residuals,
        measuringError + Stepper.STORAGE_ERROR,
        errorAfter(0),
        measured);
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
      rows.add(quotient.blockOf(state), state, quotient.spread(1, state));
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
    return sparseWalk(
        stepper(), errorAfter(0), exact ? null : quotient.residuals(), rounding, measured);
  }

  ErrorBound errorAfter(long steps) {
    double atStart =
        Distributions.STORAGE_ERROR
            + ((quotient.isEven ? 2 : 8) + chain().states() * initialError) * Vectors.ROUNDOFF;
    return ErrorBound.of(
        initialError + steps * largestResidual,
        atStart + steps * (measuringError + Stepper.STORAGE_ERROR));
  }

  @Override
  protected Stepper stepper() {
    return new Stepper(quotient.chain(), compute());
  }

  @Override
  public double[] expand(double[] coordinates) {
    double[] vector = new double[chain().states()];
    for (int state = 0; state < vector.length; state++) {
      vector[state] = quotient.spread(coordinates[quotient.blockOf(state)], state);
    }
    return vector;
  }

  @Override
  public double[][] project(double[][] functions) {
    return Arrays.stream(functions).map(quotient::means).toArray(double[][]::new);
  }

  @Override
  protected double roundingPerStep() {
    return measuringError + stepper().stepError();
  }
}
