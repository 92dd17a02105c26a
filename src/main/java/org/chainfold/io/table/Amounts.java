package org.chainfold.io.table;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The numbers of a reward in a column, which may be money. */
final class Amounts {
  static final Pattern CURRENCY =
      Pattern.compile(
          "(?:US|[AC])?\\p{Sc}|\\b(?:USD|EUR|GBP|CHF|CAD|AUD|JPY|SEK|NOK|DKK|CNY|INR)\\b");

  private static final Pattern BRACKETED = Pattern.compile("^\\(\\s*(.*?)\\s*\\)$");
  private static final Pattern MINUS = Pattern.compile("^[-\u2212]\\s*(?=\\d)");

  private Amounts() {}

  static boolean isOne(String cell) {
    return Kind.of(bare(cell)) == Kind.NUMBER;
  }

  /** A number without its currency; accountants put a negative one in brackets. */
  private static String bare(String cell) {
    if (Kind.of(cell) != Kind.TEXT) {
      return cell;
    }
    String text =
        CURRENCY.matcher(cell.replace('\u00a0', ' ').replace('\u202f', ' ')).replaceAll("").strip();
    return MINUS.matcher(BRACKETED.matcher(text).replaceFirst("-$1")).replaceFirst("-");
  }

  /** Its value in each of some rows; an empty cell is 0. */
  static double[] of(Frame frame, int column, List<Cells.Row> rows, Reading reading) {
    Set<String> currencies =
        rows.stream()
            .filter(row -> row.kind(column) == Kind.TEXT)
            .flatMap(row -> CURRENCY.matcher(row.cell(column)).results().map(MatchResult::group))
            .collect(Collectors.toCollection(TreeSet::new));
    if (currencies.size() > 1) {
      throw frame.error(
          "%s mixes %s; convert them to one",
          frame.describe(column), String.join(" and ", currencies));
    }
    // Money is not written with three decimals, so $1,234 is read as a count would be.
    boolean isMoney = !currencies.isEmpty();
    CellNumbers numbers =
        new CellNumbers(
            frame.cells(),
            () -> rows.stream().flatMap(row -> row.cells().stream()).map(Amounts::bare),
            isMoney);
    double[] values =
        rows.stream().mapToDouble(row -> value(row, column, numbers, isMoney)).toArray();
    if (rows.stream().anyMatch(row -> row.kind(column) == Kind.EMPTY)) {
      reading.noteEach("Empty cells under ", Fields.shown(frame.title(column)), " count as 0.");
    }
    return values;
  }

  private static double value(Cells.Row row, int column, CellNumbers numbers, boolean isMoney) {
    String text = bare(row.cell(column));
    double value = numbers.value(text, row);
    if (isMoney && CellNumbers.hasAmbiguousMark(text) && Math.abs(value) < 1000) {
      throw row.error(
          "the mark in %s could stand for decimals or thousands; write the column without currency"
              + " signs and thousands separators",
          Fields.shown(row.cell(column)));
    }
    return value;
  }
}
