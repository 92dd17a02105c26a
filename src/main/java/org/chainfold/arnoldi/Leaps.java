package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Powers of H by squaring. A leap of B steps multiplies by H^B. The step-wise bound needs only the
 * last entry of each pi in between, which is a dot product with the column H^b e_j.
 */
final class Leaps {
  private static final int MAX_LEVEL = 12;
  // Fixed costs of a step and of a leap, in multiplications.
  private static final double STEP_OVERHEAD = 300;
  private static final double LEAP_OVERHEAD = 2_000;
  // Past this many multiplications, summing the last entries is not worth the wait.
  private static final double FAR_WORK = 1e10;

  /** The matrix {@code entries} times 2^exponent. */
  record Power(double[][] entries, double exponent) {}

  private final Hessenberg matrix;
  private final int level;
  private final Compute compute;
  private final Dense dense;
  private @Nullable Power power;
  private double[][] columns = new double[0][];

  private Leaps(Hessenberg matrix, int level, Compute compute) {
    this.matrix = matrix;
    this.level = level;
    this.compute = compute;
    dense = new Dense(compute);
  }

  /** Leaps of the best length for a walk, or null if plain steps are cheap or cheaper. */
  static @Nullable Leaps ifCheaper(
      Hessenberg matrix, long length, double alwaysStepBelow, Compute compute) {
    double size = matrix.order();
    double step = size * size / 2 + STEP_OVERHEAD;
    double least = length * step;
    int best = 0;
    for (int level = 2; level <= MAX_LEVEL && length * step > alwaysStepBelow; level++) {
      double leap = 1 << level;
      // Squaring works from the cache, at about twice the speed of a step.
      double cost =
          level * size * size * size / 2
              + 1.5 * leap * step
              + length * (size + (size * size + LEAP_OVERHEAD) / leap);
      if (cost < least) {
        least = cost;
        best = level;
      }
    }
    return best == 0 ? null : new Leaps(matrix, best, compute);
  }

  int length() {
    return 1 << level;
  }

  /** Whether to cover so many steps by squaring alone, in time logarithmic in their number. */
  boolean isFar(long count) {
    boolean noResidual = matrix.remainder() <= 4 * Vectors.maxAbs(matrix.rounding());
    return count > length() && (noResidual || (double) count * (matrix.order() + 32) > FAR_WORK);
  }

  Power first() {
    return new Power(matrix.entries(), 0);
  }

  Power squared(Power base) {
    double[][] entries = dense.square(base.entries());
    double largest = Arrays.stream(entries).mapToDouble(Vectors::maxAbs).max().orElse(0);
    int shift =
        largest > 0 && Math.abs(Math.getExponent(largest)) > 64 ? Math.getExponent(largest) : 0;
    for (int row = 0; shift != 0 && row < entries.length; row++) {
      Vectors.divide(entries[row], Math.scalb(1.0, shift));
    }
    return new Power(entries, 2 * base.exponent() + shift);
  }

  /** H to the length of a leap. */
  Power power() {
    Power known = power;
    if (known == null) {
      known = first();
      for (int i = 0; i < level; i++) {
        known = squared(known);
        compute.report("squaring", i, level);
      }
      power = known;
    }
    return known;
  }

  /** The sum of |last entry of pi H^b| over the steps b of one leap. */
  double sumOfLastEntries(double[] state) {
    if (columns.length == 0) {
      columns = new double[length()][];
      columns[0] = new double[matrix.order()];
      columns[0][matrix.size() - 1] = 1;
      for (int b = 1; b < columns.length; b++) {
        columns[b] = matrix.timesColumn(columns[b - 1], compute.kernels());
        Vectors.flushTiny(columns[b]);
      }
    }
    return compute.kernels().norm1(dense.dots(columns, columns.length, state), 0, columns.length);
  }
}
