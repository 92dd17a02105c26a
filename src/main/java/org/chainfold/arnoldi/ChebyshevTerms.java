package org.chainfold.arnoldi;

import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Recurrence;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/**
 * The vectors t_m = x T_m(I + (P - I) / 2a), one after the other. Whatever P is, they obey
 *
 * <pre>  t_m P = a t_(m-1) + (1 - 2a) t_m + a t_(m+1),  with t_(-1) = t_1,</pre>
 *
 * up to a residual that rounding leaves. They stay small if the eigenvalues of P lie close to the
 * interval from 1 - 4a to 1.
 */
final class ChebyshevTerms {
  private final Recurrence recurrence;
  private final Compute compute;
  private final double gain;
  private final double productRoundings;
  private final double[][] functions;
  private double[] first = new double[0];
  private boolean isFirst;
  private double norm;
  private double previousNorm;
  private double residual;

  /** The gain is 1 / a, and at least 2. */
  ChebyshevTerms(MarkovChain chain, double gain, double[][] functions, Compute compute) {
    this.functions = functions;
    this.compute = compute;
    this.gain = gain;
    SparseProduct product = new Stepper(chain, compute).product();
    recurrence = new Recurrence(product, chain.states(), functions, compute);
    productRoundings = product.roundings();
  }

  /** Makes x the term at hand, t_0. Returns the sum that terms will be added to. */
  double[] start(double[] x) {
    first = x;
    isFirst = true;
    norm = compute.kernels().norm1(x, 0, x.length);
    previousNorm = norm;
    return recurrence.start(x);
  }

  /** Moves on to the next term, and adds multiples of the one at hand and that one to the sum. */
  void advance(double ofThis, double ofNext) {
    double factor = isFirst ? gain / 2 : gain;
    recurrence.advance(factor, ofThis, ofNext);
    compute.countProducts(1);
    compute.stopIfInterrupted();
    double nextNorm = recurrence.norm();
    // The roundings of the product, of the change and its multiple, and of the two sums.
    residual =
        Vectors.ROUNDOFF
            * (productRoundings * norm
                + 2 * recurrence.change()
                + (2 * norm + previousNorm + nextNorm) / factor);
    previousNorm = norm;
    norm = nextNorm;
    isFirst = false;
  }

  /** The 1-norm of the term at hand. */
  double norm() {
    return norm;
  }

  /** The dot product of the term at hand with one of the functions. */
  double dot(int function) {
    return isFirst ? Vectors.dot(first, functions[function]) : recurrence.dot(function);
  }

  /** The most that the relation is off, in the 1-norm, for the term before the one at hand. */
  double residual() {
    return residual;
  }
}
