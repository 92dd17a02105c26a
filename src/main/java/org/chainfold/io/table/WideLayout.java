package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.table.TransitionTitle.Move;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/** The {@link Layout} of a table with a column for each transition, and a row for each time. */
final class WideLayout {
  private static final int MAX_LISTED = 8;

  private final Frame frame;
  private final TransitionColumns titles;
  private final Map<Column, Move> moves;
  private final List<Column> others;
  private final Reading reading;
  private final Flags flags;
  private final LeftOut leftOut;
  private final List<Cells.Row> rows = new ArrayList<>();

  private WideLayout(Frame frame, List<Column> columns, TransitionColumns titles, Reading reading) {
    this.frame = frame;
    this.titles = titles;
    this.reading = reading;
    flags = reading.flags();
    moves = titles.byColumn();
    others = columns.stream().filter(column -> !moves.containsKey(column)).toList();
    leftOut = new LeftOut(frame.cells());
  }

  /** Nothing if the table is a list or a matrix. */
  static Optional<WideLayout> find(Cells cells, @Nullable KeyColumn time, Reading reading) {
    Frame frame = time != null ? time.frame() : new Headers(cells).ofWords().orElse(null);
    if (frame == null
        || frame.sample().isEmpty()
        || !reading.flags().columns().isEmpty()
        || (time == null && isSquare(frame))) {
      return Optional.empty();
    }
    List<Column> columns =
        Column.of(frame, frame.sample(), Math.max(frame.titled(), frame.longest())).stream()
            .filter(column -> time == null || column.index() != time.index())
            .toList();
    return TransitionColumns.of(columns, reading.flags())
        .map(titles -> new WideLayout(frame, columns, titles, reading))
        .filter(wide -> !wide.hasColumnOfStates());
  }

  // The states of a matrix may be called AA, AB and BB, and it may have an index and totals.
  private static boolean isSquare(Frame frame) {
    long height = frame.height();
    long spare = height - frame.titled();
    String corner = frame.sample().get(0).cell(0);
    boolean tellsRowsApart =
        Titles.spelled(frame.title(0)).matches("age|time|year|month|cycle")
            || (Kind.of(corner) == Kind.TEXT && !Titles.isGeneric(corner));
    return height > 1 && spare >= -2 && spare <= 1 && !tellsRowsApart;
  }

  private boolean hasColumnOfStates() {
    List<Column> worded =
        Stream.concat(others.stream(), moves.keySet().stream())
            .filter(Column::isText)
            .filter(one -> !one.all(cell -> Kind.of(cell) != Kind.TEXT || Rests.isMark(cell)))
            .toList();

    List<String> all = frame.titles().cells();
    // A list of numbered states may title its weights P(i->j).
    boolean hasNumbered =
        moves.values().stream().anyMatch(move -> all.containsAll(move.states()))
            || !Column.sharingNames(others, Column::canName).isEmpty();
    return others.stream().filter(column -> column.role().clarity() > 1).count() > 1
        || Column.sharingNames(worded, Column::isText).size() > 1
        || worded.stream().anyMatch(column -> NameMatch.of(column.cells(), all).count() > 0)
        || (titles.linked().isEmpty() && hasNumbered);
  }

  /** With its rests filled in. */
  Layout layout(@Nullable TimeColumn times) {
    String doubt = titles.doubt();
    moves.keySet().forEach(column -> leftOut.heed(column.title(), frame.titles().line()));
    if (doubt != null) {
      leftOut.requireNoScale();
      throw frame.headerError(doubt);
    }
    readRows(times);
    others.forEach(column -> leftOut.add(column.describe()));
    Title around = Titles.ofCaptions(leftOut.captions());
    // With no column for staying, a sum of 1 is chance, and must not overrule a caption of rates.
    if (around.says(Title.Quantity.RATES) && moves.values().stream().noneMatch(Move::stays)) {
      around = new Title(around.text(), around.quantity(), false, around.isPlain());
    }
    Title own = titles.says();
    Title title = own.namesWeights() || around.says(Title.Quantity.NEUTRAL) ? own : around;
    boolean areCounts = Titles.areCounts(title, flags);
    if (!areCounts) {
      leftOut.requireNoScale();
    }
    Set<String> open = withoutStaying();
    List<String> filled = needRests(open, title) ? List.copyOf(open) : List.of();
    Edges edges = new Edges(frame.cells());
    moves.values().forEach(move -> edges.add(frame.titles(), move.from(), move.to()));
    filled.forEach(state -> edges.add(frame.titles(), state, state));
    List<String> states = edges.orderStates(reading);
    note(states, filled);
    CellNumbers numbers = new CellNumbers(frame.cells(), this::weightTexts, areCounts);

    Layout.Places places = (zeros, visitor) -> visit(edges, numbers, open, zeros, visitor);
    Layout layout =
        new Layout(states, places, title, !flags.transpose(), List.of(), leftOut, texts());
    return filled.isEmpty() && weightTexts().noneMatch(Rests::isMark)
        ? layout
        : Rests.filled(layout, frame.cells().file(), flags, line -> line);
  }

  private Layout.Texts texts() {
    return new Layout.Texts(
        "a column for each of " + Numbers.count(moves.size()) + " transitions",
        "the titles in " + frame.titles().place(),
        Numbers.count(rows.size()) + (rows.size() == 1 ? " row" : " rows") + " below them",
        flags.transpose()
            ? "from a title's second state to its first"
            : "from a title's first state to its second");
  }

