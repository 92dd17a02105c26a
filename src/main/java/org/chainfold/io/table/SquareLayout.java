package org.chainfold.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The {@link Layout} of a matrix. */
final class SquareLayout {
  private static final int MAX_LISTED = 5;

  private final Cells cells;
  private final Frame frame;
  private final Reading reading;
  private final boolean transposed;
  private final LeftOut leftOut;
  private final SquareBands bands;
  private final List<Band> rows;
  private final List<Band> columns;
  private final List<Band> sources;
  private final List<Band> targets;
  private final Title title;
  private final Grid grid;

  SquareLayout(Frame frame, Reading reading) {
    this.frame = frame;
    this.reading = reading;
    cells = frame.cells();
    transposed = reading.flags().transpose();
    leftOut = new LeftOut(cells);
    bands = new SquareBands(frame, leftOut);
    rows = bands.rows();
    columns = bands.columns();
    sources = transposed ? columns : rows;
    targets = transposed ? rows : columns;
    title =
        Titles.ofCaptions(
            Stream.concat(leftOut.captions().stream(), Stream.of(frame.corner())).toList());
    leftOut.heed(frame.corner(), cells.row(Math.max(0, frame.header())).line());
    boolean areCounts =
        reading.flags().weights() == Weights.COUNTS || title.says(Title.Quantity.COUNTS);
    grid = new Grid(cells, new CellNumbers(cells, this::weightTexts, areCounts));
  }

  private Stream<String> weightTexts() {
    return rows.stream()
        .map(row -> cells.row(row.index()))
        .flatMap(row -> columns.stream().map(column -> row.cell(column.index())));
  }

  Layout layout() {
    if (frame.header() < 0) {
      fitEmptyColumns();
    }
    if (!transposed && !bands.direction().forColumns().isEmpty()) {
      requireRowsAsSources();
    }
    new Margins(grid, sources, targets, leftOut).trim();
    leaveEmptyExtras();
    Pairing pairing = Pairing.of(sources, targets, cells);
    Direction direction = bands.direction();
    Affix ofRows = transposed ? pairing.ofTargets() : pairing.ofSources();
    Affix ofColumns = transposed ? pairing.ofSources() : pairing.ofTargets();
    direction.sides(ofRows.words(), ofColumns.words());
    if (!transposed && !direction.forColumns().isEmpty()) {
      requireRowsAsSources();
    }
    checkAbsorbing(pairing);
    checkShortRows();
    int[] stateOfRow = transposed ? IntStream.range(0, rows.size()).toArray() : pairing.stateOf();
    int[] stateOfColumn =
        transposed ? pairing.stateOf() : IntStream.range(0, columns.size()).toArray();
    BitSet unknown = unknownSources();
    return new Layout(
        pairing.states(),
        (zeros, visitor) -> visit(stateOfRow, stateOfColumn, unknown, zeros, visitor),
        title,
        transposed
            ? !direction.forColumns().isEmpty()
            : !direction.forRows().isEmpty() && direction.forColumns().isEmpty(),
        List.of(),
        leftOut,
        "a matrix of "
            + Numbers.count(rows.size())
            + " rows and "
            + Numbers.count(columns.size())
            + " columns",
        namesText(pairing),
        cells.file().unit()
            + "s "
            + cells.row(rows.get(0).index()).line()
            + " to "
            + cells.row(rows.get(rows.size() - 1).index()).line()
            + ", columns "
            + (columns.get(0).index() + 1)
            + " to "
            + (columns.get(columns.size() - 1).index() + 1),
        transposed ? "from the columns to the rows" : "from the rows to the columns");
  }

  // Without titles, an empty column is a margin or one of zeros, whichever makes a square.
  private void fitEmptyColumns() {
    while (columns.size() > rows.size() && isEmpty(columns.get(0))) {
      columns.remove(0);
    }
    int width = rows.stream().mapToInt(row -> cells.row(row.index()).width()).max().orElse(0);
    int next = columns.isEmpty() ? frame.labels() + 1 : columns.get(columns.size() - 1).index() + 1;
    if (columns.size() + width - next >= rows.size()) {
      IntStream.range(next, next + rows.size() - columns.size())
          .forEach(column -> columns.add(new Band("", column, false)));
    }
  }

  private boolean isEmpty(Band column) {
    return rows.stream().allMatch(row -> cells.row(row.index()).kind(column.index()) == Kind.EMPTY);
  }

  // An empty column for remarks, at the end, is no absorbing state.
  private void leaveEmptyExtras() {
    while (columns.size() > rows.size() && frame.header() >= 0) {
      Band last = columns.get(columns.size() - 1);
      if (!isEmpty(last) || !Pairing.unmatched(columns, rows).contains(last)) {
        return;
      }
      columns.remove(last);
      leftOut.add(last.describe(cells) + ", which is empty");
    }
    if (rows.isEmpty() || columns.isEmpty()) {
      throw cells.error(
          "the table holds no weights; give it a probability, count or rate for each"
              + " transition");
    }
  }

