package org.chainfold.io.table;

import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Fields;

/** A row or a column of a matrix: its name, which may be empty, and its place among the cells. */
record Band(Cells cells, String name, int index, boolean isRow) {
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

  /** The cells of a band that is a row. */
  Cells.Row row() {
    return cells.row(index);
  }

  /** A fault that names the line if the band is a row. */
  InputException error(String message, Object... parts) {
    return isRow ? row().error(message, parts) : cells.error(message, parts);
  }

  /** For a message. */
  String describe() {
    if (!isRow) {
      return LeftOut.column(name, index);
    }
    String named = name.isEmpty() ? "" : Fields.shown(name) + " ";
    return "the row " + named + "in line " + row().line();
  }

  String kind() {
    return isRow ? "row" : "column";
  }

  String otherKind() {
    return isRow ? "column" : "row";
  }
}
