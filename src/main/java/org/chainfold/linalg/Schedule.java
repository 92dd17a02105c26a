package org.chainfold.linalg;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How a product's slices are cut into parts, and in which order threads share them.
 *
 * <p>A thread takes a run of that order, and what it reads from another thread's parts must travel
 * between their caches. So parts that feed each other are put close together, by sorting them along
 * the Fiedler vector of the traffic between parts.
 */
record Schedule(int[] edges, int[] order) {
  // Below about 4 microseconds, handing half to another core costs more than it saves.
  private static final double SHARED_FROM_NANOS = 4_000;
  private static final double NANOS_PER_PART = 1_200;
  private static final int MAX_PARTS = 256;
  // With more parts than this the vectors have outgrown the caches, so their order does not matter.
  private static final int MAX_REORDERED = 128;
  private static final int SAMPLED_PER_PART = 64;
  private static final int ITERATIONS = 300;

  /**
   * Cuts slices into parts of equal work.
   *
   * @param work the running count of work before each slice
   * @param width the columns in a slice
   */
  static Schedule of(int[] work, double nanos, SparseMatrix incoming, int width) {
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
    int[] natural = IntStream.range(0, parts).toArray();
    boolean worthOrdering =
        parts > 4 && parts <= MAX_REORDERED && incoming.entries() < 64L * incoming.rows();
    if (!worthOrdering) {
      return new Schedule(edges, natural);
    }
    double[][] traffic = traffic(edges, incoming, width);
    int[] sorted = alongFiedlerVector(traffic);
    boolean gains = acrossTheMiddle(traffic, sorted) < 0.8 * acrossTheMiddle(traffic, natural);
    return new Schedule(edges, gains ? sorted : natural);
  }

  private static double[][] traffic(int[] edges, SparseMatrix incoming, int width) {
    int parts = edges.length - 1;
    double[][] traffic = new double[parts][parts];
    for (int part = 0; part < parts; part++) {
      int end = Math.min(incoming.rows(), edges[part + 1] * width);
      int step = 1 | (end - edges[part] * width) / SAMPLED_PER_PART;
      for (int column = edges[part] * width; column < end; column += step) {
        for (int entry = incoming.start(column); entry < incoming.start(column + 1); entry++) {
          int found = Arrays.binarySearch(edges, incoming.column(entry) / width);
          int source = Math.min(parts - 1, found >= 0 ? found : -found - 2);
          traffic[part][source] += source == part ? 0 : step;
          traffic[source][part] += source == part ? 0 : step;
        }
      }
    }
    return traffic;
  }

  // Diffusion along the traffic leaves its slowest mode, once the constant one is taken out.
  private static int[] alongFiedlerVector(double[][] traffic) {
    int parts = traffic.length;
    double rate =
        0.5 / Math.max(1, Arrays.stream(traffic).mapToDouble(Vectors::sum).max().orElse(0));
    double[] level = new SplittableRandom(1).doubles(parts).toArray();
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double mean = Vectors.sum(level) / parts;
      double[] next = new double[parts];
      for (int a = 0; a < parts; a++) {
        next[a] = level[a] - mean;
        for (int b = 0; b < parts; b++) {
          next[a] += rate * traffic[a][b] * (level[b] - level[a]);
        }
      }
      level = next;
    }
    int[] order = IntStream.range(0, parts).toArray();
    DoubleArrays.quickSortIndirect(order, level);
    return order;
  }

  private static double acrossTheMiddle(double[][] traffic, int[] order) {
    double sum = 0;
    for (int a = 0; a < order.length / 2; a++) {
      for (int b = order.length / 2; b < order.length; b++) {
        sum += traffic[order[a]][order[b]];
      }
    }
    return sum;
  }

  /** For so many slices of about equal work, in their order. */
  static Schedule even(int slices, double nanos) {
    int parts =
        nanos < 4 * SHARED_FROM_NANOS
            ? 1
            : (int) Math.min(Math.min(slices, 4 * MAX_PARTS), nanos / SHARED_FROM_NANOS);
    return new Schedule(
        IntStream.rangeClosed(0, parts).map(part -> (int) ((long) slices * part / parts)).toArray(),
        IntStream.range(0, parts).toArray());
  }
}
