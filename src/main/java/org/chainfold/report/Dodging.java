package org.chainfold.report;

import java.util.ArrayList;
import java.util.List;

/**
 * Moves a line by a few pixels where it would hide one that is drawn already, or be hidden by it.
 */
final class Dodging {
  private static final double NEAR = 2.5;
  private static final double STEP = 3.5;
  private static final int MOST_STEPS = 6;
  private static final int SAMPLES = 40;
  // Lines that only cross or touch stay where they are.
  private static final double HIDDEN = 0.35;

  /** A place, or a move. */
  record Spot(double x, double y) {}

  private final List<List<Spot>> drawn = new ArrayList<>();
  private final double bottom;

  /** Nothing is moved below the axis, where its labels stand. */
  Dodging(double bottom) {
    this.bottom = bottom;
  }

  /** The least move that leaves most of a line visible; the line then counts as drawn. */
  Spot moveFor(List<Spot> line) {
    Spot best = new Spot(0, 0);
    double least = hidden(line, best);
    for (int attempt = 0; attempt < 4 * MOST_STEPS && least > HIDDEN; attempt++) {
      int steps = 1 + attempt / 4;
      double size = STEP * steps * (attempt % 2 == 0 ? -1 : 1);
      Spot move = attempt % 4 < 2 ? new Spot(0, size) : new Spot(size, 0);
      double share =
          line.stream().anyMatch(spot -> spot.y() + move.y() > bottom) ? 1 : hidden(line, move);
      best = share < least ? move : best;
      least = Math.min(least, share);
    }
    Spot chosen = best;
    drawn.add(
        line.stream().map(spot -> new Spot(spot.x() + chosen.x(), spot.y() + chosen.y())).toList());
    return chosen;
  }

  private double hidden(List<Spot> line, Spot move) {
    int near = 0;
    for (int sample = 0; sample <= SAMPLES && !line.isEmpty(); sample++) {
      double along = (line.size() - 1.0) * sample / SAMPLES;
      Spot from = line.get((int) along);
      Spot to = line.get((int) Math.ceil(along));
      double x = move.x() + from.x() + along % 1 * (to.x() - from.x());
      double y = move.y() + from.y() + along % 1 * (to.y() - from.y());
      near += drawn.stream().anyMatch(other -> isNear(other, x, y)) ? 1 : 0;
    }
    return near / (SAMPLES + 1.0);
  }

  private static boolean isNear(List<Spot> line, double x, double y) {
    for (int i = 0; i < line.size(); i++) {
      Spot from = line.get(Math.max(0, i - 1));
      Spot to = line.get(i);
      double across = to.x() - from.x();
      double down = to.y() - from.y();
      double length = across * across + down * down;
      double part =
          length == 0
              ? 0
              : Math.max(
                  0, Math.min(1, ((x - from.x()) * across + (y - from.y()) * down) / length));
      if (Math.hypot(x - from.x() - part * across, y - from.y() - part * down) < NEAR) {
        return true;
      }
    }
    return false;
  }
}
