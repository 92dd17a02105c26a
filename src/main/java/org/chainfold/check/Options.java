package org.chainfold.check;

import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Settings;

/** What a {@link Checker} was told. */
record Options(
    Map<String, String> constants, double tolerance, boolean isAbsolute, Settings settings) {

  Options with(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(constants);
    all.putAll(more);
    return new Options(all, tolerance, isAbsolute, settings);
  }

  Options on(Compute compute) {
    return new Options(
        constants, tolerance, isAbsolute, settings.with(copy -> copy.compute = compute));
  }

  Options besideAWindow() {
    return new Options(
        constants, tolerance, isAbsolute, settings.with(copy -> copy.hasWindow = true));
  }

  /** The bound that a value may have. */
  double allowed(double value) {
    return tolerance * (isAbsolute ? 1 : Math.abs(value));
  }

  /** Why a value misses the tolerance, and what to do. */
  String shortfall(Intervals value) {
    if (value.lower(0) >= 0 && value.upper(0) < Intervals.TINY) {
      return "the value is "
          + (value.upper(0) <= 2 * Double.MIN_VALUE
              ? "below the least double, 4.9e-324"
              : "below " + Numbers.bound(value.upper(0)) + ", where doubles underflow")
          + ", so none of its digits can be given; --absolute accepts that";
    }
    return "the tolerance "
        + Numbers.plain(tolerance)
        + " could not be certified; loosen it"
        + (isAbsolute ? "" : ", or make it --absolute");
  }

  boolean isMetBy(Intervals value) {
    return Answer.radius(value) <= allowed(Answer.middle(value))
        && Double.isFinite(Answer.radius(value));
  }
}
