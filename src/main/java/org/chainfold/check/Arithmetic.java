package org.chainfold.check;

import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.chainfold.solve.Intervals;

/** The operators and functions of the language, on intervals. */
final class Arithmetic {
  private static final Set<String> PICKING = Set.of("?", "floor", "ceil");
  private static final Set<String> COMPARING = Set.of("=", "!=", "<", "<=", ">", ">=");

  private final String symbol;
  private final List<Intervals> operands;
  private double lower;
  private double upper;

  private Arithmetic(String symbol, List<Intervals> operands) {
    this.symbol = symbol;
    this.operands = operands;
  }

  /** Applies the operator or function of a node, which checks the operands' types. */
  static Intervals apply(Expr node, List<Intervals> operands) {
    List<Term> typed = operands.stream().map(operand -> Term.variable(operand.type(), 0)).toList();
    try {
      Term.Type type = Term.apply(Operator.written(node.text(), typed.size()), typed).type();
      return apply(node.text(), type, operands);
    } catch (InputException e) {
      throw e.at(node.place());
    }
  }

  static Intervals apply(String symbol, Term.Type type, List<Intervals> operands) {
    int length = operands.stream().mapToInt(operand -> operand.lower().length).max().orElse(1);
    Intervals result = new Intervals(type, new double[length], new double[length]);
    Arithmetic arithmetic = new Arithmetic(symbol, operands);
    for (int state = 0; state < length; state++) {
      arithmetic.evaluate(state);
      result.lower()[state] = arithmetic.lower;
      result.upper()[state] = arithmetic.upper;
    }
    return result;
  }

  static Intervals minus(Intervals left, Intervals right) {
    return apply("-", Term.Type.DOUBLE, List.of(left, right));
  }

  static Intervals complement(Intervals probabilities) {
    return minus(Intervals.between(1, 1), probabilities);
  }

  private void set(double low, double high) {
    lower = low;
    upper = high;
  }

  private void decide(boolean surely, boolean possibly) {
    set(surely ? 1 : 0, possibly ? 1 : 0);
  }

  private void evaluate(int state) {
    Intervals a = operands.get(0);
    Intervals b = operands.get(operands.size() - 1);
    // Ends that stand for "above 0" and "below 1" keep their order beside 0 and 1, and are no
    // numbers.
    boolean keepsEnds =
        PICKING.contains(symbol)
            || (COMPARING.contains(symbol) && (isZeroOrOne(a, state) || isZeroOrOne(b, state)));
    double aLow = keepsEnds ? a.lower(state) : a.least(state);
    double aHigh = keepsEnds ? a.upper(state) : a.most(state);
    double bLow = keepsEnds ? b.lower(state) : b.least(state);
    double bHigh = keepsEnds ? b.upper(state) : b.most(state);
    boolean areEqual = aLow == aHigh && bLow == bHigh && aLow == bLow;
    boolean overlap = aLow <= bHigh && bLow <= aHigh;
    switch (operands.size() == 1 && symbol.equals("-") ? "negative" : symbol) {
      case "negative" -> set(-aHigh, -aLow);
      case "!" -> set(1 - aHigh, 1 - aLow);
      case "=>" -> set(Math.max(1 - aHigh, bLow), Math.max(1 - aLow, bHigh));
      case "=", "<=>" -> decide(areEqual, overlap);
      case "!=" -> decide(!overlap, !areEqual);
      case "<" -> decide(aHigh < bLow, aLow < bHigh);
      case "<=" -> decide(aHigh <= bLow, aLow <= bHigh);
      case ">" -> decide(aLow > bHigh, aHigh > bLow);
      case ">=" -> decide(aLow >= bHigh, aHigh >= bLow);
      case "&", "min" -> extreme(state, Math::min);
      case "|", "max" -> extreme(state, Math::max);
      case "?" -> either(state, operands.get(aLow > 0 ? 1 : 2), operands.get(aHigh > 0 ? 1 : 2));
      case "floor" -> set(Math.floor(aLow), Math.floor(aHigh));
      case "ceil" -> set(Math.ceil(aLow), Math.ceil(aHigh));
      case "round" -> set(Math.floor(aLow + 0.5), Math.floor(aHigh + 0.5));
      default -> corners(aLow, aHigh, bLow, bHigh);
    }
  }

  private static boolean isZeroOrOne(Intervals value, int state) {
    return value.lower(state) == value.upper(state)
        && (value.lower(state) == 0 || value.lower(state) == 1);
  }

  private void extreme(int state, DoubleBinaryOperator pick) {
    set(operands.get(0).lower(state), operands.get(0).upper(state));
    for (Intervals operand : operands) {
      lower = pick.applyAsDouble(lower, operand.lower(state));
      upper = pick.applyAsDouble(upper, operand.upper(state));
    }
  }

  private void either(int state, Intervals a, Intervals b) {
    set(Math.min(a.lower(state), b.lower(state)), Math.max(a.upper(state), b.upper(state)));
  }

  // Away from its poles, each of these is monotone in either operand.
  private void corners(double aLow, double aHigh, double bLow, double bHigh) {
    double first = at(aLow, bLow);
    if (aLow == aHigh && bLow == bHigh) {
      set(first, first);
      return;
    }
    double[] others = {at(aLow, bHigh), at(aHigh, bLow), at(aHigh, bHigh)};
    set(
        Math.min(Math.min(first, others[0]), Math.min(others[1], others[2])),
        Math.max(Math.max(first, others[0]), Math.max(others[1], others[2])));
    boolean hasPole =
        switch (symbol) {
          case "/" -> bLow <= 0 && bHigh >= 0;
          case "^", "pow" -> aLow < 0 && (aHigh >= 0 || bLow != bHigh);
          case "log" -> bLow <= 1 && bHigh >= 1;
          default -> symbol.equals("mod");
        };
    boolean isExact =
        (symbol.equals("*") || symbol.equals("/"))
            && ((aLow == 0 && aHigh == 0) || (bLow == 0 && bHigh == 0));
    if (hasPole || Double.isNaN(lower)) {
      set(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    } else if (!isExact && !(lower == upper && Double.isInfinite(lower))) {
      int units = symbol.length() == 1 && !symbol.equals("^") ? 1 : 4;
      set(
          lower - units * Math.ulp(Math.min(Double.MAX_VALUE, Math.abs(lower))),
          upper + units * Math.ulp(upper));
    }
  }

  private double at(double a, double b) {
    return switch (symbol) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      case "mod" -> a - b * Math.floor(a / b);
      case "log" -> Math.log(a) / Math.log(b);
      default -> Math.pow(a, b);
    };
  }
}
