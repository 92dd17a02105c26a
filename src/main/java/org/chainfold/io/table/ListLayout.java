package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The {@link Layout} of a list. Its states are in order of first mention, or in numeric order. */
final class ListLayout {
  private static final int MAX_LISTED = 5;

  private final Cells cells;
  private final ListFrame frame;
  private final Reading reading;
  private final ListColumns columns;
  private final int source;
  private final int target;
  private final int weight;
  private final LeftOut leftOut;
  private final Edges edges;
  private final CellNumbers numbers;
  private final List<Cells.Row> totals = new ArrayList<>();
  private final IntArrayList textRows = new IntArrayList();

  ListLayout(ListFrame frame, Reading reading) {
    this.frame = frame;
    this.reading = reading;
    cells = frame.cells();
    columns = ListColumns.of(frame, reading.flags());
    source = columns.source().index();
    target = columns.target().index();
    weight = columns.weight().index();
    leftOut = new LeftOut(cells);
    edges = new Edges(cells);
    boolean areCounts =
        reading.flags().weights() == Weights.COUNTS
            || Titles.ofColumn(frame.title(weight)).says(Title.Quantity.COUNTS);
    numbers =
        new CellNumbers(
            cells,
            () -> cells.rows(frame.first(), cells.rows()).map(row -> row.cell(weight)),
            areCounts);
  }

  Layout layout() {
    readRows();
    textRows.forEach(index -> leaveText(cells.row(index)));
    new ListTotals(edges, numbers, columns, leftOut).settle(totals);
    if (edges.size() == 0) {
      throw cells.file().fileError("the list holds no transitions");
    }
    columns.others().forEach(this::leaveColumn);
    edges.forEachRepeat(this::checkRepeat);
    checkNames();
    List<String> names = edges.names();
    int[] order = IntStream.range(0, names.size()).toArray();
    long[] values = names.stream().mapToLong(Fields::wholeOrNegative).toArray();
    if (Arrays.stream(values).allMatch(value -> value >= 0)) {
      IntArrays.mergeSort(order, (one, other) -> Long.compare(values[one], values[other]));
    }
    int[] place = new int[order.length];
    IntStream.range(0, order.length).forEach(i -> place[order[i]] = i);
    boolean transposed = reading.flags().transpose();
    return new Layout(
        Arrays.stream(order).mapToObj(names::get).toList(),
        (zeros, visitor) -> visit(place, zeros, visitor),
        title(),
        columns.isDirectionTitled() && !transposed,
        leftOut,
        "a list of " + Numbers.count(edges.size()) + " transitions",
        frame.describe(source) + " and " + frame.describe(target),
        frame.describe(weight),
        "from "
            + frame.describe(transposed ? target : source)
            + " to "
            + frame.describe(transposed ? source : target));
  }

  private void readRows() {
    int width = frame.width();
    // NumPy writes whole numbers with decimals, and pandas does in a column with a gap.
    boolean areFloats =
        Stream.of(columns.source(), columns.target())
                .allMatch(column -> column.cells().stream().allMatch(cell -> Kind.whole(cell) >= 0))
            && Stream.of(columns.source(), columns.target())
                .anyMatch(column -> column.cells().stream().allMatch(cell -> cell.contains(".")));
    UnaryOperator<String> name = areFloats ? Spellings::asWhole : UnaryOperator.identity();
    for (int index = 0; index < cells.rows(); index++) {
      Cells.Row row = cells.row(index);
      boolean isWhole =
          row.kind(source) != Kind.EMPTY
              && row.kind(target) != Kind.EMPTY
              && row.kind(weight) == Kind.NUMBER
              && row.size() <= width;
      if (index == frame.header()) {
        continue;
      } else if (index < frame.first() || (!isWhole && LeftOut.isProse(row))) {
        textRows.add(index);
      } else if (row.kind(weight) == Kind.NUMBER
          && (isTotal(row, source)
              || isTotal(row, target)
              || (!isWhole && isTotal(row, row.firstFilled())))) {
        totals.add(row);
      } else if (isWhole) {
        edges.add(row, name.apply(row.cell(source)), name.apply(row.cell(target)));
      } else {
        throw broken(row);
      }
    }
  }

  private boolean isTotal(Cells.Row row, int column) {
    String name = row.cell(column);
    return row.kind(column) == Kind.TEXT && !edges.has(name) && Titles.isTotal(name);
  }

  private InputException broken(Cells.Row row) {
    if (row.kind(weight) != Kind.EMPTY && row.kind(weight) != Kind.NUMBER) {
      numbers.value(row, weight);
    }
    return row.error(
        "expected a source, a target and a weight under their titles, but found "
            + Fields.shown(row.text())
            + "; mend or remove the row");
  }

