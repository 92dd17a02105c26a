package org.chainfold.io.table;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.jspecify.annotations.Nullable;

/** Tells a list of transitions from a matrix, and finds its {@link ListFrame}. */
final class ListFrames {
  private static final int MAX_ROWS_UNDER_TITLES = 2;

  private ListFrames() {}

  /** Null if the table is no list. */
  static @Nullable ListFrame find(Cells cells, Flags flags) {
    ListFrame titled = byTitles(cells);
    if (titled != null) {
      return titled;
    }
    ListFrame frame = byShape(cells);
    if (frame == null && !flags.columns().isEmpty()) {
      throw cells
          .file()
          .fileError(
              "--columns is for lists with a source, a target and a weight in each row, and no row"
                  + " here has three cells");
    }
    return frame != null && (!flags.columns().isEmpty() || isList(frame)) ? frame : null;
  }

  private static @Nullable ListFrame byTitles(Cells cells) {
    for (int header = 0; header < Math.min(Cells.SAMPLE, cells.rows()); header++) {
      Cells.Row row = cells.row(header);
      if (row.count(Kind.NUMBER) > 1 || row.size() > Cells.SAMPLE) {
        continue;
      }
      List<String> titles = row.cells();
      boolean isPlain =
          titles.stream()
                  .map(Role::of)
                  .filter(role -> role.clarity() == 3)
                  .map(Role::order)
                  .distinct()
                  .count()
              == 2;
      boolean hasRoles =
          titles.stream().map(Role::of).filter(role -> role.clarity() > 0).count() >= 2;
      boolean hasWeights = titles.stream().map(Titles::ofColumn).anyMatch(Title::isPlain);
      int first =
          cells
              .rows(header + 1, header + 2 + MAX_ROWS_UNDER_TITLES)
              .filter(below -> !LeftOut.isProse(below))
              .mapToInt(Cells.Row::index)
              .findFirst()
              .orElse(-1);
      if (first >= 0 && (isPlain || (hasRoles && hasWeights && !row.hasNumber()))) {
        ListFrame frame = withHeader(cells, header, header + 1);
        // A banner may say From and To over a matrix, and states may be called start and end.
        boolean namesStates =
            Column.of(frame).stream()
                .filter(column -> column.role().clarity() > 0)
                .allMatch(column -> column.canName() || isPlain);
        boolean isOnlyBanner =
            cells.rows(header + 1, first + 1).anyMatch(below -> below.filled() > row.filled() + 2);
        boolean isCaption = cells.separator().isSpaces() && row.size() > cells.row(first).size();
        if (namesStates
            && !isOnlyBanner
            && !isCaption
            && (row.filled() > 2 || cells.row(first).filled() <= 3)) {
          return frame;
        }
      }
    }
    return null;
  }

  // R's write.table gives the row names no title. With commas, a decimal comma looks the same.
  private static ListFrame withHeader(Cells cells, int header, int first) {
    List<Cells.Row> sample = new ListFrame(cells, header, 0, first).sample();
    int size = cells.row(header).size();
    boolean shifted =
        size > 2
            && cells.row(header).kind(0) != Kind.EMPTY
            && !sample.isEmpty()
            && sample.stream().allMatch(row -> row.size() == size + 1)
            && new Column(0, "", sample.stream().map(row -> row.cell(0)).toList()).isIndex()
            && (cells.separator().mark() != ',' || sample.get(0).kind(2) == Kind.TEXT);
    return new ListFrame(cells, header, shifted ? 1 : 0, first);
  }

  private static @Nullable ListFrame byShape(Cells cells) {
    int first =
        cells
            .rows(0, Cells.SAMPLE)
            .filter(row -> !LeftOut.isProse(row) && row.size() > 2)
            .mapToInt(Cells.Row::index)
            .findFirst()
            .orElse(-1);
    if (first < 0) {
      return null;
    } else if (isHeader(cells, cells.row(first))) {
      return withHeader(cells, first, first + 1);
    }
    ListFrame bare = new ListFrame(cells, -1, 0, first);
    if (first == 0 || LeftOut.isRemark(cells.row(first - 1))) {
      return bare;
    }
    Cells.Row above = cells.row(first - 1);
    ListFrame frame = withHeader(cells, first - 1, first);
    boolean covers =
        cells.separator().isSpaces()
            ? above.size() + frame.shift() == bare.width()
            : above.size() > 2;
    // A first transition whose weight is mistyped is no header.
    boolean isBroken =
        touchesStates(above, bare)
            && above.cells().stream().map(Titles::ofColumn).noneMatch(Title::isPlain);
    return covers && !isBroken ? frame : bare;
  }

  /** Whether a row with numbers is a header all the same: years, or pandas' numbers for titles. */
  private static boolean isHeader(Cells cells, Cells.Row top) {
    ListFrame rest = new ListFrame(cells, -1, 0, top.index() + 1);
    List<Cells.Row> sample = rest.sample();
    if (sample.isEmpty() || touchesStates(top, rest) || top.count(Kind.MISSING) > 0) {
      return false;
    }
    List<String> numbers =
        top.cells().stream().filter(cell -> Kind.of(cell) == Kind.NUMBER).toList();
    boolean titlesNumbers =
        IntStream.range(0, top.size())
            .anyMatch(
                column ->
                    top.kind(column) == Kind.TEXT
                        && Titles.ofColumn(top.cell(column)).isPlain()
                        && sample.get(0).kind(column) == Kind.NUMBER);
    boolean overText =
        IntStream.range(0, top.size())
            .anyMatch(
                column ->
                    top.kind(column) == Kind.NUMBER
                        && sample.stream().allMatch(row -> row.kind(column) == Kind.TEXT));
    boolean overFloats = sample.stream().allMatch(row -> row.cell(top.size() - 2).contains("."));
    return titlesNumbers
        || numbers.equals(List.of("0"))
        || (numbers.equals(List.of("0", "1", "2"))
            && (overText || overFloats || top.kind(0) == Kind.EMPTY));
  }

