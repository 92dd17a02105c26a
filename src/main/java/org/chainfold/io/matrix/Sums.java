package org.chainfold.io.matrix;

import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** What the rows of a matrix sum to. An empty row is an absorbing state, and fits any total. */
@Internal
public final class Sums {
  /** The most, as a share of the total, that printed digits may explain. */
  public static final double MOST_ROUNDED = 0.005;

  // Two printed digits lose this much in a long row; a row further off was hardly meant to fit.
  private static final double NEAR = 0.05;
  // Published generators are often rounded to a few digits; their diagonal is rebuilt anyway.
  private static final double GENERATOR_TOLERANCE = 1e-4;
  // Admits a sum such as 99.9, which as a double is a hair further from 100 than 0.1.
  private static final double HAIR = 1 + 1e-9;

  private final SparseMatrix matrix;
  private final IntToDoubleFunction printedSlack;
  private final double[] sums;

  Sums(SparseMatrix matrix, IntToDoubleFunction printedSlack) {
    this.matrix = matrix;
    this.printedSlack = printedSlack;
    sums = rows().mapToDouble(matrix::rowSum).toArray();
  }

  /** Whether a sum misses a total by no more than a slack, which counts up to 0.5% of it. */
  public static boolean isRounded(double sum, double total, double slack) {
    return Math.abs(sum - total) <= HAIR * Math.min(slack, MOST_ROUNDED * total);
  }

  /** Whether a sum is close enough to a total to have been meant as it. */
  public static boolean isNear(double sum, double total) {
    return Math.abs(sum - total) <= NEAR * total;
  }

  /** The sums of the columns. Their printed digits are unknown, so they get the largest slack. */
  Sums transposed() {
    return new Sums(matrix.transpose(), column -> Double.POSITIVE_INFINITY);
  }

  IntStream rows() {
    return IntStream.range(0, matrix.rows());
  }

  double of(int row) {
    return sums[row];
  }

  double diagonal(int row) {
    return matrix.get(row, row);
  }

  double grandTotal() {
    return Vectors.sum(sums);
  }

  boolean fitsExactly(int row, double total) {
    return sums[row] == 0 || Distributions.isNearOne(sums[row] / total);
  }

  boolean fits(int row, double total) {
    return fitsExactly(row, total)
        || (isNear(sums[row], total)
            && isRounded(sums[row], total, printedSlack.applyAsDouble(row)));
  }

  boolean allFitExactly(double total) {
    return rows().allMatch(row -> fitsExactly(row, total));
  }

  boolean allFit(double total) {
    return rows().allMatch(row -> fits(row, total));
  }

  boolean allNear(double total) {
    return rows().allMatch(row -> sums[row] == 0 || isNear(sums[row], total));
  }

  /** Whether the rows sum to 100, and not merely because each holds a single rate of 100. */
  boolean arePercentages() {
    return allFit(100) && rows().anyMatch(row -> isSplit(row) || diagonal(row) > 0);
  }

  /**
   * Whether at least half of the rows that lead elsewhere fit, as they do around a typing error.
   */
  boolean mostFit(double total) {
    IntPredicate moves = row -> sums[row] > diagonal(row);
    long fitting = rows().filter(moves.and(row -> fitsExactly(row, total))).count();
    // Rates of about 100 are common, so a row that only comes near must have several entries.
    long near = rows().filter(moves.and(row -> isNear(sums[row], total))).count();
    boolean shared = rows().anyMatch(row -> isSplit(row) && isNear(sums[row], total));
    return 2 * (shared ? near : total == 1 ? fitting : 0)
        >= Math.max(1, rows().filter(moves).count());
  }

  private boolean isSplit(int row) {
    return matrix.start(row + 1) - matrix.start(row) > 1;
  }

  boolean hasDiagonal() {
    return rows().anyMatch(row -> diagonal(row) > 0);
  }

  boolean anyWeight(DoublePredicate test) {
    return IntStream.range(0, matrix.entries()).mapToDouble(matrix::value).anyMatch(test);
  }

  boolean areWhole() {
    return !anyWeight(weight -> weight != Math.rint(weight));
  }

  /**
   * Whether a generator's row sums to 0 within the tolerance, without the printed digits' slack.
   */
  boolean balancesExactly(int row) {
    return Math.abs(sums[row]) <= GENERATOR_TOLERANCE * Math.abs(diagonal(row));
  }

  boolean allBalanceExactly() {
    return rows().allMatch(this::balancesExactly);
  }

  boolean allBalance() {
    return rows().allMatch(this::balances);
  }

  boolean balances(int row) {
    return balancesExactly(row)
        || isRounded(sums[row] - diagonal(row), -diagonal(row), printedSlack.applyAsDouble(row));
  }
}
