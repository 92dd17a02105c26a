package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Rationals;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/** Exact fractions as leaves. Each has a number, and those of 0 and 1 are 0 and 1. */
@Internal
public final class Fractions implements Algebra {

  private final Diagrams diagrams;
  private final List<BigFraction> values = new ArrayList<>();
  private final Map<BigFraction, Integer> numbers = new HashMap<>();
  private final Long2LongMap sums = new Long2LongOpenHashMap();
  private final Long2LongMap products = new Long2LongOpenHashMap();
  private final Long2LongMap ofDoubles = new Long2LongOpenHashMap();
  private final Operation plus;
  private final Operation times;

  /** For the leaves of a store. */
  public Fractions(Diagrams diagrams) {
    this.diagrams = diagrams;
    number(BigFraction.ZERO);
    number(BigFraction.ONE);
    plus = new Operation(diagrams, Operation.SUM, this::sum);
    times = new Operation(diagrams, Operation.PRODUCT, this::product);
  }

  @Override
  public long weight(long fraction) {
    return fraction;
  }

  public BigFraction get(long number) {
    return values.get((int) number);
  }

  public long number(BigFraction value) {
    long words = (value.getNumerator().bitLength() + value.getDenominator().bitLength()) / 64L;
    diagrams.budget().spend(Prices.FRACTION * (1 + words * words));
    Integer known = numbers.get(value);
    if (known == null) {
      diagrams.budget().hold(220.0 + 8 * words);
      known = values.size();
      numbers.put(value, known);
      values.add(value);
    }
    return known;
  }

  @Override
  public long sum(long a, long b) {
    return a == 0 || b == 0 ? a + b : combined(sums, a, b, BigFraction::add);
  }

  @Override
  public long product(long a, long b) {
    return a <= 1 || b <= 1 ? a * b : combined(products, a, b, BigFraction::multiply);
  }

  private long combined(Long2LongMap known, long a, long b, BinaryOperator<BigFraction> how) {
    long key = Math.min(a, b) << 32 | Math.max(a, b);
    long found = known.getOrDefault(key, -1);
    if (found < 0) {
      diagrams.budget().hold(64);
      found = number(how.apply(get(a), get(b)));
      known.put(key, found);
    }
    return found;
  }

  /** The sum of two diagrams. */
  public int plus(int a, int b) {
    return diagrams.apply(plus, a, b);
  }

  /** The sum of many. Adding them in pairs keeps the intermediate diagrams small. */
  public int plus(List<Integer> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.isEmpty() ? ZERO : terms.get(0)
        : plus(plus(terms.subList(0, half)), plus(terms.subList(half, terms.size())));
  }

  /** The product of two diagrams. */
  public int times(int a, int b) {
    return diagrams.apply(times, a, b);
  }

  public int negated(int function) {
    return diagrams.map(function, value -> number(get(value).negate()));
  }

  /** 1 over a diagram, and 0 where that is 0. */
  public int inverse(int function) {
    return diagrams.map(function, value -> value <= 1 ? value : number(get(value).reciprocal()));
  }

  /** A diagram of the bits of doubles, as one of fractions; what is not finite becomes 0. */
  public int fromDoubles(int function) {
    return diagrams.map(
        function,
        bits -> {
          double value = Double.longBitsToDouble(bits);
          return Double.isFinite(value) && value != 0
              ? ofDoubles.computeIfAbsent(bits, unseen -> number(Rationals.meant(value)))
              : 0;
        });
  }

  /** A fraction as a double, even if its numerator and denominator overflow one. */
  public static double rounded(BigFraction value) {
    BigInteger above = value.getNumerator();
    BigInteger below = value.getDenominator();
    return Math.max(above.bitLength(), below.bitLength()) <= 53
        ? above.doubleValue() / below.doubleValue()
        : new BigDecimal(above).divide(new BigDecimal(below), MathContext.DECIMAL128).doubleValue();
  }

  /** The same by its number. */
  public double rounded(long number) {
    return rounded(get(number));
  }
}
