package org.chainfold.chain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Where a chain can go and where it ends up: reachability and closed classes. */
@Internal
public final class ChainStructure {
  private final SparseMatrix weights;
  private final int[] start;
  private final int[] targets;

  /** Looks at the given chain. */
  public ChainStructure(MarkovChain chain) {
    weights = chain.weights();
    start = weights.startArray();
    targets = weights.columnArray();
  }

  /** The states that are never left. */
  public BitSet absorbing() {
    BitSet states = new BitSet(weights.rows());
    for (int state = 0; state < weights.rows(); state++) {
      int degree = start[state + 1] - start[state];
      if (degree == 0 || (degree == 1 && targets[start[state]] == state)) {
        states.set(state);
      }
    }
    return states;
  }

  /** The states that can be reached from where a vector is not zero. */
  public BitSet reachable(double[] from) {
    return search(weights, Vectors.support(from), new BitSet(), new BitSet(), Long.MAX_VALUE);
  }

  /** The states that at most so many edges lead to from some. */
  public static BitSet search(
      SparseMatrix edges, BitSet from, BitSet notLeft, BitSet notEntered, long steps) {
    boolean[] isShut = new boolean[edges.rows()];
    for (int state = notEntered.nextSetBit(0);
        state >= 0;
        state = notEntered.nextSetBit(state + 1)) {
      isShut[state] = true;
    }
    int[] queue = new int[edges.rows()];
    int tail = 0;
    for (int state = from.nextSetBit(0); state >= 0; state = from.nextSetBit(state + 1)) {
      isShut[state] = true;
      queue[tail++] = state;
    }
    int head = 0;
    for (long step = 0; step < steps && head < tail; step++) {
      for (int end = tail; head < end; head++) {
        tail = notLeft.get(queue[head]) ? tail : enqueue(edges, queue[head], isShut, queue, tail);
      }
    }
    long[] seen = new long[edges.rows() / Long.SIZE + 1];
    for (int place = 0; place < tail; place++) {
      seen[queue[place] / Long.SIZE] |= 1L << queue[place];
    }
    return BitSet.valueOf(seen);
  }

  private static int enqueue(
      SparseMatrix edges, int state, boolean[] isShut, int[] queue, int tail) {
    int[] next = edges.columnArray();
    int end = tail;
    for (int entry = edges.start(state), last = edges.start(state + 1); entry < last; entry++) {
      if (!isShut[next[entry]]) {
        isShut[next[entry]] = true;
        queue[end++] = next[entry];
      }
    }
    return end;
  }

  /** The classes that are never left, each in ascending order and sorted by first state. */
  public List<int[]> closedClasses() {
    BitSet all = new BitSet();
    all.set(0, weights.rows());
    Components components = Components.of(weights, all);
    boolean[] isLater = new boolean[weights.rows()];
    List<int[]> classes = new ArrayList<>();
    for (int each = components.count() - 1; each >= 0; each--) {
      int from = components.start()[each];
      int to = components.start()[each + 1];
      if (each == components.count() - 1 || !leadsTo(isLater, components.states(), from, to)) {
        classes.add(Arrays.copyOfRange(components.states(), from, to));
      }
      for (int place = from; place < to && each > 0; place++) {
        isLater[components.states()[place]] = true;
      }
    }
    classes.sort(Comparator.comparingInt(members -> members[0]));
    return classes;
  }

  private boolean leadsTo(boolean[] isTarget, int[] states, int from, int to) {
    for (int place = from; place < to; place++) {
      for (int entry = start[states[place]]; entry < start[states[place] + 1]; entry++) {
        if (isTarget[targets[entry]]) {
          return true;
        }
      }
    }
    return false;
  }
}
