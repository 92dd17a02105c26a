package org.chainfold.arnoldi;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.aggregation.StationaryVector;
import org.chainfold.aggregation.Walk;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.Vectors;

/** Pi = H, A = Q and pi_0 = (|p_0|, 0, ..). It is no Markov chain: entries can be negative. */
final class ArnoldiAggregation extends AbstractAggregation {
  /** How to get from pi_0 to pi_k. */
  enum Pace {
    /** Step or square, whichever takes fewer operations. */
    CHEAPEST(1e6),
    /** Step unless that takes many seconds: its allowance for rounding is far smaller. */
    TIGHTEST(1e10);

    final double alwaysStepBelow;

    Pace(double alwaysStepBelow) {
      this.alwaysStepBelow = alwaysStepBelow;
    }
  }

  private static final int GRAM_ROWS = 16;

  private final int stride;
  final Hessenberg matrix;
  private final double[][] basis;

  private final Pace pace;
  private double skew;

  ArnoldiAggregation(
      Propagator propagator,
      Compute compute,
      int stride,
      Hessenberg matrix,
      double[][] basis,
      double startLength,
      Pace pace) {
    super(propagator, Arrays.copyOf(new double[] {startLength}, matrix.size()), compute);
    this.stride = stride;
    this.matrix = matrix;
    this.basis = Arrays.copyOf(basis, matrix.size());

    this.pace = pace;
  }

  @Override
  public int stride() {
    return stride;
  }

  @Override
  public Matrix stepMatrix() {
    return new DenseRows(matrix.entries(), size(), size());
  }

  @Override
  public Matrix disaggregation() {
    return new DenseRows(basis, size(), chain().states());
  }

  @Override
  public double initialError() {
    return 0;
  }

  @Override
  public double[] residuals() {
    double[] residuals = new double[size()];
    residuals[size() - 1] = matrix.remainder();
    return residuals;
  }

  @Override
  public boolean isMarkovChain() {
    return false;
  }

  @Override
  public Walk walk(long length, boolean anyScale) {
    int states = chain().states();
    RepeatedSquaring squaring = RepeatedSquaring.ifCheaper(this, length, pace);
    if (squaring != null && !Double.isFinite(skew())) {
      squaring = RepeatedSquaring.ifCheaper(this, length, Pace.TIGHTEST);
    }
    double normRatio = squaring == null ? 1 : skew() * propagator().norm().euclideanFactor(states);
    return new ArnoldiWalk(this, squaring, normRatio, anyScale);
  }

  /**
   * A number that |pi|_2 / |pi A|_2 cannot exceed, or infinity. The least eigenvalue of the basis's
   * Gram matrix exceeds any shift that leaves it a Cholesky factor.
   */
  private synchronized double skew() {
    if (skew == 0) {
      RealMatrix gram = new Array2DRowRealMatrix(size(), size());
      Dense dense = new Dense(compute());
      for (int from = 0; from < size(); from += GRAM_ROWS) {
        int to = Math.min(size(), from + GRAM_ROWS);
        RealMatrix dots =
            new Array2DRowRealMatrix(
                dense.dots(basis, to, Arrays.copyOfRange(basis, from, to)), false);
        gram.setSubMatrix(dots.transpose().getData(), 0, from);
        gram.setSubMatrix(dots.getData(), from, 0);
      }
      // The margin of 1% is far above what rounding does to the matrix and its factor.
      skew =
          DoubleStream.of(0.99, 0.25, 0.01)
              .filter(shift -> exceeds(gram, shift))
              .map(shift -> 1 / Math.sqrt(0.99 * shift))
              .findFirst()
              .orElse(Double.POSITIVE_INFINITY);
    }
    return skew;
  }

  private static boolean exceeds(RealMatrix gram, double shift) {
    RealMatrix shifted = gram.copy();
    IntStream.range(0, gram.getRowDimension()).forEach(row -> shifted.addToEntry(row, row, -shift));
    try {
      return !Double.isNaN(
          new CholeskyDecomposition(shifted, Double.POSITIVE_INFINITY, 1e-8).getDeterminant());
    } catch (MathIllegalArgumentException notPositive) {
      return false;
    }
  }

  @Override
  public double[] expand(double[] coordinates) {
    double[] vector = new double[chain().states()];
    new Dense(compute()).combine(coordinates, basis, size(), vector);
    return vector;
  }

  @Override
  public double[][] project(double[][] functions) {
    return new Dense(compute()).dots(basis, size(), functions);
  }

  @Override
  public ReducedSystem system() {
    double[] norms = Arrays.copyOf(matrix.norms(), size());
    double[] allowances = Arrays.copyOf(matrix.building(), size());
    Arrays.setAll(
        allowances, row -> allowances[row] + 1.01 * stride * Stepper.STORAGE_ERROR * norms[row]);
    allowances[size() - 1] += chain().states() * Vectors.ROUNDOFF * matrix.remainder();
    ErrorBound atStart = walk(0, false).bound();
    return new ReducedSystem(
        stepMatrix(), initial, residuals(), allowances, norms, atStart, stride, false, List.of());
  }

  @Override
  protected double roundingPerStep() {
    double perNorm =
        stride * Stepper.STORAGE_ERROR + Dense.combinationDepth(size()) * Vectors.ROUNDOFF;
    return Vectors.maxAbs(matrix.rounding()) + perNorm * Vectors.maxAbs(matrix.norms());
  }

  @Override
  protected Optional<double[]> stationaryCoordinates() {
    return Eigenvectors.byInverseIteration(matrix);
  }

  /** The inner product of |pi| with the residuals and the same with the rounding allowances. */
  ErrorBound criterion(Criterion.Route route) {
    Optional<double[]> direction =
        route == Criterion.Route.DECOMPOSITION
            ? Eigenvectors.byDecomposition(matrix)
            : stationaryCoordinates();
    return direction
        .flatMap(this::scaledToNormOne)
        .map(StationaryVector::coordinates)
        .map(
            pi ->
                ErrorBound.of(
                    Math.abs(pi[size() - 1]) * matrix.remainder(),
                    compute().kernels().absDot(pi, matrix.rounding(), 0, size())))
        .orElse(ErrorBound.of(Double.POSITIVE_INFINITY, 0));
  }
}
