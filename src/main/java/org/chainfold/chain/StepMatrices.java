package org.chainfold.chain;

import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Turns probabilities or rates into a stochastic matrix, each row good to a few roundings. */
final class StepMatrices {
  private StepMatrices() {}

  static SparseMatrix stochastic(SparseMatrix probabilities) {
    int states = probabilities.rows();
    int[] start = new int[states + 1];
    for (int state = 0; state < states; state++) {
      start[state + 1] =
          start[state] + Math.max(1, probabilities.start(state + 1) - probabilities.start(state));
    }
    int[] column = new int[start[states]];
    double[] value = new double[start[states]];
    for (int state = 0; state < states; state++) {
      double sum = probabilities.rowSum(state);
      int place = start[state];
      if (sum == 0) {
        column[place] = state;
        value[place] = 1;
      } else if (!Double.isFinite(sum)) {
        throw new InputException(
            "the weights out of state " + state + " sum to infinity; scale them down");
      }
      // A row that was scaled before keeps its bits, so that a saved chain reads back the same.
      double divisor = Math.abs(sum - 1) <= 2 * Vectors.ROUNDOFF ? 1 : sum;
      for (int entry = probabilities.start(state);
          entry < probabilities.start(state + 1);
          entry++) {
        column[place] = probabilities.column(entry);
        value[place++] = probabilities.value(entry) / divisor;
      }
    }
    return new SparseMatrix(states, start, column, value);
  }

  static double[] exitRates(SparseMatrix rates) {
    double[] exits = new double[rates.rows()];
    for (int state = 0; state < exits.length; state++) {
      double sum = 0;
      double lost = 0;
      for (int entry = rates.start(state); entry < rates.start(state + 1); entry++) {
        if (rates.column(entry) != state) {
          double next = sum + rates.value(entry);
          lost += Vectors.lostInSum(sum, rates.value(entry), next);
          sum = next;
        }
      }
      exits[state] = Double.isFinite(sum) ? sum + lost : sum;
    }
    return exits;
  }

  static SparseMatrix uniformized(SparseMatrix rates, double rate) {
    int states = rates.rows();
    int[] start = new int[states + 1];
    int[] column = new int[Math.addExact(rates.entries(), states)];
    double[] value = new double[column.length];
    int place = 0;
    for (int state = 0; state < states; state++) {
      for (int entry = rates.start(state); entry < rates.start(state + 1); entry++) {
        if (rates.column(entry) != state) {
          column[place] = rates.column(entry);
          value[place++] = rates.value(entry) / rate;
        }
      }
      // Taken from the rounded entries, so that the row sums to 1 as nearly as doubles allow.
      value[place] = Math.max(0, 1 - Vectors.sum(value, start[state], place));
      column[place++] = state;
      start[state + 1] = place;
    }
    return SparseMatrix.ofUnsortedRows(states, start, column, value);
  }
}
