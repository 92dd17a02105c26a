package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;

/**
 * For each state, an interval that holds the true value of a formula; false is 0 and true is 1.
 * Arrays of one entry stand for all states.
 */
record Intervals(Term.Type type, double[] lower, double[] upper) {
  static Intervals constant(Term.Type type, double lower, double upper) {
    return new Intervals(type, new double[] {lower}, new double[] {upper});
  }

  static Intervals exactly(Term.Type type, double[] values) {
    return new Intervals(type, values, values);
  }

  static Intervals of(BitSet holds, int states) {
    double[] values = new double[states];
    holds.stream().forEach(state -> values[state] = 1);
    return exactly(Term.Type.BOOL, values);
  }

  /** Numbers that are not negative, and are known up to a share of their size and a little more. */
  static Intervals around(double[] lower, double[] upper, double relative, double absolute) {
    double[] least = new double[lower.length];
    double[] most = new double[upper.length];
    for (int state = 0; state < least.length; state++) {
      least[state] = Math.max(0, Math.nextDown(lower[state] * (1 - relative) - absolute));
      most[state] = Math.nextUp(upper[state] * (1 + relative) + absolute);
    }
    return new Intervals(Term.Type.DOUBLE, least, most);
  }

  boolean isConstant() {
    return lower.length == 1;
  }

  double lower(int state) {
    return lower[isConstant() ? 0 : state];
  }

  double upper(int state) {
    return upper[isConstant() ? 0 : state];
  }

  /** The states where it is known to be positive or true. */
  BitSet surely(int states) {
    BitSet holds = new BitSet(states);
    IntStream.range(0, states).filter(state -> lower(state) > 0).forEach(holds::set);
    return holds;
  }

  /** The states where it may be. */
  BitSet possibly(int states) {
    return new Intervals(type, upper, upper).surely(states);
  }

  /** The same, but for an exact value in some states. */
  Intervals with(BitSet where, double value, int states) {
    double[] low =
        IntStream.range(0, states)
            .mapToDouble(state -> where.get(state) ? value : lower(state))
            .toArray();
    return new Intervals(
        type,
        low,
        IntStream.range(0, states)
            .mapToDouble(state -> where.get(state) ? value : upper(state))
            .toArray());
  }

  /** The smallest intervals that hold these and the others. */
  Intervals hull(Intervals other) {
    int length = Math.max(lower.length, other.lower.length);
    return new Intervals(
        type,
        IntStream.range(0, length)
            .mapToDouble(state -> Math.min(lower(state), other.lower(state)))
            .toArray(),
        IntStream.range(0, length)
            .mapToDouble(state -> Math.max(upper(state), other.upper(state)))
            .toArray());
  }

  /** The mean of values that are not negative, under a distribution. */
  Intervals mean(double[] weights) {
    int[] support =
        IntStream.range(0, weights.length).filter(state -> weights[state] > 0).toArray();
    if (isConstant()
        || Arrays.stream(support)
            .allMatch(
                state -> lower(state) == lower(support[0]) && upper(state) == upper(support[0]))) {
      return constant(type, lower(support[0]), upper(support[0]));
    }
    double low =
        Vectors.sum(
            Arrays.stream(support).mapToDouble(state -> weights[state] * lower(state)).toArray());
    double high =
        Vectors.sum(
            Arrays.stream(support).mapToDouble(state -> weights[state] * upper(state)).toArray());
    return Double.isInfinite(low)
        ? constant(Term.Type.DOUBLE, low, low)
        : around(
            new double[] {low},
            new double[] {high},
            12 * Vectors.ROUNDOFF,
            support.length * Double.MIN_VALUE);
  }
}
