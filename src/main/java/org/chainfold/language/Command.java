package org.chainfold.language;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Range;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A compiled guarded command.
 *
 * @param rate if there is one, the branches hold probabilities, and the command fires at this rate;
 *     in a DTMC it is chosen in proportion to it
 * @param place its line, module and text, for messages
 */
@Internal
public record Command(Term guard, @Nullable Term rate, Branch[] branches, String place) {
  /** A weight, and the new values of some variables. */
  public record Branch(Term weight, int[] variables, Term[] values) {}

  /** Whether a rewriting has left each part as it was. A record's equals takes 10 ms to link. */
  static boolean areSame(Object[] parts, Object[] rewritten) {
    return IntStream.range(0, parts.length).allMatch(i -> parts[i] == rewritten[i]);
  }

  /** The conjuncts of its guard that the explorer tests before it evaluates the others. */
  public List<Term> guardRanges() {
    List<Term> ranges = new ArrayList<>(guard.split(Operator.AND));
    ranges.removeAll(List.of(Guard.of(guard).rest()));
    return ranges;
  }

  /** False if its guard is plainly false, or needs a variable outside its range. */
  public boolean canFire(List<Variable> variables) {
    for (Guard.Bound bound : Guard.of(guard).bounds()) {
      Variable variable = variables.get(bound.variable());
      if (bound.low() > variable.high() || bound.high() < variable.low()) {
        return false;
      }
    }
    return !guard.isZero();
  }

  /** The values of a variable that the ranges in its guard allow. */
  public Range allows(int variable) {
    return Guard.of(guard).bounds().stream()
        .filter(bound -> bound.variable() == variable)
        .map(bound -> new Variable("", Term.Type.INT, bound.low(), bound.high(), -1).range())
        .reduce(Range.ANY, Range::meet);
  }

  /** The variables that it sets. */
  public BitSet written() {
    BitSet written = new BitSet();
    for (Branch branch : branches) {
      for (int variable : branch.variables) {
        written.set(variable);
      }
    }
    return written;
  }

  /** The variables that it reads or writes. */
  public BitSet variables() {
    BitSet touched = written();
    touched.or(reads(touched));
    return touched;
  }

  /**
   * The variables on which its weights and its changes depend. One that it only moves by a small
   * step, towards an end that has no limit, is not among them.
   */
  public BitSet deciding(List<Variable> all) {
    BitSet deciding = reads(new BitSet());
    for (Branch branch : branches) {
      for (int i = 0; i < branch.variables.length; i++) {
        int variable = branch.variables[i];
        double step = step(branch.values[i], variable);
        Range range = all.get(variable).range();
        if (!(Math.abs(step) < 1 << 20)
            || (step != 0 && Double.isFinite(step > 0 ? range.high() : range.low()))) {
          deciding.set(variable);
          deciding.or(branch.values[i].variables());
        }
      }
    }
    return deciding;
  }

  /** What a value adds to a variable, if it is plainly that plus a number; otherwise NaN. */
  private static double step(Term value, int variable) {
    if (value instanceof Term.Application sum
        && sum.operands().get(0).plainVariable() == variable
        && sum.operands().size() == 2
        && sum.operands().get(1).isValue()) {
      double sign =
          sum.operator() == Operator.PLUS ? 1 : sum.operator() == Operator.MINUS ? -1 : Double.NaN;
      return sign * sum.operands().get(1).constantValue();
    }
    return value.plainVariable() == variable ? 0 : Double.NaN;
  }

  /** The variables that it reads in order to fire, and to set the wanted ones. */
  BitSet reads(BitSet wanted) {
    BitSet read = (BitSet) guard.variables().clone();
    if (rate != null) {
      read.or(rate.variables());
    }
    for (Branch branch : branches) {
      read.or(branch.weight.variables());
      for (int i = 0; i < branch.variables.length; i++) {
        if (wanted.get(branch.variables[i])) {
          read.or(branch.values[i].variables());
        }
      }
    }
    return read;
  }
}
