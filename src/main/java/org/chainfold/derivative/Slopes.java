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
  private static final int BATCH = 4;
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

  private final List<double[]> pending = new ArrayList<>();

  Slopes(SparseMatrix weights) {
    this.weights = weights;
    ofEntries = new double[weights.entries()];
    rowErrors = new double[weights.rows()];
    valueErrors = new double[weights.rows()];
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
    double[] none = pending.size() < 2 * BATCH ? new double[weights.rows()] : pending.get(0);
    while (pending.size() < 2 * BATCH) {
      pending.add(none);
    }
    int parts = 2 * compute.threads();
    long rows = weights.rows();
    compute.run(
        parts,
        weights.entries() > SHARED_FROM_ENTRIES,
        part -> addRows((int) (rows * part / parts), (int) (rows * (part + 1) / parts)));
    pending.clear();
    Meter.spend(BATCH * Prices.PRODUCT_ENTRY * weights.entries());
    Meter.checkpoint();
  }

  private void addRows(int from, int to) {
    int[] start = weights.startArray();
    int[] columns = weights.columnArray();
    double[][] all = pending.toArray(double[][]::new);
    for (int row = from; row < to; row++) {
      addRow(all, row, columns, start[row], start[row + 1]);
    }
  }

  private void addRow(double[][] all, int row, int[] columns, int from, int to) {
    double p = all[0][row];
    double q = all[2][row];
    double r = all[4][row];
    double s = all[6][row];
    double[] u = all[1];
    double[] v = all[3];
    double[] w = all[5];
    double[] x = all[7];
    double ownU = u[row];
    double ownV = v[row];
    double ownW = w[row];
    double ownX = x[row];
    for (int entry = from; entry < to; entry++) {
      int column = columns[entry];
      ofEntries[entry] +=
          (p * (u[column] - ownU) + q * (v[column] - ownV))
              + (r * (w[column] - ownW) + s * (x[column] - ownX));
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
