package org.chainfold.equations;

import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/**
 * The size of an elimination. The advice study holds its prices against measured times.
 *
 * @param entries those of the two factors
 * @param operations multiplications
 * @param workspace the numbers that fronts hold at once
 */
@Internal
public record Fill(double entries, double operations, double workspace) {
  private static final double BYTES_PER_ENTRY = 10;
  private static final double MAX_ENTRIES = 4e9;

  /** The largest elimination that so much work and memory allow. */
  public static Fill within(double work, double bytes) {
    return new Fill(
        Math.min(MAX_ENTRIES, Math.min(work / Prices.FACTOR_ENTRY, bytes / BYTES_PER_ENTRY)),
        work / Prices.FLOP,
        bytes / Double.BYTES);
  }

  boolean isWithin(Fill limit) {
    return entries <= limit.entries
        && operations <= limit.operations
        && bytes() <= Double.BYTES * limit.workspace;
  }

  /** The work of factorising, in nominal nanoseconds. */
  public double factorising() {
    return Prices.FLOP * operations + Prices.FACTOR_ENTRY * entries;
  }

  /** The work of one solve with the factors. */
  public double solving() {
    return Prices.SOLVE_ENTRY * entries;
  }

  /** The memory of factorising. */
  public double bytes() {
    return BYTES_PER_ENTRY * entries + Double.BYTES * workspace;
  }
}
