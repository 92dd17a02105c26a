package org.chainfold.arnoldi;

import java.util.Arrays;
import java.util.List;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Vectors;

/**
 * The matrix H at one size, with what each of its rows adds to the error.
 *
 * @param rounding the allowance for rounding in each row
 * @param building the part of it that is in the Arnoldi relation itself, however a step is taken
 * @param norms the norm of each basis vector
 * @param expansion the allowance for rounding in pi A, for each entry of pi
 * @param remainder the residual of the last row; all others have none but rounding
 */
record Hessenberg(
    int size,
    double[][] entries,
    double[] rounding,
    double[] building,
    double[] norms,
    double[] expansion,
    double remainder) {
  // Rows are padded with zeros to whole vectors, so that no kernel has a tail to do.
  private static final int PADDING = 8;

  static Hessenberg of(List<Arnoldi.Row> rows, double[] basisNorms) {
    int size = rows.size();
    int order = padded(size);
    double[][] entries = new double[order][order];
    double[] rounding = new double[order];
    double[] building = new double[order];
    double[] norms = new double[order];
    double[] expansion = new double[order];
    System.arraycopy(basisNorms, 0, norms, 0, size);
    for (int row = 0; row < size; row++) {
      System.arraycopy(rows.get(row).entries(), 0, entries[row], 0, Math.min(size, row + 2));
      building[row] = rows.get(row).building();
      rounding[row] = building[row] + rows.get(row).stepping();
      expansion[row] = Vectors.ROUNDOFF * norms[row] * Dense.combinationDepth(size - 1 - row);
    }
    double remainder = rows.get(size - 1).remainder();
    return new Hessenberg(size, entries, rounding, building, norms, expansion, remainder);
  }

  private static int padded(int length) {
    return (length + PADDING - 1) & -PADDING;
  }

  /** The length of the padded rows and vectors. */
  int order() {
    return entries.length;
  }

  /** Sets y to x H. Far rows go first: their small entries then take the most roundings. */
  void rowTimes(double[] x, double[] y, Kernels kernels) {
    Arrays.fill(y, 0);
    for (int row = (size - 1) & -4; row >= 0; row -= 4) {
      kernels.add4(x, entries, row, y, 0, Math.min(order(), padded(row + 5)));
    }
  }

  /** Returns H times a column vector. */
  double[] timesColumn(double[] x, Kernels kernels) {
    double[] y = new double[order()];
    for (int row = 0; row < size; row += 4) {
      kernels.dot4(entries, row, x, 0, Math.min(order(), padded(row + 5)), y);
    }
    return y;
  }
}
