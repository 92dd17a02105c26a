package org.chainfold.chain;

import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/**
 * Applies a {@link Propagator} to vectors, and knows what that costs in rounding. One thread uses
 * it at a time.
 */
@Internal
public final class Stepper {
  /**
   * The most that a stored row of P differs, in the 1-norm, from the exactly stochastic row of the
   * weights as written. Reading and dividing round each weight once; the diagonal or the row sum
   * takes those errors over, and is rounded itself.
   */
  public static final double STORAGE_ERROR = 6 * Vectors.ROUNDOFF;

  private static final int FLUSH_INTERVAL = 256;
  private static final double CHECK_NANOS = 200_000;

  private final SparseProduct product;
  private final Norm norm;
  private final Compute compute;
  private final int checkInterval;
  private double[] spare;
  private long steps;

  /** Steps the given chain. */
  public Stepper(MarkovChain chain, Compute compute) {
    this(Propagator.forward(chain), compute);
  }

  /** Steps forwards or backwards. */
  public Stepper(Propagator propagator, Compute compute) {
    this(
        propagator.chain().product(compute.kernels(), propagator.isBackward()),
        propagator.norm(),
        propagator.states(),
        compute);
  }

  /** Steps with any square matrix of the given order. */
  public Stepper(SparseProduct product, int order, Compute compute) {
    this(product, Norm.SUM, order, compute);
  }

  private Stepper(SparseProduct product, Norm norm, int order, Compute compute) {
    this.product = product;
    this.norm = norm;
    this.compute = compute;
    spare = new double[order];
    checkInterval = (int) Math.max(1, CHECK_NANOS / product.nominalNanos());
  }

  /** The layout of P that is used. */
  public SparseProduct product() {
    return product;
  }

  /** The norm of its vectors. */
  public Norm norm() {
    return norm;
  }

  /** The rounding error of one product, as a share of the vector's norm. */
  public double productError() {
    return product.roundings(norm) * Vectors.ROUNDOFF;
  }

  /** The same with the error of storing P. */
  public double stepError() {
    return productError() + STORAGE_ERROR;
  }

  /** Returns x P^count. The array x is taken over as work space, and may be the one returned. */
  public double[] advance(double[] x, long count) {
    double[] current = x;
    for (long done = 1; done <= count; done++) {
      double[] next = spare;
      product.apply(current, next, compute);
      spare = current;
      current = next;
      if (++steps % FLUSH_INTERVAL == 0) {
        Vectors.flushTiny(current);
      }
      if (done % checkInterval == 0) {
        Meter.checkpoint();
      }
    }
    compute.countProducts(count);
    return current;
  }

  /** Returns |x P - x| as computed, and leaves x as it is. */
  public double change(double[] x) {
    product.apply(x, spare, compute);
    compute.countProducts(1);
    return norm.distance(spare, x);
  }
}
