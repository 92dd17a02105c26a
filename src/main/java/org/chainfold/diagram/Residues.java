package org.chainfold.diagram;

import java.math.BigInteger;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.linalg.Internal;

/** The field of integers modulo the prime 2^61 - 1. */
@Internal
public record Residues(Fractions fractions) implements Algebra {
  /** The modulus. */
  public static final long PRIME = (1L << 61) - 1;

  @Override
  public long sum(long a, long b) {
    return plus(a, b);
  }

  public static long plus(long a, long b) {
    long sum = a + b;
    return sum >= PRIME ? sum - PRIME : sum;
  }

  public static long minus(long a, long b) {
    return a >= b ? a - b : a - b + PRIME;
  }

  @Override
  public long product(long a, long b) {
    return times(a, b);
  }

  public static long times(long a, long b) {
    return reduced(accumulate(0, a, b));
  }

  /**
   * Adds a b to a sum that need not be {@link #reduced}. As 2^61 is 1, high bits add to low ones.
   */
  public static long accumulate(long sum, long a, long b) {
    long low = a * b;
    return (sum & PRIME)
        + (sum >>> 61)
        + (low & PRIME)
        + (Math.multiplyHigh(a, b) << 3 | low >>> 61);
  }

  public static long reduced(long sum) {
    return plus(sum & PRIME, sum >>> 61);
  }

  /** By Fermat's little theorem, which gives 0 for 0. */
  public static long inverse(long a) {
    long inverse = 1;
    long power = a;
    for (long exponent = a == 1 ? 0 : PRIME - 2; exponent > 0; exponent >>= 1) {
      inverse = (exponent & 1) == 0 ? inverse : times(inverse, power);
      power = times(power, power);
    }
    return inverse;
  }

  static long half(long a) {
    return a >>> 1 | (a & 1) << 60;
  }

  @Override
  public long weight(long fraction) {
    BigFraction value = fractions.get(fraction);
    BigInteger prime = BigInteger.valueOf(PRIME);
    return times(
        value.getNumerator().mod(prime).longValueExact(),
        inverse(value.getDenominator().mod(prime).longValueExact()));
  }
}
