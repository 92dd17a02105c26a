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

  static long plus(long a, long b) {
    long sum = a + b;
    return sum >= PRIME ? sum - PRIME : sum;
  }

  public static long minus(long a, long b) {
    return a >= b ? a - b : a - b + PRIME;
  }

  // As 2^61 is 1, the high bits of the product add to its low ones.
  @Override
  public long product(long a, long b) {
    long low = a * b;
    return plus(low & PRIME, Math.multiplyHigh(a, b) << 3 | low >>> 61);
  }

  static long half(long a) {
    return a >>> 1 | (a & 1) << 60;
  }

  /** Divides by Fermat's little theorem, which gives 0 if the prime divides the denominator. */
  @Override
  public long weight(long fraction) {
    BigFraction value = fractions.get(fraction);
    BigInteger prime = BigInteger.valueOf(PRIME);
    long residue = value.getNumerator().mod(prime).longValueExact();
    long power = value.getDenominator().mod(prime).longValueExact();
    for (long exponent = power == 1 ? 0 : PRIME - 2; exponent > 0; exponent >>= 1) {
      residue = (exponent & 1) == 0 ? residue : product(residue, power);
      power = product(power, power);
    }
    return residue;
  }
}
