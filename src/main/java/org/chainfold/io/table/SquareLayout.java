package org.chainfold.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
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
  private final Direction direction = new Direction();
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
    bands = SquareBands.of(frame, leftOut, direction);
    rows = bands.rows();
    columns = bands.columns();
    sources = transposed ? columns : rows;
    targets = transposed ? rows : columns;
    title =
        Titles.ofCaptions(
            Stream.concat(leftOut.captions().stream(), Stream.of(frame.corner())).toList());
    leftOut.heed(frame.corner(), cells.row(Math.max(0, frame.header())).line());
    boolean areCounts = Titles.areCounts(title, reading.flags());
    grid = new Grid(new CellNumbers(cells, this::weightTexts, areCounts));
  }

  private Stream<String> weightTexts() {
    return rows.stream()
        .map(Band::row)
        .flatMap(row -> columns.stream().map(column -> row.cell(column.index())));
  }

  Layout layout() {
    if (frame.header() < 0) {
      fitEmptyColumns();
    }
    requireRowsAsSources();
    new Margins(cells, grid, sources, targets, leftOut).trim();
    leaveEmptyExtras();
    Pairing pairing = Pairing.of(sources, targets, cells);

    Affix ofRows = transposed ? pairing.ofTargets() : pairing.ofSources();
    Affix ofColumns = transposed ? pairing.ofSources() : pairing.ofTargets();
    direction.sides(ofRows.words(), ofColumns.words());
    requireRowsAsSources();
    checkAbsorbing(pairing);
    checkShortRows();
    int[] stateOfRow = transposed ? IntStream.range(0, rows.size()).toArray() : pairing.stateOf();
    int[] stateOfColumn =
        transposed ? pairing.stateOf() : IntStream.range(0, columns.size()).toArray();
    BitSet unknown = unknownSources();
    String height = Numbers.count(rows.size());
    return new Layout(
        pairing.states(),
        (zeros, visitor) -> visit(stateOfRow, stateOfColumn, unknown, zeros, visitor),
        title,
        transposed
            ? !direction.forColumns().isEmpty()
            : !direction.forRows().isEmpty() && direction.forColumns().isEmpty(),
        List.of(),
        leftOut,
        new Layout.Texts(
            "a matrix of " + height + " rows and " + Numbers.count(columns.size()) + " columns",
            namesText(pairing),
            weightsText(),
            transposed ? "from the columns to the rows" : "from the rows to the columns"));
  }

  // Without titles, an empty column is a margin or one of zeros, whichever makes a square.
  private void fitEmptyColumns() {
    while (columns.size() > rows.size() && bands.isEmpty(columns.get(0).index())) {
      columns.remove(0);
    }
    int width = rows.stream().mapToInt(band -> band.row().width()).max().orElse(0);
    int next = columns.isEmpty() ? frame.labels() + 1 : columnsEnd();
    if (columns.size() + width - next >= rows.size()) {
      IntStream.range(next, next + rows.size() - columns.size())
          .forEach(column -> columns.add(new Band(cells, "", column, false)));
    }
  }

  // An empty column for remarks, at the end, is no absorbing state.
  private void leaveEmptyExtras() {
    while (columns.size() > rows.size() && frame.header() >= 0) {
      Band last = columns.get(columns.size() - 1);
      if (!bands.isEmpty(last.index()) || !Pairing.unmatched(columns, rows).contains(last)) {
        return;
      }
      columns.remove(last);
      leftOut.add(last.describe() + ", which is empty");
    }
    if (rows.isEmpty() || columns.isEmpty()) {
      throw cells.error(
          "the table holds no weights; give it a probability, count or rate for each"
              + " transition");
    }
  }

  // People write the corner "To/From" whatever the direction, so it is overruled if only the rows
  // sum as sources do.
  private void requireRowsAsSources() {
    if (transposed || direction.forColumns().isEmpty()) {
      return;
    }
    String words = Fields.shown(direction.forColumns());
    List<Band> stateRows = Band.without(rows, Band.totals(rows));
    List<Band> stateColumns = Band.without(columns, Band.totals(columns));
    boolean isCorner = direction.forColumns().equals(frame.corner());
    List<Band> extras = Pairing.unmatched(columns, stateRows);
    boolean rowsFit =
        grid.fit(stateRows, stateColumns) || grid.fit(stateRows, Band.without(columns, extras));
    if (!isCorner || !rowsFit || grid.fit(stateColumns, stateRows)) {
      throw cells.error(
          "%s says that transitions leave the columns. Give --transpose if they do; or mend that"
              + " text",
          words);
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
            && Pairing.areMadeUp(Band.names(targets))
            && !grid.fit(sources, targets);
    String names =
        rowless.stream().limit(MAX_LISTED).map(Band::name).collect(Collectors.joining(", "));
    if (mayBeFlat || (areNoStates && rowless.size() > sources.size())) {
      throw Pairing.notSquare(sources, targets, cells);
    } else if (areNoStates) {
      String advice =
          rowless.size() == 1
              ? "it; remove it if it is no state"
              : names + "; remove them if they are no states";
      String right = without <= Sums.MOST_ROUNDED ? "right" : "nearly right";
      throw cells.error(
          "%s has no %s, and the sums are %s without %s",
          first.describe(), first.otherKind(), right, advice);
    }
    String lacking = "States with a " + first.kind() + " but no " + first.otherKind();
    String end = rowless.size() > MAX_LISTED ? ", ..." : ".";
    reading.note(lacking + " were made absorbing: " + names + end);
  }

  private void checkShortRows() {
    int width = columnsEnd();
    for (int i = 0; i < rows.size(); i++) {
      Cells.Row row = rows.get(i).row();
      int given = row.width() - columns.get(0).index();
      if (row.width() >= width) {
        continue;
      } else if (cells.separator().isSpaces() && given > 0 && given != i + 1) {
        throw row.error(
            "the row has %s of %s weights, and spaces do not show which are missing; write 0 for"
                + " those",
            given, columns.size());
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
        leftOut.add(source.describe() + ", which holds no number");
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
    int[] stateAt = new int[columnsEnd()];
    Arrays.fill(stateAt, -1);
    for (int i = 0; i < columns.size(); i++) {
      stateAt[columns.get(i).index()] =
          transposed && unknown.get(columns.get(i).index()) ? -1 : stateOfColumn[i];
    }
    for (int i = 0; i < rows.size(); i++) {
      Cells.Row row = rows.get(i).row();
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

  /** The index after the last column of weights. */
  private int columnsEnd() {
    return columns.get(columns.size() - 1).index() + 1;
  }

  private String weightsText() {
    int first = rows.get(0).row().line();
    int last = rows.get(rows.size() - 1).row().line();
    String lines = cells.file().unit() + "s " + first + " to " + last;
    return lines + ", columns " + (columns.get(0).index() + 1) + " to " + columnsEnd();
  }

  private String namesText(Pairing pairing) {
    String above = frame.header() < 0 ? "" : frame.titles().place();
    String beside = frame.labels() < 0 ? "" : "column " + (frame.labels() + 1);
    String corner =
        frame.corner().isEmpty() ? "" : ", under the corner " + Fields.shown(frame.corner());
    if (above.isEmpty() || beside.isEmpty()) {
      return (above + beside).isEmpty()
          ? "none, so the states are numbered from 0"
          : above + beside;
    }
    String pairedBy = pairing.isByName() ? "name" : "position";
    return above + " and " + beside + corner + ", paired by " + pairedBy;
  }
}
