package org.chainfold.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;

/** Random thresholds on queries: some 0 or 1, and some as near a true value as a double can be. */
final class Thresholds {
  private static final double TIE = 1e-85;
  private static final double CLOSE = 1e-6;

  record Condition(String text, IntPredicate holds) {}

  private final Random random;
  private int close;

  Thresholds(Random random) {
    this.random = random;
  }

  /** How many so far are closer to a true value than a bound need be. */
  int close() {
    return close;
  }

  Condition on(Query query, boolean mayTie) {
    double some = query.values()[random.nextInt(query.values().length)].toDouble();
    double near = Double.isFinite(some) && some > 1e-200 ? some : 0.5;
    double wanted =
        List.of(0.0, 1.0, near, near * (1 + 1e-9), near * 0.999, random.nextDouble())
            .get(random.nextInt(6));
    double capped = query.complement() == null ? wanted : Math.min(1, wanted);
    boolean isByGraph = capped == 0 || (capped == 1 && query.complement() != null);
    // A threshold that only rounds a value may be read as that value's fraction.
    boolean isAmbiguous =
        !isByGraph
            && Arrays.stream(query.values())
                .anyMatch(
                    value ->
                        isWithin(value, capped, 1e-15)
                            && !(mayTie && isWithin(value, capped, TIE)));
    double threshold = isAmbiguous ? capped * (1 - 1e-13) : capped;
    close +=
        !isByGraph
                && Arrays.stream(query.values())
                    .anyMatch(value -> isWithin(value, threshold, CLOSE))
            ? 1
            : 0;
    String relation = List.of("<", "<=", ">", ">=").get(random.nextInt(4));
    return new Condition(
        query.operator()
            + relation
            + new BigDecimal(threshold).toPlainString().replaceFirst("^\\d+$", "$0.0")
            + " [ "
            + query.path()
            + " ]",
        state -> {
          Precise value = query.values()[state];
          int above =
              isByGraph && threshold == 1
                  ? -query.complement()[state].signum()
                  : value.compareTo(Precise.of(threshold));
          return above == 0 || (!isByGraph && isWithin(value, threshold, TIE))
              ? relation.endsWith("=")
              : above < 0 == relation.startsWith("<");
        });
  }

  private static boolean isWithin(Precise value, double threshold, double share) {
    return value.minus(Precise.of(threshold)).abs().over(Precise.of(threshold)).toDouble() < share;
  }
}
