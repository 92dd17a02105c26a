package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Powers of H by squaring. A block of B steps is one product with H^B. The step-wise bound needs
 * only the last entry of each pi in between, which is a dot product with the column H^b e_j.
 *
 * <p>What rounding leaves in the square H^2L acts once in every 2L steps, on the pi of that moment.
 * A change d of pi then adds at most |d| w to the error, where w holds the norms of the basis and
 * what the rest of a block makes of d in the last entry. So each power has an allowance for every
 * step and unit of pi, which is summed from the sizes of the entries that were squared.
 */
final class RepeatedSquaring {
  private static final int MAX_LEVEL = 12;
  // Fixed costs of a step and of a block, in multiplications.
  private static final double STEP_OVERHEAD = 300;
  private static final double BLOCK_OVERHEAD = 2_000;
  // Past this many multiplications, summing the last entries is not worth the wait.
  private static final double FAR_WORK = 1e10;

  /** H to the power {@code steps} is {@code entries} times 2^exponent. */
  record Power(double[][] entries, double exponent, double steps, double[] allowance) {}

  private final Hessenberg matrix;
  private final int level;
  private final Compute compute;
  private final Dense dense;
  private @Nullable Power power;
  private double[][] columns = new double[0][];
  private double[] columnSizes = new double[0];

  private RepeatedSquaring(Hessenberg matrix, int level, Compute compute) {
    this.matrix = matrix;
    this.level = level;
    this.compute = compute;
    dense = new Dense(compute);
  }

  /** With the best block length for a walk, or null if plain steps are cheap or cheaper. */
  @Planning
  static @Nullable RepeatedSquaring ifCheaper(
      ArnoldiAggregation aggregation, long length, ArnoldiAggregation.Pace pace) {
    Hessenberg matrix = aggregation.matrix;
    int states = aggregation.chain().states();
    double size = matrix.order();
    double step = size * size / 2 + STEP_OVERHEAD;
    double least = length * step;
    int best = 0;
    for (int level = 2; level <= MAX_LEVEL && length * step > pace.alwaysStepBelow; level++) {
      double block = 1 << level;
      // Squaring works from the cache, at about twice the speed of a step.
      double cost =
          (level * size + states) * size * size / 2
              + 1.5 * block * step
              + length * (size + (size * size + BLOCK_OVERHEAD) / block);
      if (cost < least) {
        least = cost;
        best = level;
      }
    }
    return best == 0 ? null : new RepeatedSquaring(matrix, best, aggregation.compute());
  }

  int blockLength() {
    return 1 << level;
  }

  /** Whether to cover so many steps by squaring alone, in time logarithmic in their number. */
  @Planning
  boolean isFar(long count) {
    boolean noResidual = matrix.remainder() <= 4 * Vectors.maxAbs(matrix.rounding());
    return count > blockLength()
        && (noResidual || (double) count * (matrix.order() + 32) > FAR_WORK);
  }

  Power first() {
    return new Power(matrix.entries(), 0, 1, matrix.building());
  }

  Power squared(Power base, double[] weights) {
    double[][] entries = dense.square(base.entries());
    double largest = Arrays.stream(entries).mapToDouble(Vectors::maxAbs).max().orElse(0);
    int shift =
        largest > 0 && Math.abs(Math.getExponent(largest)) > 64 ? Math.getExponent(largest) : 0;
    for (int row = 0; shift != 0 && row < entries.length; row++) {
      Vectors.divide(entries[row], Math.scalb(1.0, shift));
    }
    double[] allowance = sizeTimes(base.entries(), sizeTimes(base.entries(), weights));
    for (int row = 0; row < allowance.length; row++) {
      double depth = 3 + groups(base.entries()[row]);
      double added = depth * Vectors.ROUNDOFF * allowance[row] / (2 * base.steps());
      allowance[row] = base.allowance()[row] + Math.scalb(added, (int) (2 * base.exponent()));
    }
    return new Power(entries, 2 * base.exponent() + shift, 2 * base.steps(), allowance);
  }

  // Rows are added in fours, and adding zeros rounds nothing.
  private static int groups(double[] factors) {
    int groups = 0;
    for (int i = 0; i < factors.length; i += 4) {
      if (factors[i] != 0 || factors[i + 1] != 0 || factors[i + 2] != 0 || factors[i + 3] != 0) {
        groups++;
      }
    }
    return groups;
  }

  /** The product of a matrix's absolute values with a column vector. */
  double[] sizeTimes(double[][] entries, double[] column) {
    return Arrays.stream(entries)
        .mapToDouble(row -> compute.kernels().absDot(row, column, 0, row.length))
        .toArray();
  }

  /** H to the length of a block. */
  Power power() {
    if (power == null) {
      findColumns();
      double[] weights = matrix.norms().clone();
      compute.kernels().add(matrix.remainder(), columnSizes, weights, 0, weights.length);
      // What rounding leaves in one column acts on each later pi of a block, as an allowance does.
      double[] allowance = sizeTimes(matrix.entries(), columnSizes);
      Arrays.setAll(
          allowance,
          row -> matrix.building()[row] + dotError(row + 2) * matrix.remainder() * allowance[row]);
      Power known = new Power(matrix.entries(), 0, 1, allowance);
      for (int i = 0; i < level; i++) {
        known = squared(known, weights);
        compute.report("squaring", i, level);
      }
      power = known;
    }
    return power;
  }

  // Padded rows have no tail: each lane sums its own terms, and then the lanes are added.
  private double dotError(int terms) {
    int lanes = compute.kernels().lanes();
    return (Math.ceil((double) terms / lanes) + lanes + 1) * Vectors.ROUNDOFF;
  }

  private void findColumns() {
    columns = new double[blockLength()][];
    columns[0] = new double[matrix.order()];
    columns[0][matrix.size() - 1] = 1;
    columnSizes = columns[0].clone();
    for (int b = 1; b < columns.length; b++) {
      columns[b] = matrix.timesColumn(columns[b - 1], compute.kernels());
      Vectors.flushTiny(columns[b]);
      for (int row = 0; row < columnSizes.length; row++) {
        columnSizes[row] += Math.abs(columns[b][row]);
      }
    }
  }

  /** At least the sum of |last entry of pi H^b| over the steps b of one block, by its columns. */
  double sumOfLastEntries(double[] state) {
    Kernels kernels = compute.kernels();
    // The dots' rounding is a share u of a truncation, too little for any test to show.
    return kernels.norm1(dense.dots(columns, columns.length, state), 0, columns.length)
        + dotError(matrix.size()) * kernels.absDot(state, columnSizes, 0, state.length);
  }
}