  // The edges after those of the columns are the added ones for staying.
  private void visit(
      Edges edges, CellNumbers numbers, Set<String> open, boolean zeros, Layout.Visitor visitor) {
    List<Column> columns = List.copyOf(moves.keySet());
    for (Cells.Row row : rows) {
      for (int edge = 0; edge < edges.size(); edge++) {
        String cell =
            edge < columns.size() ? cell(row, columns.get(edge), open) : Rests.PLACEHOLDER;
        double weight = numbers.value(cell, row);
        if (weight != 0 || zeros) {
          edges.visit(edge, cell, weight, row, visitor);
        }
      }
    }
  }

  private Stream<String> weightTexts() {
    return rows.stream()
        .flatMap(row -> moves.keySet().stream().map(column -> row.cell(column.index())));
  }

  private void readRows(@Nullable TimeColumn times) {
    Map<Object, Cells.Row> byTime = new HashMap<>();
    for (Cells.Row row : frame.cells().all().toList()) {
      if (row.index() == frame.header()) {
        continue;
      } else if (row.index() < frame.first()
          || frame.isHeader(row)
          || LeftOut.isRemark(row)
          || isRule(row)
          || (!row.hasNumber() && (row.filled() == 1 || times == null))) {
        leftOut.caption(row);
        continue;
      } else if (row.size() > frame.titled() && row.kind(row.size() - 1) == Kind.NUMBER) {
        throw row.error("the row has more numbers than there are titles; mend or remove it");
      }
      Cells.Row earlier = byTime.putIfAbsent(times == null ? 0 : times.at(row.line()), row);
      if (earlier != null) {
        throw row.error(
            "a row holds a whole chain, and line %s holds one %s. %s",
            earlier.line(), times == null ? "too" : "from the same time", advice(earlier, row));
      }
      rows.add(row);
    }
  }

  private String advice(Cells.Row earlier, Cells.Row row) {
    for (Column column : others) {
      if (!earlier.cell(column.index()).equals(row.cell(column.index())) && !column.isIndex()) {
        return column.selectionAdvice(row);
      }
    }
    return "Keep one of them";
  }

  // A dash is 0 among numbers, but a row of them only fills a line.
  private static boolean isRule(Cells.Row row) {
    return row.cells().stream()
        .allMatch(cell -> cell.isEmpty() || Kind.DASH.matcher(cell).matches());
  }

  private String source(Move move) {
    return flags.transpose() ? move.to() : move.from();
  }

  /** The states that are left, and have no column for staying. */
  private Set<String> withoutStaying() {
    Set<String> open = new LinkedHashSet<>();
    moves.values().forEach(move -> open.add(source(move)));
    moves.values().stream().filter(Move::stays).forEach(move -> open.remove(move.from()));
    return open;
  }

  // With no column for staying, no sum tells probabilities from rates.
  private boolean needRests(Set<String> open, Title title) {
    if (open.isEmpty() || Titles.areRates(title, flags)) {
      return false;
    } else if (flags.weights() == Weights.COUNTS
        || (flags.weights() == null && title.says(Title.Quantity.COUNTS))) {
      throw frame.headerError(
          "no column counts those who stay in %s; add one, with 0 if none do",
          Fields.shown(open.iterator().next()));
    }
    boolean someStay =
        moves.entrySet().stream()
            .filter(each -> each.getValue().stays())
            .flatMap(each -> each.getKey().cells().stream())
            .anyMatch(cell -> Rests.isMark(cell) || Kind.roughValue(cell) > 0);
    if (flags.weights() == null
        && flags.type() == null
        && !someStay
        && !title.says(Title.Quantity.PROBABILITIES, Title.Quantity.PERCENT)
        && weightTexts().noneMatch(cell -> cell.endsWith("%"))) {
      throw frame.headerError(
          "no column is for staying in a state, so the sums do not show what the weights are."
              + " Give --weights probabilities if the weights are probabilities; or give"
              + " --weights percent if the weights are percentages; or give --weights rates if"
              + " the weights are rates");
    }
    return true;
  }

  private String cell(Cells.Row row, Column column, Set<String> open) {
    String cell = row.cell(column.index());
    Move move = moves.get(column);
    // Where staying is given, the sum shows whether an empty cell is 0.
    if (cell.isEmpty() && move != null && open.contains(source(move))) {
      throw row.error(
          column.describe()
              + " is empty here, which may mean 0 or the same as above; write the number");
    }
    return Rests.isMark(cell) ? Rests.PLACEHOLDER : cell;
  }

  private void note(List<String> states, List<String> filled) {
    Map.Entry<Column, Move> example =
        moves.entrySet().stream()
            .filter(each -> !each.getValue().stays())
            .findFirst()
            .orElse(moves.entrySet().iterator().next());
    Move move = example.getValue();
    String count = Numbers.count(moves.size()) + (moves.size() == 1 ? " column" : " columns");
    String target = flags.transpose() ? move.from() : move.to();
    String one = Fields.shown(example.getKey().title()) + " from " + source(move) + " to " + target;
    reading.note(
        "Read " + count + " as transitions among " + listed(states) + ", such as " + one + ".");
    if (!filled.isEmpty()) {
      reading.note(
          "States without a column for staying keep what their other columns leave: "
              + listed(filled)
              + ".");
    }
  }

  private static String listed(List<String> states) {
    return String.join(", ", states.subList(0, Math.min(states.size(), MAX_LISTED)))
        + (states.size() > MAX_LISTED ? " and more" : "");
  }
}
