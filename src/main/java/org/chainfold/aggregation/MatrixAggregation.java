package org.chainfold.aggregation;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.SparseSums;
import org.chainfold.linalg.Vectors;

/** An aggregation given by its matrices, about which nothing else is known. */
@Internal
public final class MatrixAggregation extends SparseAggregation {
  private final SparseMatrix stepMatrix;
  private final SparseMatrix disaggregation;
  private final ReducedSystem system;
  private final Course course;

  /** Works out its residuals. */
  public MatrixAggregation(
      MarkovChain chain,
      double[] start,
      SparseMatrix stepMatrix,
      SparseMatrix disaggregation,
      double[] initial,
      Compute compute) {
    super(Propagator.forward(chain), initial.clone(), compute);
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
    double[] norms =
        Vectors.times(1 + chain.states() * Vectors.ROUNDOFF, disaggregation.rowNorms());
    double[] residuals = new double[size];
    double[] allowances = Vectors.times(Stepper.STORAGE_ERROR + 4 * Vectors.ROUNDOFF, norms);
    stepMatrix.forEach(
        (row, column, value) ->
            allowances[row] += 4 * Vectors.ROUNDOFF * Math.abs(value) * norms[column]);
    SparseSums difference = new SparseSums(chain.states());
    for (int row = 0; row < size; row++) {
      difference.clear();
      addRowOfProduct(1, stepMatrix, row, disaggregation, difference);
      addRowOfProduct(-1, disaggregation, row, chain.stepMatrix(), difference);
      residuals[row] = difference.norm1();
      compute.report("measuring the residuals", row, size);
    }
    ErrorBound atStart =
        errorOf(this.initial, disaggregation, norms, Distributions.checked(start, chain.states()));
    system =
        new ReducedSystem(
            stepMatrix, this.initial, residuals, allowances, norms, atStart, 1, false, List.of());
    course = new Course(system, Long.MAX_VALUE);
  }

  /** The bound on pi A - p, given the norms of A's rows. */
  public static ErrorBound errorOf(
      double[] coordinates, SparseMatrix rows, double[] norms, double[] distribution) {
    SparseSums difference = new SparseSums(distribution.length);
    rows.forEach((row, state, value) -> difference.add(state, coordinates[row] * value));
    IntStream.range(0, distribution.length)
        .forEach(state -> difference.add(state, -distribution[state]));
    double magnitude = Compute.plain().kernels().absDot(coordinates, norms, 0, norms.length);
    return ErrorBound.of(
        difference.norm1(), Distributions.STORAGE_ERROR + 4 * Vectors.ROUNDOFF * (1 + magnitude));
  }

  private static void addRowOfProduct(
      int sign, SparseMatrix left, int row, SparseMatrix right, SparseSums sum) {
    int[] columns = right.columnArray();
    double[] values = right.valueArray();
    for (int i = left.start(row); i < left.start(row + 1); i++) {
      double factor = sign * left.value(i);
      for (int k = right.start(left.column(i)), end = right.start(left.column(i) + 1);
          k < end;
          k++) {
        sum.add(columns[k], factor * values[k]);
      }
    }
  }

  @Override
  public ReducedSystem system() {
    return system;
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
    return system.atStart().truncation();
  }

  @Override
  public double[] residuals() {
    return system.residuals().clone();
  }

  @Override
  public boolean isMarkovChain() {
    return false;
  }

  @Override
  public Walk walk(long length, boolean anyScale) {
    return course.walk();
  }

  @Override
  protected Stepper stepper() {
    return new Stepper(SparseProduct.of(stepMatrix, compute().kernels()), size(), compute());
  }

  @Override
  public double[] expand(double[] coordinates) {
    double[] vector = new double[disaggregation.columns()];
    disaggregation.addRowTimes(coordinates, vector);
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
    return course.roundingPerStep();
  }
}
