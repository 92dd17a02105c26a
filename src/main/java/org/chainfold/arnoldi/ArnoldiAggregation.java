package org.chainfold.arnoldi;

import java.util.Arrays;
import java.util.Optional;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.StationaryVector;
import org.chainfold.aggregation.Walk;
import org.chainfold.chain.MarkovChain;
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

    private final double alwaysStepBelow;

    Pace(double alwaysStepBelow) {
      this.alwaysStepBelow = alwaysStepBelow;
    }
  }

  private final int stride;
  private final Hessenberg matrix;
  private final double[][] basis;
  private final double startLength;
  private final Pace pace;

  ArnoldiAggregation(
      MarkovChain chain,
      Compute compute,
      int stride,
      Hessenberg matrix,
      double[][] basis,
      double startLength,
      Pace pace) {
    super(chain, compute);
    this.stride = stride;
    this.matrix = matrix;
    this.basis = Arrays.copyOf(basis, matrix.size());
    this.startLength = startLength;
    this.pace = pace;
  }

  @Override
  public int size() {
    return matrix.size();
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
  public double[] initial() {
    double[] initial = new double[size()];
    initial[0] = startLength;
    return initial;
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
    Leaps leaps = Leaps.ifCheaper(matrix, length, pace.alwaysStepBelow, compute());
    return new ArnoldiWalk(
        matrix, startLength, stride, chain().states(), leaps, anyScale, compute());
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
