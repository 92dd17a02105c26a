package org.chainfold.exlump;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** What exact lumping would cost and save, before it is done. */
@Internal
public final class LumpingEstimate {
  /** About what it adds to the bound in a step. */
  public static final double ERROR_PER_STEP = 16 * Vectors.ROUNDOFF;

  /** The work of compiling its code in a new JVM. */
  public static final double COMPILING = 5e7;

  // The saving must be this many times the cost, since it is a guess and the cost is certain.
  private static final double LUMPING_MARGIN = 1.3;
  // Values that agree in this many leading bits are taken to be equal but for rounding.
  private static final int IGNORED_BITS = 12;
  private static final int MAX_SAMPLE = 4096;
  private static final int LEAST_REACHED = 64;

  private LumpingEstimate() {}

  /** The work of exact lumping, with its quotient laid out for products. */
  public static double work(MarkovChain chain) {
    return 20_000 + 75.0 * chain.stepEntries();
  }

  /** Whether lumping would pay if it left a share of the states; a quotient's rows are slower. */
  public static boolean pays(MarkovChain chain, double ahead, double share) {
    return ahead * (1 - 1.25 * share) > LUMPING_MARGIN * work(chain);
  }

  /**
   * States that lump exactly have equal probabilities at every step, so the distinct values among
   * the states reached hint at the size of the quotient. Values are sampled by their hash.
   */
  public static double distinctShare(double[] vector) {
    long reached = Arrays.stream(vector).filter(entry -> entry != 0).count();
    if (reached < Math.min(vector.length, LEAST_REACHED)) {
      return 1;
    }
    long sampleMask = Long.highestOneBit(Math.max(1, reached / MAX_SAMPLE)) - 1;
    LongOpenHashSet distinct = new LongOpenHashSet();
    for (double entry : vector) {
      long rounded =
          (Double.doubleToRawLongBits(entry) + (1L << (IGNORED_BITS - 1))) >> IGNORED_BITS;
      if (entry != 0 && (HashCommon.murmurHash3(rounded) & sampleMask) == 0) {
        distinct.add(rounded);
      }
    }
    return Math.min(
        1, (double) Math.max(1, distinct.size()) * (double) (sampleMask + 1) / (double) reached);
  }
}
