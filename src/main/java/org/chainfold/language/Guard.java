package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A condition as ranges that some variables must lie in, and the rest of its conjuncts. The ranges
 * are tested first, without a call.
 *
 * @param ranges a variable, its least and its largest value, and so on
 */
record Guard(int[] ranges, Term[] rest) {
  static Guard of(Term condition) {
    IntArrayList ranges = new IntArrayList();
    List<Term> rest = new ArrayList<>();
    Deque<Term> open = new ArrayDeque<>(List.of(condition));
    while (!open.isEmpty()) {
      Term term = open.pop();
      if (term.symbol().equals("&") && !term.isValue()) {
        open.push(term.operands().get(1));
        open.push(term.operands().get(0));
      } else if (!(term.isValue() && term.constantValue() != 0) && !addRange(term, ranges)) {
        rest.add(term);
      }
    }
    return new Guard(ranges.toIntArray(), rest.toArray(new Term[0]));
  }

  private static boolean addRange(Term term, IntArrayList ranges) {
    List<Term> parts = term.operands();
    String symbol = term.symbol();
    int variable = parts.isEmpty() ? term.plainVariable() : parts.get(0).plainVariable();
    if (variable < 0) {
      return false;
    } else if (parts.isEmpty() || symbol.equals("!")) {
      int value = parts.isEmpty() ? 1 : 0;
      ranges.addElements(ranges.size(), new int[] {variable, value, value});
      return true;
    } else if (!List.of("=", "<", "<=", ">", ">=").contains(symbol)
        || !parts.get(1).isValue()
        || parts.get(1).type() == Term.Type.DOUBLE
        || Math.abs(parts.get(1).constantValue()) >= Integer.MAX_VALUE) {
      return false;
    }
    int value = (int) parts.get(1).constantValue();
    ranges.add(variable);
    ranges.add(symbol.startsWith("<") ? Integer.MIN_VALUE : symbol.equals(">") ? value + 1 : value);
    ranges.add(symbol.startsWith(">") ? Integer.MAX_VALUE : symbol.equals("<") ? value - 1 : value);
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
}
