package org.chainfold.io.table;

import org.chainfold.io.text.Fields;

/** A row or a column of a matrix: its name, which may be empty, and its place among the cells. */
record Band(String name, int index, boolean isRow) {
  /** For a message. */
  String describe(Cells cells) {
    return !isRow
        ? LeftOut.column(name, index)
        : "the row "
            + (name.isEmpty() ? "" : Fields.shown(name) + " ")
            + "in line "
            + cells.row(index).line();
  }

  String kind() {
    return isRow ? "row" : "column";
  }

  String otherKind() {
    return isRow ? "column" : "row";
  }
}
