package org.chainfold.linalg;

import java.util.stream.IntStream;

/** Compensated sums at a few of many places, cheap to clear. */
@Internal
public final class SparseSums {
  private final double[] sum;
  private final double[] lost;
  private final boolean[] isUsed;
  private final int[] used;
  private int count;

  public SparseSums(int places) {
    sum = new double[places];
    lost = new double[places];
    isUsed = new boolean[places];
    used = new int[places];
  }

  /** The sum of a vector over each block. */
  public static double[] overBlocks(double[] vector, int[] blockOf, int blocks) {
    SparseSums sums = new SparseSums(blocks);
    for (int state = 0; state < vector.length; state++) {
      sums.add(blockOf[state], vector[state]);
    }
    return IntStream.range(0, blocks).mapToDouble(sums::get).toArray();
  }

  public void add(int place, double term) {
    if (!isUsed[place]) {
      isUsed[place] = true;
      used[count++] = place;
      sum[place] = 0;
      lost[place] = 0;
    }
    double next = sum[place] + term;
    lost[place] += Vectors.lostInSum(sum[place], term, next);
    sum[place] = next;
  }

  public double get(int place) {
    return sum[place] + lost[place];
  }

  public void clear() {
    while (count > 0) {
      isUsed[used[--count]] = false;
    }
  }

  /** How many places were added to. */
  public int count() {
    return count;
  }

  /** One of them, in the order of their first terms. */
  public int used(int index) {
    return used[index];
  }

  /** The 1-norm of the sums. */
  public double norm1() {
    return Vectors.norm1(IntStream.range(0, count).mapToDouble(i -> get(used[i])).toArray());
  }
}
