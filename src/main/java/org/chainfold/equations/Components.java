package org.chainfold.equations;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.linalg.SparseMatrix;

/**
 * The strongly connected components among some states, each before those that it leads to.
 *
 * @param states component by component, and ascending within each
 * @param start where each component begins in them, and where the last ends
 */
record Components(int[] states, int[] start) {
  /** Tarjan's algorithm on arrays; JGraphT's needs some 200 bytes a vertex. */
  static Components of(SparseMatrix matrix, BitSet among) {
    int size = matrix.rows();
    int[] low = new int[size];
    int[] found = new int[size];
    int[] nextEntry = new int[size];
    int[] component = new int[size];
    IntArrayList path = new IntArrayList();
    IntArrayList open = new IntArrayList();
    int visited = 0;
    int count = 0;
    for (int root = among.nextSetBit(0); root >= 0; root = among.nextSetBit(root + 1)) {
      if (found[root] == 0) {
        path.push(root);
      }
      while (!path.isEmpty()) {
        int state = path.topInt();
        if (found[state] == 0) {
          found[state] = ++visited;
          low[state] = visited;
          nextEntry[state] = matrix.start(state);
          open.push(state);
        }
        int entry = nextEntry[state];
        for (; entry < matrix.start(state + 1); entry++) {
          int next = matrix.column(entry);
          if (found[next] == 0 && among.get(next)) {
            break;
          } else if (found[next] != 0 && component[next] == 0) {
            low[state] = Math.min(low[state], low[next]);
          }
        }
        nextEntry[state] = entry;
        if (entry < matrix.start(state + 1)) {
          path.push(matrix.column(entry));
          continue;
        }
        path.popInt();
        count += low[state] == found[state] ? 1 : 0;
        while (low[state] == found[state] && component[state] == 0) {
          component[open.popInt()] = count;
        }
      }
    }
    return sorted(component, count, among);
  }

  // A component is finished after all that it leads to, so the last comes first.
  private static Components sorted(int[] finishedAs, int count, BitSet among) {
    int[] start = new int[count + 1];
    among.stream().forEach(state -> start[count - finishedAs[state] + 1]++);
    for (int each = 0; each < count; each++) {
      start[each + 1] += start[each];
    }
    int[] next = start.clone();
    int[] states = new int[start[count]];
    among.stream().forEach(state -> states[next[count - finishedAs[state]]++] = state);
    return new Components(states, start);
  }

  int count() {
    return start.length - 1;
  }

  /** For each place in {@link #states}, its component. */
  int[] byPlace() {
    int[] component = new int[states.length];
    for (int each = 0; each < count(); each++) {
      Arrays.fill(component, start[each], start[each + 1], each);
    }
    return component;
  }
}
