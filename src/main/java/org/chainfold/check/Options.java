package org.chainfold.check;

import java.util.Map;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;

/** What a {@link Checker} was told. */
record Options(
    Map<String, String> constants,
    double tolerance,
    boolean isAbsolute,
    Method method,
    Compute compute) {
  static Options usual() {
    return new Options(Map.of(), Solver.DEFAULT_TOLERANCE, false, Method.AUTO, Compute.standard());
  }

  Options by(Method other, Compute where) {
    return new Options(constants, tolerance, isAbsolute, other, where);
  }

  /** The bound that a value may have. */
  double allowed(double value) {
    return tolerance * (isAbsolute ? 1 : Math.abs(value));
  }

  boolean isMetBy(Intervals value) {
    return Answer.radius(value) <= allowed(Answer.middle(value))
        && Double.isFinite(Answer.radius(value));
  }
}
