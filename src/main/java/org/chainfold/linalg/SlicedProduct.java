package org.chainfold.linalg;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Sliced ELLPACK, for any matrix and plain Java: four columns of like length are interleaved, so
 * that four independent sums share one loop and its end is well predicted.
 */
final class SlicedProduct extends SparseProduct {
  static final double NANOS_PER_ENTRY = 0.46;
  // Columns are ordered by length only within windows, which keeps reads of x local.
  private static final int WINDOW = 512;
  private static final int WIDTH = 4;

  private final int[] target;
  private final int[] start;
  private final int[] source;
  private final double[] weight;
  private final Schedule schedule;
  private final double roundings;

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
    double[] depth = new double[incoming.rows()];
    for (int place = 0; place < target.length; place++) {
      int[] entries = lightestFirst(incoming, target[place]);
      for (int i = 0; i < entries.length; i++) {
        int slot = start[place / WIDTH] + i * WIDTH + place % WIDTH;
        source[slot] = incoming.column(entries[i]);
        weight[slot] = incoming.value(entries[i]);
        if (place < incoming.rows()) {
          depth[source[slot]] += Math.abs(weight[slot]) * (1 + entries.length - Math.max(i, 1));
        }
      }
    }
    roundings = Vectors.maxAbs(depth);
    schedule = Schedule.of(start, nominalNanos(), incoming, WIDTH);
  }

  private static int length(SparseMatrix matrix, int row) {
    return matrix.start(row + 1) - matrix.start(row);
  }

  private static int[] byFallingLength(SparseMatrix incoming, int padded) {
    int size = incoming.rows();
    int[] order = new int[padded];
    Arrays.setAll(order, i -> i);
    for (int from = 0; from < size; from += WINDOW) {
      IntArrays.mergeSort(
          order,
          from,
          Math.min(size, from + WINDOW),
          (a, b) -> length(incoming, b) - length(incoming, a));
    }
    // Spare lanes of the last slice compute its last column again.
    Arrays.fill(order, size, padded, order[size - 1]);
    return order;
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
  public double roundings() {
    return roundings;
  }

  @Override
  public double nominalNanos() {
    return 20 + NANOS_PER_ENTRY * source.length;
  }

  @Override
  public long bytes() {
    return 12L * source.length + 21L * target.length;
  }
}
