package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Shares;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The layout of a start with several columns: one row of values, or a row for each state. */
final class StartTable {
  private final Cells cells;
  private final StateKeys states;
  private final Shares shares;
  private final LeftOut leftOut;
  private final Reading reading;
  private final List<Cells.Row> rows = new ArrayList<>();
  private final Frame frame;

  StartTable(Cells cells, StateKeys states, Shares shares, LeftOut leftOut, Reading reading) {
    this.cells = cells;
    this.states = states;
    this.shares = shares;
    this.leftOut = leftOut;
    this.reading = reading;
    cells.rows(0, cells.rows()).filter(row -> !LeftOut.isProse(row)).forEach(rows::add);
    if (rows.isEmpty()) {
      throw cells.error(
          "the file holds no numbers; give one probability a line, with or without its state");
    }
    frame = new Headers(cells).ofStart(rows, key -> states.named(List.of(key))[0] >= 0);
  }

  /** Fills the shares, and returns their title. */
  Title read() {
    sortRows();
    return rows.size() == 1 && isWide(rows.get(0)) ? readWide(rows.get(0)) : readKeyed();
  }

  private void sortRows() {
    rows.removeIf(row -> row.index() == frame.header());
    List<Cells.Row> text =
        cells
            .rows(0, cells.rows())
            .filter(row -> LeftOut.isProse(row) && row.index() != frame.header())
            .toList();
    // A state whose value is mistyped or missing is no caption.
    int[] named =
        states.named(
            text.stream().map(row -> row.filled() > 2 ? "" : row.cell(row.firstFilled())).toList());
    for (int i = 0; i < named.length; i++) {
      if (named[i] >= 0 && text.get(i).filled() == 2) {
        rows.add(text.get(i));
      } else {
        leftOut.caption(text.get(i));
      }
    }
  }

  private boolean isWide(Cells.Row row) {
    if (row.count(Kind.TEXT) > 0
        && Arrays.stream(
                states.named(
                    row.cells().stream().filter(cell -> Kind.of(cell) == Kind.TEXT).toList()))
            .anyMatch(state -> state >= 0)) {
      return false;
    } else if (frame.header() >= 0
        && Arrays.stream(states.named(frame.titles().cells())).anyMatch(state -> state >= 0)) {
      return true;
    } else if (row.size() == 2
        && frame.header() >= 0
        && (Role.of(frame.title(0)).clarity() > 0
            || Titles.ofColumn(frame.title(1)).namesWeights())) {
      return false;
    } else if (row.size() == 2
        && states.states() == 2
        && row.cell(0).equals("1")
        && Kind.whole(row.cell(1)) > 0) {
      throw row.error(
          Fields.shown(row.text())
              + " may be a value for each state, or one state and its value; write the values on"
              + " lines of their own");
    }
    return row.size() > 2
        || (row.kind(0) == Kind.NUMBER
            && (states.states() == 2 || Fields.wholeOrNegative(row.cell(0)) < 0));
  }

  private Title readWide(Cells.Row row) {
    int size = Math.max(row.size(), frame.titled());
    boolean hasLabel =
        row.kind(row.firstFilled()) == Kind.TEXT
            || (frame.header() >= 0 && frame.title(row.firstFilled()).isEmpty());
    int from =
        hasLabel ? row.firstFilled() + 1 : frame.header() < 0 ? 0 : frame.titles().firstFilled();
    if (hasLabel) {
      leftOut.text("the text", row.cell(from - 1), row.line());
    }
    int end =
        frame.header() < 0 ? Math.max(size, Math.min(row.width(), from + states.states())) : size;
    List<String> keys = IntStream.range(from, end).mapToObj(frame::title).toList();
    List<String> values = IntStream.range(from, end).mapToObj(row::cell).toList();
    boolean areMadeUp =
        keys.stream().allMatch(String::isEmpty)
            || (keys.stream().allMatch(key -> Titles.isGeneric(key) && Kind.of(key) == Kind.TEXT)
                && states.named(keys)[0] < 0);
    if (areMadeUp
        || (states.areNameless()
            && keys.stream().allMatch(key -> Kind.of(key) == Kind.TEXT && !Titles.isTotal(key)))) {
      shares.requireLength(values.size());
      if (frame.header() >= 0) {
        leftOut.line("the titles", frame.titles().text(), frame.titles().line());
      }
      keys = List.of();
    }
    set(keys, values, Collections.nCopies(values.size(), row), Title.NONE);
    return hasLabel ? Titles.ofColumn(row.cell(from - 1)) : Title.NONE;
  }

  private Title readKeyed() {
    int size = rows.stream().mapToInt(Cells.Row::size).max().orElse(0);
    List<Cells.Row> sample = rows.subList(0, Math.min(rows.size(), Cells.SAMPLE));
    List<Column> columns =
        Column.of(frame, sample, size).stream()
            .map(Column::withoutTotals)
            .filter(column -> !column.cells().isEmpty())
            .toList();
    Column key = keyColumn(columns);
    Column value = valueColumn(columns.stream().filter(column -> !column.equals(key)).toList());
    columns.stream()
        .filter(column -> !column.equals(key) && !column.equals(value))
        .forEach(column -> leftOut.add(column.describe()));
    Title title = Titles.ofColumn(value.title());
    set(
        rows.stream().map(row -> row.cell(key.index())).toList(),
        rows.stream().map(row -> row.cell(value.index())).toList(),
        rows,
        title);
    return title;
  }

