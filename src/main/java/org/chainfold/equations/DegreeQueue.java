package org.chainfold.equations;

import java.util.Arrays;

/** Vertices by their degree, in a linked list for each. */
final class DegreeQueue {
  private final int[] first;
  private final int[] next;
  private final int[] previous;
  private int least;

  DegreeQueue(int size) {
    first = new int[size + 1];
    next = new int[size];
    previous = new int[size];
    Arrays.fill(first, -1);
  }

  void add(int vertex, int degree) {
    next[vertex] = first[degree];
    previous[vertex] = -1;
    if (first[degree] >= 0) {
      previous[first[degree]] = vertex;
    }
    first[degree] = vertex;
    least = Math.min(least, degree);
  }

  void remove(int vertex, int degree) {
    if (next[vertex] >= 0) {
      previous[next[vertex]] = previous[vertex];
    }
    if (previous[vertex] >= 0) {
      next[previous[vertex]] = next[vertex];
    } else {
      first[degree] = next[vertex];
    }
  }

  int removeLeast() {
    while (first[least] < 0) {
      least++;
    }
    int vertex = first[least];
    remove(vertex, least);
    return vertex;
  }
}
