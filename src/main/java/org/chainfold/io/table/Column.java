package org.chainfold.io.table;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;

/** A column of a list, as its title and its first cells show it. */
record Column(int index, String title, List<String> cells) {
  static List<Column> of(ListFrame frame) {
    List<Cells.Row> sample = frame.sample();
    return IntStream.range(0, frame.width())
        .mapToObj(
            index ->
                new Column(
                    index,
                    frame.title(index),
                    sample.stream()
                        .map(row -> row.cell(index))
                        .filter(cell -> !cell.isEmpty())
                        .toList()))
        .filter(column -> !column.cells().isEmpty() || !column.title().isEmpty())
        .toList();
  }

  boolean isText() {
    return 2 * cells.stream().filter(cell -> Kind.of(cell) == Kind.TEXT).count() > cells.size();
  }

  boolean isNumeric() {
    return !cells.isEmpty() && !isText();
  }

  /** Whether its cells could be the names of states. */
  boolean canName() {
    return !cells.isEmpty()
        && cells.stream()
            .allMatch(
                cell ->
                    Kind.of(cell) != Kind.NUMBER || Kind.whole(cell) >= 0 || cell.matches("-\\d+"));
  }

  /** Whether it only numbers the rows, as data frames do. Rows may have been dropped or sorted. */
  boolean isIndex() {
    return (title.isEmpty() || title.matches("(?i)index|unnamed: 0|x|row|#|no\\.?|nr\\.?"))
        && cells.stream().allMatch(cell -> Fields.wholeOrNegative(cell) >= 0)
        && new HashSet<>(cells).size() == cells.size();
  }

  boolean sharesNamesWith(Column other) {
    return !Collections.disjoint(new HashSet<>(cells), other.cells);
  }

  Role role() {
    Role role = Role.of(title);
    // "Start date" and "time to event" are no states.
    return role.clarity() == 1 && namesQuantity() ? Role.NONE : role;
  }

  boolean namesQuantity() {
    Title said = Titles.ofColumn(title);
    return said.namesWeights() || said.says(Title.Quantity.OTHER);
  }

  String describe() {
    return LeftOut.column(title, index);
  }
}
