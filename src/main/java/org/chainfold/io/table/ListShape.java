package org.chainfold.io.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;

/** Tells a list of transitions from a matrix. */
final class ListShape {
  private ListShape() {}

  /** Nothing if the table is no list. */
  static Optional<Frame> find(Cells cells, Flags flags) {
    Headers headers = new Headers(cells);
    boolean isNamed = !flags.columns().isEmpty();
    Optional<Frame> found =
        headers
            .ofListByTitles()
            .or(() -> headers.ofList().filter(frame -> isNamed || isList(frame)));
    if (found.isEmpty() && isNamed) {
      throw cells.error(
          "--columns is for lists with a source, a target and a weight in each row, and no row"
              + " here has three cells");
    }
    return found;
  }

  /** Whether two columns hold the same names. */
  static boolean hasTwoOfStates(Frame frame) {
    return Column.sharingNames(Column.of(frame), Column::isText).size() > 1;
  }

  private static boolean isList(Frame frame) {
    if (frame.width() > Cells.SAMPLE) {
      return false;
    }
    List<Column> all = Column.of(frame);
    boolean indexed =
        all.size() > 3 && all.get(0).isIndex() && (frame.header() >= 0 || all.get(1).isText());
    List<Column> columns = indexed ? all.subList(1, all.size()) : all;
    List<Column> text = columns.stream().filter(Column::isText).toList();
    int rows = frame.transitions().size();
    if (text.size() >= 2) {
      return columns.size() == text.size() + 1
          || text.get(0).sharesNamesWith(text.get(1))
          || text.get(text.size() - 2).sharesNamesWith(text.get(text.size() - 1));
    }
    boolean titlesWeights =
        columns.stream().filter(column -> column.heading().isPlain()).count() == 1;
    if (titlesStates(columns, frame)) {
      return true;
    } else if (columns.size() != 3
        || columns.stream().filter(Column::canName).count() < 2
        || (!titlesWeights && !(columns.get(0).canName() && columns.get(1).canName()))
        || (columns.get(0).title().isEmpty() && !columns.get(1).title().isEmpty())) {
      return false;
    } else if (!text.isEmpty()) {
      return rows != 2 || !columns.get(0).isText();
    }
    return (titlesWeights && columns.get(2).title().length() > 1) || !couldBeMatrix(frame, indexed);
  }

  // The states of a matrix may be called start and end, or S1 and S2, but hardly next_state.
  private static boolean titlesStates(List<Column> columns, Frame frame) {
    List<Column> paired = columns.stream().filter(one -> hasRole(one, columns)).toList();
    List<Cells.Row> rows = frame.transitions();
    if (paired.size() < 2 || columns.size() < 3 || !paired.stream().allMatch(Column::canName)) {
      return false;
    }
    boolean saysState =
        paired.stream()
            .anyMatch(
                one -> one.title().matches("(?i).*(state|node).*") && one.role().order() != 0);
    boolean saysQuantity =
        columns.stream().anyMatch(one -> one.namesQuantity() && one.title().length() > 1);
    if ((rows.size() != columns.size() && paired.size() < columns.size())
        || saysState
        || (paired.size() == 2 && saysQuantity)) {
      return true;
    }
    boolean hasNoDiagonal =
        rows.size() == columns.size()
            && IntStream.range(0, rows.size())
                .allMatch(i -> !(Fields.valueOrNaN(rows.get(i).cell(columns.get(i).index())) > 0));
    if (paired.size() == 2
        && !hasNoDiagonal
        && !paired.stream().allMatch(column -> column.all(cell -> Kind.whole(cell) <= 1))) {
      throw ambiguous(frame, "FROM,TO,WEIGHT");
    }
    return false;
  }

  /** By a word in its title, or by a number as in t0 beside t1. */
  private static boolean hasRole(Column one, List<Column> columns) {
    return one.role().isAny()
        || columns.stream()
            .filter(other -> !other.role().isAny())
            .anyMatch(other -> Role.compare(one.title(), other.title()) != 0);
  }

  /** For three columns of numbers, the first two of them whole. */
  private static boolean couldBeMatrix(Frame frame, boolean indexed) {
    List<double[]> rows =
        frame.transitions().stream()
            .map(
                row ->
                    row.cells().stream()
                        .skip(Math.max(0, row.size() - 3))
                        .mapToDouble(Kind::roughValue)
                        .toArray())
            .toList();
    // In a list, a weight of 0 would be pointless.
    boolean hasZeroWeight = rows.stream().anyMatch(row -> !(row[2] > 0));
    boolean hasNegative = rows.stream().anyMatch(row -> row[0] < 0 || row[1] < 0);
    if (rows.size() == 4
        && frame.header() < 0
        && Kind.areCounting(frame.transitions().get(0).cells())) {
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

  private static InputException ambiguous(Frame frame, String columns) {
    Cells.Row first = frame.cells().row(frame.first());
    return first.error(
        "these rows could be a matrix or a list of transitions. Give a matrix the same names above"
            + " and beside it; or give --columns %s if it is a list",
        columns);
  }
}
