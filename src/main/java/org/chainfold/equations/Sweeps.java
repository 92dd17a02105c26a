package org.chainfold.equations;

import org.chainfold.linalg.SparseMatrix;

/**
 * An incomplete factorisation (D - L) D^-1 (D - U) of a block, where L and U are its own weights
 * and only the diagonal D is new. It is exact for a birth-death chain and for one without cycles.
 * By Eisenstat's trick, a product with the preconditioned matrix takes just its two sweeps.
 */
final class Sweeps {
  private static final double LEAST_PIVOT = 1e-12;

  private final int[] start;
  private final int[] others;
  private final double[] weights;
  private final double[] exits;
  private final int[] upperStart;
  private final double[] reciprocals;
  private final double[] scratch;

  Sweeps(Block block, Side side) {
    start = block.couplings(side).startArray();
    others = block.couplings(side).columnArray();
    weights = block.couplings(side).valueArray();
    exits = block.exits();
    SparseMatrix mirrored = block.couplings(side == Side.ROW ? Side.COLUMN : Side.ROW);
    upperStart = new int[block.size()];
    reciprocals = new double[block.size()];
    scratch = new double[block.size()];
    for (int row = 0; row < upperStart.length; row++) {
      pivot(row, mirrored);
    }
  }

  private void pivot(int row, SparseMatrix mirrored) {
    int[] mirroredOthers = mirrored.columnArray();
    int back = mirrored.start(row);
    int backEnd = mirrored.start(row + 1);
    double returning = 0;
    int entry = start[row];
    for (; entry < start[row + 1] && others[entry] < row; entry++) {
      while (back < backEnd && mirroredOthers[back] < others[entry]) {
        back++;
      }
      if (back < backEnd && mirroredOthers[back] == others[entry]) {
        returning += weights[entry] * mirrored.value(back) * reciprocals[others[entry]];
      }
    }
    upperStart[row] = entry;
    reciprocals[row] = 1 / Math.max(exits[row] - returning, exits[row] * LEAST_PIVOT);
  }

  /** Returns (D - L)^-1 b, the right side of the preconditioned equations. */
  double[] lower(double[] rightSide) {
    double[] x = new double[rightSide.length];
    for (int row = 0; row < x.length; row++) {
      x[row] = (rightSide[row] + below(row, x)) * reciprocals[row];
    }
    return x;
  }

  /** Sets x to (D - U)^-1 D v, the unknown that a preconditioned one stands for. */
  void upper(double[] v, double[] x) {
    for (int row = x.length - 1; row >= 0; row--) {
      x[row] = v[row] + above(row, x) * reciprocals[row];
    }
  }

  /** Sets image to (D - L)^-1 A (D - U)^-1 D v. */
  void apply(double[] v, double[] image) {
    upper(v, image);
    for (int row = 0; row < v.length; row++) {
      scratch[row] =
          (v[row] - 2 * image[row] + exits[row] * image[row] * reciprocals[row])
              + below(row, scratch) * reciprocals[row];
      image[row] += scratch[row];
    }
  }

  /** One Gauss-Seidel sweep each way. It is slow, but cannot diverge. */
  void relax(double[] rightSide, double[] x) {
    for (int i = 0; i < 2 * x.length; i++) {
      int row = i < x.length ? i : 2 * x.length - 1 - i;
      x[row] = (rightSide[row] + below(row, x) + above(row, x)) / exits[row];
    }
  }

  // Rows are short. A loop that ends on != is not unrolled, which would only slow it.
  private double below(int row, double[] x) {
    double sum = 0;
    for (int entry = start[row], end = upperStart[row]; entry != end; entry++) {
      sum += weights[entry] * x[others[entry]];
    }
    return sum;
  }

  // The nearest state was finished last, so it is added last.
  private double above(int row, double[] x) {
    double sum = 0;
    for (int entry = start[row + 1], end = upperStart[row]; entry != end; ) {
      sum += weights[--entry] * x[others[entry]];
    }
    return sum;
  }
}
