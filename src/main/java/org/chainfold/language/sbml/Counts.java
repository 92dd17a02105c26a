package org.chainfold.language.sbml;

import org.chainfold.chain.Numbers;

/** Makes whole numbers of amounts. */
final class Counts {
  // What computing a count from a concentration may leave of a fraction, as a share of it.
  private static final double ROUNDING = 1e-9;

  private Counts() {}

  static int whole(double amount, Element place, String what) {
    double whole = Math.rint(amount);
    if (!(Math.abs(amount - whole) <= ROUNDING * whole && whole < Integer.MAX_VALUE)) {
      throw place.error(
          what
              + " is "
              + Numbers.plain(amount)
              + ", a fractional count or one out of range; give amounts as numbers of molecules");
    }
    return (int) whole;
  }
}
