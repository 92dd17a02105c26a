package org.chainfold.cli;

import java.math.BigDecimal;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say when a distribution is wanted. */
final class HorizonOptions {

  @Option(
      names = "--steps",
      paramLabel = "K[,K..]",
      description = "Steps, like 1e6 or the range 0:10:100; for a CTMC, uniformised steps.")
  @Nullable String steps;

  @Option(
      names = "--time",
      paramLabel = "T[,T..]",
      description = "Times of a CTMC, like 2.5 or the range 0:0.5:10.")
  @Nullable String time;

  boolean isGiven() {
    return steps != null || time != null;
  }

  List<Horizon> all() {
    if (steps != null && time == null) {
      return NumberList.of(steps, "--steps").stream()
          .map(value -> Horizon.steps(whole(value.decimal().toPlainString(), "--steps", 0)))
          .toList();
    } else if (time != null && steps == null) {
      return NumberList.of(time, "--time").stream()
          .map(value -> Horizon.time(value.decimal().doubleValue()))
          .toList();
    }
    throw new InputException("say when with either --steps K or --time T");
  }

  Horizon single() {
    List<Horizon> horizons = all();
    if (horizons.size() > 1) {
      throw new InputException(
          "this command takes one horizon, not " + horizons.size() + "; give the furthest");
    }
    return horizons.get(0);
  }

  /** A whole number that may be written like 1e6. */
  static long whole(String text, String option, long least) {
    BigDecimal value = NumberList.number(text, option);
    if (value.stripTrailingZeros().scale() > 0
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(Horizon.MAX_STEPS)) > 0) {
      throw new InputException(
          option + " takes a whole number from " + least + " to 1e16, not " + text);
    }
    return value.longValueExact();
  }
}
