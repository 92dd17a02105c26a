package org.chainfold.linalg;

import java.util.Arrays;

/**
 * Sliced ELLPACK, for any matrix and plain Java: four columns of like length are interleaved, so
 * that four independent sums share one loop and its end is well predicted.
 */
final class SlicedProduct extends SparseProduct {
  // Columns are ordered by length only within windows, which keeps reads of x local.
  private static final int WINDOW = 512;
  private static final int WIDTH = 4;

  private final int[] target;
  private final int[] start;
  private final int[] source;
  private final double[] weight;
  private final Schedule schedule;
  private final double sumRoundings;
  private final double maxRoundings;

  SlicedProduct(SparseMatrix incoming) {
    int slices = (incoming.rows() + WIDTH - 1) / WIDTH;
    target = byFallingLength(incoming, slices * WIDTH);
    start = new int[slices + 1];
    for (int slice = 0; slice < slices; slice++) {
      start[slice + 1] =
          Math.addExact(start[slice], WIDTH * length(incoming, target[slice * WIDTH]));
    }
    source = new int[start[slices]];
    weight = new double[start[slices]];
    Depths depth = new Depths(incoming.rows());
    int[] entries = new int[0];
    for (int place = 0; place < target.length; place++) {
      entries = lightestFirst(incoming, target[place], entries);
      lay(incoming, place, entries, depth);
    }
    sumRoundings = depth.largest(Norm.SUM);
    maxRoundings = depth.largest(Norm.MAX);
    schedule = Schedule.of(start, nominalNanos(), incoming, WIDTH);
  }

  private void lay(SparseMatrix incoming, int place, int[] entries, Depths depth) {
    int[] sources = incoming.columnArray();
    double[] weights = incoming.valueArray();
    int count = length(incoming, target[place]);
    int counted = place < incoming.rows() ? 1 : 0;
    for (int i = 0, slot = start[place / WIDTH] + place % WIDTH; i < count; i++, slot += WIDTH) {
      source[slot] = sources[entries[i]];
      weight[slot] = weights[entries[i]];
      depth.add(
          source[slot], target[place], weight[slot], counted * (i == 0 ? count : 1 + count - i));
    }
  }

  private static int length(SparseMatrix matrix, int row) {
    return matrix.start(row + 1) - matrix.start(row);
  }

  private static int[] byFallingLength(SparseMatrix incoming, int padded) {
    int size = incoming.rows();
    int[] order = new int[padded];
    for (int from = 0; from < size; from += WINDOW) {
      sortWindow(incoming.startArray(), from, Math.min(size, from + WINDOW), order);
    }
    // Spare lanes of the last slice compute its last column again.
    Arrays.fill(order, size, padded, order[size - 1]);
    return order;
  }

  // By counting, which takes no longer than a pass over the entries of the window.
  private static void sortWindow(int[] starts, int from, int to, int[] order) {
    int longest = 0;
    for (int row = from; row < to; row++) {
      longest = Math.max(longest, starts[row + 1] - starts[row]);
    }
    int[] next = new int[longest + 2];
    for (int row = from; row < to; row++) {
      next[1 + longest - (starts[row + 1] - starts[row])]++;
    }
    Vectors.accumulate(next);
    for (int row = from; row < to; row++) {
      order[from + next[longest - (starts[row + 1] - starts[row])]++] = row;
    }
  }

  @Override
  void applySlices(double[] x, double[] y, int from, int to) {
    double[] weights = weight;
    int[] sources = source;
    int slot = start[from];
    for (int slice = from; slice < to; slice++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int end = start[slice + 1]; slot != end; slot += WIDTH) {
        a += weights[slot] * x[sources[slot]];
        b += weights[slot + 1] * x[sources[slot + 1]];
        c += weights[slot + 2] * x[sources[slot + 2]];
        d += weights[slot + 3] * x[sources[slot + 3]];
      }
      y[target[WIDTH * slice]] = a;
      y[target[WIDTH * slice + 1]] = b;
      y[target[WIDTH * slice + 2]] = c;
      y[target[WIDTH * slice + 3]] = d;
    }
  }

  @Override
  Schedule schedule() {
    return schedule;
  }

  @Override
  public double roundings(Norm norm) {
    return norm == Norm.SUM ? sumRoundings : maxRoundings;
  }

  @Override
  public double nominalNanos() {
    return 20 + Prices.PRODUCT_ENTRY * source.length;
  }

  @Override
  public long bytes() {
    return 12L * source.length + 21L * target.length;
  }
}
