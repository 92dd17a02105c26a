package org.chainfold.chain;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Searches along the entries of a matrix. Sweeps over the states in their order mostly find all in
 * a few passes, and read memory in order, which a queue does not.
 */
final class Reachability {
  private static final byte WAITING = 1;
  private static final byte FOUND = 2;
  private static final byte SHUT = 3;
  private static final int LEAST_SWEEPS = 3;
  // A sweep that finds less than one state in so many is not worth its pass.
  private static final int SPARSE = 200;
  // Transposing a matrix costs more than this many passes over it.
  private static final int MOST_PASSES = 8;

  private final int[] start;
  private final int[] targets;
  private final byte[] status;

  private Reachability(SparseMatrix edges, BitSet first, byte itsStatus, BitSet notEntered) {
    start = edges.startArray();
    targets = edges.columnArray();
    status = new byte[edges.rows()];
    mark(notEntered, SHUT);
    mark(first, itsStatus);
  }

  private void mark(BitSet states, byte as) {
    long[] words = states.toLongArray();
    for (int word = 0; word < words.length; word++) {
      for (long bits = words[word]; bits != 0; bits &= bits - 1) {
        status[word * Long.SIZE + Long.numberOfTrailingZeros(bits)] = as;
      }
    }
  }

  /** The states that can be reached from a set in at most so many steps. */
  static BitSet from(
      SparseMatrix edges, BitSet from, BitSet notLeft, BitSet notEntered, long steps) {
    Reachability search = new Reachability(edges, from, WAITING, notEntered);
    for (int sweep = 0; steps >= edges.rows(); sweep++) {
      int found = search.sweepOn(sweep % 2 == 0, notLeft);
      if (found == 0) {
        return search.found();
      } else if (sweep >= LEAST_SWEEPS && found <= edges.rows() / SPARSE) {
        break;
      }
    }
    search.breadthFirst(notLeft, steps);
    return search.found();
  }

  private int sweepOn(boolean upwards, BitSet notLeft) {
    int count = 0;
    for (int i = 0; i < status.length; i++) {
      int state = upwards ? i : status.length - 1 - i;
      if (status[state] == WAITING) {
        count++;
        leave(state, notLeft);
      }
    }
    return count;
  }

  private void leave(int state, BitSet notLeft) {
    status[state] = FOUND;
    for (int entry = start[state], end = notLeft.get(state) ? entry : start[state + 1];
        entry != end;
        entry++) {
      byte known = status[targets[entry]];
      // WAITING in place of 0, without a branch.
      status[targets[entry]] = (byte) (known | (known - 1) >>> (Integer.SIZE - 1));
    }
  }

  private void breadthFirst(BitSet notLeft, long steps) {
    IntArrayList queue = new IntArrayList();
    for (int state = 0; state < status.length; state++) {
      if (status[state] == WAITING) {
        queue.add(state);
      }
    }
    int head = 0;
    for (long step = 0; step < steps && head < queue.size(); step++) {
      for (int end = queue.size(); head < end; head++) {
        enqueue(queue.getInt(head), notLeft, queue);
      }
    }
  }

  private void enqueue(int state, BitSet notLeft, IntArrayList queue) {
    for (int entry = start[state], end = notLeft.get(state) ? entry : start[state + 1];
        entry != end;
        entry++) {
      if (status[targets[entry]] == 0) {
        status[targets[entry]] = WAITING;
        queue.add(targets[entry]);
      }
    }
  }

  /** The states that can reach a goal; null if a search on the transpose would be quicker. */
  static @Nullable BitSet to(SparseMatrix edges, BitSet goals, BitSet notLeft) {
    Reachability search = new Reachability(edges, goals, FOUND, notLeft);
    int states = edges.rows();
    double left = (double) MOST_PASSES * (states + (double) edges.entries());
    for (boolean upwards = false, hasFound = true; hasFound; upwards = !upwards) {
      if (left < 0) {
        return null;
      }
      hasFound = false;
      left -= states / 4.0;
      for (int i = 0; i < states; i++) {
        int state = upwards ? i : states - 1 - i;
        if (search.status[state] == 0) {
          left -= 1 + edges.start(state + 1) - edges.start(state);
          hasFound |= search.joins(state);
        }
      }
    }
    return search.found();
  }

  private boolean joins(int state) {
    for (int entry = start[state], end = start[state + 1]; entry != end; entry++) {
      if (status[targets[entry]] == FOUND) {
        status[state] = FOUND;
        return true;
      }
    }
    return false;
  }

  private BitSet found() {
    long[] words = new long[status.length / Long.SIZE + 1];
    for (int state = 0; state < status.length; state++) {
      // The bit is 1 for WAITING and FOUND, without a branch.
      words[state / Long.SIZE] |= (long) ((status[state] ^ status[state] >> 1) & 1) << state;
    }
    return BitSet.valueOf(words);
  }
}
