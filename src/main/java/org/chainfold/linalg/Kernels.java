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
}
