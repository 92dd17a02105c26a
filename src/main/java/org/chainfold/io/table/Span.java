package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time or a band of times, as one cell gives it: 60, 60-69, 80+, [60,70) or &lt;1.
 *
 * @param to null if it names no end
 */
record Span(String text, BigDecimal from, Start start, @Nullable BigDecimal to, End end) {
  /** How it begins. */
  enum Start {
    AT,
    /** As in &lt;65. */
    ZERO,
    /** As in &gt;80, which for whole years means 81. */
    ABOVE,
    /** As in (60,70]. */
    BRACKET
  }

  /** How it ends. */
  enum End {
    /** A single time holds until the next. */
    AT_NEXT,
    NEVER,
    BEFORE,
    /** 60-69 ends at 70 among whole years, and 60-70 does among bands that touch. */
    WITH
  }

  private static final int LONGEST = 60;
  private static final String NUMBER = "(\\d+(?:[.,]\\d+)?)";
  private static final String LIMIT = "(-?inf|-?\u221e|\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?)";
  private static final Pattern YEARS =
      Pattern.compile("^age[sd]? ?|(?<=[\\d+]) ?(?:years?|yrs?|y)\\b(?: old)?");
  private static final Pattern RANGE =
      Pattern.compile("(?:from )?" + NUMBER + " ?(?:--?|to|bis|\\.\\.|_) ?(< ?|under )?" + NUMBER);
  private static final Pattern INTERVAL =
      Pattern.compile("([\\[(\\]]) ?" + LIMIT + " ?[,;-] ?" + LIMIT + " ?([\\])\\[])");
  private static final Pattern OPEN_END =
      Pattern.compile(
          "(?:>= ?|from )?"
              + NUMBER
              + " ?(?:\\+|-|plus|(?:and|or|&) (?:over|older|above|more|up))?");
  private static final Pattern ABOVE = Pattern.compile("(?:>|over|above|older than) ?" + NUMBER);
  private static final Pattern BELOW =
      Pattern.compile("(?:<|under|below|less than|younger than) ?" + NUMBER);
  private static final Pattern UP_TO = Pattern.compile("(?:<=|up to) ?" + NUMBER);

  /** Null if the cell is no time. */
  static @Nullable Span of(String cell, Function<String, BigDecimal> number) {
    String text = Kind.of(cell) == Kind.TEXT && cell.length() <= LONGEST ? plain(cell) : cell;
    Matcher parts;
    if (Kind.of(text) == Kind.NUMBER) {
      return new Span(cell, number.apply(text), Start.AT, null, End.AT_NEXT);
    } else if ((parts = RANGE.matcher(text)).matches()) {
      End end = parts.group(2) == null ? End.WITH : End.BEFORE;
      return new Span(
          cell, number.apply(parts.group(1)), Start.AT, number.apply(parts.group(3)), end);
    } else if ((parts = INTERVAL.matcher(text)).matches()) {
      return interval(cell, parts);
    } else if ((parts = OPEN_END.matcher(text)).matches()
        || (parts = ABOVE.matcher(text)).matches()) {
      Start start = parts.pattern().equals(ABOVE) ? Start.ABOVE : Start.AT;
      return new Span(cell, number.apply(parts.group(1)), start, null, End.NEVER);
    } else if ((parts = BELOW.matcher(text)).matches() || (parts = UP_TO.matcher(text)).matches()) {
      End end = parts.pattern().equals(BELOW) ? End.BEFORE : End.WITH;
      return new Span(cell, BigDecimal.ZERO, Start.ZERO, number.apply(parts.group(1)), end);
    }
    return null;
  }

  /** Whether a cell is a time or a band. */
  static boolean isOne(String cell) {
    return of(cell, number -> BigDecimal.ZERO) != null;
  }

  private static String plain(String cell) {
    String text =
        cell.toLowerCase(Locale.ROOT)
            .replaceAll("[\u2010-\u2015\u2212]", "-")
            .replace("\u2265", ">=")
            .replace("\u2264", "<=")
            .replaceAll("[\\s\u00a0\u2009\u202f]+", " ");
    return YEARS.matcher(text).replaceAll("");
  }

  // R and pandas write these with decimal points, whatever the other numbers have.
  private static @Nullable Span interval(String cell, Matcher parts) {
    boolean hasStart = Kind.of(parts.group(2)) == Kind.NUMBER;
    boolean hasEnd = Kind.of(parts.group(3)) == Kind.NUMBER;
    if ((!hasStart && !parts.group(2).startsWith("-"))
        || parts.group(3).startsWith("-")
        || cell.matches(".*e.?\\d{3}.*")) {
      return null;
    }
    return new Span(
        cell,
        hasStart ? new BigDecimal(parts.group(2)).stripTrailingZeros() : BigDecimal.ZERO,
        !hasStart ? Start.ZERO : parts.group(1).equals("[") ? Start.AT : Start.BRACKET,
        hasEnd ? new BigDecimal(parts.group(3)).stripTrailingZeros() : null,
        !hasEnd ? End.NEVER : parts.group(4).equals("]") ? End.WITH : End.BEFORE);
  }

  /** Whether its first number lies outside it. */
  boolean beginsAfter() {
    return start == Start.ABOVE || start == Start.BRACKET;
  }
}