  // "To/From" is also said without regard for the order, so sums that allow one way only decide.
  private void requireRowsAsSources() {
    String words = Fields.shown(bands.direction().forColumns());
    List<Band> stateRows = rows.stream().filter(band -> !Titles.isTotal(band.name())).toList();
    List<Band> stateColumns =
        columns.stream().filter(band -> !Titles.isTotal(band.name())).toList();
    boolean isCorner = bands.direction().forColumns().equals(frame.corner());
    List<Band> extras = Pairing.unmatched(columns, stateRows);
    boolean rowsFit =
        grid.fit(stateRows, stateColumns)
            || grid.fit(
                stateRows, columns.stream().filter(band -> !extras.contains(band)).toList());
    if (!isCorner || !rowsFit || grid.fit(stateColumns, stateRows)) {
      throw cells.error(
          words
              + " says that transitions leave the columns. Give --transpose if they do; or mend"
              + " that text");
    }
    reading.note("The sums show that transitions leave the rows, whatever " + words + " suggests.");
  }

  private void checkAbsorbing(Pairing pairing) {
    BitSet left = new BitSet();
    Arrays.stream(pairing.stateOf()).forEach(left::set);
    List<Band> rowless =
        IntStream.range(0, targets.size())
            .filter(state -> !left.get(state))
            .mapToObj(targets::get)
            .toList();
    if (rowless.isEmpty()) {
      return;
    }
    Band first = rowless.get(0);
    double without = grid.misfit(sources, left.stream().mapToObj(targets::get).toList());
    boolean areNoStates = grid.misfit(sources, targets) > Sums.MOST_ROUNDED + without;
    boolean mayBeFlat =
        Pairing.flatSide(sources.size(), targets.size()) > 0
            && Pairing.areMadeUp(targets.stream().map(Band::name).toList())
            && !grid.fit(sources, targets);
    String names =
        rowless.stream().limit(MAX_LISTED).map(Band::name).collect(Collectors.joining(", "));
    if (mayBeFlat || (areNoStates && rowless.size() > sources.size())) {
      throw Pairing.notSquare(sources, targets, cells);
    } else if (areNoStates) {
      throw cells.error(
          first.describe(cells)
              + " has no "
              + first.otherKind()
              + ", and the sums are "
              + (without <= Sums.MOST_ROUNDED ? "right" : "nearly right")
              + (rowless.size() == 1
                  ? " without it; remove it if it is no state"
                  : " without " + names + "; remove them if they are no states"));
    }
    reading.note(
        "States with a "
            + first.kind()
            + " but no "
            + first.otherKind()
            + " were made absorbing: "
            + names
            + (rowless.size() > MAX_LISTED ? ", ..." : "."));
  }

  private void checkShortRows() {
    int width = columns.get(columns.size() - 1).index() + 1;
    for (int i = 0; i < rows.size(); i++) {
      Cells.Row row = cells.row(rows.get(i).index());
      int given = row.width() - columns.get(0).index();
      if (row.width() >= width) {
        continue;
      } else if (cells.separator().isSpaces() && given > 0 && given != i + 1) {
        throw row.error(
            "the row has "
                + given
                + " of "
                + columns.size()
                + " weights, and spaces do not show which are missing; write 0 for those");
      }
      reading.note(
          "Some rows have fewer cells than there are states; the missing ones count as 0.");
    }
  }

  /** The sources that are NA throughout, as R leaves a state that was never seen to be left. */
  private BitSet unknownSources() {
    BitSet unknown = new BitSet();
    for (Band source : sources) {
      if (targets.size() > 1
          && targets.stream().allMatch(target -> grid.cell(source, target).matches("(?i)na|nan"))) {
        unknown.set(source.index());
        leftOut.add(source.describe(cells) + ", which holds no number");
      }
    }
    return unknown;
  }

  private void visit(
      int[] stateOfRow,
      int[] stateOfColumn,
      BitSet unknown,
      boolean zeros,
      Layout.Visitor visitor) {
    int[] stateAt = new int[columns.get(columns.size() - 1).index() + 1];
    Arrays.fill(stateAt, -1);
    for (int i = 0; i < columns.size(); i++) {
      stateAt[columns.get(i).index()] =
          transposed && unknown.get(columns.get(i).index()) ? -1 : stateOfColumn[i];
    }
    for (int i = 0; i < rows.size(); i++) {
      Cells.Row row = cells.row(rows.get(i).index());
      int end = !transposed && unknown.get(row.index()) ? 0 : Math.min(row.size(), stateAt.length);
      for (int column = 0; column < end; column++) {
        if (stateAt[column] >= 0) {
          String cell = row.cell(column);
          double weight = grid.numbers().value(cell, row);
          if (weight != 0 || zeros) {
            visitor.visit(stateOfRow[i], stateAt[column], cell, weight, row.line());
          } else {
            column = row.nextChange(column) - 1;
          }
        }
      }
    }
  }

  private String namesText(Pairing pairing) {
    String above = frame.header() < 0 ? "" : cells.file().unit() + " " + frame.titles().line();
    String beside = frame.labels() < 0 ? "" : "column " + (frame.labels() + 1);
    String corner =
        frame.corner().isEmpty() ? "" : ", under the corner " + Fields.shown(frame.corner());
    return above.isEmpty() || beside.isEmpty()
        ? (above + beside).isEmpty() ? "none, so the states are numbered from 0" : above + beside
        : above
            + " and "
            + beside
            + corner
            + ", paired by "
            + (pairing.isByName() ? "name" : "position");
  }
}
