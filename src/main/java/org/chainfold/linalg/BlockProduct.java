package org.chainfold.linalg;

import java.util.Arrays;

/**
 * The product with a step matrix whose rows are those of a {@link BlockMatrix} over their totals,
 * and what is left of them on the diagonal.
 */
@Internal
public final class BlockProduct extends SparseProduct {
  private final BlockMatrix matrix;
  private final double[] totals;
  private final double[] staying;
  private final boolean isBackward;
  private final Kernels kernels;
  private final double nanos;
  private final double roundings;
  private final Schedule schedule;

  /**
   * Forwards it takes the transposed matrix.
   *
   * @param totals for each row, or one for all
   * @param longestRow the most weights out of a state
   */
  public BlockProduct(
      BlockMatrix matrix,
      double[] totals,
      double[] staying,
      int longestRow,
      boolean isBackward,
      Kernels kernels) {
    this.matrix = matrix;
    this.totals = totals;
    this.staying = staying;
    this.isBackward = isBackward;
    this.kernels = kernels;
    nanos = matrix.work();
    roundings = matrix.mostEntries() + 2.0 * longestRow + 6;
    schedule = Schedule.even(matrix.pages(), nanos);
  }

  @Override
  public void apply(double[] x, double[] y, Compute compute) {
    if (isBackward || totals.length == 1) {
      super.apply(x, y, compute);
      return;
    }
    double[] shares = new double[x.length];
    Arrays.setAll(shares, state -> x[state] / totals[state]);
    super.apply(shares, y, compute);
  }

  @Override
  void applySlices(double[] x, double[] y, int from, int to) {
    for (int page = from; page < to; page++) {
      matrix.product(x, y, page, kernels);
      finish(x, y, matrix.pageStart()[page], matrix.pageStart()[page + 1]);
    }
  }

  private void finish(double[] x, double[] y, int from, int to) {
    double share = 1 / totals[0];
    for (int row = from; row < to && totals.length == 1; row++) {
      y[row] = share * y[row] + staying[row] * x[row];
    }
    for (int row = from; row < to && totals.length > 1; row++) {
      y[row] =
          isBackward
              ? y[row] / totals[row] + staying[row] * x[row]
              : y[row] + staying[row] * totals[row] * x[row];
    }
  }

  @Override
  public double roundings(Norm norm) {
    return roundings;
  }

  @Override
  public double nominalNanos() {
    return nanos;
  }

  @Override
  public long bytes() {
    return 24L * matrix.rows() + 8L * matrix.blocks().length;
  }

  @Override
  Schedule schedule() {
    return schedule;
  }
}
