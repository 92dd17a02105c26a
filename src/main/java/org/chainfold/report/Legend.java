package org.chainfold.report;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.report.Styles.Style;

/**
 * How the lines of a plot look, and what explains them. If all are named "group, variant", a group
 * has a colour and a mark, a variant has dashes, and each is explained once.
 */
record Legend(Map<String, Style> lines, Map<String, Style> entries) {
  private static String part(String name, int index) {
    String[] parts = name.split(", ", 2);
    return index < parts.length ? parts[index] : "";
  }

  private static List<String> parts(Collection<String> names, int index) {
    return names.stream().map(name -> part(name, index)).distinct().toList();
  }

  static Legend of(Collection<String> names, Styles page) {
    List<String> groups = parts(names, 0);
    List<String> variants = parts(names, 1);
    Map<String, Style> lines = new LinkedHashMap<>();
    if (groups.size() + variants.size() > names.size()
        || variants.size() > Styles.MOST_VARIANTS
        || variants.contains("")) {
      for (String name : names) {
        boolean isAlone =
            names.stream().filter(other -> part(other, 0).equals(part(name, 0))).count() == 1;
        lines.put(name, page.of(isAlone ? part(name, 0) : name));
      }
      return new Legend(lines, lines);
    }
    names.forEach(
        name -> lines.put(name, page.of(part(name, 0)).variant(variants.indexOf(part(name, 1)))));
    Map<String, Style> entries = new LinkedHashMap<>();
    groups.forEach(group -> entries.put(group, page.of(group).variant(0)));
    variants.forEach(
        variant -> entries.put(variant, Styles.PLAIN.variant(variants.indexOf(variant))));
    return new Legend(lines, entries);
  }
}
