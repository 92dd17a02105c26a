package org.chainfold.exlump;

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
