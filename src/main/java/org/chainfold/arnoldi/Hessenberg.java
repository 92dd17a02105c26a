package org.chainfold.arnoldi;

import java.util.Arrays;
import java.util.List;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Vectors;

/** The matrix H at one size, with what each of its rows adds to the error. */
final class Hessenberg {
  // Rows are padded with zeros to whole vectors, so that no kernel has a tail to do.
  private static final int PADDING = 8;

  private final int size;
  private final double[][] entries;
  private final double[] rounding;
  private final double[] building;
  private final double[] norms;
  private final double[] expansion;
  private final double remainder;

  Hessenberg(List<Arnoldi.Row> rows, double[] basisNorms) {
    size = rows.size();
    int order = padded(size);
    entries = new double[order][order];
    rounding = new double[order];
    norms = new double[order];
    expansion = new double[order];
    building = new double[order];
    System.arraycopy(basisNorms, 0, norms, 0, size);
    for (int row = 0; row < size; row++) {
      System.arraycopy(rows.get(row).entries(), 0, entries[row], 0, Math.min(size, row + 2));
      rounding[row] = rows.get(row).building() + rows.get(row).stepping();
      expansion[row] = Vectors.ROUNDOFF * norms[row] * Dense.combinationDepth(size - 1 - row);
      building[row] = rows.get(row).building();
    }
    remainder = rows.get(size - 1).remainder();
  }

  static int padded(int length) {
    return (length + PADDING - 1) & -PADDING;
  }

  int size() {
    return size;
  }

  /** The length of the padded rows and vectors. */
  int order() {
    return entries.length;
  }

  double[][] entries() {
    return entries;
  }

  /** The allowance for rounding in each row. */
  double[] rounding() {
    return rounding;
  }

  /** The part of it that is in the relation itself, however a step is taken. */
  double[] building() {
    return building;
  }

  /** The 1-norm of each basis vector. */
  double[] norms() {
    return norms;
  }

  /** The allowance for rounding in pi A, for each entry of pi. */
  double[] expansion() {
    return expansion;
  }

  /** The residual of the last row; all others have none but rounding. */
  double remainder() {
    return remainder;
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
