package org.chainfold.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Symmetric Gauss-Seidel on a {@link BlockMatrix}, as (D - L) D^-1 (D - U) with Eisenstat's trick.
 * Two threads each take half of the pages, so the weights between the halves are in neither L nor
 * U. A known state keeps its value.
 */
@Internal
public final class BlockSweeps implements Preconditioner {
  private static final double[] NONE = {};

  private final BlockMatrix matrix;
  private final double[] totals;
  // One over the sum of a row; 0 for a state that is known.
  private final double[] factors;
  private final int[] cuts;
  private final Compute compute;
  private final double work;
  private final int longestPage;
  private double[] unknown = {};
  private double[] scratch = {};

  /**
   * For the step matrix whose rows are those of the matrix over their totals.
   *
   * @param exits the sum of each row; a state where that is 0 counts as known
   * @param totals for each row, or one for all
   */
  public BlockSweeps(
      BlockMatrix matrix, BitSet open, double[] exits, double[] totals, Compute compute) {
    this.matrix = matrix;
    this.totals = totals;
    this.compute = compute;
    factors = new double[exits.length];
    for (int row = 0; row < exits.length; row++) {
      factors[row] = open.get(row) && exits[row] > 0 ? 1 / exits[row] : 0;
    }
    work = matrix.work();
    int found = Arrays.binarySearch(matrix.pageStart(), matrix.rows() / 2);
    cuts = new int[] {0, found < 0 ? ~found : found, matrix.pages()};
    longestPage =
        IntStream.range(0, matrix.pages())
            .map(page -> matrix.pageStart()[page + 1] - matrix.pageStart()[page])
            .max()
            .orElse(0);
  }

  @Override
  public double step() {
    return 2 * work + 10.0 * factors.length;
  }

  /** Work on one page, with the sums of its rows. */
  private final class Page {
    private final double[] sums = new double[longestPage];
    private final Kernels kernels = compute.kernels();
    private final int from;
    private final int to;
    private int number;
    private int first;
    private int rows;

    Page(int half) {
      from = matrix.pageStart()[cuts[half]];
      to = matrix.pageStart()[cuts[half + 1]];
    }

    /** Starts the sums at the right side, in the matrix's units. */
    void begin(double[] rightSide, double fed) {
      if (rightSide.length == 0 && totals.length == 1) {
        Arrays.fill(sums, 0, rows, -fed * totals[0]);
        return;
      }
      for (int row = 0; row < rows; row++) {
        sums[row] =
            ((rightSide.length == 0 ? 0 : rightSide[first + row]) - fed)
                * totals[totals.length == 1 ? 0 : first + row];
      }
    }

    /**
     * Adds the blocks that lead into L, into U and across, each times its vector unless that is
     * empty.
     */
    void add(double[] earlier, double[] later, double[] across) {
      for (int at = matrix.blockStart()[number]; at < matrix.blockStart()[number + 1]; at++) {
        BlockMatrix.Block block = matrix.blocks()[at];
        int column = matrix.firstColumns()[at];
        double[] x =
            column < from || column + block.width() > to
                ? across
                : column < first ? earlier : later;
        if (x.length > 0) {
          block.addProduct(x, column, sums, 0, kernels);
        }
      }
    }

    /** Ends the sweep of a triangle of the page, once x holds all else. */
    void substitute(BlockMatrix.Block[] triangles, double[] x) {
      int[] entries = triangles[number].entries();
      double[] weights = triangles[number].weights();
      for (int entry = 0; entry < weights.length; entry++) {
        int row = first + entries[2 * entry];
        x[row] += weights[entry] * factors[row] * x[first + entries[2 * entry + 1]];
      }
    }

    /** Sets x to the base plus the sums over the diagonal; an empty base is 0. */
    void divide(double[] base, double[] x) {
      for (int row = 0; row < rows; row++) {
        x[first + row] =
            sums[row] * factors[first + row] + (base.length == 0 ? 0 : base[first + row]);
      }
    }

    void finish(double[] v, double[] image) {
      for (int row = first; row < first + rows; row++) {
        scratch[row] = v[row] - unknown[row] - sums[row - first] * factors[row];
      }
      Arrays.fill(sums, 0, rows, 0);
      add(scratch, NONE, NONE);
      divide(scratch, scratch);
      substitute(matrix.lower(), scratch);
      for (int row = first; row < first + rows; row++) {
        image[row] = unknown[row] + scratch[row];
      }
    }

    void relax(boolean isUpwards, double[] old, double[] x) {
      add(x, x, old);
      (isUpwards ? matrix.upper() : matrix.lower())[number].addProduct(x, first, sums, 0, kernels);
      for (int row = first; row < first + rows; row++) {
        x[row] = factors[row] == 0 ? x[row] : sums[row - first] * factors[row];
      }
      substitute(isUpwards ? matrix.lower() : matrix.upper(), x);
    }
  }

  private void sweep(boolean isUpwards, Consumer<Page> action) {
    compute.run(
        2,
        true,
        half -> {
          Page page = new Page(half);
          for (int i = cuts[half]; i < cuts[half + 1]; i++) {
            page.number = isUpwards ? i : cuts[half] + cuts[half + 1] - 1 - i;
            page.first = matrix.pageStart()[page.number];
            page.rows = matrix.pageStart()[page.number + 1] - page.first;
            action.accept(page);
          }
        });
  }

  @Override
  public double[] lower(double[] rightSide, double fed) {
    double[] x = new double[factors.length];
    sweep(
        true,
        page -> {
          page.begin(rightSide, fed);
          page.add(x, NONE, NONE);
          page.divide(NONE, x);
          page.substitute(matrix.lower(), x);
        });
    return x;
  }

  @Override
  public void upper(double[] v, double[] x) {
    sweep(
        false,
        page -> {
          page.begin(NONE, 0);
          page.add(NONE, x, NONE);
          page.divide(v, x);
          page.substitute(matrix.upper(), x);
        });
  }

  @Override
  public void apply(double[] v, ToDoubleFunction<double[]> feedback, double[] image) {
    if (unknown.length == 0) {
      unknown = new double[v.length];
      scratch = new double[v.length];
    }
    upper(v, unknown);
    double fed = feedback.applyAsDouble(unknown);
    sweep(
        true,
        page -> {
          page.begin(NONE, fed);
          page.add(NONE, NONE, unknown);
          page.finish(v, image);
        });
  }

  @Override
  public void relax(double[] rightSide, double fed, double[] x) {
    Meter.spend(2 * work);
    double[] old = x.clone();
    for (boolean isUpwards : new boolean[] {true, false}) {
      sweep(
          isUpwards,
          page -> {
            page.begin(rightSide, fed);
            page.relax(isUpwards, old, x);
          });
    }
  }
}
