package org.chainfold.io.matrix;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.text.Fields;
import org.chainfold.linalg.Internal;

/** How far rounding to the printed digits can have moved the sum of each row. */
@Internal
public final class Rounding {
  private static final Pattern DIGITS =
      Pattern.compile("[^.,eE%]*(?:[.,](\\d*))?(?:[eE]([-+]?\\d{1,4}))?\\s*%?");
  // With so many decimals, a cell shows the binary noise of a double and not the digits as typed.
  private static final int FULL_PRECISION = 16;

  private final double[] digits;
  private final double[] finest;
  private final int[] zeros;

  /** For so many rows. */
  public Rounding(int rows) {
    digits = new double[rows];
    finest = new double[rows];
    zeros = new int[rows];
  }

  /** Adds a cell to a row. */
  public void add(int row, String cell, double value) {
    double digit = lastDigit(cell);
    if (value != 0) {
      digits[row] += digit;
      finest[row] = finest[row] == 0 ? digit : Math.min(finest[row], digit);
    } else if (digit > 0) {
      zeros[row]++;
    }
  }

  /** A spreadsheet writes 0.0000 as 0, so a zero counts as rounded like its row's finest cell. */
  public double slack(int row) {
    return (digits[row] + zeros[row] * finest[row]) / 2;
  }

  /** The worth of a number's last printed digit; 0 for a fraction, a dash or an empty cell. */
  public static double lastDigit(String cell) {
    Matcher parts = DIGITS.matcher(cell);
    if (cell.contains("/") || cell.chars().noneMatch(Character::isDigit) || !parts.matches()) {
      return 0;
    }
    int decimals = parts.group(1) == null ? 0 : parts.group(1).length();
    double value = Fields.valueOrNaN(cell.replace(',', '.'));
    if (decimals >= FULL_PRECISION && Double.isFinite(value)) {
      return Math.pow(10, -BigDecimal.valueOf(value).scale());
    }
    int exponent = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
    return Math.pow(10, exponent - decimals - (cell.endsWith("%") ? 2 : 0));
  }
}
