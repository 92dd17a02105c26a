package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;

/** The transitions of states in the order found, kept in pages so that growing copies nothing. */
final class Rows {
  private static final int LEAST_PAGE = 1 << 12;
  private static final int MOST_PAGE = 1 << 20;

  private final List<Page> pages = new ArrayList<>();
  private final IntArrayList lengths = new IntArrayList();
  private long entries;

  private static final class Page {
    private final int firstState;
    private final int[] targets;
    private final double[] weights;
    private int states;
    private int size;

    Page(int firstState, int room) {
      this.firstState = firstState;
      targets = new int[room];
      weights = new double[room];
    }
  }

  long entries() {
    return entries;
  }

  /** Adds at least one row, each up to its end in the other two arrays. */
  void add(int[] ends, int states, int[] targets, double[] weights) {
    int count = ends[states - 1];
    Page page = pages.isEmpty() ? null : pages.get(pages.size() - 1);
    if (page == null || page.size + count > page.targets.length) {
      page =
          new Page(
              lengths.size(), (int) Math.max(count, Math.min(MOST_PAGE, LEAST_PAGE + entries)));
      pages.add(page);
    }
    System.arraycopy(targets, 0, page.targets, page.size, count);
    System.arraycopy(weights, 0, page.weights, page.size, count);
    page.size += count;
    page.states += states;
    entries += count;
    for (int row = 0; row < states; row++) {
      lengths.add(ends[row] - (row == 0 ? 0 : ends[row - 1]));
    }
  }

  /** Gives up the rows for a matrix, given the old number of each of its states. */
  SparseMatrix renumbered(int[] order, Compute compute, boolean shared) {
    int[] length = lengths.elements();
    int[] newNumber = new int[order.length];
    int[] start = new int[order.length + 1];
    for (int state = 0; state < order.length; state++) {
      newNumber[order[state]] = state;
      start[state + 1] = start[state] + length[order[state]];
    }
    int[] column = new int[(int) entries];
    double[] value = new double[column.length];
    compute.run(
        pages.size(), shared, page -> scatter(pages.get(page), newNumber, start, column, value));
    pages.clear();
    return SparseMatrix.ofUnsortedRows(order.length, start, column, value);
  }

  private static void scatter(
      Page page, int[] newNumber, int[] start, int[] column, double[] value) {
    for (int entry = 0; entry < page.size; entry++) {
      page.targets[entry] = newNumber[page.targets[entry]];
    }
    int from = 0;
    for (int state = page.firstState; state < page.firstState + page.states; state++) {
      int first = start[newNumber[state]];
      int end = start[newNumber[state] + 1];
      SparseMatrix.sortByColumn(page.targets, page.weights, from, from + end - first);
      for (int place = first; place != end; place++) {
        column[place] = page.targets[from];
        value[place] = page.weights[from++];
      }
    }
  }
}
