package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;

/**
 * Sorts the cells of a framed matrix into rows and columns of numbers, and the words around them.
 */
record SquareBands(
    Frame frame, LeftOut leftOut, Direction direction, List<Band> rows, List<Band> columns) {
  static SquareBands of(Frame frame, LeftOut leftOut, Direction direction) {
    SquareBands bands =
        new SquareBands(frame, leftOut, direction, new ArrayList<>(), new ArrayList<>());
    int top = frame.header() < 0 ? frame.first() : frame.header();
    frame.cells().rows(0, top).forEach(bands::addHeading);
    String indexName = bands.findRows();
    bands.findColumns();
    if (!indexName.isEmpty()) {
      direction.sides(indexName, frame.corner());
    } else if (!frame.corner().isEmpty()) {
      direction.corner(frame.corner());
    }
    leftOut.captions().forEach(direction::caption);
    return bands;
  }

  // A banner such as "To" stands over the weights; a caption such as "Data from 2020" anywhere.
  private void addHeading(Cells.Row row) {
    if (!LeftOut.isProse(row)
        && row.count(Kind.NUMBER) >= Math.max(2, frame.titled() - frame.labels() - 1)) {
      throw row.error(
          "this row holds weights, but stands above the matrix that begins in line %s; give each"
              + " matrix its own file",
          frame.cells().row(frame.first()).line());
    }
    leftOut.caption(row);
    int[] filled = IntStream.range(0, row.size()).filter(at -> row.kind(at) == Kind.TEXT).toArray();
    String last = row.cell(row.size() - 1);
    boolean isBanner =
        Role.of(last).clarity() > 1
            || (frame.labels() >= 0 && row.size() > frame.labels() + 1 && !row.isSpaced());
    if (isBanner && row.index() == frame.header() - 1 && filled.length > 0 && filled.length <= 2) {
      boolean titlesRows = filled.length == 2 && filled[0] <= frame.labels();
      boolean overLabels =
          row.size() <= frame.labels() + 1 && !row.isSpaced() && frame.corner().isEmpty();
      direction.sides(
          titlesRows ? row.cell(filled[0]) : overLabels ? last : "", overLabels ? "" : last);
    }
  }

  /** Returns the title of the rows' names if it has a row of its own, as in pandas; else "". */
  private String findRows() {
    String indexName = "";
    List<String> labels = frame.body().map(row -> row.cell(frame.labels())).toList();
    NameMatch match = NameMatch.of(labels, frame.columnNames());
    for (int i = 0; i < labels.size(); i++) {
      Cells.Row row = frame.cells().row(frame.first() + i);
      if (!LeftOut.isProse(row) || match.placeOf()[i] >= 0 || isEmptyRow(row)) {
        rows.add(new Band(frame.cells(), labels.get(i), row.index(), true));
      } else {
        leftOut.caption(row);
        indexName = i == 0 && row.filled() == 1 ? labels.get(i) : indexName;
      }
    }
    return indexName;
  }

  // Without names above them, only its place shows that a row of empty cells is a state.
  private boolean isEmptyRow(Cells.Row row) {
    return frame.header() < 0
        && frame.labels() >= 0
        && row.size() == frame.labels() + 1
        && row.width() > row.size()
        && !row.isAfterGap()
        && !row.text().contains(" ");
  }

  private void findColumns() {
    int longest = rows.stream().mapToInt(band -> band.row().size()).max().orElse(0);
    int size = Math.max(frame.titled(), longest);
    boolean isNamed = frame.header() >= 0 || frame.labels() >= 0;
    boolean labelsLast = frame.labels() > 0 && frame.labels() == size - 1;
    for (int column = 0; column < size; column++) {
      String title = frame.title(column);
      boolean outside = column < frame.labels() && !labelsLast;
      if (column == frame.labels()) {
        continue;
      } else if (!outside
          && (holds(column, Kind.NUMBER)
              || !isNamed
              || (!holds(column, Kind.TEXT) && (frame.header() < 0 || !title.isEmpty())))) {
        columns.add(new Band(frame.cells(), title, column, false));
      } else if (!title.isEmpty() || !isEmpty(column)) {
        leaveColumn(column, outside);
      }
    }
  }

  /** Whether a column has no cell in any row of the matrix. */
  boolean isEmpty(int column) {
    return rows.stream().allMatch(band -> band.row().kind(column) == Kind.EMPTY);
  }

  private boolean holds(int column, Kind kind) {
    return rows.stream().anyMatch(band -> band.row().kind(column) == kind);
  }

  private void leaveColumn(int column, boolean outside) {
    String title = frame.title(column);
    List<String> texts =
        rows.stream()
            .map(band -> band.row().cell(column))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .limit(2)
            .toList();
    if (!title.isEmpty() && rows.stream().anyMatch(row -> row.name().equalsIgnoreCase(title))) {
      columns.add(new Band(frame.cells(), title, column, false));
    } else if (outside && title.isEmpty() && texts.size() == 1) {
      leftOut.add("the text " + Fields.shown(texts.get(0)) + " in column " + (column + 1));
      direction.sides(texts.get(0), "");
    } else {
      leftOut.add(LeftOut.column(title, column));
    }
  }
}
