package org.chainfold.compare.study;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.linalg.Internal;

/**
 * A published value or a target, and the range of ours that counts as agreeing. In a definition it
 * is {@code expect.N = panel | series | x | claim | low | high}; {@code *} matches any series or x.
 * A seventh part may say why we disagree.
 */
@Internal
public record Expectation(
    String panel, String series, String x, String claim, double low, double high, String why) {
  static List<Expectation> of(Definition definition) {
    List<Expectation> all = new ArrayList<>();
    for (String line : definition.numbered("expect")) {
      String[] parts = line.split("\\s*\\|\\s*", -1);
      if (parts.length != 6 && parts.length != 7) {
        throw definition.error(
            "expected panel | series | x | claim | low | high, but found '" + line + "'");
      }
      for (String end : parts[2].equals("*") ? new String[0] : parts[2].split("\\.\\.", -1)) {
        definition.number(end, "expect");
      }
      double low = definition.number(parts[4], "expect");
      double high = definition.number(parts[5], "expect");
      all.add(
          new Expectation(
              parts[0], parts[1], parts[2], parts[3], low, high, parts.length > 6 ? parts[6] : ""));
    }
    return all;
  }

  /** The points that it speaks of; x may be a range such as 40..560. */
  public List<Point> matches(List<Point> points) {
    String[] ends = x.split("\\.\\.", -1);
    boolean isAnyX = x.equals("*");
    double from = isAnyX ? 0 : Double.parseDouble(ends[0]);
    double to = isAnyX ? 0 : Double.parseDouble(ends[ends.length - 1]);
    return points.stream()
        .filter(point -> point.panel().equals(panel))
        .filter(point -> series.equals("*") || point.series().equals(series))
        .filter(point -> isAnyX || (point.x() >= from && point.x() <= to))
        .toList();
  }

  /** Those of its points that lie outside the range. */
  public List<Point> misses(List<Point> points) {
    return matches(points).stream().filter(each -> !(each.y() >= low && each.y() <= high)).toList();
  }
}
