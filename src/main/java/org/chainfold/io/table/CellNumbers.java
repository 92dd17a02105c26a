package org.chainfold.io.table;

import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.io.text.Fields;
import org.jspecify.annotations.Nullable;

/** Numbers as spreadsheets write them. Whether 1,234 has decimals is settled by all the weights. */
final class CellNumbers {
  private static final Pattern AMBIGUOUS = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");

  private final Cells cells;
  private final Supplier<Stream<String>> weights;
  private final boolean areCounts;
  private @Nullable Set<Character> decimalMarks;

  /** Takes the text of all the weights, which is only looked at if one of them is in doubt. */
  CellNumbers(Cells cells, Supplier<Stream<String>> weights, boolean areCounts) {
    this.cells = cells;
    this.weights = weights;
    this.areCounts = areCounts;
  }

  /** For numbers that are no weights: any cell of the table may settle a doubt. */
  CellNumbers(Cells cells) {
    this(cells, () -> cells.all().flatMap(row -> row.cells().stream()), false);
  }

  /** Whether a number's one mark could stand for decimals or for thousands. */
  static boolean hasAmbiguousMark(String cell) {
    return AMBIGUOUS.matcher(cell).matches();
  }

  /** The value of a cell; an empty one or a dash is 0. */
  double value(Cells.Row row, int column) {
    return value(row.cell(column), row);
  }

  /** The value of a part of a row. */
  double value(String cell, Cells.Row row) {
    double value = Fields.valueOrNaN(withPoint(cell, row));
    if (!Double.isFinite(value)) {
      throw row.error(
          Fields.shown(cell)
              + " is not a finite number; write one like 0.25, 25% or 1/4"
              + (Kind.of(cell) == Kind.MISSING ? ", or 0 for none" : ""));
    }
    return value;
  }

  private String withPoint(String cell, Cells.Row row) {
    if (cell.length() <= 1) {
      return cell.isEmpty() || Kind.DASH.matcher(cell).matches() ? "0" : cell;
    } else if (cell.length() < 5 || cell.charAt(0) == '0') {
      return cell.replace(',', '.');
    } else if (hasAmbiguousMark(cell)) {
      char mark = cell.charAt(cell.length() - 4);
      return cell.replace(String.valueOf(mark), isDecimalMark(mark, cell, row) ? "." : "");
    }
    Matcher grouped = Kind.GROUPED.matcher(cell);
    return (grouped.matches() ? cell.replace(grouped.group(1), "") : cell).replace(',', '.');
  }

  private boolean isDecimalMark(char mark, String cell, Cells.Row row) {
    Set<Character> shown = decimalMarks();
    char separator = cells.separator().mark();
    boolean inDoubtToo = shown.contains(mark == ',' ? '?' : '!');
    if (mark == '.' && cells.separator().equals(Separator.SHEET)) {
      return true;
    } else if (shown.contains(',') != shown.contains('.')) {
      return shown.contains(mark);
    } else if (!shown.contains(',') && !inDoubtToo) {
      // Files with decimal commas are separated by semicolons. Counts are read as whole if they can
      // be.
      if (mark == ',' && separator == ';') {
        return true;
      } else if (mark == '.' && separator != ';' && (!areCounts || separator == ',')) {
        return true;
      } else if (areCounts
          && !cells.separator().equals(Separator.NONE)
          && (mark == ',' || separator == ';')) {
        return false;
      }
    }
    throw row.error(
        "the mark in %s could stand for decimals or thousands; write %s for thousands, or %s0 for"
            + " decimals",
        Fields.shown(cell), cell.replace(String.valueOf(mark), ""), cell);
  }

  private Set<Character> decimalMarks() {
    if (decimalMarks == null) {
      decimalMarks =
          weights
              .get()
              .filter(cell -> Kind.of(cell) == Kind.NUMBER)
              .map(CellNumbers::markShownBy)
              .collect(Collectors.toSet());
    }
    return decimalMarks;
  }

  /** The decimal mark that a number proves; '!' and '?' for a comma and a point in doubt. */
  private static char markShownBy(String cell) {
    Matcher grouped = Kind.GROUPED.matcher(cell);
    if (hasAmbiguousMark(cell)) {
      return cell.contains(",") ? '!' : '?';
    } else if (!grouped.matches()) {
      return cell.contains(",") ? ',' : cell.contains(".") ? '.' : ' ';
    }
    return grouped.group(2) != null
        ? grouped.group(2).charAt(0)
        : grouped.group(1).equals(",") ? '.' : grouped.group(1).equals(".") ? ',' : ' ';
  }
}
