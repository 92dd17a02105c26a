package org.chainfold.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say when a distribution is wanted. */
final class HorizonOptions {
  private static final int MAX_HORIZONS = 100_000;
  private static final int MAX_EXPONENT = 300;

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
      return values(steps, "--steps").stream()
          .map(value -> Horizon.steps(whole(value.toString(), "--steps", 0)))
          .toList();
    } else if (time != null && steps == null) {
      return values(time, "--time").stream()
          .map(value -> Horizon.time(value.doubleValue()))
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
    BigDecimal value = number(text, option);
    if (value.stripTrailingZeros().scale() > 0
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(Horizon.MAX_STEPS)) > 0) {
      throw new InputException(
          option + " takes a whole number from " + least + " to 1e16, not " + text);
    }
    return value.longValueExact();
  }

  private static BigDecimal number(String text, String option) {
    try {
      BigDecimal value = new BigDecimal(text.strip().replace("_", ""));
      if (Math.abs(value.scale()) <= MAX_EXPONENT) {
        return value;
      }
      throw new InputException(option + " " + text + " is out of range");
    } catch (NumberFormatException e) {
      throw new InputException(option + " takes numbers like 100 or 1e6, not '" + text + "'");
    }
  }

  static List<BigDecimal> values(String list, String option) {
    if (list.matches(".*,0\\d.*")) {
      throw new InputException(
          "commas separate the values of " + option + "; write " + list + " without them");
    }
    List<BigDecimal> values = new ArrayList<>();
    for (String item : list.split(",", -1)) {
      List<BigDecimal> parts =
          Arrays.stream(item.split(":", -1)).map(part -> number(part, option)).toList();
      BigDecimal step = parts.size() == 3 ? parts.get(1) : BigDecimal.ONE;
      BigDecimal last = parts.get(parts.size() - 1);
      if (parts.size() > 3 || step.signum() <= 0 || last.compareTo(parts.get(0)) < 0) {
        throw new InputException(
            "a range for " + option + " is first:step:last and must rise, unlike " + item);
      }
      for (BigDecimal value = parts.get(0); value.compareTo(last) <= 0; value = value.add(step)) {
        if (values.size() == MAX_HORIZONS) {
          throw new InputException(
              option
                  + " gives more than "
                  + Numbers.count(MAX_HORIZONS)
                  + " values; use a wider step");
        }
        values.add(value);
      }
    }
    return values;
  }
}
