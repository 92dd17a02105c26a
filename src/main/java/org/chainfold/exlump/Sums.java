package org.chainfold.exlump;

import java.util.stream.IntStream;
import org.chainfold.linalg.Vectors;

/** Compensated sums at a few of many places, cheap to clear. */
final class Sums {
  private final double[] sum;
  private final double[] lost;
  private final boolean[] isUsed;
  final int[] used;
  int count;

  Sums(int places) {
    sum = new double[places];
    lost = new double[places];
    isUsed = new boolean[places];
    used = new int[places];
  }

  /** The sum of a vector over each block. */
  static double[] overBlocks(double[] vector, int[] blockOf, int blocks) {
    Sums sums = new Sums(blocks);
    for (int state = 0; state < vector.length; state++) {
      sums.add(blockOf[state], vector[state]);
    }
    return IntStream.range(0, blocks).mapToDouble(sums::get).toArray();
  }

  void add(int place, double term) {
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

  double get(int place) {
    return sum[place] + lost[place];
  }

  void clear() {
    while (count > 0) {
      isUsed[used[--count]] = false;
    }
  }
}
