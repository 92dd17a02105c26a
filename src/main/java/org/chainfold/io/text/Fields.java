package org.chainfold.io.text;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.linalg.Internal;

/** The words of a line, and the numbers in them. A fault names the file's current line. */
@Internal
public final class Fields {
  private static final int MAX_SHOWN = 60;

  private Fields() {}

  /** Splits at runs of spaces and tabs. */
  public static List<String> words(String line) {
    List<String> words = new ArrayList<>(4);
    int from = -1;
    for (int i = 0; i <= line.length(); i++) {
      boolean space = i == line.length() || line.charAt(i) <= ' ';
      if (space && from >= 0) {
        words.add(line.substring(from, i));
      }
      from = space ? -1 : from < 0 ? i : from;
    }
    return words;
  }

  /** A piece of the user's text for a message, cut short if need be. */
  public static String shown(String text) {
    return "'" + (text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text) + "'";
  }

  /** The value of up to 18 digits, or -1 if the word is anything else. */
  public static long wholeOrNegative(String word) {
    long value = word.isEmpty() || word.length() > 18 ? -1 : 0;
    for (int i = 0; i < word.length() && value >= 0; i++) {
      char c = word.charAt(i);
      value = c >= '0' && c <= '9' ? 10 * value + (c - '0') : -1;
    }
    return value;
  }

  public static long count(String word, String what, TextFile file) {
    long value = wholeOrNegative(word);
    if (value < 0) {
      throw file.error(
          "%s is %s; it must be a whole number from 0, with at most 18 digits", what, shown(word));
    }
    return value;
  }

  /** Refuses a file that does not hold as many items as its header promises (-1: no promise). */
  public static void requireCount(
      long promised, long found, String items, String advice, TextFile file) {
    if (promised >= 0 && found != promised) {
      throw file.error(
          "the header promises %s %s, but the file has %s; %s", promised, items, found, advice);
    }
  }

  /** A state of a file that numbers them from {@code base}, as a number from 0. */
  public static int state(String word, int base, long states, TextFile file) {
    long value = count(word, "the state", file) - base;
    if (value < 0 || value >= states) {
      throw file.error(
          "state %s is out of range; the states run from %s to %s", word, base, states - 1 + base);
    }
    return (int) value;
  }

  /** A finite number: decimal, with a point or a comma, a fraction or a percentage. */
  public static double number(String word, TextFile file) {
    if (word.startsWith("[")) {
      throw file.error(
          "the interval %s makes an interval model, not a Markov chain; choose one value in it",
          shown(word));
    } else if (word.indexOf(',') >= 0 && word.matches("-?[1-9]\\d{0,2},\\d{3}")) {
      throw file.error(
          "the comma in "
              + shown(word)
              + " could mark decimals or thousands; write it with a decimal point, or without");
    }
    double value = valueOrNaN(word.replace(',', '.'));
    if (!Double.isFinite(value)) {
      throw file.error(shown(word) + " is not a finite number; write one like 0.25, 2.5e-1 or 1/4");
    }
    return value;
  }

  public static double valueOrNaN(String word) {
    int slash = word.indexOf('/');
    if (slash >= 0) {
      return decimalOrNaN(word.substring(0, slash).strip(), 0)
          / decimalOrNaN(word.substring(slash + 1).strip(), 0);
    }
    return word.endsWith("%")
        ? decimalOrNaN(word.substring(0, word.length() - 1).strip(), 2)
        : decimalOrNaN(word, 0);
  }

  // Java's own parser also takes NaN, 1d and hexadecimal, none of which a model should hold.
  private static double decimalOrNaN(String word, int shift) {
    String text = word.replace('\u2212', '-');
    for (int i = 0; i < text.length(); i++) {
      if ("0123456789.+-eE".indexOf(text.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      // Shifting the exponent rounds once, so that 12.3% is the same double as 0.123.
      boolean shiftable = shift > 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
      return shiftable
          ? Double.parseDouble(text + "e-" + shift)
          : Double.parseDouble(text) / (shift > 0 ? 100 : 1);
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }
}
