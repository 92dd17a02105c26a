package org.chainfold.linalg;

import it.unimi.dsi.fastutil.ints.IntArrays;

/** A square matrix M laid out for the product y = x M, the operation that most time goes to. */
@Internal
public abstract class SparseProduct {
  // Below this length, a pass over vectors is over before another thread has joined it.
  private static final int WORTH_SHARING = 8_000;

  SparseProduct() {}

  /** Chooses the faster layout for this matrix and these kernels. */
  public static SparseProduct of(SparseMatrix matrix, Kernels kernels) {
    return ofTransposed(matrix.transpose(), kernels);
  }

  /** The same, given the transpose. */
  public static SparseProduct ofTransposed(SparseMatrix incoming, Kernels kernels) {
    Meter.spend(3 * Prices.COPIED_ENTRY * incoming.entries());
    SparseProduct banded =
        kernels instanceof BandKernels simd ? BandedProduct.ifFaster(incoming, simd) : null;
    return banded != null ? banded : new SlicedProduct(incoming);
  }

  /** Sets y to x M; they are different arrays. */
  public void apply(double[] x, double[] y, Compute compute) {
    Meter.spend(nominalNanos());
    int[] edges = schedule().edges();
    int[] order = schedule().order();
    if (order.length == 1 || compute.threads() == 1) {
      applySlices(x, y, 0, edges[order.length]);
    } else {
      compute.run(order.length, true, i -> applySlices(x, y, edges[order[i]], edges[order[i] + 1]));
    }
  }

  /** The number of parts that work is cut into. It does not depend on the threads. */
  final int parts() {
    return schedule().order().length;
  }

  void recur(Recurrence step, Compute compute) {
    apply(step.term, step.image, compute);
    long length = step.term.length;
    int parts = parts();
    compute.run(
        parts,
        length >= WORTH_SHARING,
        part -> {
          int from = (int) (length * part / parts);
          int to = (int) (length * (part + 1) / parts);
          step.begin(part);
          step.measured(part, step.fromImage(from, to));
          step.finish(part, from, to);
        });
  }

  /**
   * A constant c such that the computed product is within c u |x| of the true one. It is the
   * largest sum of each weight times the roundings that it passes: over a row of M for the 1-norm,
   * and over a column for the max norm.
   */
  public abstract double roundings(Norm norm);

  /** A fixed estimate of the time on one thread, for cost models that must be repeatable. */
  public abstract double nominalNanos();

  /** The bytes that one product reads and writes. */
  public abstract long bytes();

  abstract Schedule schedule();

  abstract void applySlices(double[] x, double[] y, int from, int to);

  /** Sorts the first numbers by rising weight: terms that are added in this order round least. */
  static void lightestFirst(int[] numbers, int count, double[] weights) {
    if (count > 32) {
      IntArrays.mergeSort(numbers, 0, count, (a, b) -> Double.compare(weights[a], weights[b]));
      return;
    }
    for (int i = 1; i < count; i++) {
      int number = numbers[i];
      int place = i;
      for (; place > 0 && weights[numbers[place - 1]] > weights[number]; place--) {
        numbers[place] = numbers[place - 1];
      }
      numbers[place] = number;
    }
  }

  /** The entries of a row in that order, in the given array or in a longer one. */
  static int[] lightestFirst(SparseMatrix matrix, int row, int[] room) {
    int first = matrix.start(row);
    int count = matrix.start(row + 1) - first;
    int[] entries = room.length < count ? new int[2 * count] : room;
    for (int i = 0; i < count; i++) {
      entries[i] = first + i;
    }
    lightestFirst(entries, count, matrix.valueArray());
    return entries;
  }
}
