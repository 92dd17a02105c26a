package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;

/** A column of a list, as its title and its first cells show it. */
record Column(int index, String title, List<String> cells) {
  /** Those of a list. */
  static List<Column> of(Frame frame) {
    return of(frame, frame.transitions(), frame.width());
  }

  /** The first so many columns of some rows, but for those with neither cells nor a title. */
  static List<Column> of(Frame frame, List<Cells.Row> rows, int width) {
    List<Column> all = new ArrayList<>();
    for (int index = 0; index < width; index++) {
      int at = index;
      List<String> cells =
          rows.stream().map(row -> row.cell(at)).filter(cell -> !cell.isEmpty()).toList();
      if (!cells.isEmpty() || !frame.title(at).isEmpty()) {
        all.add(new Column(at, frame.title(at), cells));
      }
    }
    return all;
  }

  /** The columns of one sort that share a name with another of that sort. */
  static List<Column> sharingNames(List<Column> columns, Predicate<Column> sort) {
    List<Column> some = columns.stream().filter(sort).toList();
    return some.stream().filter(one -> some.stream().anyMatch(one::sharesNamesWith)).toList();
  }

  /** The columns whose titles name one of the quantities. */
  static List<Column> titled(List<Column> columns, Title.Quantity... quantities) {
    return columns.stream().filter(column -> column.heading().says(quantities)).toList();
  }

  Column withoutTotals() {
    return new Column(index, title, cells.stream().filter(cell -> !Titles.isTotal(cell)).toList());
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
        && all(
            cell -> Kind.of(cell) != Kind.NUMBER || Kind.whole(cell) >= 0 || cell.matches("-\\d+"));
  }

  /** Whether it only numbers the rows, as data frames do. Rows may have been dropped or sorted. */
  boolean isIndex() {
    return (title.isEmpty() || title.matches("(?i)index|unnamed: 0|x|row|#|no\\.?|nr\\.?"))
        && all(cell -> Fields.wholeOrNegative(cell) >= 0)
        && new HashSet<>(cells).size() == cells.size();
  }

  /** Whether it is such an index, and stands first. */
  boolean isLeadingIndex() {
    return index == 0 && isIndex();
  }

  /** False for the column itself. */
  boolean sharesNamesWith(Column other) {
    return index != other.index && !Collections.disjoint(new HashSet<>(cells), other.cells);
  }

  boolean all(Predicate<String> test) {
    return cells.stream().allMatch(test);
  }

  /** What its title says that its numbers are. */
  Title heading() {
    return Titles.ofColumn(title);
  }

  Role role() {
    Role role = Role.of(title);
    // "Start date" and "time to event" are no states.
    return role.clarity() == 1 && namesQuantity() ? Role.NONE : role;
  }

  boolean namesQuantity() {
    return !heading().says(Title.Quantity.NEUTRAL, Title.Quantity.UNKNOWN);
  }

  String describe() {
    return LeftOut.column(title, index);
  }

  /** Advises the flags that select among the chains that it tells apart; a row is the example. */
  String selectionAdvice(Cells.Row row) {
    String name = title.isEmpty() ? Integer.toString(index + 1) : title;
    return (isNumeric() || all(Span::isOne)
            ? "Give --phases " + quoted(name) + " if it says from when a row holds; or pick"
            : "Pick")
        + " one chain, as with --where "
        + quoted(name + "=" + row.cell(index));
  }

  private static String quoted(String word) {
    return word.matches("[\\w.=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