  private static boolean touchesStates(Cells.Row row, ListFrame frame) {
    Set<String> names =
        frame.sample().stream()
            .flatMap(below -> below.cells().stream().limit(Cells.SAMPLE))
            .filter(cell -> Kind.of(cell) == Kind.TEXT)
            .collect(Collectors.toSet());
    return row.cells().stream().anyMatch(names::contains);
  }

  private static boolean isList(ListFrame frame) {
    if (frame.width() > Cells.SAMPLE) {
      return false;
    }
    List<Column> all = Column.of(frame);
    boolean indexed =
        all.size() > 3 && all.get(0).isIndex() && (frame.header() >= 0 || all.get(1).isText());
    List<Column> columns = indexed ? all.subList(1, all.size()) : all;
    List<Column> text = columns.stream().filter(Column::isText).toList();
    int rows = frame.sample().size();
    if (text.size() >= 2) {
      return columns.size() == text.size() + 1
          || text.get(0).sharesNamesWith(text.get(1))
          || text.get(text.size() - 2).sharesNamesWith(text.get(text.size() - 1));
    }
    boolean titlesWeights =
        columns.stream().filter(column -> Titles.ofColumn(column.title()).isPlain()).count() == 1;
    if (titlesStates(columns, frame)) {
      return true;
    } else if (columns.size() != 3 || columns.stream().filter(Column::canName).count() < 2) {
      return false;
    } else if (!titlesWeights && (!columns.get(0).canName() || !columns.get(1).canName())) {
      return false;
    } else if (frame.header() >= 0
        && columns.get(0).title().isEmpty()
        && !columns.get(1).title().isEmpty()) {
      return false;
    } else if (!text.isEmpty()) {
      return rows != 2 || !columns.get(0).isText();
    }
    return (titlesWeights && columns.get(2).title().length() > 1) || !couldBeMatrix(frame, indexed);
  }

  // The states of a matrix may be called start and end, or S1 and S2, but hardly next_state.
  private static boolean titlesStates(List<Column> columns, ListFrame frame) {
    List<Column> paired =
        columns.stream()
            .filter(
                one ->
                    one.role().clarity() > 0
                        || columns.stream()
                            .anyMatch(
                                other ->
                                    other.role().clarity() == 0
                                        && Role.compare(one.title(), other.title()) != 0))
            .toList();
    List<Cells.Row> rows = frame.sample();
    if (paired.size() < 2 || columns.size() < 3 || !paired.stream().allMatch(Column::canName)) {
      return false;
    } else if ((rows.size() != columns.size() && paired.size() < columns.size())
        || paired.stream()
            .anyMatch(
                column ->
                    column.title().matches("(?i).*(state|node).*") && column.role().order() != 0)
        || (paired.size() == 2
            && columns.stream()
                .anyMatch(column -> column.namesQuantity() && column.title().length() > 1))) {
      return true;
    }
    boolean hasNoDiagonal =
        rows.size() == columns.size()
            && IntStream.range(0, rows.size())
                .allMatch(i -> !(Fields.valueOrNaN(rows.get(i).cell(columns.get(i).index())) > 0));
    if (paired.size() == 2
        && !hasNoDiagonal
        && paired.stream()
            .flatMap(column -> column.cells().stream())
            .anyMatch(cell -> Kind.whole(cell) > 1)) {
      throw ambiguous(frame, "FROM,TO,WEIGHT");
    }
    return false;
  }

  /** For three columns of numbers, the first two of them whole. */
  private static boolean couldBeMatrix(ListFrame frame, boolean indexed) {
    List<double[]> rows =
        frame.sample().stream()
            .map(
                row ->
                    row.cells().stream()
                        .skip(Math.max(0, row.size() - 3))
                        .mapToDouble(cell -> Fields.valueOrNaN(cell.replace(',', '.')))
                        .toArray())
            .toList();
    // In a list, a weight of 0 would be pointless.
    boolean hasZeroWeight = rows.stream().anyMatch(row -> !(row[2] > 0));
    boolean hasNegative = rows.stream().anyMatch(row -> row[0] < 0 || row[1] < 0);
    if (rows.size() == 4 && frame.header() < 0 && Kind.areCounting(frame.sample().get(0).cells())) {
      if (hasZeroWeight || hasNegative) {
        return true;
      } else if (rows.stream().anyMatch(row -> Math.max(row[0], row[1]) > 4)) {
        throw ambiguous(frame, indexed ? "2,3,4" : "1,2,3");
      }
    }
    if (rows.size() != 3) {
      return false;
    }
    long names =
        rows.stream().flatMapToDouble(row -> DoubleStream.of(row[0], row[1])).distinct().count();
    boolean sumsFit =
        rows.stream().allMatch(row -> row[0] + row[1] + row[2] == 1)
            || rows.stream().allMatch(row -> row[0] + row[1] + row[2] == 100);
    if (hasZeroWeight || hasNegative || sumsFit || names == 6) {
      return true;
    }
    throw ambiguous(frame, indexed ? "2,3,4" : "1,2,3");
  }

  private static InputException ambiguous(ListFrame frame, String columns) {
    return frame
        .cells()
        .row(frame.first())
        .error(
            "these rows could be a matrix or a list of transitions. Give a matrix the same names"
                + " above and beside it; or give --columns "
                + columns
                + " if it is a list");
  }
}
