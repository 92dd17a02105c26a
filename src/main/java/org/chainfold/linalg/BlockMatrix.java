package org.chainfold.linalg;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Weights between states, as <i>pages</i> of some hundred rows, each a few blocks. The same blocks
 * come again and again, so they stay in the cache, and a product reads little from memory but its
 * vectors. It has no diagonal.
 *
 * @param pageStart the first row of each page, and then the number of rows
 * @param blockStart the same for the pages' blocks
 * @param lower for each page, what leads to its own earlier rows. It has no runs, and an entry
 *     comes after all in the row of its column
 * @param upper the same to its later rows
 */
@Internal
public record BlockMatrix(
    int[] pageStart,
    int[] blockStart,
    int[] firstColumns,
    Block[] blocks,
    Block[] lower,
    Block[] upper) {
  /**
   * A small matrix of so many columns.
   *
   * @param entries a row and a column for each of the weights
   * @param runs a row, a column and a length for each of the run weights, which stand on a diagonal
   */
  public record Block(int width, int[] entries, double[] weights, int[] runs, double[] runWeights) {
    /** The nominal nanoseconds of a product. */
    public double work() {
      double inRuns = 0;
      for (int at = 2; at < runs.length; at += 3) {
        inRuns += 16 + runs[at];
      }
      return 4 + 2 * Prices.PRODUCT_ENTRY * weights.length + 2 * Prices.TILE_ENTRY * inRuns;
    }

    void addProduct(double[] x, int firstColumn, double[] y, int firstRow, Kernels kernels) {
      for (int run = 0; run < runWeights.length; run++) {
        kernels.addShifted(
            runWeights[run],
            x,
            firstColumn + runs[3 * run + 1],
            y,
            firstRow + runs[3 * run],
            runs[3 * run + 2]);
      }
      for (int entry = 0; entry < weights.length; entry++) {
        y[firstRow + entries[2 * entry]] +=
            weights[entry] * x[firstColumn + entries[2 * entry + 1]];
      }
    }
  }

  int pages() {
    return lower.length;
  }

  public int rows() {
    return pageStart[pages()];
  }

  /** The nominal nanoseconds of a product. */
  public double work() {
    Map<Block, Double> known = new IdentityHashMap<>();
    return 3 * Prices.STREAMED_STATE * rows()
        + Stream.of(blocks, lower, upper)
            .flatMap(Arrays::stream)
            .mapToDouble(block -> known.computeIfAbsent(block, Block::work))
            .sum();
  }

  /** Sets a page of y to that of M x. */
  void product(double[] x, double[] y, int page, Kernels kernels) {
    int first = pageStart[page];
    Arrays.fill(y, first, pageStart[page + 1], 0);
    for (int block = blockStart[page]; block < blockStart[page + 1]; block++) {
      blocks[block].addProduct(x, firstColumns[block], y, first, kernels);
    }
    lower[page].addProduct(x, first, y, first, kernels);
    upper[page].addProduct(x, first, y, first, kernels);
  }

  /** The sum of each row. */
  public double[] rowSums(Compute compute) {
    double[] ones = new double[rows()];
    Arrays.fill(ones, 1);
    double[] sums = new double[rows()];
    int[] edges = Schedule.even(pages(), rows()).edges();
    compute.run(
        edges.length - 1,
        true,
        part ->
            IntStream.range(edges[part], edges[part + 1])
                .forEach(page -> product(ones, sums, page, compute.kernels())));
    return sums;
  }

  /** At least the most entries in a row. */
  public int mostEntries() {
    Map<Block, Integer> known = new IdentityHashMap<>();
    int most = 0;
    for (int page = 0; page < pages(); page++) {
      int sum =
          known.computeIfAbsent(lower[page], BlockMatrix::longestRow)
              + known.computeIfAbsent(upper[page], BlockMatrix::longestRow);
      for (int block = blockStart[page]; block < blockStart[page + 1]; block++) {
        sum += known.computeIfAbsent(blocks[block], BlockMatrix::longestRow);
      }
      most = Math.max(most, sum);
    }
    return most;
  }

  private static int longestRow(Block block) {
    Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
    for (int at = 0; at < block.entries.length; at += 2) {
      counts.addTo(block.entries[at], 1);
    }
    for (int at = 0; at < block.runs.length; at += 3) {
      for (int i = 0; i < block.runs[at + 2]; i++) {
        counts.addTo(block.runs[at] + i, 1);
      }
    }
    return counts.values().intStream().max().orElse(0);
  }
}
