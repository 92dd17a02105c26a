package org.chainfold.linalg;

import it.unimi.dsi.fastutil.ints.IntArrays;
/** A square matrix M laid out for the product y = x M, the operation that most time goes to. */
@Internal
public abstract class SparseProduct {
  // Below about 4 microseconds, handing half to another core costs more than it saves.
  private static final double SHARED_FROM_NANOS = 4_000;
  private static final double NANOS_PER_PART = 6_000;
  private static final int MAX_PARTS = 256;

  SparseProduct() {}

  /** Chooses the faster layout for this matrix and these kernels. */
  public static SparseProduct of(SparseMatrix matrix, Kernels kernels) {
    SparseMatrix incoming = matrix.transpose();
    SparseProduct banded = kernels.lanes() > 1 ? BandedProduct.ifFaster(incoming, kernels) : null;
    return banded != null ? banded : new SlicedProduct(incoming);
  }

  /** Sets y to x M; they are different arrays. */
  public final void apply(double[] x, double[] y, Compute compute) {
    int[] edges = partEdges();
    if (edges.length == 2) {
      applySlices(x, y, 0, edges[1]);
    } else {
      compute.run(edges.length - 1, true, part -> applySlices(x, y, edges[part], edges[part + 1]));
    }
  }

  /**
   * A constant c such that the computed product is within c u |x|_1 of the true one in the 1-norm.
   * It is the largest sum, over a row of M, of each weight times the roundings that it passes.
   */
  public abstract double roundings();

  /** A fixed estimate of the time on one thread, for cost models that must be repeatable. */
  public abstract double nominalNanos();

  /** The bytes that one product reads and writes. */
  public abstract long bytes();

  abstract int[] partEdges();

  abstract void applySlices(double[] x, double[] y, int from, int to);

  /** Cuts slices, with the given running count of their work, into parts of equal work. */
  static int[] balancedEdges(int[] work, double nanos) {
    int slices = work.length - 1;
    int pairs = (int) Math.min(MAX_PARTS / 2.0, Math.ceil(nanos / NANOS_PER_PART / 2));
    int parts = nanos < SHARED_FROM_NANOS ? 1 : 2 * pairs;
    int[] edges = new int[parts + 1];
    int slice = 0;
    for (int part = 1; part < parts; part++) {
      while (work[slice] < (long) work[slices] * part / parts) {
        slice++;
      }
      edges[part] = slice;
    }
    edges[parts] = slices;
    return edges;
  }

  /** The entries of a row by rising weight: added in this order, the heavy ones round least. */
  static int[] lightestFirst(SparseMatrix matrix, int row) {
    int[] entries = new int[matrix.start(row + 1) - matrix.start(row)];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = matrix.start(row) + i;
    }
    IntArrays.quickSort(entries, (a, b) -> Double.compare(matrix.value(a), matrix.value(b)));
    return entries;
  }
}
