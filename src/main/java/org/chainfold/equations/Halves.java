package org.chainfold.equations;

import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The states of a large block in two ranges, one for each of two threads. The cut depends on the
 * block alone, so results do not depend on the threads.
 */
final class Halves {
  // On smaller blocks, the second core is better left to the JIT compiler.
  private static final int LEAST_ENTRIES = 1 << 21;

  /** Work on a range of states. */
  interface Job {
    void on(int from, int to);
  }

  /** The same with a result. */
  interface Summand {
    double on(int from, int to);
  }

  private final int[] cuts;
  private final Compute compute;

  Halves(Block block, Compute compute) {
    this.compute = compute;
    int size = block.size();
    cuts =
        block.entries() < LEAST_ENTRIES ? new int[] {0, size} : new int[] {0, middle(block), size};
  }

  /** For vectors of a length, without a block. */
  Halves(int size, Compute compute) {
    this.compute = compute;
    cuts = size < LEAST_ENTRIES / 16 ? new int[] {0, size} : new int[] {0, size / 2, size};
  }

  /** Where the states and their transitions are half done. */
  private static int middle(Block block) {
    SparseMatrix rows = block.couplings(Side.COLUMN);
    int middle = 0;
    for (int step = Integer.highestOneBit(block.size()); step > 0; step /= 2) {
      int next = Math.min(middle + step, block.size());
      middle = 2 * Iteration.step(next, rows.start(next)) <= Iteration.step(block) ? next : middle;
    }
    return middle;
  }

  void each(Job job) {
    compute.run(cuts.length - 1, cuts.length > 2, part -> job.on(cuts[part], cuts[part + 1]));
  }

  double sum(Summand summand) {
    double[] sums = new double[2];
    compute.run(
        cuts.length - 1,
        cuts.length > 2,
        part -> sums[part] = summand.on(cuts[part], cuts[part + 1]));
    return sums[0] + sums[1];
  }

  double dot(double[] a, double[] b) {
    return sum((from, to) -> Vectors.quickDot(a, from, b, from, to - from));
  }
}
