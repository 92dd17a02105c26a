package org.chainfold.language.sbml;

import org.chainfold.chain.Numbers;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;

/**
 * Makes whole numbers of amounts.
 *
 * @param rounds whether a fraction is rounded, as those of converted amounts are, or refused
 */
record Counts(boolean rounds, Notes notes) {
  // The relative error that is forgiven in a count, which may be a concentration times a volume.
  private static final double ROUNDING = 1e-9;
  private static final int DIGITS_SHOWN = 4;

  static boolean isNear(double value, double target) {
    return Math.abs(value - target) <= ROUNDING * target;
  }

  /** A number that must be whole. */
  static int whole(double amount, Element place, String what, String advice) {
    double whole = Math.rint(amount);
    if (!(isNear(amount, whole) && whole < Integer.MAX_VALUE)) {
      throw place.error(
          "%s is %s, a fractional count or one out of range; %s",
          what, Numbers.plain(amount), advice);
    }
    return (int) whole;
  }

  int of(double amount, Element place, String what) {
    if (!rounds) {
      return whole(
          amount,
          place,
          what,
          "give amounts as numbers of molecules, or convert them with --molecules");
    }
    long whole = Math.round(amount);
    if (!(amount >= 0 && whole < Integer.MAX_VALUE)) {
      throw place.error(
          "%s is %s molecules, and a count lies between 0 and %s; take a smaller compartment, or"
              + " make the species a boundary condition",
          what, Numbers.significant(amount, DIGITS_SHOWN), Numbers.count(Integer.MAX_VALUE - 1));
    } else if (!isNear(amount, (double) whole)) {
      notes.add(
          whole == 0 ? Notes.Kind.ROUNDED_AWAY : Notes.Kind.ROUNDED,
          what,
          Numbers.significant(amount, DIGITS_SHOWN + Long.toString(whole).length() - 1)
              + " to "
              + whole);
    }
    return (int) whole;
  }

  /** The same for an amount that may depend on the state. */
  Term of(Term amount, Element place, String what) {
    if (amount.isValue()) {
      return Term.value(Term.Type.INT, of(amount.constantValue(), place, what));
    } else if (rounds) {
      notes.add(Notes.Kind.ROUNDED, what, "in each state");
    }
    return Term.apply(rounds ? Operator.ROUND : Operator.WHOLE, amount);
  }
}
