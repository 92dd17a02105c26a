package org.chainfold.language;

import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.chainfold.chain.Numbers;

/**
 * A term as closures over the values of the variables, with a bool as 0 or 1. Faults that show only
 * in some state are thrown as {@link ArithmeticException}.
 *
 * <p>An int must fit 32 bits only where it is used as one, in an update or a range. As a number,
 * such as n*(n-1)*(n-2) in a rate, it is computed in doubles, as PRISM's default builder does.
 */
record Code(
    Term.Type type,
    Predicate<int[]> bools,
    ToIntFunction<int[]> ints,
    ToDoubleFunction<int[]> doubles) {
  static Code ofValue(Term.Type type, double value) {
    int whole = (int) value;
    return new Code(
        type,
        state -> whole != 0,
        whole == value ? state -> whole : state -> narrow(value),
        state -> value);
  }

  static Code ofVariable(Term.Type type, int index) {
    return new Code(type, state -> state[index] != 0, state -> state[index], state -> state[index]);
  }

  static Code ofFault(Term.Type type, String message) {
    ToIntFunction<int[]> code =
        state -> {
          throw new ArithmeticException(message);
        };
    return new Code(type, state -> code.applyAsInt(state) != 0, code, code::applyAsInt);
  }

  static Code ofBool(Predicate<int[]> code) {
    return new Code(
        Term.Type.BOOL, code, state -> code.test(state) ? 1 : 0, state -> code.test(state) ? 1 : 0);
  }

  static Code ofInt(ToDoubleFunction<int[]> code) {
    return new Code(
        Term.Type.INT, state -> false, state -> narrow(code.applyAsDouble(state)), code);
  }

  /** A variable plus a constant. Most updates have this form, and it needs no further calls. */
  static Code ofShift(int variable, int change) {
    return new Code(
        Term.Type.INT,
        state -> false,
        state -> Math.addExact(state[variable], change),
        state -> (double) state[variable] + change);
  }

  static Code ofDouble(ToDoubleFunction<int[]> code) {
    return new Code(Term.Type.DOUBLE, state -> false, state -> 0, code);
  }

  static int narrow(double whole) {
    if ((int) whole != whole) {
      throw new ArithmeticException(
          "integer overflow: " + Numbers.plain(whole) + " does not fit 32 bits");
    }
    return (int) whole;
  }

  /** Refuses an int that is held as a double and so large that it may have been rounded. */
  static double exact(double whole) {
    if (!(Math.abs(whole) < 0x1p53)) {
      throw new ArithmeticException(
          "integer overflow: "
              + Numbers.plain(whole)
              + " has too many digits for an int; write one operand as a double, like 2.0");
    }
    // Ints have no negative zero.
    return whole + 0.0;
  }
}
