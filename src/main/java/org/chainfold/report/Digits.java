package org.chainfold.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;

/**
 * Prints values to one digit past their error. The error that it prints takes in what rounding to
 * that digit adds, so the printed value lies within the printed error of the truth.
 *
 * @param place the power of ten of the last digit
 * @param scale the most that a value can be
 */
@Internal
public record Digits(int place, double scale) {
  // A probability keeps this many decimals, however large its error.
  private static final int LEAST_DECIMALS = 4;
  private static final int MOST_PLAIN_DECIMALS = 18;
  private static final int MOST_PLAIN_DIGITS = 12;
  private static final int LEAST_PLAIN_EXPONENT = -4;
  // A bound above this share of the scale gives a useless interval, so the value is shown instead.
  private static final double LOOSE = 0.01;

  /** For values of at most the given size. */
  static Digits of(double error, double size) {
    int ofSize = size > 0 ? (int) Math.ceil(Math.log10(size)) : 0;
    double ofError = Math.floor(Math.log10(error)) - 1;
    return new Digits(
        (int) Math.max(ofSize - MOST_PLAIN_DECIMALS, Math.min(ofSize - LEAST_DECIMALS, ofError)),
        size);
  }

  String value(double value) {
    if (!Double.isFinite(value)) {
      return "overflow";
    }
    BigDecimal rounded = new BigDecimal(value).setScale(-place, RoundingMode.HALF_EVEN);
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (place <= 0
        && place >= -MOST_PLAIN_DECIMALS
        && exponent < MOST_PLAIN_DIGITS
        && (exponent >= LEAST_PLAIN_EXPONENT || rounded.signum() == 0)) {
      return rounded.toPlainString();
    }
    if (rounded.signum() == 0) {
      return "0";
    }
    BigDecimal mantissa =
        rounded.movePointLeft(exponent).setScale(rounded.precision() - 1, RoundingMode.UNNECESSARY);
    return mantissa.toPlainString() + "e" + exponent;
  }

  /** A value that cannot be negative; as an interval if its error exceeds it. */
  String share(double value, double error) {
    return isSwamped(value, error) || (value == 0 && error > 0)
        ? interval(0, Math.min(scale, Math.nextUp(value + error)))
        : value(value);
  }

  /** Whether the error exceeds the value, but is small enough to give a useful interval. */
  boolean isSwamped(double value, double error) {
    return error > Math.abs(value) && error < scale * LOOSE;
  }

  /** An interval with its ends rounded outwards, to the digits that show its width. */
  public static String interval(double low, double high) {
    double size = Math.max(Math.abs(low), Math.abs(high));
    int digits = (int) Math.max(2, Math.min(15, 1 + Math.ceil(Math.log10(size / (high - low)))));
    double least = low > 0 && low < LOOSE * high ? 0 : low;
    return "["
        + end(least, digits, RoundingMode.FLOOR)
        + ", "
        + end(high, digits, RoundingMode.CEILING)
        + "]";
  }

  private static String end(double value, int digits, RoundingMode outwards) {
    return Numbers.significant(
        Double.isFinite(value)
            ? new BigDecimal(value).round(new MathContext(digits, outwards)).doubleValue()
            : value,
        digits);
  }

  /** The error of a printed value whose unrounded error is given. */
  String error(double error) {
    return Numbers.bound(Math.nextUp(error + 0.5000001 * Math.pow(10, place)));
  }
}
