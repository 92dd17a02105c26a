package org.chainfold.chain;

import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Turns probabilities or rates into a stochastic matrix, each row good to a few roundings. */
final class StepMatrices {
  private StepMatrices() {}

  static SparseMatrix stochastic(SparseMatrix probabilities) {
    int states = probabilities.rows();
    int[] from = probabilities.startArray();
    int[] start = new int[states + 1];
    for (int state = 0; state < states; state++) {
      start[state + 1] = start[state] + Math.max(1, from[state + 1] - from[state]);
    }
    int[] column = new int[start[states]];
    double[] value = new double[start[states]];
    for (int state = 0; state < states; state++) {
      scaleRow(probabilities, state, column, value, start[state]);
    }
    return new SparseMatrix(states, start, column, value);
  }

  private static void scaleRow(
      SparseMatrix weights, int state, int[] column, double[] value, int first) {
    double sum = weights.rowSum(state);
    if (sum == 0) {
      column[first] = state;
      value[first] = 1;
    } else if (!Double.isFinite(sum)) {
      throw new InputException(
          "the weights out of state " + state + " sum to infinity; scale them down");
    }
    // A row that was scaled before keeps its bits, so that a saved chain reads back the same.
    double divisor = Math.abs(sum - 1) <= 2 * Vectors.ROUNDOFF ? 1 : sum;
    int[] targets = weights.columnArray();
    double[] given = weights.valueArray();
    for (int entry = weights.start(state), end = weights.start(state + 1), place = first;
        entry < end;
        entry++) {
      column[place] = targets[entry];
      value[place++] = given[entry] / divisor;
    }
  }

  /** What leaves the states for others: the largest total weight, and the number of transitions. */
  record Exits(double largest, int transitions) {}

  static Exits exits(SparseMatrix rates) {
    int[] start = rates.startArray();
    int[] targets = rates.columnArray();
    double[] given = rates.valueArray();
    double largest = 0;
    int transitions = 0;
    for (int state = 0; state + 1 < start.length; state++) {
      double sum = 0;
      double lost = 0;
      for (int entry = start[state]; entry < start[state + 1]; entry++) {
        if (targets[entry] != state) {
          double next = sum + given[entry];
          lost += Vectors.lostInSum(sum, given[entry], next);
          sum = next;
          transitions++;
        }
      }
      largest = Math.max(largest, Double.isFinite(sum) ? sum + lost : sum);
    }
    return new Exits(largest, transitions);
  }

  static SparseMatrix uniformized(SparseMatrix rates, double rate, int mostEntries) {
    int states = rates.rows();
    int[] start = new int[states + 1];
    int[] column = new int[mostEntries];
    double[] value = new double[mostEntries];
    for (int state = 0; state < states; state++) {
      start[state + 1] = uniformizeRow(rates, rate, state, column, value, start[state]);
    }
    return new SparseMatrix(states, start, column, value);
  }

  private static int uniformizeRow(
      SparseMatrix rates, double rate, int state, int[] column, double[] value, int first) {
    int[] targets = rates.columnArray();
    double[] given = rates.valueArray();
    int end = first;
    for (int entry = rates.start(state), last = rates.start(state + 1); entry < last; entry++) {
      double share = given[entry] / rate;
      if (targets[entry] != state && share != 0) {
        column[end] = targets[entry];
        value[end++] = share;
      }
    }
    // Taken from the rounded entries, so that the row sums to 1 as nearly as doubles allow.
    double staying = 1 - Vectors.sum(value, first, end);
    if (staying <= 0) {
      return end;
    }
    int place = end;
    for (; place > first && column[place - 1] > state; place--) {
      column[place] = column[place - 1];
      value[place] = value[place - 1];
    }
    column[place] = state;
    value[place] = staying;
    return end + 1;
  }
}
