package org.chainfold.drift;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chainfold.chain.Range;

/**
 * A sum of {@link Polynomial}s, each over a product of positive ones whose coefficients are exact.
 * Rates such as x / (K + x) keep their form in it, where intervals would give infinity over
 * infinity.
 *
 * @param parts the numerator over each list of factors
 */
record Ratio(Map<List<Polynomial>, Polynomial> parts) {
  static final Ratio ZERO = new Ratio(Map.of());
  static final Ratio ONE = of(Polynomial.ONE);

  private static final double EXACT = 1e-12;
  // Past so many terms, a denominator is replaced by its range.
  private static final int MOST_TERMS = 4000;

  static Ratio of(Polynomial whole) {
    return whole.terms().isEmpty() ? ZERO : new Ratio(Map.of(List.of(), whole));
  }

  static Ratio of(Range value) {
    return of(Polynomial.of(value));
  }

  boolean isZero() {
    return parts.isEmpty();
  }

  private static void add(
      Map<List<Polynomial>, Polynomial> parts, List<Polynomial> under, Polynomial over) {
    parts.merge(
        under,
        over,
        (a, b) -> {
          Polynomial sum = a.plus(b);
          return sum.terms().isEmpty() ? null : sum;
        });
  }

  Ratio plus(Ratio other) {
    Map<List<Polynomial>, Polynomial> sum = new LinkedHashMap<>(parts);
    other.parts.forEach((under, over) -> add(sum, under, over));
    return new Ratio(sum);
  }

  Ratio minus(Ratio other) {
    return plus(other.times(of(Polynomial.of(-1))));
  }

  Ratio times(Ratio other) {
    Map<List<Polynomial>, Polynomial> product = new LinkedHashMap<>();
    parts.forEach(
        (a, left) ->
            other.parts.forEach(
                (b, right) ->
                    add(
                        product,
                        Stream.concat(a.stream(), b.stream()).toList(),
                        left.times(right))));
    return new Ratio(product);
  }

  /** One over it. */
  Ratio inverse(double[] widths) {
    Map.Entry<List<Polynomial>, Polynomial> joint = joint(widths);
    Polynomial over = joint.getValue();
    if (!over.isPlainlyPositive(EXACT) || over.terms().size() == 1) {
      return of(inverse(range(widths)));
    }
    Polynomial doubt = Polynomial.of(new Range(1 - 2 * EXACT, 1));
    return new Ratio(
        Map.of(List.of(over.lower()), joint.getKey().stream().reduce(doubt, Polynomial::times)));
  }

  private static Range inverse(Range range) {
    return range.low() > 0 || range.high() < 0
        ? new Range(
            Double.isInfinite(range.high()) ? 0 : Math.nextDown(1 / range.high()),
            Double.isInfinite(range.low()) ? 0 : Math.nextUp(1 / range.low()))
        : Range.ANY;
  }

  Range range(double[] widths) {
    Range range = Range.ZERO;
    for (Map.Entry<List<Polynomial>, Polynomial> part : parts.entrySet()) {
      Range value = part.getValue().range(widths);
      for (Polynomial factor : part.getKey()) {
        value = Polynomial.product(value, inverse(factor.range(widths)));
      }
      range = Polynomial.sum(range, value);
    }
    return range;
  }

  /** A polynomial of the same sign. */
  Polynomial numerator(double[] widths) {
    return joint(widths).getValue();
  }

  /** All parts over one denominator. */
  private Map.Entry<List<Polynomial>, Polynomial> joint(double[] widths) {
    List<Polynomial> common = new ArrayList<>();
    Polynomial sum = Polynomial.ZERO;
    for (Map.Entry<List<Polynomial>, Polynomial> part : parts.entrySet()) {
      Polynomial over = part.getValue();
      List<Polynomial> lacking = new ArrayList<>(common);
      for (Polynomial factor : part.getKey()) {
        if (lacking.remove(factor)) {
          continue;
        } else if ((double) sum.terms().size() * factor.terms().size() > MOST_TERMS) {
          over = over.times(Polynomial.of(inverse(factor.range(widths))));
        } else {
          common.add(factor);
          sum = sum.times(factor);
        }
      }
      sum = sum.plus(lacking.stream().reduce(over, Polynomial::times));
    }
    return Map.entry(common, sum);
  }
}
