package org.chainfold.io.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Flags;

/**
 * Where a table stands among the cells, as {@link Headers} finds it.
 *
 * @param header the row with the titles of the columns, or -1
 * @param shift how many cells that row lacks at its start, as when it has no corner
 * @param labels the column with the names of a matrix's rows, or -1
 * @param first the first row below the header
 */
record Frame(Cells cells, int header, int shift, int labels, int first) {
  static Frame untitled(Cells cells, int first) {
    return new Frame(cells, -1, 0, -1, first);
  }

  Frame withLabels(int column) {
    return new Frame(cells, header, column == 0 ? shift : 0, column, first);
  }

  Cells.Row titles() {
    return cells.row(header);
  }

  String title(int column) {
    return header < 0 ? "" : titles().cell(column - shift);
  }

  /** The title of each column, with "" above the names of the rows. */
  List<String> columnNames() {
    return IntStream.range(0, titled()).mapToObj(at -> at == labels ? "" : title(at)).toList();
  }

  /** The column with a title, or -1. */
  int column(String title) {
    int place = header < 0 ? -1 : Spellings.places(List.of(title.strip()), titles().cells())[0];
    return place < 0 ? -1 : place + shift;
  }

  /** Whether a row is the header, or repeats it. */
  boolean isHeader(Cells.Row row) {
    return header >= 0 && row.cells().equals(titles().cells());
  }

  /** The text above the names of the rows. */
  String corner() {
    return labels >= 0 && shift < 0
        ? String.join(" ", titles().cells().subList(0, 1 - shift))
        : title(labels);
  }

  /** The number of columns that the header covers. */
  int titled() {
    return header < 0 ? 0 : titles().size() + shift;
  }

  Stream<Cells.Row> body() {
    return cells.from(first);
  }

  /** The first rows that hold numbers. */
  List<Cells.Row> sample() {
    return body().limit(Cells.SAMPLE).filter(row -> !LeftOut.isProse(row)).toList();
  }

  /** The number of all rows that hold numbers. */
  long height() {
    return body().filter(row -> !LeftOut.isProse(row)).count();
  }

  /** The size of the longest row of the sample. */
  int longest() {
    return sample().stream().mapToInt(Cells.Row::size).max().orElse(0);
  }

  /** The rows of the sample that can be transitions of a list. */
  List<Cells.Row> transitions() {
    return sample().stream().filter(row -> row.filled() > 2).toList();
  }

  /** The first rows of several cells: those with numbers, if there are any. */
  List<Cells.Row> records() {
    return (sample().isEmpty() ? body().limit(Cells.SAMPLE) : sample().stream())
        .filter(row -> row.filled() > 1 && !LeftOut.isRemark(row))
        .toList();
  }

  /** The median size of the transitions. */
  int medianSize() {
    int[] sizes = transitions().stream().mapToInt(Cells.Row::size).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[(sizes.length - 1) / 2];
  }

  /** The number of a list's columns. With commas, a decimal comma must not pass for one more. */
  int width() {
    boolean hasCommas = cells.separator().mark() == ',';
    return header >= 0 && hasCommas ? titled() : Math.max(titled(), medianSize());
  }

  String describe(int column) {
    return LeftOut.column(title(column), column);
  }

  /** A fault of the whole table. */
  InputException error(String message, Object... parts) {
    return cells.error(message, parts);
  }

  /** Describes a list whose states stand in two columns. */
  Layout.Texts describeList(String size, int source, int target, String weights, Flags flags) {
    String from = describe(flags.transpose() ? target : source);
    String to = describe(flags.transpose() ? source : target);
    String names = describe(source) + " and " + describe(target);
    return new Layout.Texts("a list of " + size, names, weights, "from " + from + " to " + to);
  }

  /** A fault of the titles. */
  InputException headerError(String message, Object... parts) {
    return titles().error(message, parts);
  }
}
