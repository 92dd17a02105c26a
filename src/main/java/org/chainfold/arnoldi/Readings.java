package org.chainfold.arnoldi;

import org.chainfold.linalg.Internal;

/**
 * Labels and rewards at each step within a stride, for each basis vector.
 *
 * @param values for basis vector q, function f and step r, q P^r f is at [q][f * stride + r]
 * @param errors for each basis vector, the most that they are off per unit of a function's size,
 *     beyond the rounding of plain steps
 */
@Internal
public record Readings(double[][] values, double[] errors) {
  /**
   * The length of each row of values. It is padded to whole vectors, so no kernel has a tail to do.
   */
  public static int length(int functions, int stride) {
    return Hessenberg.padded(Math.multiplyExact(functions, stride));
  }
}
