package org.chainfold.arnoldi;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.chainfold.linalg.Vectors;

/** The left eigenvector of H whose eigenvalue is nearest 1, if that is real, by two routes. */
final class Eigenvectors {
  private static final int MAX_ITERATIONS = 400;
  private static final double CONVERGED = 1e-12;

  private Eigenvectors() {}

  /** Through the Schur form, in O(j^3). */
  static Optional<double[]> byDecomposition(Hessenberg matrix) {
    int size = matrix.size();
    RealMatrix transposed =
        new Array2DRowRealMatrix(matrix.entries(), false)
            .getSubMatrix(0, size - 1, 0, size - 1)
            .transpose();
    try {
      EigenDecomposition decomposition = new EigenDecomposition(transposed);
      double[] re = decomposition.getRealEigenvalues();
      double[] im = decomposition.getImagEigenvalues();
      Comparator<Integer> fromOne = Comparator.comparingDouble(i -> Math.hypot(re[i] - 1, im[i]));
      int nearest = IntStream.range(0, size).boxed().min(fromOne).orElseThrow();
      return im[nearest] == 0
          ? Optional.of(decomposition.getEigenvector(nearest).toArray())
          : Optional.empty();
    } catch (MaxCountExceededException | MathArithmeticException notFound) {
      return Optional.empty();
    }
  }

  /** By inverse iteration from pi_0; the Hessenberg form makes each solve O(j^2). */
  static Optional<double[]> byInverseIteration(Hessenberg matrix) {
    ShiftedFactors factors = new ShiftedFactors(matrix);
    double[] current = new double[matrix.size()];
    current[0] = 1;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] next = factors.solve(current);
      Vectors.divide(next, Vectors.maxAbs(next));
      Vectors.divide(next, Math.copySign(Vectors.norm1(next), Vectors.dot(next, current)));
      if (Vectors.distance(next, current) <= CONVERGED) {
        return Optional.of(next);
      }
      current = next;
    }
    return Optional.empty();
  }

  /** The LU factors of the transpose of H - I, with neighbouring rows exchanged as needed. */
  private static final class ShiftedFactors {
    private final double[][] upper;
    private final double[] multiplier;
    private final boolean[] exchanged;

    ShiftedFactors(Hessenberg matrix) {
      int size = matrix.size();
      upper = new double[size][size];
      multiplier = new double[size];
      exchanged = new boolean[size];
      for (int row = 0; row < size; row++) {
        for (int column = Math.max(0, row - 1); column < size; column++) {
          upper[row][column] = matrix.entries()[column][row] - (row == column ? 1 : 0);
        }
      }
      for (int row = 0; row < size; row++) {
        eliminateBelow(row);
      }
    }

    private void eliminateBelow(int row) {
      boolean last = row + 1 == upper.length;
      exchanged[row] = !last && Math.abs(upper[row + 1][row]) > Math.abs(upper[row][row]);
      if (exchanged[row]) {
        double[] above = upper[row];
        upper[row] = upper[row + 1];
        upper[row + 1] = above;
      }
      if (upper[row][row] == 0) {
        // The eigenvalue is exactly 1; any tiny pivot gives its eigenvector.
        upper[row][row] = Vectors.ROUNDOFF * Vectors.ROUNDOFF;
      }
      if (!last) {
        multiplier[row] = upper[row + 1][row] / upper[row][row];
        for (int column = row + 1; column < upper.length; column++) {
          upper[row + 1][column] -= multiplier[row] * upper[row][column];
        }
      }
    }

    double[] solve(double[] rightSide) {
      double[] x = rightSide.clone();
      for (int row = 0; row + 1 < x.length; row++) {
        double pivot = exchanged[row] ? x[row + 1] : x[row];
        x[row + 1] = (exchanged[row] ? x[row] : x[row + 1]) - multiplier[row] * pivot;
        x[row] = pivot;
      }
      for (int row = x.length - 1; row >= 0; row--) {
        double sum = x[row];
        for (int column = row + 1; column < x.length; column++) {
          sum -= upper[row][column] * x[column];
        }
        x[row] = sum / upper[row][row];
      }
      return x;
    }
  }
}
