package org.chainfold.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;

/** Finds the column with the names of a matrix's rows. */
final class RowNames {
  private static final int MAX_LABEL_COLUMN = 5;

  private RowNames() {}

  /** Where it may be among so many columns: early, or last. */
  static int[] places(int size) {
    return IntStream.range(0, size).filter(at -> at < MAX_LABEL_COLUMN || at == size - 1).toArray();
  }

  /** How many rows have a column of their name; 0 if too few have. */
  static long matches(Frame frame, List<Cells.Row> body) {
    if (Kind.of(frame.corner()) == Kind.NUMBER) {
      return 0;
    }
    List<String> labels =
        body.stream()
            .map(row -> row.cell(frame.labels()))
            .filter(label -> !label.isEmpty() && !Titles.isTotal(label))
            .toList();
    List<String> titles = frame.columnNames();
    IntStream named = NameMatch.of(labels, titles).places().distinct();
    long matches =
        named.filter(column -> 2 * count(body, column, Kind.TEXT) <= body.size()).count();
    List<String> numbers = titles.stream().filter(title -> Kind.of(title) == Kind.NUMBER).toList();
    if (2 * numbers.size() <= titles.stream().filter(title -> !title.isEmpty()).count()) {
      return 2 * matches > Math.min(labels.size(), titles.size()) ? matches : 0;
    } else if (matches < Math.min(labels.size(), numbers.size())
        || new HashSet<>(numbers).size() < numbers.size()) {
      return 0;
    } else if (matches > 1 && couldBeWeights(frame) && !numbers.contains("0")) {
      // The rates of a symmetric chain stand in the first row as they do in the first column.
      if (numbers.stream().anyMatch(title -> Fields.wholeOrNegative(title) < 0)) {
        return 0;
      }
      throw frame.headerError(
          "the first row and column could be names or weights; write a word in the corner for"
              + " names, or 0 for weights");
    }
    // A list in a data frame has the titles 0, 1, 2, and its index begins with the same numbers.
    boolean isIndex = labels.size() > numbers.size() && Kind.areCounting(labels);
    return isIndex && numbers.size() == 3 && frame.corner().isEmpty() ? 0 : matches;
  }

  static boolean couldBeWeights(Frame frame) {
    List<Cells.Row> rows = Frame.untitled(frame.cells(), frame.header()).sample();
    return frame.labels() == 0
        && frame.shift() == 0
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).kind(i) == Kind.EMPTY && rows.get(i).count(Kind.TEXT) == 0)
        && (rows.size() >= frame.titled() || rows.size() == Cells.SAMPLE);
  }

  /** The last column of text before the weights, or else a first one that counts the rows. */
  static Frame in(Frame frame) {
    List<Cells.Row> body = frame.sample();
    if (body.isEmpty()) {
      return frame.withLabels(-1);
    }
    int labels = -1;
    int column = 0;
    for (; column < MAX_LABEL_COLUMN; column++) {
      long text = count(body, column, Kind.TEXT);
      long numbers = count(body, column, Kind.NUMBER);
      if (numbers >= text && numbers > 0) {
        break;
      }
      labels =
          2 * text > body.size() && (labels < 0 || areDistinct(body, column)) ? column : labels;
    }
    return frame.withLabels(labels < 0 && isIndex(frame, body, column) ? column : labels);
  }

  private static long count(List<Cells.Row> body, int column, Kind kind) {
    return body.stream().filter(row -> row.kind(column) == kind).count();
  }

  private static boolean areDistinct(List<Cells.Row> body, int column) {
    return body.stream().map(row -> row.cell(column)).distinct().count() == body.size();
  }

  private static boolean isIndex(Frame frame, List<Cells.Row> body, int column) {
    List<String> cells =
        body.stream().map(row -> row.cell(column)).filter(cell -> !Titles.isTotal(cell)).toList();
    if (cells.stream().anyMatch(cell -> Kind.whole(cell) < 0) || !areDistinct(body, column)) {
      return false;
    } else if (frame.header() >= 0
        && frame.shift() == 0
        && (frame.title(column).isEmpty() || Role.of(frame.title(column)).clarity() == 3)) {
      return true;
    }
    long rows = frame.height();
    int size = Math.max(frame.titled(), frame.longest());
    return Kind.areCounting(cells)
        && size - column == rows + 1
        && (rows > 2 || frame.header() >= 0);
  }
}
