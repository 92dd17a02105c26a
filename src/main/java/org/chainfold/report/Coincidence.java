package org.chainfold.report;

import java.util.ArrayList;
import java.util.List;

/** Finds the lines of a plot that hide each other. */
final class Coincidence {
  private static final double NEAR = 2;
  private static final int SAMPLES = 40;
  // More than this share of a line must be covered, so crossing or touching does not count.
  private static final double HIDDEN = 0.5;

  /** A place in pixels. */
  record Spot(double x, double y) {}

  private Coincidence() {}

  /** Groups of two or more lines, by their numbers; most of each is near the group's first. */
  static List<List<Integer>> among(List<List<Spot>> lines) {
    List<List<Integer>> groups = new ArrayList<>();
    for (int number = 0; number < lines.size(); number++) {
      List<Spot> line = lines.get(number);
      List<Integer> group =
          groups.stream()
              .filter(
                  each ->
                      hides(line, lines.get(each.get(0))) || hides(lines.get(each.get(0)), line))
              .findFirst()
              .orElseGet(ArrayList::new);
      if (group.isEmpty()) {
        groups.add(group);
      }
      group.add(number);
    }
    return groups.stream().filter(group -> group.size() > 1).toList();
  }

  private static boolean hides(List<Spot> cover, List<Spot> line) {
    int hidden = 0;
    for (int sample = 0; sample <= SAMPLES && !line.isEmpty(); sample++) {
      double along = (line.size() - 1.0) * sample / SAMPLES;
      Spot from = line.get((int) along);
      Spot to = line.get((int) Math.ceil(along));
      double x = from.x() + along % 1 * (to.x() - from.x());
      double y = from.y() + along % 1 * (to.y() - from.y());
      hidden += isNear(cover, x, y) ? 1 : 0;
    }
    return hidden > HIDDEN * SAMPLES;
  }

  private static boolean isNear(List<Spot> line, double x, double y) {
    for (int i = 0; i < line.size(); i++) {
      Spot from = line.get(Math.max(0, i - 1));
      Spot to = line.get(i);
      double across = to.x() - from.x();
      double down = to.y() - from.y();
      double length = across * across + down * down;
      double projection = (x - from.x()) * across + (y - from.y()) * down;
      double part = length == 0 ? 0 : Math.max(0, Math.min(1, projection / length));
      if (Math.hypot(x - from.x() - part * across, y - from.y() - part * down) < NEAR) {
        return true;
      }
    }
    return false;
  }
}
