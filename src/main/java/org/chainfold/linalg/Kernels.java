package org.chainfold.linalg;

/**
 * The inner loops, over the index range {@code [from, to)}. None uses fused multiply-add, which is
 * very slow where the processor lacks it and gains nothing in loops that wait for memory.
 */
@Internal
public interface Kernels {
  /** The doubles that one instruction handles. */
  int lanes();

  /** Returns the sum of a[i] b[i]. */
  double dot(double[] a, double[] b, int from, int to);

  /** Returns the sum of |a[i]| b[i]. */
  double absDot(double[] a, double[] b, int from, int to);

  /** Returns the sum of |a[i]|. */
  double norm1(double[] a, int from, int to);

  /** Adds {@code factor} x to y. */
  void add(double factor, double[] x, double[] y, int from, int to);

  /** Adds the dot product of x with rows[r] to out[r], for the four r from {@code first}. */
  void dot4(double[][] rows, int first, double[] x, int from, int to, double[] out);

  /** Sums factors[r] rows[r] over the four r from {@code first}, in pairs, and adds that to y. */
  void add4(double[] factors, double[][] rows, int first, double[] y, int from, int to);

  /** Adds {@code factor} x[xFrom + i] to y[yFrom + i], for so many i. */
  void addShifted(double factor, double[] x, int xFrom, double[] y, int yFrom, int length);

  /**
   * Sets tiles {@code [from, to)} of y, or adds to them. Tile t is the sum over its bands b, from
   * {@code start[t]} on in steps of 2, of the weights at {@code bands[b + 1]} times the entries of
   * x at {@code bands[b]}.
   */
  void tiles(TileProduct.Bands layout, double[] x, double[] y, boolean adds, int from, int to);
}
