package org.chainfold.io.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;

/** What a cell holds, as far as its own text shows. */
enum Kind {
  EMPTY,
  /** A number in any notation, or a dash for 0. */
  NUMBER,
  /** What a tool writes where it has no number, such as NA. It may also be a state's name. */
  MISSING,
  TEXT;

  static final Pattern GROUPED =
      Pattern.compile(
          "-?[1-9]\\d{0,2}(?:([.,' \u2019])\\d{3})(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d+)?");
  static final Pattern DASH = Pattern.compile("[-\u2013\u2014]");

  private static final String DECIMAL =
      "[+\\-\u2212]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+\\-\u2212]?\\d+)?";
  private static final Pattern DRESSED = Pattern.compile(DECIMAL + "\\s*(%|/\\s*" + DECIMAL + ")?");
  private static final int LONGEST_NUMBER = 400;
  private static final int LONGEST_MISSING = 9;
  private static final Set<String> NO_NUMBER =
      Set.copyOf(
          Fields.words(
              "na n/a n.a. <na> nan +nan -nan inf +inf -inf infinity +infinity -infinity null"
                  + " #n/a #div/0! #value! #ref! #num! #name? ..."));

  static Kind of(String cell) {
    if (cell.isEmpty()) {
      return EMPTY;
    } else if (isPlainDecimal(cell) || isDressedNumber(cell)) {
      return NUMBER;
    }
    return cell.length() <= LONGEST_MISSING && NO_NUMBER.contains(cell.toLowerCase(Locale.ROOT))
        ? MISSING
        : TEXT;
  }

  // Nearly every cell of a large table is such a number, so it is told without a pattern.
  private static boolean isPlainDecimal(String cell) {
    int start = cell.charAt(0) == '-' ? 1 : 0;
    int end = digitsEnd(cell, start);
    if (end == start) {
      return false;
    } else if (cell.startsWith(".", end)) {
      end = digitsEnd(cell, end + 1);
    }
    if (end + 2 < cell.length()
        && "eE".indexOf(cell.charAt(end)) >= 0
        && "+-".indexOf(cell.charAt(end + 1)) >= 0) {
      end = digitsEnd(cell, end + 2);
    }
    return end == cell.length();
  }

  private static int digitsEnd(String cell, int from) {
    int end = from;
    while (end < cell.length() && cell.charAt(end) >= '0' && cell.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  private static boolean isDressedNumber(String cell) {
    return !Character.isLetter(cell.charAt(0))
        && cell.length() <= LONGEST_NUMBER
        && (DRESSED.matcher(cell).matches()
            || GROUPED.matcher(cell).matches()
            || DASH.matcher(cell).matches());
  }

  /** The value of a whole number from 0, also one written 3.0 or 3.00e+00; or -1. */
  static long whole(String cell) {
    long digits = Fields.wholeOrNegative(cell);
    if (digits >= 0 || cell.isEmpty() || !isPlainDecimal(cell)) {
      return digits;
    }
    double value = Double.parseDouble(cell);
    return value >= 0 && value < 1e15 && value == Math.rint(value) ? (long) value : -1;
  }

  /** A cell's value with any comma as a decimal mark, or NaN. Good only to guess a layout. */
  static double roughValue(String cell) {
    return Fields.valueOrNaN(cell.replace(',', '.'));
  }

  /** Whether texts are 0, 1, 2 and so on, or 1, 2, 3, as a data frame numbers its rows. */
  static boolean areCounting(List<String> texts) {
    long first = texts.isEmpty() ? -1 : Fields.wholeOrNegative(texts.get(0));
    return (first == 0 || first == 1)
        && IntStream.range(0, texts.size())
            .allMatch(i -> Fields.wholeOrNegative(texts.get(i)) == first + i);
  }
}
