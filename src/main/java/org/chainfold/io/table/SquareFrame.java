package org.chainfold.io.table;

import java.util.List;

/**
 * Where a matrix stands among the cells.
 *
 * @param header the row with the titles of the columns, or -1
 * @param shift how many cells that row lacks at its start, as when it has no corner
 * @param labels the column with the names of the rows, or -1
 * @param first the first row below the header
 */
record SquareFrame(Cells cells, int header, int shift, int labels, int first) {
  String title(int column) {
    return header < 0 ? "" : cells.row(header).cell(column - shift);
  }

  /** The text above the names of the rows. */
  String corner() {
    return header < 0 || labels < 0
        ? ""
        : shift < 0
            ? String.join(" ", cells.row(header).cells().subList(0, 1 - shift))
            : title(labels);
  }

  /** The number of columns that the header covers. */
  int titled() {
    return header < 0 ? 0 : cells.row(header).size() + shift;
  }

  /** The first rows that hold weights. */
  List<Cells.Row> sample() {
    return cells.rows(first, first + Cells.SAMPLE).filter(row -> !LeftOut.isProse(row)).toList();
  }
}
