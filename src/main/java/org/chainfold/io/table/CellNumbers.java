package org.chainfold.io.table;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** Numbers as spreadsheets write them. Whether 1,234 has decimals is settled by the whole file. */
final class CellNumbers {
  private static final Pattern EITHER_WAY = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "-?[1-9]\\d{0,2}(?:([.,' \u2019])\\d{3})(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d+)?");
  private static final Pattern DASH = Pattern.compile("[-\u2013\u2014]");

  private record Doubt(String cell, int line) {}

  private final TextFile file;
  private final boolean semicolons;
  private final Set<Character> decimalMarks = new HashSet<>();
  private final Map<Character, Doubt> doubts = new TreeMap<>();

  CellNumbers(TextFile file, char separator) {
    this.file = file;
    semicolons = separator == ';';
  }

  /** Whether a cell is there to hold a number, even a bad one such as NaN. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(Fields.valueOrNaN(cell.replace(',', '.')))
        || GROUPED.matcher(cell).matches()
        || cell.matches(
            "(?i)[+-]?(nan|inf|infinity)|#(n/a|div/0!|value!|ref!|num!)|[-\u2013\u2014]");
  }

  static boolean isText(String cell) {
    return !cell.isEmpty() && !isNumber(cell);
  }

  /** The value of a cell; an empty one or a dash is 0. */
  double parse(String cell, int line) {
    if (cell.isEmpty() || cell.equals("0") || DASH.matcher(cell).matches()) {
      return 0;
    }
    String text = cell;
    char mark = cell.indexOf(',') >= 0 ? ',' : cell.indexOf('.') >= 0 ? '.' : ' ';
    Matcher grouped = GROUPED.matcher(cell);
    if (EITHER_WAY.matcher(cell).matches()) {
      doubts.putIfAbsent(mark, new Doubt(cell, line));
    } else if (grouped.matches()) {
      text = cell.replace(grouped.group(1), "");
      decimalMarks.add(grouped.group(2) == null ? ' ' : grouped.group(2).charAt(0));
    } else {
      decimalMarks.add(mark);
    }
    double value = Fields.valueOrNaN(text.replace(',', '.'));
    if (!Double.isFinite(value)) {
      throw file.error(
          line, Fields.shown(cell) + " is not a finite number; write one like 0.25, 25% or 1/4");
    }
    return value;
  }

  /** Refuses a file in which a number that was read as a decimal may mean thousands. */
  void requireNoDoubt() {
    boolean commas = decimalMarks.contains(',');
    boolean points = decimalMarks.contains('.');
    doubts.forEach(
        (mark, doubt) -> {
          boolean sure =
              mark == ',' ? !points && (commas || semicolons) : !commas && !doubts.containsKey(',');
          if (!sure) {
            throw file.error(
                doubt.line(),
                "the mark in "
                    + Fields.shown(doubt.cell())
                    + " could stand for decimals or thousands; save the file with decimal points"
                    + " and no thousands separators");
          }
        });
  }
}
