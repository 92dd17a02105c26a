package org.chainfold.exlump;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The sparse vector in(s): for each block, the probability with which it leads into a state. */
record Inflow(int[] blocks, double[] sums) {

  static Inflow of(int state, Edges graph, Partition partition) {
    IntArrayList sources = new IntArrayList();
    DoubleArrayList flows = new DoubleArrayList();
    graph.forEachInto(
        state,
        (source, target, weight) -> {
          sources.add(partition.blockOf(source));
          flows.add(weight);
        });
    int degree = sources.size();
    int[] blocks = sources.toIntArray();
    double[] weights = flows.toDoubleArray();
    int[] range = {0, degree};
    SparseMatrix row = SparseMatrix.ofUnsortedRows(partition.blocks(), range, blocks, weights);
    return new Inflow(Arrays.copyOf(blocks, row.entries()), Arrays.copyOf(weights, row.entries()));
  }

  double distanceTo(Inflow other) {
    double distance = 0;
    int i = 0;
    int k = 0;
    while (i < blocks.length || k < other.blocks.length) {
      int mine = i < blocks.length ? blocks[i] : Integer.MAX_VALUE;
      int theirs = k < other.blocks.length ? other.blocks[k] : Integer.MAX_VALUE;
      distance +=
          Math.abs((mine <= theirs ? sums[i++] : 0) - (theirs <= mine ? other.sums[k++] : 0));
    }
    return distance;
  }

  /** A random projection to a number. Those of two vectors differ by at most their distance. */
  double projection() {
    double projection = 0;
    for (int i = 0; i < blocks.length; i++) {
      projection += sums[i] * HashCommon.murmurHash3(blocks[i] + 1) * 0x1p-31;
    }
    return projection;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Inflow inflow
        && Arrays.equals(blocks, inflow.blocks)
        && Arrays.equals(sums, inflow.sums);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(blocks) + Arrays.hashCode(sums);
  }
}
