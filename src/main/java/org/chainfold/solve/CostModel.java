package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Predicts work in nominal nanoseconds on one thread. It reads no clock, so the choices made from
 * it, and with them the bits of a result, are the same on every run.
 */
@Internal
public final class CostModel {
  private static final int MAX_STRIDE = 4096;
  // The Hessenberg matrix of this order takes 32 MB, and a step with it half a millisecond.
  private static final int MAX_SIZE = 2000;
  private static final double CACHE_BYTES = 24e6;
  // The bound is checked on the way, and the walk is then done once more for the results.
  private static final double WALKS = 2;

  private final MarkovChain chain;
  private final double product;
  private final boolean vectorized;

  /**
   * Settings for one Arnoldi leg.
   *
   * @param size the size expected
   * @param nanos the expected cost of the whole way with legs like it
   */
  public record Choice(int stride, Orthogonalizer orthogonalizer, int size, double nanos) {}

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
   * A first guess at the size that stride 1 would need. A reversible chain needs at most sqrt(2 k
   * ln(1 / tolerance)); the shipped models, which settle, need a small multiple of sqrt n.
   */
  public double plainSize(long steps, double tolerance) {
    double digits = Math.log(2 / Math.max(1e-14, Math.min(1, tolerance)));
    return Math.min(0.8 * Math.sqrt(2.0 * (double) steps * digits), 9 * Math.sqrt(chain.states()));
  }

  /** Growing a basis from nothing to the given size. */
  public double building(double size, int stride, Orthogonalizer kind) {
    double states = chain.states();
    double perEntry = 8 * states * size > CACHE_BYTES ? 0.18 : vectorized ? 0.1 : 0.2;
    double pass = perEntry * states * size * size / 2;
    double sketching = size * (4.5 * states + 0.8 * size * size + 2_000);
    double orthogonalizing =
        switch (kind) {
          case RGS -> pass + sketching;
          case CGS, MGS -> 2 * pass;
          case CGS2, MGS2, CGSIR, MGSIR -> 4 * pass;
        };
    return size * (stride * product + 2.5 * states + 300) + orthogonalizing;
  }

  /** So many steps with a Hessenberg matrix. */
  public double walking(double size, double strides) {
    return strides * (25 + size * (1 + size * (vectorized ? 0.04 : 0.1)));
  }

  /** The cheapest settings among those left open; the size falls with the root of the stride. */
  public Choice choose(
      long steps,
      double plainSize,
      int maxSize,
      @Nullable Integer stride,
      @Nullable Orthogonalizer kind) {
    List<Choice> choices = new ArrayList<>();
    int most = stride != null ? stride : (int) Math.min(MAX_STRIDE, Math.max(1, steps / 2));
    for (long s = stride != null ? stride : 1; s <= most; s += 1 + s / 8) {
      for (Orthogonalizer each :
          kind != null ? List.of(kind) : List.of(Orthogonalizer.CGSIR, Orthogonalizer.RGS)) {
        choices.add(price(steps, plainSize, maxSize, (int) s, each));
      }
    }
    return Collections.min(choices, Comparator.comparingDouble(Choice::nanos));
  }

  private Choice price(long steps, double plainSize, int maxSize, int stride, Orthogonalizer kind) {
    double strides = (double) steps / stride;
    double needed =
        Math.min(Math.min(chain.states(), strides + 1), 4 + plainSize / Math.sqrt(stride));
    double size = Math.min(needed, maxSize);
    // A leg reaches as far as the square of its size, and at least size - 1 strides.
    double legs =
        Math.max(1, Math.min(needed * needed / (size * size), strides / Math.max(1, size - 1)));
    double nanos =
        legs * building(size, stride, kind) + WALKS * walking(size, strides) + stride * product;
    return new Choice(stride, kind, (int) Math.ceil(size), nanos);
  }
}
