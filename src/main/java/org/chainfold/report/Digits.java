package org.chainfold.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.chainfold.chain.Numbers;

/**
 * Prints values to one digit past their error. The error that it prints takes in what rounding to
 * that digit adds, so the printed value lies within the printed error of the truth.
 *
 * @param place the power of ten of the last digit
 */
record Digits(int place) {
  // A probability keeps this many decimals, however large its error.
  private static final int LEAST_DECIMALS = 4;
  private static final int MOST_PLAIN_DECIMALS = 18;
  private static final int MOST_PLAIN_DIGITS = 12;

  /** For values of at most the given size. */
  static Digits of(double error, double size) {
    int ofSize = size > 0 ? (int) Math.ceil(Math.log10(size)) : 0;
    double ofError = Math.floor(Math.log10(error)) - 1;
    return new Digits(
        (int) Math.max(ofSize - MOST_PLAIN_DECIMALS, Math.min(ofSize - LEAST_DECIMALS, ofError)));
  }

  String value(double value) {
    if (!Double.isFinite(value)) {
      return "overflow";
    }
    BigDecimal rounded = new BigDecimal(value).setScale(-place, RoundingMode.HALF_EVEN);
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (place <= 0 && place >= -MOST_PLAIN_DECIMALS && exponent < MOST_PLAIN_DIGITS) {
      return rounded.toPlainString();
    }
    return rounded.signum() == 0
        ? "0"
        : rounded
                .movePointLeft(exponent)
                .setScale(rounded.precision() - 1, RoundingMode.UNNECESSARY)
                .toPlainString()
            + "e"
            + exponent;
  }

  /** The error of a printed value whose unrounded error is given. */
  String error(double error) {
    return Numbers.bound(Math.nextUp(error + 0.5000001 * Math.pow(10, place)));
  }
}
