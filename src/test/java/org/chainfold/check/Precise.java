package org.chainfold.check;

import java.math.BigInteger;

/**
 * A number of 100 digits: the mantissa times a power of two. BigDecimal would round by dividing,
 * which is ten times as slow. No product underflows to 0, so what is positive stays positive.
 */
record Precise(BigInteger mantissa, int exponent) implements Comparable<Precise> {
  private static final int BITS = 340;
  private static final int LEAST_EXPONENT = -20_000;

  static final Precise ZERO = new Precise(BigInteger.ZERO, LEAST_EXPONENT);
  static final Precise ONE = of(1);
  static final Precise INFINITE = ONE.scaled(-2 * LEAST_EXPONENT);

  static Precise of(double value) {
    int power = Math.getExponent(value) - 52;
    return rounded(BigInteger.valueOf((long) Math.scalb(value, -power)), power);
  }

  private static Precise rounded(BigInteger digits, int power) {
    int excess = digits.abs().bitLength() - BITS;
    return digits.signum() == 0
        ? ZERO
        : new Precise(digits.shiftRight(excess), Math.max(LEAST_EXPONENT, power + excess));
  }

  Precise scaled(int power) {
    return rounded(mantissa, exponent + power);
  }

  Precise plus(Precise other) {
    int gap = exponent - other.exponent;
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    } else if (gap < 0) {
      return other.plus(this);
    }
    return gap > 2 * BITS
        ? this
        : rounded(mantissa.shiftLeft(gap).add(other.mantissa), other.exponent);
  }

  Precise minus(Precise other) {
    return plus(new Precise(other.mantissa.negate(), other.exponent));
  }

  Precise times(Precise other) {
    return rounded(mantissa.multiply(other.mantissa), exponent + other.exponent);
  }

  Precise over(Precise other) {
    return rounded(
        mantissa.shiftLeft(BITS + 1).divide(other.mantissa), exponent - other.exponent - BITS - 1);
  }

  /** For a number from a half to 1. */
  static Precise minusLog(double value) {
    Precise rest = ONE.minus(of(value));
    Precise sum = ZERO;
    for (int power = BITS; power > 0; power--) {
      sum = sum.plus(ONE.over(of(power))).times(rest);
    }
    return sum;
  }

  /** 0 for what is kept positive only by the least exponent. */
  Precise faded() {
    return exponent < LEAST_EXPONENT / 2 ? ZERO : this;
  }

  /** Whether they differ only by a few roundings. */
  boolean agreesWith(Precise other) {
    return faded().minus(other.faded()).abs().compareTo(scaled(20 - BITS)) <= 0;
  }

  Precise abs() {
    return new Precise(mantissa.abs(), exponent);
  }

  int signum() {
    return mantissa.signum();
  }

  double toDouble() {
    return Math.scalb(mantissa.doubleValue(), exponent);
  }

  @Override
  public int compareTo(Precise other) {
    return minus(other).signum();
  }

  @Override
  public String toString() {
    return Double.toString(toDouble());
  }
}
