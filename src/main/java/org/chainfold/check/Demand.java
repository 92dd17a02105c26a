package org.chainfold.check;

import java.util.BitSet;
import org.chainfold.chain.Distributions;
import org.jspecify.annotations.Nullable;

/**
 * Where a value is needed, and how exactly: within the larger of the two errors.
 *
 * @param start if only the mean under this distribution is needed; otherwise null
 */
record Demand(BitSet states, double @Nullable [] start, double relative, double absolute) {
  /** For each of some states; one alone is a start. */
  static Demand of(BitSet states, int count, double relative, double absolute) {
    return new Demand(
        states,
        states.cardinality() == 1 ? Distributions.point(count, states.nextSetBit(0)) : null,
        relative,
        absolute);
  }

  Demand within(double otherRelative, double otherAbsolute) {
    return new Demand(states, start, otherRelative, otherAbsolute);
  }

  /** The error that a value of this size may have. */
  double allowed(double size) {
    return Math.max(absolute, relative * size);
  }

  /** Whether only 0, 1 and infinity matter, which the graph gives. */
  boolean isQualitative() {
    return absolute == Double.POSITIVE_INFINITY;
  }

  boolean isMetBy(Intervals value) {
    return value.upper(0) - value.lower(0) <= 2 * allowed(value.lower(0));
  }

  /** The values as they are needed. */
  Intervals narrowed(Intervals values) {
    return start == null ? values : values.mean(start);
  }
}
