package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Words before and after every name on one side of a matrix, as in from_home or [1,]. */
record Affix(String prefix, String suffix) {
  static final Affix NONE = new Affix("", "");

  private static final int MAX_CUTS = 4;
  private static final int MAX_LENGTH = 100;

  /** The ways to cut words off both ends of a name, the shortest first. */
  static List<Affix> within(String name) {
    int[] cuts =
        IntStream.range(1, name.length() > MAX_LENGTH ? 0 : name.length())
            .filter(at -> isBoundary(name, at))
            .toArray();
    List<Affix> all = new ArrayList<>();
    for (int front = 0; front <= Math.min(MAX_CUTS, cuts.length); front++) {
      for (int back = 0; back <= Math.min(MAX_CUTS, cuts.length - front); back++) {
        all.add(
            new Affix(
                front == 0 ? "" : name.substring(0, cuts[front - 1]),
                back == 0 ? "" : name.substring(cuts[cuts.length - back])));
      }
    }
    all.sort(Comparator.comparingInt(Affix::length));
    return all;
  }

  private static boolean isBoundary(String name, int at) {
    char before = name.charAt(at - 1);
    char after = name.charAt(at);
    return Character.isLetter(before) != Character.isLetter(after)
        || Character.isDigit(before) != Character.isDigit(after)
        || (Character.isLowerCase(before) && Character.isUpperCase(after));
  }

  int length() {
    return prefix.length() + suffix.length();
  }

  boolean isOn(String name) {
    return name.length() > length()
        && name.startsWith(prefix)
        && name.endsWith(suffix)
        && (length() == 0 || Kind.of(name) != Kind.NUMBER);
  }

  /** The name without it, if it has it. */
  String cut(String name) {
    if (!isOn(name)) {
      return name;
    }
    String rest = name.substring(prefix.length(), name.length() - suffix.length());
    // Marks between a prefix and the name belong to the prefix.
    return prefix.isEmpty() ? rest : rest.replaceFirst("^[\\s_.:]+(?=.)", "");
  }

  String words() {
    return prefix + " " + suffix;
  }
}
