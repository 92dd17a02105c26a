package org.chainfold.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;

/**
 * Numbers as options take them: lists of values and of ranges first:step:last, each a decimal or a
 * fraction.
 */
final class NumberList {
  private static final int MAX_VALUES = 100_000;
  private static final int MAX_EXPONENT = 300;

  /** A number as an exact fraction; the denominator is positive. */
  record Value(BigDecimal numerator, BigDecimal denominator) {
    private BigDecimal rounded() {
      return numerator.divide(denominator, MathContext.DECIMAL128).stripTrailingZeros();
    }

    private boolean isDecimal() {
      return denominator.equals(BigDecimal.ONE)
          || rounded().multiply(denominator).compareTo(numerator) == 0;
    }

    /** Exact if its decimal expansion ends, and otherwise rounded to a double. */
    BigDecimal decimal() {
      return denominator.equals(BigDecimal.ONE)
          ? numerator.stripTrailingZeros()
          : isDecimal() ? rounded() : BigDecimal.valueOf(rounded().doubleValue());
    }

    /** As an expression that has it exactly. */
    String expression() {
      return isDecimal() ? decimal().toPlainString() : real(numerator) + "/" + real(denominator);
    }

    private static String real(BigDecimal number) {
      return number.setScale(Math.max(1, number.scale())).toPlainString();
    }
  }

  private NumberList() {}

  static BigDecimal number(String text, String option) {
    try {
      BigDecimal value = new BigDecimal(text.strip().replace("_", ""));
      if (Math.abs(value.scale()) <= MAX_EXPONENT) {
        return value;
      }
      throw new InputException(option + " " + text + " is out of range");
    } catch (NumberFormatException e) {
      throw new InputException(option + " takes numbers like 100 or 1e6, not '" + text + "'");
    }
  }

  private static Value value(String text, String option) {
    String[] parts = text.split("/", 2);
    BigDecimal numerator = number(parts[0], option);
    BigDecimal denominator = parts.length == 1 ? BigDecimal.ONE : number(parts[1], option);
    if (denominator.signum() <= 0) {
      throw new InputException(
          "a fraction in " + option + " needs a positive denominator, unlike " + text);
    }
    return new Value(numerator, denominator);
  }

  static List<Value> of(String list, String option) {
    if (list.matches(".*,0\\d.*")) {
      throw new InputException(
          "commas separate the values of " + option + "; write " + list + " without them");
    }
    List<Value> values = new ArrayList<>();
    for (String item : list.split(",", -1)) {
      List<Value> parts =
          Arrays.stream(item.split(":", -1)).map(part -> value(part, option)).toList();
      // Over one denominator, the steps add up exactly.
      BigDecimal unit =
          parts.stream()
              .map(Value::denominator)
              .distinct()
              .reduce(BigDecimal.ONE, BigDecimal::multiply);
      List<BigDecimal> scaled =
          parts.stream()
              .map(part -> part.numerator.multiply(unit.divide(part.denominator)))
              .toList();
      BigDecimal step = parts.size() == 3 ? scaled.get(1) : unit;
      BigDecimal last = scaled.get(parts.size() - 1);
      if (parts.size() > 3 || step.signum() <= 0 || last.compareTo(scaled.get(0)) < 0) {
        throw new InputException(
            "a range for " + option + " is first:step:last and must rise, unlike " + item);
      }
      for (BigDecimal value = scaled.get(0); value.compareTo(last) <= 0; value = value.add(step)) {
        if (values.size() == MAX_VALUES) {
          throw new InputException(
              "%s gives more than %s values; use a wider step"
                  .formatted(option, Numbers.count(MAX_VALUES)));
        }
        values.add(new Value(value, unit));
      }
    }
    return values;
  }
}
