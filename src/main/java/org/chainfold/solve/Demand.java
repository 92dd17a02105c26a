package org.chainfold.solve;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Where a value is needed, and how exactly: within the larger of the two errors.
 *
 * @param start if only the mean under this distribution is needed; otherwise null
 * @param isOfLargest whether the relative error is a share of the largest value, and not of each
 */
@Internal
public record Demand(
    BitSet states,
    double @Nullable [] start,
    double relative,
    double absolute,
    boolean isOfLargest) {
  /** One in which each value counts by itself. */
  public Demand(BitSet states, double @Nullable [] start, double relative, double absolute) {
    this(states, start, relative, absolute, false);
  }

  /** Refuses a tolerance that is not a positive number. */
  public static void requireTolerance(double tolerance) {
    if (!(tolerance > 0 && Double.isFinite(tolerance))) {
      throw new InputException(
          "the tolerance must be a positive number, not " + Numbers.plain(tolerance));
    }
  }

  /** For each of some states; one alone is a start. */
  public static Demand of(
      BitSet states, int count, double relative, double absolute, boolean isOfLargest) {
    return new Demand(
        states,
        states.cardinality() == 1 ? Distributions.point(count, states.nextSetBit(0)) : null,
        relative,
        absolute,
        isOfLargest);
  }

  /** The same within other errors. */
  public Demand within(double otherRelative, double otherAbsolute) {
    return new Demand(states, start, otherRelative, otherAbsolute, isOfLargest);
  }

  /** The same within a share of its errors. */
  public Demand times(double share) {
    return within(share * relative, share * absolute);
  }

  /** The same errors, somewhere else. */
  public Demand at(BitSet others, double @Nullable [] otherStart) {
    return new Demand(others, otherStart, relative, absolute, isOfLargest);
  }

  /** The same errors in fewer states. A mean under a start still needs all of its states. */
  public Demand onlyAt(BitSet some) {
    return start != null ? this : at(some, null);
  }

  /** The error that a value of this size may have. */
  public double allowed(double size) {
    return Math.max(absolute, relative * size);
  }

  /** Whether only 0, 1 and infinity matter, which the graph gives. */
  public boolean isQualitative() {
    return absolute == Double.POSITIVE_INFINITY;
  }

  /** Where in its values those stand that are needed. */
  public IntStream places() {
    return start == null ? states.stream() : IntStream.of(0);
  }

  /** The value that sets the error: the least of them, or the largest. */
  double decisive(IntToDoubleFunction value) {
    DoubleSummaryStatistics all = places().mapToDouble(value).summaryStatistics();
    return isOfLargest ? all.getMax() : all.getMin();
  }

  /** Whether values, as they are needed, are exact enough, or too small for a double to tell. */
  public boolean isMetBy(Intervals values) {
    double largest = isOfLargest ? decisive(values::lower) : 0;
    return places()
        .allMatch(
            state ->
                values.upper(state) < Intervals.TINY
                    || values.upper(state) - values.lower(state)
                        <= 2 * allowed(Math.max(largest, values.lower(state))));
  }

  /** The values as they are needed. */
  public Intervals narrowed(Intervals values) {
    return start == null ? values : values.mean(start);
  }
}
