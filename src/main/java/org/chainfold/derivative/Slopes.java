package org.chainfold.derivative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * How a value changes with each weight of a chain and with what each state earns. The diagonal
 * follows the weights, so that a row keeps its sum. If a parameter changes the weights by w', the
 * value changes by the sum of w' times {@link #ofEntries}, within the errors that are listed here.
 */
@Internal
public final class Slopes {
  // A pass over the entries reads so many pairs of vectors at once.
  static final int BATCH = 8;
  private static final int SHARED_FROM_ENTRIES = 1 << 16;

  final SparseMatrix weights;
  final double[] ofEntries;

  /** Empty if rewards play no part. */
  double[] ofStates = {};

  /** The error of each entry and each state as a share of it. */
  double relative;

  /** The further error of the states, in the 1-norm. */
  double ofStatesError;

  /** For each state, what the sum of |w'| over its row is multiplied by. */
  final double[] rowErrors;

  /** What the largest such sum is multiplied by. */
  double worstRowError;

  /**
   * Further errors of the rows; or, if that is less, {@link #residual} times the largest |w'| / w.
   */
  final double[] valueErrors;

  double residual;

  /**
   * What the largest sum of |w'| is multiplied by as well; or, if that is less, {@link #astray}
   * times the largest |w'| / w.
   */
  double massError;

  double astray = Double.POSITIVE_INFINITY;

  /**
   * What the most that a distribution changes by, in the 1-norm, is multiplied by; with the steps
   * to the horizon and their rate.
   */
  double courseError;

  double steps;
  double rate = 1;

  private final List<double[]> pending = new ArrayList<>();
  // The values of a batch by state, so that an entry reads one line of the cache.
  private double[] sideBySide = {};

  Slopes(SparseMatrix weights) {
    this.weights = weights;
    ofEntries = new double[weights.entries()];
    rowErrors = new double[weights.rows()];
    valueErrors = new double[weights.rows()];
  }

  /**
   * The errors beside those of entries and rows.
   *
   * @param worstRow the largest sum of |w'| in a row
   * @param share the largest |w'| / w
   * @param staysAChain whether the weights remain those of a chain as they change
   */
  double error(double worstRow, double share, double ofValues, boolean staysAChain) {
    double perStep = worstRow / rate;
    // The root of the Fisher information of a path; what stays in a state of a CTMC is at least
    // 1/51.
    double change =
        Math.min(
            2 * steps * perStep,
            staysAChain
                ? Math.sqrt(steps * perStep * (share + 52 * perStep))
                : Double.POSITIVE_INFINITY);
    return worstRow == 0
        ? 0
        : worstRow * worstRowError
            + courseError * change
            + Math.min(ofValues, residual * share)
            + Math.min(worstRow * massError, astray * share);
  }

  /**
   * Adds mass[i] (values[j] - values[i]) to each entry. Neither array may change until {@link
   * #flush}.
   */
  void add(double[] mass, double[] values, Compute compute) {
    Collections.addAll(pending, mass, values);
    if (pending.size() == 2 * BATCH) {
      flush(compute);
    }
  }

  void flush(Compute compute) {
    if (pending.isEmpty()) {
      return;
    }
    int rows = weights.rows();
    double[] none = pending.size() < 2 * BATCH ? new double[rows] : pending.get(0);
    while (pending.size() < 2 * BATCH) {
      pending.add(none);
    }
    double[][] all = pending.toArray(double[][]::new);
    sideBySide = sideBySide.length > 0 ? sideBySide : new double[Math.multiplyExact(BATCH, rows)];
    int parts = 2 * compute.threads();
    IntUnaryOperator first = part -> (int) ((long) rows * part / parts);
    boolean isShared = weights.entries() > SHARED_FROM_ENTRIES;
    compute.run(
        parts,
        isShared,
        part ->
            IntStream.range(first.applyAsInt(part), first.applyAsInt(part + 1))
                .forEach(row -> gather(all, row)));
    compute.run(
        parts,
        isShared,
        part ->
            IntStream.range(first.applyAsInt(part), first.applyAsInt(part + 1))
                .forEach(row -> addRow(all, row)));
    pending.clear();
    Meter.spend(BATCH * Prices.PRODUCT_ENTRY * weights.entries());
    Meter.checkpoint();
  }

