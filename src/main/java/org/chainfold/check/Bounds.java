package org.chainfold.check;

import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;

/**
 * The bounds of a temporal operator, in time or in whole steps. Only an end in continuous time can
 * be open, as a strict bound on steps moves by one.
 */
record Bounds(double from, double to, boolean isFromOpen, boolean isToOpen) {
  static final Bounds NONE = new Bounds(0, Double.POSITIVE_INFINITY, false, false);
  static final Bounds NOW = new Bounds(0, 0, false, false);

  static Bounds of(Formula path, Formula.Ends ends, Names names, boolean discrete) {
    double from =
        ends.from() == null ? 0 : end(ends.from(), ends.isFromStrict(), 1, names, discrete);
    double to =
        ends.to() == null ? NONE.to : end(ends.to(), ends.isToStrict(), -1, names, discrete);
    Bounds bounds =
        new Bounds(from, to, !discrete && ends.isFromStrict(), !discrete && ends.isToStrict());
    if (to < from || (to == from && (bounds.isFromOpen || bounds.isToOpen))) {
      throw path.error(
          "the interval from " + Numbers.plain(from) + " to " + Numbers.plain(to) + " is empty");
    }
    return bounds;
  }

  /** The value of an end. In a DTMC, a strict one moves by a step in the given direction. */
  private static double end(
      Expr node, boolean isStrict, int direction, Names names, boolean discrete) {
    double value = names.constant(node, "a bound on time");

    if (!(value >= 0)
        || (value == 0 && isStrict && direction < 0)
        || (Double.isInfinite(value) && direction > 0)) {
      String why =
          value == 0 ? ", as it is strict; write <=0" : "; it must be finite and not negative";
      throw node.error("the bound " + Numbers.plain(value) + " leaves no time" + why);
    } else if (discrete && value != Math.rint(value)) {
      throw node.error(
          "the bound " + Numbers.plain(value) + " is no whole number, but a DTMC moves in steps");
    }
    return discrete && isStrict ? value + direction : value;
  }

  boolean isNone() {
    return from == 0 && Double.isInfinite(to);
  }

  /** Whether time 0 itself is left out. */
  boolean waits() {
    return from > 0 || isFromOpen;
  }

  boolean contains(double time) {
    return from <= time && time <= to;
  }
}
