package org.chainfold.language.sbml;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.chainfold.chain.Distributions;

/** Limits on counts, from weighted sums of them that no reaction raises. */
final class Conservation {
  // Beyond this, the linear programs would take longer than a small model's answer.
  private static final int MOST_SIZE = 20_000;

  private Conservation() {}

  /**
   * The most that a species can have; the largest int if no such sum shows a limit.
   *
   * @param changes for each reaction, what it adds to each species
   */
  static int limit(int species, List<int[]> changes, int[] start) {
    if (changes.stream().allMatch(change -> change[species] <= 0)) {
      return start[species];
    } else if (changes.stream()
            .anyMatch(
                change -> change[species] > 0 && Arrays.stream(change).allMatch(each -> each >= 0))
        || (long) changes.size() * start.length * start.length > MOST_SIZE * 10L) {
      return Integer.MAX_VALUE;
    }
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int[] change : changes) {
      constraints.add(new LinearConstraint(doubles(change), Relationship.LEQ, 0));
    }
    constraints.add(
        new LinearConstraint(Distributions.point(start.length, species), Relationship.EQ, 1));
    List<BigFraction> weights = new ArrayList<>();
    try {
      PointValuePair optimum =
          new SimplexSolver()
              .optimize(
                  new LinearObjectiveFunction(doubles(start), 0),
                  new LinearConstraintSet(constraints),
                  new NonNegativeConstraint(true),
                  PivotSelectionRule.BLAND,
                  new MaxIter(MOST_SIZE));
      for (double weight : optimum.getPoint()) {
        weights.add(weight < 1e-9 ? BigFraction.ZERO : new BigFraction(weight, 1e-9, 100));
      }
    } catch (MathIllegalStateException none) {
      return Integer.MAX_VALUE;
    }
    // The solver rounds, so its weights count only once they are checked exactly.
    boolean holds =
        weights.get(species).equals(BigFraction.ONE)
            && changes.stream()
                .allMatch(change -> weighted(change, weights).getNumerator().signum() <= 0);
    BigFraction total = weighted(start, weights);
    BigInteger limit = total.getNumerator().divide(total.getDenominator());
    return holds && limit.bitLength() < Integer.SIZE ? limit.intValueExact() : Integer.MAX_VALUE;
  }

  private static double[] doubles(int[] counts) {
    return Arrays.stream(counts).asDoubleStream().toArray();
  }

  private static BigFraction weighted(int[] counts, List<BigFraction> weights) {
    return IntStream.range(0, counts.length)
        .mapToObj(i -> weights.get(i).multiply(counts[i]))
        .reduce(BigFraction.ZERO, BigFraction::add);
  }
}