  private void gather(double[][] all, int row) {
    for (int pair = 0; pair < BATCH; pair++) {
      sideBySide[BATCH * row + pair] = all[2 * pair + 1][row];
    }
  }

  // In two halves, as the factors of a whole batch would not fit the registers.
  private void addRow(double[][] all, int row) {
    addHalf(all, row, 0);
    addHalf(all, row, BATCH / 2);
  }

  private void addHalf(double[][] all, int row, int first) {
    int[] columns = weights.columnArray();
    double[] values = sideBySide;
    double p = all[2 * first][row];
    double q = all[2 * first + 2][row];
    double r = all[2 * first + 4][row];
    double s = all[2 * first + 6][row];
    double u = values[BATCH * row + first];
    double v = values[BATCH * row + first + 1];
    double w = values[BATCH * row + first + 2];
    double x = values[BATCH * row + first + 3];
    for (int entry = weights.start(row), end = weights.start(row + 1); entry != end; entry++) {
      int at = BATCH * columns[entry] + first;
      ofEntries[entry] +=
          (p * (values[at] - u) + q * (values[at + 1] - v))
              + (r * (values[at + 2] - w) + s * (values[at + 3] - x));
    }
  }

  /** Those of the chance that the next transition from a start leads to a goal. */
  public static Slopes ofNext(SparseMatrix weights, double[] start, BitSet goal) {
    Slopes slopes = new Slopes(weights);
    Vectors.support(start).stream()
        .filter(state -> weights.rowSum(state) > 0)
        .forEach(
            state -> {
              int[] entries =
                  IntStream.range(weights.start(state), weights.start(state + 1)).toArray();
              double total = weights.rowSum(state);
              IntPredicate hits = entry -> goal.get(weights.column(entry));
              double hit =
                  Vectors.sum(
                      Arrays.stream(entries).filter(hits).mapToDouble(weights::value).toArray());
              double missed =
                  Vectors.sum(
                      Arrays.stream(entries)
                          .filter(hits.negate())
                          .mapToDouble(weights::value)
                          .toArray());
              for (int entry : entries) {
                slopes.ofEntries[entry] =
                    start[state] * ((hits.test(entry) ? missed : -hit) / total) / total;
              }
            });
    slopes.relative = 64 * Vectors.ROUNDOFF;
    return slopes;
  }

  /**
   * The same for the chain that this one was derived from.
   *
   * @param stateOf for each state here, the one that it stands for, or -1
   * @param factor what the weights were multiplied by
   */
  public Slopes foldedOnto(SparseMatrix original, IntUnaryOperator stateOf, double factor) {
    Slopes folded = new Slopes(original);
    folded.ofStates = new double[ofStates.length == 0 ? 0 : original.rows()];
    folded.relative = relative + (weights.rows() + 4.0) * Vectors.ROUNDOFF;
    folded.ofStatesError = ofStatesError;
    folded.worstRowError = worstRowError;
    folded.residual = residual;
    folded.courseError = courseError;
    folded.steps = steps;
    folded.rate = rate;
    folded.massError = massError;
    folded.astray = astray;
    for (int row = 0; row < weights.rows(); row++) {
      int state = stateOf.applyAsInt(row);
      if (state < 0) {
        continue;
      }
      double largest = 0;
      for (int entry = weights.start(row); entry < weights.start(row + 1); entry++) {
        int place = original.find(state, stateOf.applyAsInt(weights.column(entry)));
        largest = Math.max(largest, Math.abs(ofEntries[entry]));
        if (place >= 0) {
          folded.ofEntries[place] += factor * ofEntries[entry];
        }
      }
      // Entries that fall together may cancel, and their errors do not.
      folded.rowErrors[state] += rowErrors[row] + folded.relative * largest;
      folded.valueErrors[state] += valueErrors[row];
      if (ofStates.length > 0) {
        folded.ofStates[state] += ofStates[row];
      }
    }
    return folded;
  }
}