  private Column keyColumn(List<Column> columns) {
    List<Column> text = columns.stream().filter(Column::isText).toList();
    List<Column> whole =
        columns.stream()
            .filter(
                column ->
                    !column.isText()
                        && !Titles.ofColumn(column.title()).namesWeights()
                        && column.cells().stream()
                            .allMatch(
                                cell ->
                                    Kind.of(cell) != Kind.NUMBER
                                        || (column.title().isEmpty()
                                                ? Fields.wholeOrNegative(cell)
                                                : Kind.whole(cell))
                                            >= 0))
            .toList();
    // Names beside an index count, even unknown ones, unless the model has none to compare.
    return Stream.of(
            text.stream()
                .filter(
                    column ->
                        Arrays.stream(states.named(column.cells())).anyMatch(state -> state >= 0)),
            whole.stream().filter(column -> column.role().clarity() > 0),
            text.stream()
                .filter(
                    column ->
                        whole.isEmpty()
                            || (column.index() < columns.size() - 1 && !states.areNameless())),
            whole.stream()
                .filter(
                    column ->
                        whole.size() < 2
                            || columns.size() < 3
                            || !column.title().isEmpty()
                            || frame.header() < 0),
            text.stream())
        .flatMap(candidates -> candidates)
        .findFirst()
        .orElseThrow(() -> several(columns));
  }

  private Column valueColumn(List<Column> columns) {
    List<Column> numeric =
        columns.stream()
            .filter(
                column ->
                    column.isNumeric()
                        && !(columns.size() > 1 && column.index() == 0 && column.isIndex()))
            .toList();
    List<Column> probabilities =
        numeric.stream()
            .filter(column -> Titles.ofColumn(column.title()).says(Title.Quantity.PROBABILITIES))
            .toList();
    List<Column> counts =
        numeric.stream()
            .filter(column -> Titles.ofColumn(column.title()).says(Title.Quantity.COUNTS))
            .toList();
    List<Column> titled =
        numeric.stream().filter(column -> Titles.ofColumn(column.title()).namesWeights()).toList();
    return Stream.of(columns, numeric, probabilities, titled, titled.size() == 2 ? counts : titled)
        .filter(candidates -> candidates.size() == 1)
        .findFirst()
        .orElseThrow(() -> several(numeric))
        .get(0);
  }

  private InputException several(List<Column> numeric) {
    return rows.get(0)
        .error(
            (numeric.size() > 1
                    ? "the row has "
                        + numeric.size()
                        + " numbers, and it is not clear which is the start"
                    : "the row has no value beside its state")
                + "; give one probability a line, with or without its state");
  }

  /** Without keys, the values go to the states in their order. */
  private void set(List<String> keys, List<String> values, List<Cells.Row> places, Title title) {
    CellNumbers numbers = new CellNumbers(cells, values::stream, title.says(Title.Quantity.COUNTS));
    long[] found =
        keys.isEmpty() ? LongStream.range(0, values.size()).toArray() : find(keys, places);
    for (int i = 0; i < values.size(); i++) {
      if (found[i] >= 0) {
        shares.set(
            found[i],
            values.get(i),
            numbers.value(values.get(i), places.get(i)),
            places.get(i).line());
      }
    }
    for (int i = 0; i < values.size(); i++) {
      if (found[i] < 0
          && !Sums.isRounded(
              shares.sum(),
              numbers.value(values.get(i), places.get(i)),
              Double.POSITIVE_INFINITY)) {
        throw places
            .get(i)
            .error(
                "the total "
                    + Fields.shown(values.get(i))
                    + " is not the sum of the other values, "
                    + Numbers.plain(shares.sum())
                    + "; mend or remove it");
      } else if (found[i] < 0) {
        leftOut.line("the total", values.get(i), places.get(i).line());
      }
    }
  }

  /** The keys' states, all by name or all by position; -1 for a total. */
  private long[] find(List<String> keys, List<Cells.Row> places) {
    int[] named = states.named(keys);
    int[] real =
        IntStream.range(0, keys.size())
            .filter(i -> named[i] >= 0 || !Titles.isTotal(keys.get(i)))
            .toArray();
    int unknown = Arrays.stream(real).filter(i -> named[i] < 0).findFirst().orElse(-1);
    if (unknown < 0) {
      return Arrays.stream(named).asLongStream().toArray();
    }
    List<String> numbers = Arrays.stream(real).mapToObj(keys::get).map(Spellings::asWhole).toList();
    boolean isIndex = real.length == states.states() && Kind.areCounting(numbers);
    boolean anyNamed = Arrays.stream(named).anyMatch(state -> state >= 0);
    if (!isIndex
        && (anyNamed
            || numbers.stream()
                .anyMatch(
                    key ->
                        Fields.wholeOrNegative(key) < 0
                            || states.isAmongNames(Fields.wholeOrNegative(key))))) {
      Cells.Row row =
          frame.header() >= 0 && rows.size() == 1 && places.size() > 1
              ? frame.titles()
              : places.get(unknown);
      throw row.error(
          "the model has no state "
              + Fields.shown(keys.get(unknown))
              + "; use a name like "
              + states.example());
    }
    long base = isIndex ? Fields.wholeOrNegative(numbers.get(0)) : 0;
    reading.note("The start's states were taken by their position, counted from " + base + ".");
    return keys.stream()
        .mapToLong(key -> Kind.whole(key) < 0 ? -1 : Kind.whole(key) - base)
        .toArray();
  }
}
