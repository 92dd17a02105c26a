package org.chainfold.language;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.Numbers;

/** The meaning and typing of the language's functions. */
final class Functions {
  // An upper bound on the relative rounding error of a logarithm or a root.
  private static final double ROUNDING = 1e-13;

  private Functions() {}

  static Code extreme(Operator name, List<Term> arguments) {
    List<ToDoubleFunction<int[]>> values =
        arguments.stream().map(argument -> Operators.number(argument, name)).toList();
    boolean least = name == Operator.MIN;
    ToDoubleFunction<int[]> code =
        state -> {
          double best = values.get(0).applyAsDouble(state);
          for (int i = 1; i < values.size(); i++) {
            double value = values.get(i).applyAsDouble(state);
            best = least ? Math.min(best, value) : Math.max(best, value);
          }
          return best;
        };
    return Operators.allInts(arguments) ? Code.ofInt(code) : Code.ofDouble(code);
  }

  static Code rounded(Operator name, List<Term> arguments) {
    ToDoubleFunction<int[]> argument = Operators.number(arguments.get(0), name);
    DoubleUnaryOperator rounding =
        switch (name) {
          case FLOOR -> Math::floor;
          case CEIL -> Math::ceil;
          case WHOLE -> value -> value == Math.rint(value) ? value : Double.NaN;
          default -> value -> (double) Math.round(value);
        };
    return Code.ofInt(
        state -> {
          double value = argument.applyAsDouble(state);
          double whole = rounding.applyAsDouble(value);
          if (!Double.isFinite(whole)) {
            throw new ArithmeticException(name + "(" + Numbers.plain(value) + ") is no integer");
          }
          return Code.exact(whole);
        });
  }

  static Code power(List<Term> arguments) {
    ToDoubleFunction<int[]> base = Operators.number(arguments.get(0), Operator.POWER);
    ToDoubleFunction<int[]> exponent = Operators.number(arguments.get(1), Operator.POWER);
    // StrictMath gives the same bits on every machine, interpreted or compiled.
    ToDoubleFunction<int[]> code =
        state -> StrictMath.pow(base.applyAsDouble(state), exponent.applyAsDouble(state));
    if (!Operators.allInts(arguments)) {
      return Code.ofDouble(code);
    }
    return Code.ofInt(
        state -> {
          double times = exponent.applyAsDouble(state);
          if (times < 0) {
            throw new ArithmeticException(
                "an int has the negative exponent "
                    + Numbers.plain(times)
                    + "; write the base as a double, like 2.0");
          }
          return Code.exact(Math.rint(code.applyAsDouble(state)));
        });
  }

  static Code modulo(List<Term> arguments) {
    ToDoubleFunction<int[]> value =
        arguments.get(0).as(Term.Type.INT, "an argument of mod").doubles();
    ToDoubleFunction<int[]> modulus =
        arguments.get(1).as(Term.Type.INT, "an argument of mod").doubles();
    return Code.ofInt(
        state -> {
          long divisor = (long) modulus.applyAsDouble(state);
          if (divisor <= 0) {
            throw new ArithmeticException("mod needs a positive modulus, not " + divisor);
          }
          return (double) Math.floorMod((long) value.applyAsDouble(state), divisor);
        });
  }

  static Code logarithm(List<Term> arguments) {
    ToDoubleFunction<int[]> value = Operators.number(arguments.get(0), Operator.LOG);
    ToDoubleFunction<int[]> base = Operators.number(arguments.get(1), Operator.LOG);
    return Code.ofDouble(
        state -> {
          double b = base.applyAsDouble(state);
          if (b <= 0 || b == 1 || Double.isInfinite(b)) {
            return Double.NaN;
          }
          double x = value.applyAsDouble(state);
          return wholeIfExact(
              StrictMath.log(x) / StrictMath.log(b),
              whole -> StrictMath.pow(b, whole) == x || 1 / StrictMath.pow(b, -whole) == x);
        });
  }

  static Code root(List<Term> arguments) {
    ToDoubleFunction<int[]> value = Operators.number(arguments.get(0), Operator.ROOT);
    ToDoubleFunction<int[]> degree = Operators.number(arguments.get(1), Operator.ROOT);
    return Code.ofDouble(
        state -> {
          double x = value.applyAsDouble(state);
          double n = degree.applyAsDouble(state);
          double sign = x < 0 && Math.abs(n % 2) == 1 ? -1 : 1;
          return wholeIfExact(
              sign * StrictMath.pow(sign * x, 1 / n), whole -> StrictMath.pow(whole, n) == x);
        });
  }

  // Rounding leaves log(1000, 10) just short of 3, which floor would make 2.
  private static double wholeIfExact(double rounded, DoublePredicate isExact) {
    double whole = Math.rint(rounded);
    return Math.abs(rounded - whole) <= ROUNDING * Math.abs(whole) && isExact.test(whole)
        ? whole
        : rounded;
  }
}
