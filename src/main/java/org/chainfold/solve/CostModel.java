package org.chainfold.solve;

import java.util.Objects;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/**
 * Predicts work in nominal nanoseconds on one thread. It reads no clock, so the choices made from
 * it, and with them the bits of a result, are the same on every run.
 */
@Internal
public final class CostModel {
  // The Hessenberg matrix of this order takes 32 MB, and a step with it half a millisecond.
  private static final int MAX_SIZE = 2000;
  private static final double CACHE_BYTES = 24e6;

  private final MarkovChain chain;
  private final double product;
  private final boolean vectorized;

  /** Prices work on the given chain. */
  public CostModel(MarkovChain chain, Compute compute) {
    this.chain = chain;
    product = new Stepper(chain, compute).product().nominalNanos();
    vectorized = compute.isVectorized();
  }

  /** A rough figure for a whole solve on the plain kernels, before anything is laid out. */
  static double roughly(MarkovChain chain, double steps, Settings settings) {
    double product = 0.5 * chain.stepMatrix().entries();
    Method method = settings.resolvedMethod();
    if (settings.size != null) {
      double size = Math.min(settings.size, chain.states());
      return size
              * (product * Objects.requireNonNullElse(settings.stride, 1)
                  + size * (0.5 * chain.states() + 2 * size))
          + 0.3 * size * Math.min(steps, 1e8);
    }
    // Arnoldi took at most 40 sqrt(k) products' worth on the shipped models.
    return product
        * (method == Method.DIRECT || method == Method.EXLUMP
            ? steps
            : Math.min(steps, 40 * Math.sqrt(Math.min(steps, 1e7))));
  }

  /** One sparse product. */
  public double product() {
    return product;
  }

  /** Exact lumping, with its quotient laid out for products. */
  public double lumping() {
    return 20_000 + 75.0 * chain.stepMatrix().entries();
  }

  /** The share of the work left on a quotient; its rows are less regular, and so slower. */
  public static double lumpedCostShare(double shareOfStates) {
    return Math.min(1, 1.25 * shareOfStates);
  }

  /** The largest size that memory allows. */
  public int largestSize() {
    return (int) Math.max(2, Math.min(MAX_SIZE, Memory.spareVectors(chain)));
  }

  /**
   * A first guess at the size that stride 1 would need. The shipped models, which settle, need a
   * small multiple of sqrt n.
   */
  double plainSize(long steps, double tolerance) {
    return Math.min(reversibleSize(steps, tolerance), 9 * Math.sqrt(chain.states()));
  }

  /** The guess for a chain that is known to need a large basis. */
  double hardSize(long steps, double tolerance) {
    return Math.sqrt(plainSize(steps, tolerance) * reversibleSize(steps, tolerance));
  }

  // A reversible chain needs at most sqrt(2 k ln(1 / tolerance)).
  private static double reversibleSize(long steps, double tolerance) {
    double digits = Math.log(2 / Math.max(1e-14, Math.min(1, tolerance)));
    return 0.8 * Math.sqrt(2.0 * (double) steps * digits);
  }

  /** One term of a Chebyshev series, with its dot products with so many functions. */
  double seriesTerm(int functions) {
    return product + 60 + (vectorized ? 1 : 2) * (0.4 + 0.12 * functions) * chain.states();
  }

  /** Reading functions at each step of a stride, for one basis vector, off its terms. */
  double readingTerms(int stride, double terms, int functions) {
    return stride * (functions + 1.0) * (15 + terms * (vectorized ? 0.08 : 0.25));
  }

  /** The weights of a Chebyshev series. */
  double seriesWeights(int stride) {
    return 50_000 + 100.0 * stride;
  }

  /** One pass over a basis. */
  double expanding(double size) {
    double entries = size * chain.states();
    return entries * (8 * entries > CACHE_BYTES ? 0.18 : vectorized ? 0.1 : 0.2);
  }

  /** Taking a label or reward one step back and onto a basis. */
  double projecting(double size) {
    return 0.8 * chain.stepMatrix().entries() + expanding(size);
  }

  /** Growing a basis from nothing to the given size. */
  public double building(double size, double strideNanos, Orthogonalizer kind) {
    double states = chain.states();
    double pass = expanding(size) * size / 2;
    double sketching = size * (4.5 * states + 0.8 * size * size + 2_000);
    double orthogonalizing =
        switch (kind) {
          case RGS -> pass + sketching;
          case CGS, MGS -> 2 * pass;
          case CGS2, MGS2, CGSIR, MGSIR -> 4 * pass;
        };
    return size * (strideNanos + 2.5 * states + 300) + orthogonalizing;
  }

  /** So many steps with a Hessenberg matrix. */
  public double walking(double size, double strides) {
    return strides * (25 + size * (1 + size * (vectorized ? 0.04 : 0.1)));
  }
}
