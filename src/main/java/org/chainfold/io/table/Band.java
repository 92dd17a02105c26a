package org.chainfold.io.table;

import java.util.List;
import org.chainfold.io.text.Fields;

/** A row or a column of a matrix: its name, which may be empty, and its place among the cells. */
record Band(String name, int index, boolean isRow) {
  static List<String> names(List<Band> bands) {
    return bands.stream().map(Band::name).toList();
  }

  /** Those that are named like a total. */
  static List<Band> totals(List<Band> bands) {
    return bands.stream().filter(band -> Titles.isTotal(band.name)).toList();
  }

  static List<Band> without(List<Band> all, List<Band> some) {
    return all.stream().filter(band -> !some.contains(band)).toList();
  }

  /** For a message. */
  String describe(Cells cells) {
    if (!isRow) {
      return LeftOut.column(name, index);
    }
    String named = name.isEmpty() ? "" : Fields.shown(name) + " ";
    return "the row " + named + "in line " + cells.row(index).line();
  }

  String kind() {
    return isRow ? "row" : "column";
  }

  String otherKind() {
    return isRow ? "column" : "row";
  }
}
