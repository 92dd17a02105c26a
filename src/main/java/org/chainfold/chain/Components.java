package org.chainfold.chain;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The strongly connected components among some states, each before those that it leads to.
 *
 * @param states component by component, and ascending within each
 * @param start where each component begins in them, and where the last ends
 */
@Internal
public record Components(int[] states, int[] start) {
  /**
   * Tarjan's algorithm on arrays; JGraphT's needs some 200 bytes a vertex. Most chains have one
   * giant component, which sweeps find sooner: what a state in the middle both reaches and is
   * reached from.
   */
  public static Components of(SparseMatrix matrix, BitSet among) {
    int size = matrix.rows();
    BitSet pivot = new BitSet();
    if (among.nextSetBit(size / 2) >= 0) {
      pivot.set(among.nextSetBit(size / 2));
    }
    BitSet all = GraphSearch.all(size);
    BitSet outside = GraphSearch.without(all, among);
    BitSet later = Reachability.from(matrix, pivot, new BitSet(), outside, Long.MAX_VALUE);
    BitSet giant = Reachability.to(matrix, pivot, GraphSearch.without(all, later));
    Search search = new Search(matrix, among);
    if (giant != null && !giant.isEmpty()) {
      search.fromEach(GraphSearch.without(later, giant));
      search.close(giant);
    }
    search.fromEach(among);
    return sorted(search.finishedAs, search.count);
  }

  private static final class Search {
    private static final int CLOSED = Integer.MAX_VALUE;

    private final int[] start;
    private final int[] targets;
    // For a state that is open, the least place in the open ones that it reaches, from 1.
    private final int[] low;
    private final int[] finishedAs;
    private int[] open = new int[1];
    private int[] path = new int[1];
    private int[] nextEntry = new int[1];
    private int opened;
    private int count;

    Search(SparseMatrix matrix, BitSet among) {
      int size = matrix.rows();
      start = matrix.startArray();
      targets = matrix.columnArray();
      low = new int[size];
      finishedAs = new int[size];

      for (int state = among.nextClearBit(0); state < size; state = among.nextClearBit(state + 1)) {
        low[state] = CLOSED;
      }
    }

    void fromEach(BitSet roots) {
      for (int root = roots.nextSetBit(0); root >= 0; root = roots.nextSetBit(root + 1)) {
        if (low[root] == 0) {
          from(root);
        }
      }
    }

    void close(BitSet component) {
      count++;
      for (int state = component.nextSetBit(0);
          state >= 0;
          state = component.nextSetBit(state + 1)) {
        low[state] = CLOSED;
        finishedAs[state] = count;
      }
    }

    private void from(int root) {
      path[0] = root;
      for (int depth = 0; depth >= 0; ) {
        depth += visit(depth);
      }
    }

    /** Goes on with the last state of the path; returns whether the path grows or shrinks. */
    private int visit(int depth) {
      int state = path[depth];
      if (low[state] == 0) {
        open = IntArrays.grow(open, opened + 1);
        path = IntArrays.grow(path, depth + 2);
        nextEntry = IntArrays.grow(nextEntry, depth + 1);
        open[opened++] = state;
        low[state] = opened;
        nextEntry[depth] = start[state];
      }
      int least = low[state];
      for (int entry = nextEntry[depth], end = start[state + 1]; entry < end; entry++) {
        int reached = low[targets[entry]];
        if (reached == 0) {
          low[state] = least;
          nextEntry[depth] = entry;
          path[depth + 1] = targets[entry];
          return 1;
        }
        least = Math.min(least, reached);
      }
      low[state] = least;
      if (open[least - 1] == state) {
        count++;
        while (opened >= least) {
          low[open[--opened]] = CLOSED;
          finishedAs[open[opened]] = count;
        }
      }
      return -1;
    }
  }

  // A component is finished after all that it leads to, so the last comes first.
  private static Components sorted(int[] finishedAs, int count) {
    int[] next = new int[count + 2];
    for (int finished : finishedAs) {
      next[count - finished + 1]++;
    }
    Vectors.accumulate(next);
    int[] start = Arrays.copyOf(next, count + 1);
    int[] states = new int[start[count]];
    for (int state = 0; state < finishedAs.length; state++) {
      if (finishedAs[state] != 0) {
        states[next[count - finishedAs[state]]++] = state;
      }
    }
    return new Components(states, start);
  }

  /** How many there are. */
  public int count() {
    return start.length - 1;
  }

  /** The states of one. */
  public int[] members(int component) {
    return Arrays.copyOfRange(states, start[component], start[component + 1]);
  }

  /** For each place in {@link #states}, its component. */
  public int[] byPlace() {
    int[] component = new int[states.length];
    for (int each = 0; each < count(); each++) {
      Arrays.fill(component, start[each], start[each + 1], each);
    }
    return component;
  }
}
