package org.chainfold.smallest;

import org.chainfold.linalg.Internal;

/**
 * Distributions of a chain at several horizons, from one start or more, on the states that ever
 * hold some mass.
 *
 * @param states those states, in rising order
 * @param rows a distribution on them for each horizon
 * @param bounds on the 1-norm error of each row, with what the other states hold
 * @param spans how many steps each row stands for
 */
@Internal
public record Snapshots(int[] states, double[][] rows, double[] bounds, double[] spans) {
  /** A vector on these states, as one on so many. */
  public double[] spread(double[] vector, int all) {
    double[] whole = new double[all];
    for (int place = 0; place < states.length; place++) {
      whole[states[place]] = vector[place];
    }
    return whole;
  }
}
