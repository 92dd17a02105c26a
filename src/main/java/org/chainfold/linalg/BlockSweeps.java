package org.chainfold.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A Gauss-Seidel sweep up and one down over a {@link BlockMatrix}. Two threads each take half of
 * the pages, and see the other half as it was.
 */
@Internal
public final class BlockSweeps implements Relaxation {
  private final BlockMatrix matrix;
  private final double[] totals;
  // One over the sum of a row; 0 for a state that is known.
  private final double[] factors;
  private final Compute compute;
  private final double work;
  private final int longestPage;

  /**
   * For the step matrix whose rows are those of the matrix over their totals.
   *
   * @param exits the sum of each row; a state where that is 0 counts as known
   * @param totals for each row, or one for all
   */
  public BlockSweeps(
      BlockMatrix matrix, BitSet unknown, double[] exits, double[] totals, Compute compute) {
    this.matrix = matrix;
    this.totals = totals;
    this.compute = compute;
    factors = new double[exits.length];
    for (int row = 0; row < exits.length; row++) {
      factors[row] = unknown.get(row) && exits[row] > 0 ? 1 / exits[row] : 0;
    }
    work = 2 * matrix.work();
    longestPage =
        IntStream.range(0, matrix.pages())
            .map(page -> matrix.pageStart()[page + 1] - matrix.pageStart()[page])
            .max()
            .orElse(0);
  }

  @Override
  public double work() {
    return work;
  }

  @Override
  public void relax(double[] rightSide, double shift, double[] x, double[] next) {
    Meter.spend(work);
    int found = Arrays.binarySearch(matrix.pageStart(), matrix.rows() / 2);
    int[] cuts = {0, found < 0 ? ~found : found, matrix.pages()};
    compute.run(
        2,
        true,
        half -> {
          Half sweeps = new Half(matrix.pageStart()[cuts[half]], rightSide, shift, x, next);
          for (int page = cuts[half]; page < cuts[half + 1]; page++) {
            sweeps.sweep(page, true);
          }
          for (int page = cuts[half + 1] - 1; page >= cuts[half]; page--) {
            sweeps.sweep(page, false);
          }
        });
  }

  private final class Half {
    private final int from;
    private final double[] rightSide;
    private final double shift;
    private final double[] old;
    private final double[] x;
    private final double[] sums = new double[longestPage];
    private final Kernels kernels = compute.kernels();
    // The rows from the half's first up to this one have new values.
    private int fresh;

    Half(int from, double[] rightSide, double shift, double[] old, double[] x) {
      this.from = from;
      this.rightSide = rightSide;
      this.shift = shift;
      this.old = old;
      this.x = x;
      fresh = from;
    }

    void sweep(int page, boolean isUpwards) {
      int first = matrix.pageStart()[page];
      int rows = matrix.pageStart()[page + 1] - first;
      begin(first, rows);
      for (int at = matrix.blockStart()[page]; at < matrix.blockStart()[page + 1]; at++) {
        BlockMatrix.Block block = matrix.blocks()[at];
        int column = matrix.firstColumns()[at];
        block.addProduct(
            column >= from && column + block.width() <= fresh ? x : old, column, sums, 0, kernels);
      }
      (isUpwards ? matrix.upper() : matrix.lower())
          [page].addProduct(isUpwards ? old : x, first, sums, 0, kernels);
      divide(first, rows);
      substitute((isUpwards ? matrix.lower() : matrix.upper())[page], first);
      fresh = Math.max(fresh, first + rows);
    }

    private void begin(int first, int rows) {
      if (rightSide.length == 0 && totals.length == 1) {
        Arrays.fill(sums, 0, rows, shift * totals[0]);
        return;
      }
      for (int row = 0; row < rows; row++) {
        sums[row] =
            (shift + (rightSide.length == 0 ? 0 : rightSide[first + row]))
                * totals[totals.length == 1 ? 0 : first + row];
      }
    }

    private void divide(int first, int rows) {
      for (int row = 0; row < rows; row++) {
        double factor = factors[first + row];
        x[first + row] = factor == 0 ? old[first + row] : sums[row] * factor;
      }
    }

    private void substitute(BlockMatrix.Block triangle, int first) {
      int[] entries = triangle.entries();
      double[] weights = triangle.weights();
      for (int entry = 0; entry < weights.length; entry++) {
        int row = first + entries[2 * entry];
        x[row] += weights[entry] * factors[row] * x[first + entries[2 * entry + 1]];
      }
    }
  }
}
