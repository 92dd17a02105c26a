package org.chainfold.language;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Range;

/** The meaning and typing of the language's operators. */
final class Operators {
  private Operators() {}

  static Code compile(Operator operator, List<Term> operands) {
    return switch (operator) {
      case NOT -> Code.ofBool(bool(operands.get(0), operator).negate());
      case NEGATE -> negative(operands.get(0));
      case IF -> conditional(operands);
      case AND, OR, IMPLIES, IFF -> logical(operator, operands);
      case PLUS, MINUS, TIMES, DIVIDE -> arithmetic(operator, operands);
      case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> comparison(operator, operands);
      case MIN, MAX -> Functions.extreme(operator, operands);
      case FLOOR, CEIL, ROUND, WHOLE -> Functions.rounded(operator, exactly(1, operator, operands));
      case POWER -> Functions.power(exactly(2, operator, operands));
      case MOD -> Functions.modulo(exactly(2, operator, operands));
      case ROOT -> Functions.root(exactly(2, operator, operands));
      case LOG -> Functions.logarithm(exactly(2, operator, operands));
    };
  }

  private static List<Term> exactly(int count, Operator function, List<Term> arguments) {
    if (arguments.size() != count) {
      throw new InputException(
          "%s takes %s argument%s, not %s"
              .formatted(function, count, count == 1 ? "" : "s", arguments.size()));
    }
    return arguments;
  }

  static boolean allInts(List<Term> operands) {
    for (Term operand : operands) {
      if (operand.type() != Term.Type.INT) {
        return false;
      }
    }
    return true;
  }

  private static String role(Operator operator) {
    return "an operand of " + (operator == Operator.IF ? "?:" : operator);
  }

  private static Predicate<int[]> bool(Term operand, Operator operator) {
    return operand.as(Term.Type.BOOL, role(operator)).bools();
  }

  static ToDoubleFunction<int[]> number(Term operand, Operator operator) {
    return operand.as(Term.Type.DOUBLE, role(operator)).doubles();
  }

  private static Code negative(Term operand) {
    ToDoubleFunction<int[]> real = number(operand, Operator.NEGATE);
    return operand.type() == Term.Type.INT
        ? Code.ofInt(state -> 0 - real.applyAsDouble(state))
        : Code.ofDouble(state -> -real.applyAsDouble(state));
  }

  private static Code conditional(List<Term> operands) {
    Predicate<int[]> test = operands.get(0).as(Term.Type.BOOL, "the condition before ?").bools();
    Term yes = operands.get(1);
    Term no = operands.get(2);
    if (yes.type() == Term.Type.BOOL) {
      Predicate<int[]> otherwise = bool(no, Operator.IF);
      return Code.ofBool(state -> (test.test(state) ? yes.bools() : otherwise).test(state));
    }
    ToDoubleFunction<int[]> otherwise = number(no, Operator.IF);
    ToDoubleFunction<int[]> code =
        state -> (test.test(state) ? yes.doubles() : otherwise).applyAsDouble(state);
    return allInts(List.of(yes, no)) ? Code.ofInt(code) : Code.ofDouble(code);
  }

  private static Code logical(Operator operator, List<Term> operands) {
    Predicate<int[]> a = bool(operands.get(0), operator);
    Predicate<int[]> b = bool(operands.get(1), operator);
    return Code.ofBool(
        switch (operator) {
          case AND -> state -> a.test(state) && b.test(state);
          case OR -> state -> a.test(state) || b.test(state);
          case IMPLIES -> state -> !a.test(state) || b.test(state);
          case UNEQUAL -> state -> a.test(state) != b.test(state);
          default -> state -> a.test(state) == b.test(state);
        });
  }

  private static Code arithmetic(Operator operator, List<Term> operands) {
    ToDoubleFunction<int[]> x = number(operands.get(0), operator);
    ToDoubleFunction<int[]> y = number(operands.get(1), operator);
    if (allInts(operands) && operator != Operator.DIVIDE) {
      return wholeArithmetic(operator, operands.get(0), operands.get(1));
    }
    return Code.ofDouble(
        switch (operator) {
          case PLUS -> state -> x.applyAsDouble(state) + y.applyAsDouble(state);
          case MINUS -> state -> x.applyAsDouble(state) - y.applyAsDouble(state);
          case TIMES -> state -> x.applyAsDouble(state) * y.applyAsDouble(state);
          default -> state -> x.applyAsDouble(state) / y.applyAsDouble(state);
        });
  }

  private static Code wholeArithmetic(Operator operator, Term left, Term right) {
    int variable = left.plainVariable();
    if (variable >= 0
        && right.isValue()
        && right.constantValue() >= 0
        && operator != Operator.TIMES) {
      int change = (int) right.constantValue();
      return Code.ofShift(variable, operator == Operator.PLUS ? change : -change);
    }
    ToDoubleFunction<int[]> a = left.doubles();
    ToDoubleFunction<int[]> b = right.doubles();
    return Code.ofInt(
        switch (operator) {
          case PLUS -> state -> Code.exact(a.applyAsDouble(state) + b.applyAsDouble(state));
          case MINUS -> state -> Code.exact(a.applyAsDouble(state) - b.applyAsDouble(state));
          default -> state -> Code.exact(a.applyAsDouble(state) * b.applyAsDouble(state));
        });
  }

  private static Code comparison(Operator operator, List<Term> operands) {
    if ((operator == Operator.EQUAL || operator == Operator.UNEQUAL)
        && operands.get(0).type() == Term.Type.BOOL) {
      return logical(operator, operands);
    }
    ToDoubleFunction<int[]> x = number(operands.get(0), operator);
    ToDoubleFunction<int[]> y = number(operands.get(1), operator);
    int variable = operands.get(0).plainVariable();
    Range range =
        variable >= 0 && operands.get(1).isValue() && allInts(operands)
            ? operator.wholeValuesAgainst(operands.get(1).constantValue())
            : null;
    if (range != null) {
      // Most guards compare a variable with a constant; the JIT can inline one lambda for all.
      long low = (long) range.low();
      long high = (long) range.high();
      return Code.ofBool(state -> state[variable] >= low && state[variable] <= high);
    }
    return Code.ofBool(
        switch (operator) {
          case EQUAL -> state -> x.applyAsDouble(state) == y.applyAsDouble(state);
          case UNEQUAL -> state -> x.applyAsDouble(state) != y.applyAsDouble(state);
          case LESS -> state -> x.applyAsDouble(state) < y.applyAsDouble(state);
          case AT_MOST -> state -> x.applyAsDouble(state) <= y.applyAsDouble(state);
          case GREATER -> state -> x.applyAsDouble(state) > y.applyAsDouble(state);
          default -> state -> x.applyAsDouble(state) >= y.applyAsDouble(state);
        });
  }
}
