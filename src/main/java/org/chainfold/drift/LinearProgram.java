package org.chainfold.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds coefficients that meet some inequalities with a margin, at the least cost. The solver is
 * shown only the inequalities that an earlier solution has broken.
 */
final class LinearProgram {
  // As a share of the sizes of an inequality's terms, so that it also holds a little way off.
  private static final double MARGIN = 1e-4;
  private static final int MOST_ROUNDS = 60;

  /** Demands that the sum of the coefficients times the factors be at most a limit. */
  record Inequality(double[] factors, double limit) {
    double excess(double[] coefficients) {
      double sum = -limit;
      double size = Math.abs(limit) + Double.MIN_NORMAL;
      for (int i = 0; i < factors.length; i++) {
        sum += factors[i] * coefficients[i];
        size += Math.abs(factors[i] * coefficients[i]);
      }
      return sum / size;
    }
  }

  private final double[] scales;
  private final List<Inequality> waiting = new ArrayList<>();
  private final List<Inequality> shown = new ArrayList<>();

  /**
   * With about the largest factor that each coefficient gets, which is also the cost of its size.
   */
  LinearProgram(double[] scales) {
    this.scales = scales;
  }

  void add(Inequality inequality) {
    if (Double.isFinite(Vectors.norm1(inequality.factors) + inequality.limit)) {
      waiting.add(inequality);
    }
  }

  /** Nothing if there are none, or the solver cannot find them. */
  Optional<double[]> solve() {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] found = simplex();
      if (found == null) {
        break;
      }
      List<Inequality> broken =
          waiting.stream()
              .filter(
                  each ->
                      each.excess(found) > -MARGIN / 2
                          && (each.excess(found) > 0 || each.limit < 0))
              .sorted(Comparator.comparingDouble(each -> -each.excess(found)))
              .toList();
      if (broken.isEmpty()) {
        return Optional.of(found);
      }
      // Neighbours break alike, so those that are shown are spread over all.
      for (int i = 0; i < broken.size(); i += 1 + broken.size() / (4 + scales.length)) {
        show(broken.get(i));
      }
    }
    return Optional.empty();
  }

  // A coefficient is the difference of two numbers that are not negative.
  private void show(Inequality inequality) {
    double[] row = new double[2 * scales.length];
    Arrays.setAll(
        row,
        i ->
            ((i % 2 == 0 ? 1 : -1) * inequality.factors[i / 2]
                    + MARGIN * Math.abs(inequality.factors[i / 2]))
                / scales[i / 2]);
    double size = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(row));
    shown.add(
        new Inequality(
            Vectors.times(1 / size, row),
            (inequality.limit - MARGIN * Math.abs(inequality.limit)) / size));
    waiting.remove(inequality);
  }

  private double @Nullable [] simplex() {
    Meter.spend(1e5 + 5.0 * shown.size() * shown.size() * (shown.size() + 2.0 * scales.length));
    Meter.checkpoint();
    // The solver's tolerances are absolute, so the limits are scaled to about 1.
    double unit =
        Math.max(
            Double.MIN_NORMAL,
            shown.stream().mapToDouble(each -> Math.abs(each.limit)).max().orElse(0));
    List<LinearConstraint> constraints =
        shown.stream()
            .map(each -> new LinearConstraint(each.factors, Relationship.LEQ, each.limit / unit))
            .toList();
    double[] ones = DoubleStream.generate(() -> 1).limit(2L * scales.length).toArray();
    try {
      double[] parts =
          shown.isEmpty()
              ? new double[ones.length]
              : new SimplexSolver(1e-8, 10, 1e-11)
                  .optimize(
                      new MaxIter(50 * (10 + shown.size())),
                      new LinearObjectiveFunction(ones, 0),
                      new LinearConstraintSet(constraints),
                      new NonNegativeConstraint(true))
                  .getPoint();
      return IntStream.range(0, scales.length)
          .mapToDouble(i -> unit * (parts[2 * i] - parts[2 * i + 1]) / scales[i])
          .toArray();
    } catch (MathIllegalStateException none) {
      return null;
    }
  }
}
