package org.chainfold.linalg;

import java.util.function.ToDoubleFunction;

/** A matrix A with an approximation L U of it, as BiCGSTAB takes them. */
@Internal
public interface Preconditioner {
  /** The work of one step of the iteration, in nominal nanoseconds. */
  double step();

  /** Returns L^-1 (b - fed), the right side of the preconditioned equations. */
  double[] lower(double[] rightSide, double fed);

  /** Sets x to U^-1 v, the unknown that a preconditioned one stands for. */
  void upper(double[] v, double[] x);

  /** Sets image to L^-1 (A x + feedback(x)), for x = U^-1 v. */
  void apply(double[] v, ToDoubleFunction<double[]> feedback, double[] image);

  /**
   * Improves x by an iteration that is slow, but cannot diverge. Without a matrix, an empty right
   * side is 0.
   */
  void relax(double[] rightSide, double fed, double[] x);
}
