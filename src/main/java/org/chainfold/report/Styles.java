package org.chainfold.report;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The colours, marks and dashes of a page. What has one name looks the same in all its plots. */
final class Styles {
  static final String INK = "#1a1a1a";
  // Okabe and Ito's palette and two of Tol's colours, which colour-blind readers can tell apart.
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", INK, "#cc79a7", "#b07800", "#56b4e9", "#777777",
          "#882255", "#117733");
  private static final List<String> DASHES = List.of("none", "6 3", "2 3", "8 3 2 3");
  private static final List<String> MARKS =
      List.of(
          "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
          "m-3-3h6v6h-6z",
          "m0-4.2l4 7h-8z",
          "m0-4.4l4.4 4.4-4.4 4.4-4.4-4.4z",
          "m0 4.2l4-7h-8z",
          "m-4 0l7-4v8z",
          "m4 0l-7-4v8z",
          "m-1.5-4h3v2.5h2.5v3h-2.5v2.5h-3v-2.5h-2.5v-3h2.5z",
          "m-4-3.5h8l-8 7h8z");

  private static final String HOLLOW = "#ffffff";
  // Studies are drawn one by one and shown on one page, so each method has a fixed style.
  private static final List<String> METHODS =
      List.of(
          "arnoldi",
          "exlump",
          "symbolic",
          "auto",
          "direct",
          "chebyshev",
          "hybrid",
          "shift-invert",
          "window",
          "squaring");

  record Style(String colour, String mark, String dashes, String fill) {
    /** The same as one of several lines of a group. */
    Style variant(int number) {
      return new Style(colour, mark, DASHES.get(number), number % 2 == 0 ? colour : HOLLOW);
    }
  }

  static final int MOST_VARIANTS = DASHES.size();

  /** For rules and legend entries that belong to no series. */
  static final Style PLAIN = new Style(INK, MARKS.get(0), DASHES.get(0), INK);

  private final Map<String, Integer> numbers = new HashMap<>();

  /** For a page with lines of these names, and maybe others. */
  Styles(Stream<String> names) {
    names
        .map(name -> key(name.split(", ", 2)[0]))
        .filter(METHODS::contains)
        .forEach(method -> numbers.put(method, METHODS.indexOf(method)));
  }

  // A setting in brackets does not make it another method.
  private static String key(String name) {
    return name.replaceFirst(" \\(.*\\)$", "").toLowerCase(Locale.ROOT);
  }

  Style of(String name) {
    int free = 0;
    while (numbers.containsValue(free)) {
      free++;
    }
    int number = Objects.requireNonNullElse(numbers.putIfAbsent(key(name), free), free);
    String colour = COLOURS.get(number % COLOURS.size());
    return new Style(
        colour,
        MARKS.get(number % MARKS.size()),
        DASHES.get(number % DASHES.size()),
        number % 2 == 0 ? HOLLOW : colour);
  }
}
