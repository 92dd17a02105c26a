package org.chainfold.diagram;

import org.chainfold.linalg.Internal;

/** What the leaves of a vector are: how weights are added and multiplied, and leaves combined. */
@Internal
public interface Algebra {
  /** A weight from its number among the {@link Fractions}. Those of 0 and 1 are 0 and 1. */
  long weight(long fraction);

  /** The sum of two weights. */
  long sum(long a, long b);

  /** The product of two weights. */
  long product(long a, long b);

  /** The sum of so many leaves, each times its weight. */
  default long combination(long[] weights, long[] leaves, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum = sum(sum, product(weights[i], leaves[i]));
    }
    return sum;
  }
}
