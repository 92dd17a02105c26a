package org.chainfold.smallest;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * Snapshots as C Q, where the few rows of Q are orthonormal. Their singular values and vectors then
 * come from the small matrix C, with all the digits that a Gram matrix would halve.
 */
@Internal
public final class SnapshotBasis {
  private final Snapshots snapshots;
  private final Dense dense;
  private final double[][] basis;
  private final double[][] coefficients;
  // For each row, the most by which C Q differs from the true distribution in the 2-norm.
  private final double[] errors;
  private int rank;

  /** Leaves out what is below {@code negligible} in the 1-norm. */
  public SnapshotBasis(Snapshots snapshots, double negligible, Compute compute) {
    this.snapshots = snapshots;
    dense = new Dense(compute);
    int count = snapshots.rows().length;
    basis = new double[count][];
    coefficients = new double[count][count];
    errors = snapshots.bounds().clone();
    double[] scratch = new double[snapshots.states().length];
    for (int row = 0; row < count; row++) {
      double[] rest = snapshots.rows()[row].clone();
      double length = norm2(rest);
      // Gram-Schmidt twice is enough for any rest that is more than rounding.
      for (int pass = 0; pass < 2; pass++) {
        double[] parts = dense.dots(basis, rank, rest);
        dense.subtract(parts, basis, rank, rest, scratch);
        compute.kernels().add(1, parts, coefficients[row], 0, rank);
      }
      double left = norm2(rest);
      errors[row] +=
          4 * (rank + 8) * Vectors.ROUNDOFF * (length + Vectors.norm1(coefficients[row]));
      if (left > 64 * Vectors.ROUNDOFF * length
          && compute.kernels().norm1(rest, 0, rest.length) > negligible
          && rank < rest.length) {
        Vectors.divide(rest, left);
        coefficients[row][rank] = left;
        basis[rank++] = rest;
      } else {
        errors[row] += 1.01 * left;
      }
      compute.report("orthogonalising the snapshots", row, count);
    }
  }

  private static double norm2(double[] vector) {
    return Math.sqrt(Vectors.quickDot(vector, 0, vector, 0, vector.length));
  }

  /** The number of directions that the snapshots span. */
  public int rank() {
    return rank;
  }

  /** A row of Q. */
  double[] vector(int index) {
    return basis[index];
  }

  private RealMatrix weighted(IntToDoubleFunction weight) {
    return new Array2DRowRealMatrix(
        IntStream.range(0, coefficients.length)
            .mapToObj(
                row ->
                    Vectors.times(
                        weight.applyAsDouble(row), Arrays.copyOf(coefficients[row], rank)))
            .toArray(double[][]::new),
        false);
  }

  /**
   * The right singular vectors by falling value, each made when it is asked for. A snapshot weighs
   * as the steps do that it stands for, since each of them adds its residual to the bound.
   */
  IntFunction<double[]> directions() {
    RealMatrix right =
        new SingularValueDecomposition(weighted(row -> snapshots.spans()[row])).getV();
    return index -> {
      double[] direction = new double[snapshots.states().length];
      dense.combine(right.getColumn(index), basis, rank, direction);
      Vectors.flushTiny(direction);
      return direction;
    };
  }

  /**
   * For each size m from 0, an error that any m vectors leave in one of some true rows. By Eckart
   * and Young, the mean square of the rows' distances from their span is at least that of the
   * singular values after the m-th. The decomposition is not trusted: what it misses is measured.
   */
  public double[] leastErrors(IntPredicate counts) {
    double weight =
        1 / Math.sqrt((double) IntStream.range(0, errors.length).filter(counts).count());
    RealMatrix rows = weighted(row -> counts.test(row) ? weight : 0);
    SingularValueDecomposition parts = new SingularValueDecomposition(rows);
    double[] values = parts.getSingularValues();
    double missed =
        1.01
                * (rows.subtract(parts.getU().multiply(parts.getS()).multiply(parts.getVT()))
                        .getFrobeniusNorm()
                    + weight * norm2(errors))
            + 2 * (rank + 4) * Vectors.ROUNDOFF * Vectors.sum(values);
    // Factors that are nearly orthonormal shrink no singular value by more than this.
    double shrinking =
        skew(parts.getUT().multiply(parts.getU()))
            + skew(parts.getVT().multiply(parts.getV()))
            + skew(
                new Array2DRowRealMatrix(
                    dense.dots(basis, rank, Arrays.copyOf(basis, rank)), false))
            + 1e-6;
    return IntStream.range(0, rank)
        .mapToDouble(
            size ->
                Math.max(0, 1 - shrinking) * norm2(Arrays.copyOfRange(values, size, rank)) - missed)
        .takeWhile(error -> error > 0)
        .toArray();
  }

  private static double skew(RealMatrix gram) {
    return gram.subtract(MatrixUtils.createRealIdentityMatrix(gram.getRowDimension()))
        .getFrobeniusNorm();
  }
}
