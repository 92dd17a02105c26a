package org.chainfold.check;

import org.chainfold.chain.ChainType;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;

/**
 * The bounds of a temporal operator, in time or in whole steps. Only an end in continuous time can
 * be open, as a strict bound on steps moves by one.
 */
record Bounds(double from, double to, boolean isFromOpen, boolean isToOpen) {
  static final Bounds NONE = closed(0, Double.POSITIVE_INFINITY);

  static Bounds closed(double from, double to) {
    return new Bounds(from, to, false, false);
  }

  static Bounds of(Formula path, Formula.Ends ends, Names names, ChainType type) {
    boolean isContinuous = type == ChainType.CTMC;
    Bounds bounds =
        new Bounds(
            ends.from() == null ? 0 : end(ends.from(), ends.isFromStrict(), 1, names, type),
            ends.to() == null
                ? Double.POSITIVE_INFINITY
                : end(ends.to(), ends.isToStrict(), -1, names, type),
            isContinuous && ends.isFromStrict(),
            isContinuous && ends.isToStrict());
    if (bounds.to < bounds.from
        || (bounds.to == bounds.from && (bounds.isFromOpen || bounds.isToOpen))) {
      throw path.error(
          "the interval from "
              + Numbers.plain(bounds.from)
              + " to "
              + Numbers.plain(bounds.to)
              + " is empty");
    }
    return bounds;
  }

  /** One that is strict moves by a step in the given direction. */
  private static double end(
      Expr node, boolean isStrict, int direction, Names names, ChainType type) {
    double value = names.constant(node, "a bound on time");
    boolean discrete = type == ChainType.DTMC;
    if (!(value >= 0)
        || (value == 0 && isStrict && direction < 0)
        || (Double.isInfinite(value) && direction > 0)) {
      throw node.error(
          "the bound "
              + Numbers.plain(value)
              + (value == 0
                  ? " leaves no time, as it is strict; write <=0"
                  : " leaves no time; it must be finite and not negative"));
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
