package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;

/** Tells matrices that stand one below the other from a list, which is as long and narrow. */
final class Stacks {
  private static final int FEWEST_ROWS = 4;

  private final Cells cells;
  private final List<Cells.Row> rows;

  Stacks(Cells cells) {
    this.cells = cells;
    rows = cells.top().filter(row -> row.count(Kind.NUMBER) > 1 && !LeftOut.isProse(row)).toList();
  }

  InputException refusal() {
    return cells.error(
        "this is no list of transitions, but seems to hold matrices one below the other, or under a"
            + " line of their sizes; give each matrix its own file, with nothing but the names of"
            + " its states around it");
  }

  /** Whether the numbers prove them to be matrices, even if they could be read as a list. */
  boolean areEvident() {
    return rows.size() > 2
        && rows.stream().allMatch(row -> row.count(Kind.TEXT) < 2)
        && (haveSumsOfMatrix() || areSquareBlocks() || areCountedByFirstRow());
  }

  /** Whether the shape suggests matrices, so that no hint should advise reading a list. */
  boolean areLikely() {
    return areEvident() || (rows.size() > 2 && (beginWithSizes() || repeatTheirNames()));
  }

  private boolean haveSumsOfMatrix() {
    int skipped = beginWithSizes() ? 1 : 0;
    List<Cells.Row> rest = rows.subList(skipped, rows.size());
    boolean isTall = rest.size() >= FEWEST_ROWS && rest.size() > rest.get(0).count(Kind.NUMBER);
    return (isTall || skipped > 0)
        && DoubleStream.of(0, 1, 100)
            .anyMatch(total -> rest.stream().allMatch(row -> sumsTo(row, total)));
  }

  private static boolean sumsTo(Cells.Row row, double total) {
    double[] values =
        row.cells().stream().mapToDouble(Kind::roughValue).filter(Double::isFinite).toArray();
    double size = DoubleStream.of(values).filter(value -> value > 0).sum();
    return Math.abs(DoubleStream.of(values).sum() - total) <= Sums.MOST_ROUNDED * size;
  }

  // A list may be parted by its sources or targets, but these are then the same within a block.
  private boolean areSquareBlocks() {
    List<List<Cells.Row>> blocks = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      if (i == 0 || rows.get(i).isAfterGap() || rows.get(i).index() > rows.get(i - 1).index() + 1) {
        blocks.add(new ArrayList<>());
      }
      blocks.get(blocks.size() - 1).add(rows.get(i));
    }
    return blocks.size() > 1
        && new Headers(cells).ofListByTitles().isEmpty()
        && blocks.stream()
            .allMatch(
                block -> block.stream().allMatch(row -> row.count(Kind.NUMBER) == block.size()))
        && IntStream.range(0, 2)
            .allMatch(column -> blocks.stream().anyMatch(block -> names(block, column).size() > 1));
  }

  private static List<String> names(List<Cells.Row> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).distinct().toList();
  }

  // As in "2,3,2,1,5": the rows and columns of each matrix, their number, and a horizon for each.
  private boolean areCountedByFirstRow() {
    Cells.Row first = rows.get(0);
    long matrices = Kind.whole(first.cell(2));
    return first.index() > 0
        && Titles.ofColumn(cells.row(first.index() - 1).cell(2))
            .says(Title.Quantity.UNKNOWN, Title.Quantity.OTHER)
        && first.size() == 3 + matrices
        && Kind.whole(first.cell(0)) * matrices == rows.size() - 1
        && rows.stream().skip(1).allMatch(row -> row.size() == Kind.whole(first.cell(1)));
  }

  private boolean beginWithSizes() {
    Cells.Row first = rows.get(0);
    return first.size() > 3
        && IntStream.range(0, 3).allMatch(column -> Kind.whole(first.cell(column)) > 0)
        && rows.stream().skip(1).allMatch(row -> row.size() != first.size());
  }

  // A column before the names may tell the matrices apart.
  private boolean repeatTheirNames() {
    Cells.Row first = rows.get(0);
    int column = first.kind(0) == Kind.TEXT && first.kind(1) != Kind.TEXT ? 0 : 1;
    List<String> names = names(rows, column);
    return first.kind(column) == Kind.TEXT
        && first.size() - column - 1 == names.size()
        && first.count(Kind.TEXT) <= column + 1
        && (column == 0 || names(rows, 0).stream().noneMatch(names::contains))
        && rows.size() > names.size()
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(column).equals(names.get(i % names.size())));
  }
}
