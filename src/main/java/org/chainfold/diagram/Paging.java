package org.chainfold.diagram;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Cuts a relation among numbered states into pages of some hundred rows. What leads out of a page
 * is a few strips, and the same strips come again and again.
 *
 * @param isTransposed whether the rows are the targets
 */
record Paging(Relation relation, Numbering states, int pageRows, boolean isTransposed) {
  /** What leads from the rows at hand into a part of the columns, which begins at {@code first}. */
  record Strip(int node, int columns, int first) {}

  /** What decides the entries of a strip. */
  record Shape(int node, int rows, int columns) {}

  /**
   * Some rows from the first on, which share the bits above a level. Their strips are in the order
   * of the columns.
   */
  record Page(int rows, int level, int first, List<Strip> strips) {}

  /** Receives entries of one weight, on a diagonal. */
  interface Runs {
    void accept(int row, int column, int length, int weight);
  }

  /** Hands over the pages in their order. */
  void forEach(Consumer<Page> action) {
    split(new Page(states.root, 0, 0, List.of(new Strip(relation.root, states.root, 0))), action);
  }

  private int child(int node, int level, int row, int column) {
    return isTransposed
        ? relation.child(node, level, column, row)
        : relation.child(node, level, row, column);
  }

  private void split(Page page, Consumer<Page> action) {
    if (states.size(page.rows) <= pageRows) {
      if (page.rows != Numbering.NONE) {
        action.accept(page);
      }
      return;
    }
    for (int from = 0; from < 2; from++) {
      List<Strip> narrower = new ArrayList<>();
      for (Strip strip : page.strips) {
        for (int to = 0; to < 2; to++) {
          int node = child(strip.node, page.level, from, to);
          int columns = states.child(strip.columns, to);
          if (node != Relation.EMPTY && columns != Numbering.NONE) {
            narrower.add(new Strip(node, columns, strip.first + states.offset(strip.columns, to)));
          }
        }
      }
      split(
          new Page(
              states.child(page.rows, from),
              page.level + 2,
              page.first + states.offset(page.rows, from),
              narrower),
          action);
    }
  }

  /**
   * Hands over the entries of a strip, with the numbers of their weights. Those of a row come in
   * order.
   */
  void gather(Shape shape, int level, Runs runs) {
    gather(shape.node, shape.rows, shape.columns, level, 0, 0, runs);
  }

  private void gather(
      int node, int rows, int columns, int level, int firstRow, int firstColumn, Runs runs) {
    if (node == Relation.EMPTY || rows == Numbering.NONE || columns == Numbering.NONE) {
      return;
    } else if (node < 0 && rows == columns) {
      runs.accept(firstRow, firstColumn, states.size(rows), ~node);
      return;
    }
    for (int from = 0; from < 2; from++) {
      for (int to = 0; to < 2; to++) {
        gather(
            child(node, level, from, to),
            states.child(rows, from),
            states.child(columns, to),
            level + 2,
            firstRow + states.offset(rows, from),
            firstColumn + states.offset(columns, to),
            runs);
      }
    }
  }
}
