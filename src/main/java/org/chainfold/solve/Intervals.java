package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import org.chainfold.language.Term;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * For each state, an interval that holds the true value of a formula; false is 0 and true is 1.
 * Arrays of one entry stand for all states.
 */
@Internal
public record Intervals(Term.Type type, double[] lower, double[] upper) {
  /** Below this, underflow leaves a value no certain digits. */
  public static final double TINY = 1e-298;

  /** Intervals of real numbers. */
  public Intervals(double[] lower, double[] upper) {
    this(Term.Type.DOUBLE, lower, upper);
  }

  /** The same interval of real numbers in every state. */
  public static Intervals between(double lower, double upper) {
    return constant(Term.Type.DOUBLE, lower, upper);
  }

  public static Intervals constant(Term.Type type, double lower, double upper) {
    return new Intervals(type, new double[] {lower}, new double[] {upper});
  }

  public static Intervals exactly(double[] values) {
    return new Intervals(values, values);
  }

  public static Intervals of(BitSet holds, int states) {
    double[] values = new double[states];
    holds.stream().forEach(state -> values[state] = 1);
    return new Intervals(Term.Type.BOOL, values, values);
  }

  /** Numbers that are not negative, and are known up to a share of their size and a little more. */
  public static Intervals around(double[] lower, double[] upper, double relative, double absolute) {
    double[] least = new double[lower.length];
    double[] most = new double[upper.length];
    for (int state = 0; state < least.length; state++) {
      least[state] = Math.max(0, Math.nextDown(lower[state] * (1 - relative) - absolute));
      most[state] = Math.nextUp(upper[state] * (1 + relative) + absolute);
    }
    return new Intervals(least, most);
  }

  /** The same for one number. */
  public static Intervals around(double lower, double upper, double relative, double absolute) {
    return around(new double[] {lower}, new double[] {upper}, relative, absolute);
  }

  public boolean isConstant() {
    return lower.length == 1;
  }

  public double lower(int state) {
    return lower[isConstant() ? 0 : state];
  }

  public double upper(int state) {
    return upper[isConstant() ? 0 : state];
  }

  /** The interval of one state, as a constant. */
  public Intervals at(int state) {
    return constant(type, lower(state), upper(state));
  }

  /** The lower end as a number: the least positive double stands for anything above 0. */
  public double least(int state) {
    return lower(state) == Double.MIN_VALUE ? 0 : lower(state);
  }

  /** The upper end as a number: the double before 1 stands for anything below 1. */
  public double most(int state) {
    return upper(state) == Math.nextDown(1.0) ? 1 : upper(state);
  }

  /** The states where it is known to be positive or true. */
  public BitSet surely(int states) {
    long[] words = new long[states / Long.SIZE + 1];
    for (int state = 0; state < states; state++) {
      words[state / Long.SIZE] |= lower(state) > 0 ? 1L << state : 0;
    }
    return BitSet.valueOf(words);
  }

  /** The states where it may be. */
  public BitSet possibly(int states) {
    return new Intervals(type, upper, upper).surely(states);
  }

  /** The same, but for an exact value in some states. */
  public Intervals with(BitSet where, double value, int states) {
    Intervals changed = new Intervals(type, new double[states], new double[states]);
    for (int state = 0; state < states; state++) {
      changed.lower[state] = where.get(state) ? value : lower(state);
      changed.upper[state] = where.get(state) ? value : upper(state);
    }
    return changed;
  }

  /** The lower ends times one factor, and the upper ends times another. */
  public Intervals times(double ofLower, double ofUpper) {
    return new Intervals(Vectors.times(ofLower, lower), Vectors.times(ofUpper, upper));
  }

  /** The smallest intervals that hold these and the others. */
  public Intervals hull(Intervals other) {
    return combined(other, Math::min, Math::max);
  }

  /** What both leave, if both hold the same true values. */
  public Intervals meet(Intervals other) {
    return combined(other, Math::max, Math::min);
  }

  private Intervals combined(
      Intervals other, DoubleBinaryOperator ofLower, DoubleBinaryOperator ofUpper) {
    int length = Math.max(lower.length, other.lower.length);
    Intervals both = new Intervals(type, new double[length], new double[length]);
    for (int state = 0; state < length; state++) {
      both.lower[state] = ofLower.applyAsDouble(lower(state), other.lower(state));
      both.upper[state] = ofUpper.applyAsDouble(upper(state), other.upper(state));
    }
    return both;
  }

  /** Numbers on another chain, each of whose states stands for one of these. */
  public Intervals picked(int[] states) {
    double[] low = Arrays.stream(states).mapToDouble(this::lower).toArray();
    return new Intervals(
        low, isExact() ? low : Arrays.stream(states).mapToDouble(this::upper).toArray());
  }

  /** Whether each is one number. */
  public boolean isExact() {
    return Arrays.equals(lower, upper);
  }

  /** The mean of values that are not negative, under a distribution. */
  public Intervals mean(double[] weights) {
    int[] support = Vectors.support(weights).stream().toArray();
    IntPredicate isLikeTheFirst =
        state -> lower(state) == lower(support[0]) && upper(state) == upper(support[0]);
    if (isConstant() || Arrays.stream(support).allMatch(isLikeTheFirst)) {
      return at(support[0]);
    }
    double low =
        Vectors.sum(Arrays.stream(support).mapToDouble(at -> weights[at] * lower(at)).toArray());
    double high =
        Vectors.sum(Arrays.stream(support).mapToDouble(at -> weights[at] * upper(at)).toArray());
    // Rounding must not lose that it is above 0, or below 1.
    boolean isPositive = Arrays.stream(support).anyMatch(state -> lower(state) > 0);
    DoubleSummaryStatistics uppers =
        Arrays.stream(support).mapToDouble(this::upper).summaryStatistics();
    boolean isBelowOne = uppers.getMax() <= 1 && uppers.getMin() < 1;
    double most = isBelowOne ? Math.nextDown(1.0) : Double.POSITIVE_INFINITY;
    return Double.isInfinite(low)
        ? between(low, low)
        : around(low, high, 12 * Vectors.ROUNDOFF, support.length * Double.MIN_VALUE)
            .meet(between(isPositive ? Double.MIN_VALUE : 0, most));
  }
}
