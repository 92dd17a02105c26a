package org.chainfold.io.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Suggestions;
import org.chainfold.io.text.Fields;

/** A column that tells several chains in one table apart, by a strategy or by a time. */
record KeyColumn(Frame frame, int index) {
  /** The one with a title, or with a number from 1. */
  static Optional<KeyColumn> find(Cells cells, String word) {
    int numbered = (int) Fields.wholeOrNegative(word.strip()) - 1;
    return new Headers(cells)
        .withColumns(List.of(word.strip()))
        .map(frame -> new KeyColumn(frame, frame.column(word) < 0 ? numbered : frame.column(word)));
  }

  /** The same, or an error about the flag that names it. */
  static KeyColumn of(Cells cells, String word, String flag) {
    Optional<KeyColumn> found = find(cells, word);
    if (found.isPresent()) {
      return found.get();
    }
    Stream<String> titles =
        new Headers(cells).ofWords().stream().flatMap(frame -> frame.titles().cells().stream());
    String fault = flag + " names " + Fields.shown(word) + ", which is not the title of a column; ";
    throw cells.error(fault + Suggestions.of(word, titles, "'"));
  }

  /**
   * The rows that meet conditions like sex=female; with {@code isOptional}, those whose columns it
   * has.
   */
  static Cells picked(Cells all, List<String> conditions, boolean isOptional) {
    Cells cells = all;
    for (String condition : conditions) {
      String title = condition.substring(0, condition.indexOf('='));
      if (!isOptional || find(cells, title).isPresent()) {
        cells = of(cells, title, "--where").only(condition.substring(title.length() + 1).strip());
      }
    }
    return cells;
  }

  /** The rows below its title that hold data. */
  Stream<Cells.Row> rows() {
    return frame.body().filter(this::holdsData);
  }

  private boolean holdsData(Cells.Row row) {
    return row.index() >= frame.first()
        && row.filled() > (row.hasNumber() ? 1 : 2)
        && !LeftOut.isRemark(row)
        && !frame.isHeader(row);
  }

  /** Its cell in such a row. */
  String key(Cells.Row row) {
    if (row.kind(index) == Kind.EMPTY) {
      throw row.error(
          "column %s is empty here, and must tell to which chain the row belongs; fill it in every"
              + " row",
          index + 1);
    }
    return row.cell(index);
  }

  private Cells only(String value) {
    List<String> keys = rows().map(this::key).distinct().toList();
    String whole = Spellings.asWhole(value);
    List<String> alike =
        keys.stream()
            .filter(key -> key.equalsIgnoreCase(value) || Spellings.asWhole(key).equals(whole))
            .toList();
    if (alike.isEmpty()) {
      throw frame.error(
          "--where asks for %s, which no row has; choose among %s",
          Fields.shown(value),
          keys.stream().limit(12).map(Fields::shown).collect(Collectors.joining(", ")));
    }
    return without(row -> alike.contains(key(row)));
  }

  /** The table without it, and with only some of those rows. */
  Cells without(Predicate<Cells.Row> isKept) {
    return frame.cells().mapped(row -> holdsData(row) && !isKept.test(row) ? List.of() : rest(row));
  }

  private List<String> rest(Cells.Row row) {
    List<String> rest = row.allCells();
    int place = frame.isHeader(row) ? index - frame.shift() : holdsData(row) ? index : -1;
    if (place >= 0) {
      rest.remove(place);
    }
    return rest;
  }
}
