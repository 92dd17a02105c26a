package org.chainfold.equations;

import java.util.List;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.SparseMatrix;

/**
 * Shows where the mass of closed classes gathers, by a few Gauss-Seidel sweeps up and down. Each
 * state passes its flow on to those still ahead in the sweep, so no transpose is needed.
 */
final class FirstGuess {
  private static final int SWEEPS = 4;

  private final int[] start;
  private final int[] targets;
  private final double[] weights;
  private final double[] exits;
  private final double[] fromBelow;
  private final double[] fromAbove;
  private final double[] guess;

  private FirstGuess(SparseMatrix steps) {
    start = steps.startArray();
    targets = steps.columnArray();
    weights = steps.valueArray();
    exits = new double[steps.rows()];
    fromBelow = new double[exits.length];
    fromAbove = new double[exits.length];
    guess = new double[exits.length];
  }

  static double[] of(MarkovChain chain, List<int[]> classes) {
    FirstGuess sweeps = new FirstGuess(chain.weights());
    for (int[] members : classes) {
      sweeps.begin(members);
      for (int sweep = 0; sweep < SWEEPS && members.length > 1; sweep++) {
        sweeps.upwards(members);
        sweeps.downwards(members);
        Meter.checkpoint();
      }
    }
    return sweeps.guess;
  }

  private void begin(int[] members) {
    for (int state : members) {
      guess[state] = 1;
      for (int entry = start[state]; entry < start[state + 1]; entry++) {
        exits[state] += targets[entry] == state ? 0 : weights[entry];
        fromAbove[targets[entry]] += targets[entry] < state ? weights[entry] : 0;
      }
    }
  }

  private void upwards(int[] members) {
    for (int state : members) {
      double mass = (fromBelow[state] + fromAbove[state]) / exits[state];
      fromAbove[state] = 0;
      for (int entry = start[state + 1] - 1;
          entry >= start[state] && targets[entry] > state;
          entry--) {
        fromBelow[targets[entry]] += mass * weights[entry];
      }
    }
  }

  private void downwards(int[] members) {
    for (int place = members.length - 1; place >= 0; place--) {
      int state = members[place];
      guess[state] = (fromBelow[state] + fromAbove[state]) / exits[state];
      fromBelow[state] = 0;
      for (int entry = start[state]; entry < start[state + 1] && targets[entry] < state; entry++) {
        fromAbove[targets[entry]] += guess[state] * weights[entry];
      }
    }
  }
}
