package org.chainfold.drift;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.Range;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;

/**
 * A polynomial in variables that are not negative, whose coefficients are intervals. It
 * <i>encloses</i> a function that lies, at each point, between the values for the lower and for the
 * upper ends. All rounding is outwards.
 *
 * @param terms by their monomials, each a rising list of variables
 */
record Polynomial(Map<IntList, Range> terms) {
  static final IntList CONSTANT = IntList.of();
  static final Polynomial ZERO = new Polynomial(Map.of());
  static final Polynomial ONE = of(1);

  static Polynomial of(double value) {
    return of(new Range(value, value));
  }

  static Polynomial of(Range value) {
    return value.size() == 0 ? ZERO : new Polynomial(Map.of(CONSTANT, value));
  }

  /** A value plus a multiple of a variable. */
  static Polynomial line(double value, double slope, int variable) {
    return of(value)
        .plus(
            slope == 0
                ? ZERO
                : new Polynomial(Map.of(IntList.of(variable), new Range(slope, slope))));
  }

  static Range sum(Range a, Range b) {
    return new Range(-above(-a.low(), -b.low()), above(a.high(), b.high()));
  }

  // Exact results stay exact, so that whole numbers can be compared.
  private static double above(double a, double b) {
    double sum = a + b;
    return Double.isNaN(sum)
        ? Double.POSITIVE_INFINITY
        : Vectors.lostInSum(a, b, sum) > 0 ? Math.nextUp(sum) : sum;
  }

  static Range product(Range a, Range b) {
    return new Range(
        -Math.max(most(-a.low(), b), most(-a.high(), b)),
        Math.max(most(a.low(), b), most(a.high(), b)));
  }

  private static double most(double factor, Range range) {
    double end = factor > 0 ? range.high() : range.low();
    double product = factor == 0 || end == 0 ? 0 : factor * end;
    boolean isExact =
        factor == 0
            || end == 0
            || Math.abs(factor) == 1
            || Math.abs(end) == 1
            || (factor == Math.rint(factor) && end == Math.rint(end) && Math.abs(product) < 0x1p53);
    return isExact ? product : Math.nextUp(product);
  }

  private static void add(Map<IntList, Range> terms, IntList monomial, Range coefficient) {
    terms.merge(
        monomial,
        coefficient,
        (a, b) -> {
          Range sum = sum(a, b);
          return sum.size() == 0 ? null : sum;
        });
  }

  Polynomial plus(Polynomial other) {
    if (terms.isEmpty() || other.terms.isEmpty()) {
      return terms.isEmpty() ? other : this;
    }
    Map<IntList, Range> sum = new LinkedHashMap<>(terms);
    other.terms.forEach((monomial, coefficient) -> add(sum, monomial, coefficient));
    return new Polynomial(sum);
  }

  Polynomial times(Polynomial other) {
    Map<IntList, Range> product = new LinkedHashMap<>();
    terms.forEach(
        (left, a) ->
            other.terms.forEach((right, b) -> add(product, joined(left, right), product(a, b))));
    Meter.spend(Prices.EXPLORED_STATE * (1.0 + (double) terms.size() * other.terms.size()));
    return new Polynomial(product);
  }

  static IntList joined(IntList left, IntList right) {
    if (left.isEmpty() || right.isEmpty()) {
      return left.isEmpty() ? right : left;
    }
    IntList all = new IntArrayList(left);
    all.addAll(right);
    all.sort(null);
    return all;
  }

  /** The values that it can have where each variable runs from 0 to its width. */
  Range range(double[] widths) {
    Range range = Range.ZERO;
    for (Map.Entry<IntList, Range> term : terms.entrySet()) {
      Range part = term.getValue();
      for (int i = 0; i < term.getKey().size(); i++) {
        part = product(part, new Range(0, widths[term.getKey().getInt(i)]));
      }
      range = sum(range, part);
    }
    return range;
  }

  /** Whether it is a positive constant plus positive terms, each known to a share of its size. */
  boolean isPlainlyPositive(double share) {
    return terms.containsKey(CONSTANT)
        && terms.values().stream()
            .allMatch(each -> each.low() > 0 && each.high() <= each.low() * (1 + share));
  }

  /** The one with the lower ends. */
  Polynomial lower() {
    Map<IntList, Range> lower = new LinkedHashMap<>(terms);
    lower.replaceAll((monomial, each) -> new Range(each.low(), each.low()));
    return new Polynomial(lower);
  }
}
