package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Reading;

/** The {@link Layout} of a list. Its states are in order of first mention, or in numeric order. */
final class ListLayout {

  private final Cells cells;
  private final Frame frame;
  private final Reading reading;
  private final LongFunction<Object> phaseOfLine;
  private final ListColumns columns;
  private final int source;
  private final int target;
  private final int weight;
  private final LeftOut leftOut;
  private final Edges edges;
  private final CellNumbers numbers;
  private final List<Cells.Row> totals = new ArrayList<>();
  private final IntArrayList textRows = new IntArrayList();

  ListLayout(Frame frame, LongFunction<Object> phaseOfLine, Reading reading) {
    this.phaseOfLine = phaseOfLine;
    this.frame = frame;
    this.reading = reading;
    cells = frame.cells();
    columns = ListColumns.of(frame, reading.flags());
    source = columns.source().index();
    target = columns.target().index();
    weight = columns.weight().index();
    leftOut = new LeftOut(cells);
    edges = new Edges(cells);
    boolean areCounts = Titles.areCounts(columns.weight().heading(), reading.flags());
    numbers = new CellNumbers(cells, () -> frame.body().map(row -> row.cell(weight)), areCounts);
  }

  Layout layout() {
    readRows();
    textRows.forEach(index -> leaveText(cells.row(index)));
    new ListTotals(edges, numbers, columns, leftOut).settle(totals);
    if (edges.size() == 0) {
      throw cells.error("the list holds no transitions");
    }
    columns.others().forEach(this::requireOneUnit);
    Predicate<Column> mayEarn = one -> !one.isLeadingIndex() && Titles.mayNameReward(one.title());
    List<ListReward> rewards =
        ListReward.among(columns.others(), mayEarn, frame, edges, leftOut, reading);
    // Repeats of a transition may differ in cost; any other difference may mean two chains.
    List<Column> keys = new ArrayList<>(columns.others());
    keys.removeIf(Column::isLeadingIndex);
    keys.removeAll(rewards.stream().map(ListReward::column).filter(ListReward::isEvident).toList());
    edges.forEachRepeat(phaseOfLine, (earlier, later) -> checkRepeat(earlier, later, keys));
    List<String> states = edges.orderStates(reading);
    String size = Numbers.count(edges.size()) + " transitions";
    Layout.Texts texts =
        frame.describeList(size, source, target, frame.describe(weight), reading.flags());
    boolean isTitled = columns.isDirectionTitled() && !reading.flags().transpose();
    return new Layout(states, this::visit, title(), isTitled, rewards, leftOut, texts);
  }

  private void readRows() {
    int width = frame.width();
    List<Column> states = List.of(columns.source(), columns.target());
    // NumPy writes whole numbers with decimals, and pandas does in a column with a gap.
    boolean areFloats =
        states.stream().allMatch(column -> column.all(cell -> Kind.whole(cell) >= 0))
            && states.stream().anyMatch(column -> column.all(cell -> cell.contains(".")));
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
        "expected a source, a target and a weight under their titles, but found %s; mend or remove"
            + " the row",
        Fields.shown(row.text()));
  }

  private void leaveText(Cells.Row row) {
    boolean isFull = row.kind(source) != Kind.EMPTY && row.kind(target) != Kind.EMPTY;
    boolean hasState = edges.has(row.cell(source)) || edges.has(row.cell(target));
    boolean isSentence = LeftOut.isRemark(row) || (row.isSpaced() && row.size() > frame.width());
    boolean isAmongEdges = row.index() >= frame.first() && !row.isAfterGap();
    if (!frame.isHeader(row) && !isSentence && hasState && (isFull || isAmongEdges)) {
      throw broken(row);
    }
    leftOut.caption(row);
  }

  private void requireOneUnit(Column column) {
    if (!Titles.spelled(column.title()).matches("(time )?(units?|einheit|unite|per|scale)")) {
      return;
    }
    leftOut.heed(edges.row(0).cell(column.index()), edges.row(0).line());
    Stream<String> units = edges.rows().stream().map(row -> row.cell(column.index()));
    if (units.map(unit -> unit.toLowerCase(Locale.ROOT)).distinct().count() > 1) {
      throw cells.error(
          column.describe() + " gives the weights different units; convert them to one");
    }
  }

  private void checkRepeat(Cells.Row earlier, Cells.Row later, List<Column> keys) {
    String move = Fields.shown(later.cell(source)) + " to " + Fields.shown(later.cell(target));
    String repeat = "the transition from " + move + " is in line " + earlier.line() + " too";
    Flags flags = reading.flags();
    // An id or a year beside observed moves would pass for counts.
    if (flags.columns().isEmpty()
        && flags.weights() == null
        && flags.type() == null
        && columns.weight().canName()
        && (columns.weight().heading().says(Title.Quantity.UNKNOWN, Title.Quantity.OTHER)
            || columns.weight().isIndex() && !frame.title(weight).isEmpty())) {
      String states = (source + 1) + "," + (target + 1);
      throw later.error(
          "%s. Give --columns %s if each row is one observed move; or give --columns %s,%s if %s"
              + " holds the weights",
          repeat, states, states, weight + 1, frame.describe(weight));
    }
    for (Column column : keys) {
      if (!earlier.cell(column.index()).equals(later.cell(column.index()))) {
        throw later.error(
            "%s, and %s tells them apart. %s; or remove the other columns if such weights add up",
            repeat, column.describe(), column.selectionAdvice(later));
      }
    }
    int between =
        -Arrays.binarySearch(textRows.elements(), 0, textRows.size(), earlier.index()) - 1;
    if (between < textRows.size() && textRows.getInt(between) < later.index()) {
      throw later.error(
          "%s, above the text in line %s. Give each chain its own file; or remove that text if such"
              + " weights add up",
          repeat, cells.row(textRows.getInt(between)).line());
    }
    reading.note("Some transitions stand in several rows; their weights were added.");
  }

  private Title title() {
    String text = frame.title(weight);
    leftOut.heed(text, cells.row(Math.max(0, frame.header())).line());
    Title own = Titles.ofColumn(text);
    Title around = Titles.ofCaptions(leftOut.captions());
    if (own.says(Title.Quantity.NEUTRAL, Title.Quantity.UNKNOWN)
        && !around.says(Title.Quantity.NEUTRAL)) {
      return around;
    }
    // pandas titles the sizes of groups "0", so whole numbers under it may be counts.
    boolean mayCount =
        text.equals("0") && columns.weight().all(cell -> Fields.wholeOrNegative(cell) >= 0);
    return mayCount ? new Title(text, Title.Quantity.UNKNOWN, false, false) : own;
  }

  private void visit(boolean zeros, Layout.Visitor visitor) {
    for (int edge = 0; edge < edges.size(); edge++) {
      Cells.Row row = edges.row(edge);
      String cell = row.cell(weight);
      double value = numbers.value(cell, row);
      if (value != 0 || zeros) {
        edges.visit(edge, cell, value, row, visitor);
      }
    }
  }
}
