package org.chainfold.aggregation;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/** An aggregation given by its matrices, about which nothing else is known. */
final class MatrixAggregation extends SparseAggregation {
  private final SparseMatrix stepMatrix;
  private final SparseMatrix disaggregation;
  private final SparseProduct product;

  private final double initialError;
  private final double[] residuals;
  private final double largestRowNorm;
  private final double rounding;

  MatrixAggregation(
      MarkovChain chain,
      double[] start,
      SparseMatrix stepMatrix,
      SparseMatrix disaggregation,
      double[] initial) {
    super(Propagator.forward(chain), initial.clone(), Compute.standard());
    int size = initial.length;
    if (size == 0
        || stepMatrix.rows() != size
        || stepMatrix.columns() != size
        || disaggregation.rows() != size
        || disaggregation.columns() != chain.states()) {
      throw new InputException(
          "with %s entries in pi_0, Pi must be %s by %s and A %s by %s"
              .formatted(size, size, size, size, chain.states()));
    }
    this.stepMatrix = stepMatrix;
    this.disaggregation = disaggregation;

    initialError = Vectors.distance(expand(initial), Distributions.checked(start, chain.states()));
    product = SparseProduct.of(stepMatrix, compute().kernels());
    residuals = IntStream.range(0, size()).mapToDouble(this::residual).toArray();
    largestRowNorm = largestRowNorm(disaggregation);
    // No sum, in a step or in a residual, has more terms than this.
    double terms = size() + longestColumn(chain.stepMatrix()) + 2.0;
    rounding =
        largestRowNorm
            * (Stepper.STORAGE_ERROR
                + 2 * terms * Vectors.ROUNDOFF * (1 + largestRowNorm(stepMatrix)));
  }

  private static double longestColumn(SparseMatrix matrix) {
    double[] counts = new double[matrix.columns()];
    matrix.forEach((row, column, value) -> counts[column]++);
    return Vectors.maxAbs(counts);
  }

  private double residual(int row) {
    Int2DoubleOpenHashMap difference = new Int2DoubleOpenHashMap();
    addRowOfProduct(1, stepMatrix, row, disaggregation, difference);
    addRowOfProduct(-1, disaggregation, row, chain().stepMatrix(), difference);
    return Vectors.norm1(difference.values().toDoubleArray());
  }

  private static void addRowOfProduct(
      int sign, SparseMatrix left, int row, SparseMatrix right, Int2DoubleOpenHashMap sum) {
    for (int i = left.start(row); i < left.start(row + 1); i++) {
      for (int k = right.start(left.column(i)); k < right.start(left.column(i) + 1); k++) {
        sum.addTo(right.column(k), sign * left.value(i) * right.value(k));
      }
    }
  }

  @Override
  public Matrix stepMatrix() {
    return stepMatrix;
  }

  @Override
  public Matrix disaggregation() {
    return disaggregation;
  }

  @Override
  public double initialError() {
    return initialError;
  }

  @Override
  public double[] residuals() {
    return residuals.clone();
  }

  @Override
  public boolean isMarkovChain() {
    return false;
  }

  @Override
  public Walk walk(long length, boolean anyScale) {
    // Pi need not keep mass, so rounding is charged to each coordinate, like a residual.
    double[] charges = Arrays.stream(residuals).map(residual -> residual + 2 * rounding).toArray();
    double atStart =
        Distributions.STORAGE_ERROR
            + rounding * Vectors.norm1(initial)
            + chain().states() * Vectors.ROUNDOFF * initialError;
    return sparseWalk(stepper(), ErrorBound.of(initialError, atStart), charges, 0, largestRowNorm);
  }

  @Override
  protected Stepper stepper() {
    return new Stepper(product, size(), compute());
  }

  @Override
  public double[] expand(double[] coordinates) {
    double[] vector = new double[disaggregation.columns()];
    disaggregation.forEach((row, column, value) -> vector[column] += coordinates[row] * value);
    return vector;
  }

  @Override
  public double[][] project(double[][] functions) {
    double[][] projected = new double[functions.length][size()];
    for (int i = 0; i < functions.length; i++) {
      disaggregation.timesColumn(functions[i], projected[i]);
    }
    return projected;
  }

  @Override
  protected double roundingPerStep() {
    return rounding;
  }
}
