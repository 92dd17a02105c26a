package org.chainfold.drift;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Range;

/**
 * Shows that a {@link Polynomial} is nowhere positive, by setting each positive term off against
 * negative ones.
 */
final class Sign {
  // It covers the rounding of each step.
  private static final double SAFETY = 1 + 1e-12;

  private final double[] widths;
  private final Map<IntList, Double> terms = new LinkedHashMap<>();

  private Sign(Polynomial polynomial, double[] widths) {
    this.widths = widths;
    polynomial
        .terms()
        .forEach((monomial, coefficient) -> add(reduced(monomial), coefficient.high()));
  }

  /** Whether it is proved, where each variable runs from 0 to its width. */
  static boolean isNeverPositive(Polynomial polynomial, double[] widths) {
    Sign sign = new Sign(polynomial, widths);
    for (int degree = sign.terms.keySet().stream().mapToInt(List::size).max().orElse(0);
        degree >= 0;
        degree--) {
      for (IntList monomial : List.copyOf(sign.terms.keySet())) {
        if (monomial.size() == degree && !(sign.of(monomial) <= 0) && !sign.setsOff(monomial)) {
          return false;
        }
      }
    }
    return true;
  }

  // A variable that is 0 or 1 is its own square.
  private IntList reduced(IntList monomial) {
    return IntArrayList.toList(
        IntStream.range(0, monomial.size())
            .filter(
                i ->
                    i == 0
                        || widths[monomial.getInt(i)] != 1
                        || monomial.getInt(i) != monomial.getInt(i - 1))
            .map(monomial::getInt));
  }

  private double of(IntList monomial) {
    return terms.getOrDefault(monomial, 0.0);
  }

  private void add(IntList monomial, double amount) {
    terms.merge(
        monomial, amount, (a, b) -> Polynomial.sum(new Range(a, a), new Range(b, b)).high());
  }

  private static IntList without(IntList monomial, int place) {
    IntList rest = new IntArrayList(monomial);
    rest.removeInt(place);
    return rest;
  }

  private boolean setsOff(IntList monomial) {
    double size = SAFETY * of(monomial);
    for (int i = 0; i < monomial.size(); i++) {
      IntList rest = without(monomial, i);
      IntList own = IntList.of(monomial.getInt(i));
      boolean isDone = between(size, rest, Polynomial.joined(monomial, own));
      for (int j = i + 1; j < monomial.size() && !isDone; j++) {
        isDone =
            between(
                size,
                Polynomial.joined(rest, IntList.of(monomial.getInt(j))),
                Polynomial.joined(without(monomial, j), own));
      }
      if (isDone) {
        return true;
      }
    }
    // A variable with an end is at most that, which leaves a term of lower degree.
    IntToDoubleFunction left =
        place -> of(without(monomial, place)) + size * widths[monomial.getInt(place)];
    Optional<Integer> best =
        IntStream.range(0, monomial.size())
            .filter(place -> Double.isFinite(widths[monomial.getInt(place)]))
            .boxed()
            .min(Comparator.comparingDouble(left::applyAsDouble));
    best.ifPresent(place -> add(without(monomial, place), size * widths[monomial.getInt(place)]));
    return best.isPresent();
  }

  /**
   * A term is at most the mean of two whose product is its square, so negative ones of those can
   * take it.
   */
  private boolean between(double size, IntList first, IntList second) {
    double share = SAFETY * size / (2 * Math.sqrt(-of(first)) * Math.sqrt(-of(second)));
    if (of(first) < 0 && of(second) < 0 && share <= 1) {
      add(first, -share * of(first));
      add(second, -share * of(second));
      return true;
    }
    return false;
  }
}
