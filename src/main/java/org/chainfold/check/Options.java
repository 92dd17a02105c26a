package org.chainfold.check;

import java.util.Map;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;

/**
 * What a {@link Checker} was told.
 *
 * @param lumps whether to lump ordinarily even where that is not expected to pay
 */
record Options(
    Map<String, String> constants,
    double tolerance,
    boolean isAbsolute,
    Method method,
    boolean lumps,
    boolean earlyStop,
    Compute compute) {
  static Options usual() {
    return new Options(
        Map.of(), Solver.DEFAULT_TOLERANCE, false, Method.AUTO, false, true, Compute.standard());
  }

  Options asking(Map<String, String> given, double wanted, boolean absolute) {
    return new Options(given, wanted, absolute, method, lumps, earlyStop, compute);
  }

  Options by(Method other, Compute where) {
    return new Options(constants, tolerance, isAbsolute, other, lumps, earlyStop, where);
  }

  Options with(boolean lumping, boolean stopping) {
    return new Options(constants, tolerance, isAbsolute, method, lumping, stopping, compute);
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
