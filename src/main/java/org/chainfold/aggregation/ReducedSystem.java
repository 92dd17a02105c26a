package org.chainfold.aggregation;

import java.util.Arrays;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;

/**
 * An aggregation's Pi and pi_0 with all that bounds their error. It needs neither the chain nor A,
 * so it can be kept in a file. Nobody changes its arrays.
 *
 * @param residuals the 1-norm of each row of Pi A - A P^stride, as it was computed
 * @param allowances the most that rounding has hidden of each residual
 * @param norms the 1-norm of each row of A
 * @param atStart the bound on pi_0 A - p_0
 * @param measured for a Markov chain, the horizons at which its error was measured
 */
@Internal
public record ReducedSystem(
    Matrix step,
    double[] initial,
    double[] residuals,
    double[] allowances,
    double[] norms,
    ErrorBound atStart,
    int stride,
    boolean isMarkovChain,
    List<Measurement> measured) {
  /** A bound on the error at a step or a time, if Pi is applied without rounding. */
  public record Measurement(boolean isTime, double at, double bound) {}

  /** That of a Markov chain, whose A has distributions as its rows. */
  public static ReducedSystem ofChain(
      Matrix step,
      double[] initial,
      double[] residuals,
      double allowance,
      ErrorBound atStart,
      List<Measurement> measured) {
    double[] allowances = new double[initial.length];
    double[] norms = new double[initial.length];
    Arrays.fill(allowances, allowance);
    Arrays.fill(norms, 1);
    return new ReducedSystem(
        step, initial, residuals, allowances, norms, atStart, 1, true, measured);
  }

  /** That of a lumping with no way back to the states, in which each step adds the same error. */
  public static ReducedSystem ofBlocks(Matrix step, double[] initial, double residual) {
    double[] residuals = new double[initial.length];
    Arrays.fill(residuals, residual);
    // Within a block, a reward may differ by what a lumping takes for rounding.
    return ofChain(step, initial, residuals, 0, ErrorBound.of(0, 1e-13), List.of());
  }

  /** The dimension. */
  public int size() {
    return initial.length;
  }

  /** The same from another start, for which nothing was measured. */
  public ReducedSystem from(double[] start, ErrorBound error) {
    return new ReducedSystem(
        step, start, residuals, allowances, norms, error, stride, isMarkovChain, List.of());
  }
}
