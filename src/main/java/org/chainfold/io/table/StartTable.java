package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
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
record StartTable(
    Frame frame,
    List<Cells.Row> rows,
    StateKeys states,
    Shares shares,
    LeftOut leftOut,
    Reading reading) {
  private static final String ADVICE = "; give one probability a line, with or without its state";

  /** Fills the shares, and returns their title. */
  static Title read(
      Cells cells, StateKeys states, Shares shares, LeftOut leftOut, Reading reading) {
    List<Cells.Row> rows =
        new ArrayList<>(cells.all().filter(row -> !LeftOut.isProse(row)).toList());
    if (rows.isEmpty()) {
      throw cells.error("the file holds no numbers" + ADVICE);
    }
    Frame frame = new Headers(cells).ofStart(rows, key -> states.hasAny(List.of(key)));
    StartTable table = new StartTable(frame, rows, states, shares, leftOut, reading);
    table.sortRows(cells);
    return rows.size() == 1 && table.isWide(rows.get(0))
        ? table.readWide(rows.get(0))
        : table.readKeyed();
  }

  private void sortRows(Cells cells) {
    rows.removeIf(row -> row.index() == frame.header());
    List<Cells.Row> text =
        cells.all().filter(row -> LeftOut.isProse(row) && row.index() != frame.header()).toList();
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
    if (states.hasAny(row.cells().stream().filter(cell -> Kind.of(cell) == Kind.TEXT).toList())) {
      return false;
    } else if (frame.header() >= 0 && states.hasAny(frame.titles().cells())) {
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
          "%s may be a value for each state, or one state and its value; write the values on lines"
              + " of their own",
          Fields.shown(row.text()));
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
    Title title = value.heading();
    set(
        rows.stream().map(row -> row.cell(key.index())).toList(),
        rows.stream().map(row -> row.cell(value.index())).toList(),
        rows,
        title);
    return title;
  }

  private Column keyColumn(List<Column> columns) {
    List<Column> text = columns.stream().filter(Column::isText).toList();
    List<Column> whole = columns.stream().filter(StartTable::mayNumberStates).toList();
    // Names beat an index beside them, even unknown names, unless the model has none to compare.
    boolean needTitle = whole.size() > 1 && columns.size() > 2 && frame.header() >= 0;
    return Stream.of(
            text.stream().filter(one -> states.hasAny(one.cells())),
            whole.stream().filter(one -> one.role().isAny()),
            text.stream()
                .filter(
                    one ->
                        whole.isEmpty()
                            || (one.index() < columns.size() - 1 && !states.areNameless())),
            whole.stream().filter(one -> !needTitle || !one.title().isEmpty()),
            text.stream())
        .flatMap(candidates -> candidates)
        .findFirst()
        .orElseThrow(() -> several(columns));
  }

  private static boolean mayNumberStates(Column column) {
    ToLongFunction<String> whole = column.title().isEmpty() ? Fields::wholeOrNegative : Kind::whole;
    return !column.isText()
        && !column.heading().namesWeights()
        && column.all(cell -> Kind.of(cell) != Kind.NUMBER || whole.applyAsLong(cell) >= 0);
  }

  private Column valueColumn(List<Column> columns) {
    List<Column> numeric =
        columns.stream()
            .filter(one -> one.isNumeric() && !(columns.size() > 1 && one.isLeadingIndex()))
            .toList();
    List<Column> probabilities = Column.titled(numeric, Title.Quantity.PROBABILITIES);
    List<Column> counts = Column.titled(numeric, Title.Quantity.COUNTS);
    List<Column> titled =
        numeric.stream().filter(column -> column.heading().namesWeights()).toList();
    return Stream.of(columns, numeric, probabilities, titled, titled.size() == 2 ? counts : titled)
        .filter(candidates -> candidates.size() == 1)
        .findFirst()
        .orElseThrow(() -> several(numeric))
        .get(0);
  }

  private InputException several(List<Column> numeric) {
    String fault =
        numeric.size() > 1
            ? "the row has " + numeric.size() + " numbers, and it is not clear which is the start"
            : "the row has no value beside its state";
    return rows.get(0).error(fault + ADVICE);
  }

  /** Without keys, the values go to the states in their order. */
  private void set(List<String> keys, List<String> values, List<Cells.Row> places, Title title) {
    CellNumbers numbers =
        new CellNumbers(frame.cells(), values::stream, title.says(Title.Quantity.COUNTS));
    long[] found =
        keys.isEmpty() ? LongStream.range(0, values.size()).toArray() : find(keys, places);
    for (int i = 0; i < values.size(); i++) {
      if (found[i] >= 0) {
        Cells.Row row = places.get(i);
        shares.set(found[i], values.get(i), numbers.value(values.get(i), row), row.line());
      }
    }
    for (int i = 0; i < values.size(); i++) {
      if (found[i] < 0) {
        leaveTotal(values.get(i), places.get(i), numbers);
      }
    }
  }

  private void leaveTotal(String cell, Cells.Row row, CellNumbers numbers) {
    if (!Sums.isRounded(shares.sum(), numbers.value(cell, row), Double.POSITIVE_INFINITY)) {
      throw row.error(
          "the total %s is not the sum of the other values, %s; mend or remove it",
          Fields.shown(cell), Numbers.plain(shares.sum()));
    }
    leftOut.line("the total", cell, row.line());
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
    LongStream positions = numbers.stream().mapToLong(Fields::wholeOrNegative);
    if (!isIndex && (anyNamed || positions.anyMatch(at -> at < 0 || states.isAmongNames(at)))) {
      Cells.Row row =
          frame.header() >= 0 && rows.size() == 1 && places.size() > 1
              ? frame.titles()
              : places.get(unknown);
      throw row.error(
          "the model has no state %s; use a name like %s",
          Fields.shown(keys.get(unknown)), states.example());
    }
    long base = isIndex ? Fields.wholeOrNegative(numbers.get(0)) : 0;
    reading.note("The start's states were taken by their position, counted from " + base + ".");
    return keys.stream()
        .mapToLong(key -> Kind.whole(key) < 0 ? -1 : Kind.whole(key) - base)
        .toArray();
  }
}
