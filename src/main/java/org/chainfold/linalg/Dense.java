package org.chainfold.linalg;

import java.util.Arrays;

/**
 * Products with a stack of dense rows. Long rows are cut into parts that depend on their length
 * alone, and sums over parts are taken in order, so any number of threads gives the same bits.
 */
@Internal
public final class Dense {
  // A part of 32 KB stays in the first-level cache while the rows stream past it.
  static final int PART = 4096;
  private static final long WORTH_SHARING = 60_000;
  private static final int ROW_BLOCK = 16;

  private final Compute compute;
  private final Kernels kernels;

  /** Works on the given kernels and threads. */
  public Dense(Compute compute) {
    this.compute = compute;
    this.kernels = compute.kernels();
  }

  /**
   * The most roundings that a term passes in {@link #combine} when {@code later} rows follow it:
   * one product, two sums within its group of four, and one for each group or odd row from there.
   */
  public static double combinationDepth(int later) {
    return Math.min(later + 4, 7 + later / 4.0);
  }

  /** The most roundings that a term passes in a dot product of this length that is cut in parts. */
  public static double dotDepth(int length) {
    return Math.min(length, PART + 300 + 2.0 * length / PART);
  }

  private static int parts(int length) {
    return length <= PART / 2 ? 1 : 2 * ((length + 2 * PART - 1) / (2 * PART));
  }

  private static int edge(int length, int parts, int part) {
    return part == parts ? length : (int) ((long) length * part / parts) & -8;
  }

  /** The dot products of x with the first {@code count} rows. */
  public double[] dots(double[][] rows, int count, double[] x) {
    return dots(rows, count, new double[][] {x})[0];
  }

  /** The same for several vectors of one length, in one pass over the rows. */
  public double[][] dots(double[][] rows, int count, double[][] vectors) {
    int length = vectors[0].length;
    int parts = parts(length);
    Meter.spend(Prices.FLOP * count * length * vectors.length);
    double[][][] partial = new double[parts][][];
    compute.run(
        parts,
        (long) count * length * vectors.length >= WORTH_SHARING,
        part ->
            partial[part] =
                dots(
                    rows,
                    count,
                    vectors,
                    edge(length, parts, part),
                    edge(length, parts, part + 1)));
    for (int part = 1; part < parts; part++) {
      for (int v = 0; v < vectors.length; v++) {
        kernels.add(1, partial[part][v], partial[0][v], 0, count);
      }
    }
    return partial[0];
  }

  private double[][] dots(double[][] rows, int count, double[][] vectors, int from, int to) {
    double[][] out = new double[vectors.length][count];
    int row = 0;
    for (; row + 4 <= count; row += 4) {
      for (int v = 0; v < vectors.length; v++) {
        kernels.dot4(rows, row, vectors[v], from, to, out[v]);
      }
    }
    for (; row < count; row++) {
      for (int v = 0; v < vectors.length; v++) {
        out[v][row] = kernels.dot(rows[row], vectors[v], from, to);
      }
    }
    return out;
  }

  /** Sets out to the sum of factors[r] rows[r] over the first {@code count} rows. */
  public void combine(double[] factors, double[][] rows, int count, double[] out) {
    inParts(out.length, count, (from, to) -> combine(factors, rows, count, out, from, to));
  }

  /** Subtracts that sum from x. It is formed apart, in scratch, so x is rounded only once. */
  public void subtract(double[] factors, double[][] rows, int count, double[] x, double[] scratch) {
    inParts(
        x.length,
        count,
        (from, to) -> {
          combine(factors, rows, count, scratch, from, to);
          kernels.add(-1, scratch, x, from, to);
        });
  }

  private void combine(
      double[] factors, double[][] rows, int count, double[] out, int from, int to) {
    Arrays.fill(out, from, to, 0);
    int row = 0;
    for (; row + 4 <= count; row += 4) {
      kernels.add4(factors, rows, row, out, from, to);
    }
    for (; row < count; row++) {
      kernels.add(factors[row], rows[row], out, from, to);
    }
  }

  private interface Range {
    void run(int from, int to);
  }

  private void inParts(int length, int count, Range range) {
    Meter.spend(Prices.FLOP * count * length);
    int parts = parts(length);
    compute.run(
        parts,
        (long) count * length >= WORTH_SHARING,
        part -> range.run(edge(length, parts, part), edge(length, parts, part + 1)));
  }

  /** The square of a matrix whose order is a multiple of 4. */
  public double[][] square(double[][] matrix) {
    int order = matrix.length;
    Meter.spend(Prices.FLOP * order * order * order);
    double[][] result = new double[order][order];
    compute.run(
        (order + ROW_BLOCK - 1) / ROW_BLOCK,
        (long) order * order * order >= WORTH_SHARING,
        block -> {
          int end = Math.min(order, (block + 1) * ROW_BLOCK);
          for (int inner = 0; inner < order; inner += 4) {
            for (int row = block * ROW_BLOCK; row < end; row++) {
              kernels.add4(matrix[row], matrix, inner, result[row], 0, order);
            }
          }
          for (int row = block * ROW_BLOCK; row < end; row++) {
            Vectors.flushTiny(result[row]);
          }
        });
    return result;
  }
}
