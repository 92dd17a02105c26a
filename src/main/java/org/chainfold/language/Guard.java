package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Range;

/**
 * A condition as ranges that some variables must lie in, and the rest of its conjuncts. The ranges
 * are tested first, without a call.
 *
 * @param ranges a variable, its least and its largest value, and so on
 */
record Guard(int[] ranges, Term[] rest) {
  /** One of the ranges, for code that need not be fast. */
  record Bound(int variable, int low, int high) {
    // The first call of a record's own equals makes a new JVM generate classes.
    boolean isSameAs(Bound other) {
      return variable == other.variable && low == other.low && high == other.high;
    }
  }

  static Guard of(Term condition) {
    IntArrayList ranges = new IntArrayList();
    List<Term> rest = new ArrayList<>();
    for (Term term : condition.split(Operator.AND)) {
      if (!term.isNonZero() && !addRange(term, ranges)) {
        rest.add(term);
      }
    }
    return new Guard(ranges.toIntArray(), rest.toArray(new Term[0]));
  }

  private static boolean addRange(Term term, IntArrayList ranges) {
    int variable = term.plainVariable();
    Range range = new Range(1, 1);
    if (term instanceof Term.Application applied) {
      variable = applied.operands().get(0).plainVariable();
      Term limit = applied.operands().get(applied.operands().size() - 1);
      boolean fitsInt = limit.isValue() && Math.abs(limit.constantValue()) < Integer.MAX_VALUE - 1;
      Range compared =
          fitsInt ? applied.operator().wholeValuesAgainst(limit.constantValue()) : null;
      range = applied.operator() == Operator.NOT ? Range.ZERO : compared;
    }
    if (variable < 0 || range == null || range.isEmpty()) {
      return false;
    }
    ranges.addElements(ranges.size(), new int[] {variable, (int) range.low(), (int) range.high()});
    return true;
  }

  boolean holds(int[] values) {
    for (int i = 0; i < ranges.length; i += 3) {
      int value = values[ranges[i]];
      if (value < ranges[i + 1] || value > ranges[i + 2]) {
        return false;
      }
    }
    for (Term term : rest) {
      if (!term.bools().test(values)) {
        return false;
      }
    }
    return true;
  }

  /** Whether its ranges allow a variable a value. */
  boolean allows(int variable, int value) {
    for (int i = 0; i < ranges.length; i += 3) {
      if (ranges[i] == variable && (value < ranges[i + 1] || value > ranges[i + 2])) {
        return false;
      }
    }
    return true;
  }

  List<Bound> bounds() {
    List<Bound> bounds = new ArrayList<>();
    for (int i = 0; i < ranges.length; i += 3) {
      bounds.add(new Bound(ranges[i], ranges[i + 1], ranges[i + 2]));
    }
    return bounds;
  }
}
