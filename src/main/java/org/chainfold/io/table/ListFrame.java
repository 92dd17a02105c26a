package org.chainfold.io.table;

import java.util.List;

/**
 * Where a list of transitions stands among the cells.
 *
 * @param header the row with the titles, or -1
 * @param shift 1 if that row has no title for an index in front
 * @param first the first row with a transition
 */
record ListFrame(Cells cells, int header, int shift, int first) {
  String title(int column) {
    return header < 0 ? "" : cells.row(header).cell(column - shift);
  }

  /** The first rows that hold transitions. */
  List<Cells.Row> sample() {
    return cells
        .rows(first, first + Cells.SAMPLE)
        .filter(row -> !LeftOut.isProse(row) && row.filled() > 2)
        .toList();
  }

  /** The number of columns that the header or most rows have. */
  int width() {
    List<Cells.Row> sample = sample();
    int usual =
        sample.isEmpty()
            ? 0
            : sample.stream().mapToInt(Cells.Row::size).sorted().toArray()[(sample.size() - 1) / 2];
    return header < 0
        ? usual
        : Math.max(cells.row(header).size() + shift, cells.separator().mark() == ',' ? 0 : usual);
  }

  String describe(int column) {
    return LeftOut.column(title(column), column);
  }
}
