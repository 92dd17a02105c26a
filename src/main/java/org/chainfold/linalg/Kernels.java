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

  /**
   * Sets slices {@code [from, to)} of y, each {@link #lanes} wide. Slice s is the sum over its
   * bands b, from {@code start[s]} on in steps of 2, of the weights at {@code bands[b + 1]} times
   * the entries of x at {@code bands[b]}.
   */
  void bands(int[] start, int[] bands, double[] weights, double[] x, double[] y, int from, int to);

  /**
   * Makes the next term of the recurrence on these slices, in the same pass as their {@link
   * #bands}. Returns its 1-norm lane by lane, and then that of the change. Summing them here would
   * take registers from the loop, and slow it by a fifth.
   */
  double[] recur(int[] start, int[] bands, double[] weights, Recurrence step, int from, int to);
}