  private void leaveText(Cells.Row row) {
    boolean isFull = row.kind(source) != Kind.EMPTY && row.kind(target) != Kind.EMPTY;
    boolean hasState = edges.has(row.cell(source)) || edges.has(row.cell(target));
    boolean isHeader = frame.header() >= 0 && row.cells().equals(cells.row(frame.header()).cells());
    boolean isSentence = LeftOut.isRemark(row) || (row.isSpaced() && row.size() > frame.width());
    boolean isAmongEdges = row.index() >= frame.first() && !row.isAfterGap();
    if (!isHeader && !isSentence && (isFull ? hasState : hasState && isAmongEdges)) {
      throw broken(row);
    }
    leftOut.caption(row);
  }

  private void leaveColumn(Column column) {
    if (Titles.spelled(column.title()).matches("(time )?(units?|einheit|unite|per|scale)")
        && IntStream.range(0, edges.size())
                .mapToObj(edge -> edges.row(edge).cell(column.index()).toLowerCase(Locale.ROOT))
                .distinct()
                .count()
            > 1) {
      throw cells
          .file()
          .fileError(column.describe() + " gives the weights different units; convert them to one");
    }
    leftOut.add(column.describe());
  }

  private void checkRepeat(Cells.Row earlier, Cells.Row later) {
    String repeat =
        "the transition from "
            + Fields.shown(later.cell(source))
            + " to "
            + Fields.shown(later.cell(target))
            + " is in line "
            + earlier.line()
            + " too";
    for (Column column : columns.others()) {
      if (!(column.index() == 0 && column.isIndex())
          && !earlier.cell(column.index()).equals(later.cell(column.index()))) {
        throw later.error(
            repeat
                + ", and "
                + column.describe()
                + " tells them apart. Keep the rows of one chain; or remove the other columns if"
                + " such weights add up");
      }
    }
    int between =
        -Arrays.binarySearch(textRows.elements(), 0, textRows.size(), earlier.index()) - 1;
    if (between < textRows.size() && textRows.getInt(between) < later.index()) {
      throw later.error(
          repeat
              + ", above the text in line "
              + cells.row(textRows.getInt(between)).line()
              + ". Give each chain its own file; or remove that text if such weights add up");
    }
    reading.note("Some transitions stand in several rows; their weights were added.");
  }

  // Aa and aa may be two genotypes or one typing error. Real states are both left and entered.
  private void checkNames() {
    Map<String, String> byLowerCase = new HashMap<>();
    for (String name : edges.names()) {
      String other = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (other != null && !(edges.isLeftAndEntered(name) && edges.isLeftAndEntered(other))) {
        throw cells
            .file()
            .fileError(
                Fields.shown(other)
                    + " and "
                    + Fields.shown(name)
                    + " differ only in letter case; spell one state one way, or give each of two"
                    + " states a row to itself with weight 0");
      } else if (other != null) {
        reading.note("Names that differ only in letter case were taken as different states.");
      } else if (Kind.of(name) == Kind.MISSING && !edges.isLeftAndEntered(name)) {
        throw cells
            .file()
            .fileError(
                "the state "
                    + Fields.shown(name)
                    + " looks like a missing value. Remove its rows if it is one; or rename it if"
                    + " it is a state");
      }
    }
    List<String> loose =
        edges.names().stream()
            .filter(name -> !edges.isLeftAndEntered(name))
            .limit(MAX_LISTED)
            .toList();
    if (!loose.isEmpty()) {
      reading.note(
          "Some states are never entered or never left, so check their spelling: "
              + String.join(", ", loose)
              + ".");
    }
  }

  private Title title() {
    String text = frame.title(weight);
    Title own = Titles.ofColumn(text);
    Title around = Titles.ofCaptions(leftOut.captions());
    if (own.says(Title.Quantity.NEUTRAL, Title.Quantity.UNKNOWN)
        && !around.says(Title.Quantity.NEUTRAL)) {
      return around;
    }
    // pandas gives the sizes of groups this title.
    boolean mayCount =
        text.equals("0")
            && columns.weight().cells().stream()
                .allMatch(cell -> Fields.wholeOrNegative(cell) >= 0);
    return mayCount ? new Title(text, Title.Quantity.UNKNOWN, false, false) : own;
  }

  private void visit(int[] place, boolean zeros, Layout.Visitor visitor) {
    for (int edge = 0; edge < edges.size(); edge++) {
      Cells.Row row = edges.row(edge);
      String cell = row.cell(weight);
      double value = numbers.value(cell, row);
      if (value != 0 || zeros) {
        visitor.visit(
            place[edges.source(edge)], place[edges.target(edge)], cell, value, row.line());
      }
    }
  }
}
