package org.chainfold.linalg;

/** Kernels with several lanes, which can also run a {@link BandedProduct}. */
interface BandKernels extends Kernels {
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

  /** The same for whole vectors of entries whose image is known. */
  double[] recur(Recurrence step, int from, int to);
}
