package org.chainfold.chain;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** The fractions that doubles were meant to be: 0.1 + 0.2 is 0.3, and three thirds are 1. */
@Internal
public final class Rationals {
  // About one random double in some thousands is this NEAR to a fraction this SIMPLE.
  private static final double NEAR = 4 * Vectors.ROUNDOFF;
  private static final double SIMPLE = 0x1p40;
  private static final MathContext HELD = new MathContext(15);
  private static final MathContext DECIMAL = new MathContext(13);

  private Rationals() {}

  /**
   * The simple fraction or short decimal that a finite double is a rounding of, or else its own
   * value.
   */
  public static BigFraction meant(double value) {
    return recognised(value).orElseGet(() -> of(new BigDecimal(value)));
  }

  private static Optional<BigFraction> recognised(double value) {
    if (!Double.isFinite(value)) {
      return Optional.empty();
    } else if (value < 0) {
      return recognised(-value).map(BigFraction::negate);
    }
    return simple(value)
        .or(
            () -> {
              BigDecimal exact = new BigDecimal(value);
              BigDecimal decimal = exact.round(DECIMAL);
              return decimal.subtract(exact).abs().doubleValue() <= NEAR * value
                  ? Optional.of(of(decimal))
                  : Optional.empty();
            });
  }

  /**
   * The decimal of up to 15 digits or the simple fraction whose double this is, to the last bit.
   */
  public static Optional<BigFraction> held(double value) {
    if (!Double.isFinite(value)) {
      return Optional.empty();
    }
    BigDecimal decimal = new BigDecimal(value).round(HELD).stripTrailingZeros();
    Optional<BigFraction> written =
        Optional.of(decimal).filter(it -> it.doubleValue() == value).map(Rationals::of);
    Optional<BigFraction> fraction = recognised(value).filter(it -> it.doubleValue() == value);
    // If both match, the one with fewer digits is less likely to match by chance.
    return written.isPresent() && fraction.filter(it -> digits(it) < decimal.precision()).isEmpty()
        ? written
        : fraction;
  }

  private static double digits(BigFraction value) {
    return Math.log10(value.getNumerator().abs().multiply(value.getDenominator()).doubleValue());
  }

  // By continued fractions.
  private static Optional<BigFraction> simple(double value) {
    double[] last = {Math.floor(value), 1};
    double[] before = {1, 0};

    for (double rest = value; last[0] * last[1] < SIMPLE && last[1] < SIMPLE; ) {
      if (Math.abs(Math.fma(value, last[1], -last[0])) <= NEAR * last[0]) {
        return Optional.of(new BigFraction((long) last[0], (long) last[1]));
      }
      rest = 1 / (rest - Math.floor(rest));
      double[] next = {
        Math.floor(rest) * last[0] + before[0], Math.floor(rest) * last[1] + before[1]
      };
      before = last;
      last = next;
    }
    return Optional.empty();
  }

  /** A decimal as a fraction. */
  public static BigFraction of(BigDecimal value) {
    return value.scale() <= 0
        ? new BigFraction(value.toBigInteger())
        : new BigFraction(value.unscaledValue(), BigInteger.TEN.pow(value.scale()));
  }
}
