package org.chainfold.chain;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** Probability vectors to start from. */
public final class Distributions {
  /** The most that reading and scaling a start vector moves it, in the 1-norm. */
  @Internal public static final double STORAGE_ERROR = 5 * Vectors.ROUNDOFF;

  private Distributions() {}

  /** All mass on one state. */
  public static double[] point(int states, int state) {
    if (state < 0 || state >= states) {
      throw new InputException(
          "there is no state " + state + "; they run from 0 to " + (states - 1));
    }
    double[] vector = new double[states];
    vector[state] = 1;
    return vector;
  }

  /** The same mass on every state. */
  public static double[] uniform(int states) {
    double[] vector = new double[states];
    Arrays.fill(vector, 1.0 / states);
    return vector;
  }

  /** Independent uniform entries, scaled to sum to 1; the same for the same seed. */
  public static double[] random(int states, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] vector = new double[states];
    for (int state = 0; state < states; state++) {
      vector[state] = 1 - random.nextDouble();
    }
    Vectors.divide(vector, Vectors.sum(vector));
    return vector;
  }

  /** The positive entries of a vector, scaled to sum to 1. */
  @Internal
  public static double[] inProportion(double[] weights) {
    double[] vector = Arrays.stream(weights).map(entry -> Math.max(0, entry)).toArray();
    Vectors.divide(vector, Vectors.sum(vector));
    return vector;
  }

  /** Whether a sum misses 1 by no more than rounded input does. */
  @Internal
  public static boolean isNearOne(double sum) {
    // The slack admits a sum such as 0.99999, which as a double is a hair further away.
    return Math.abs(sum - 1) <= MarkovChain.ROW_SUM_TOLERANCE * (1 + 1e-9);
  }

  /** A copy of a start vector that was checked and scaled to sum to 1. */
  @Internal
  public static double[] checked(double[] vector, int states) {
    if (vector.length != states) {
      throw new InputException(
          "the initial distribution has %s entries, but the chain has %s states"
              .formatted(vector.length, states));
    }
    for (int state = 0; state < states; state++) {
      if (!(vector[state] >= 0)) {
        throw new InputException(
            "the initial probability of state %s is %s; it must be from 0 to 1"
                .formatted(state, Numbers.plain(vector[state])));
      }
    }
    double sum = Vectors.sum(vector);
    if (!isNearOne(sum)) {
      throw new InputException(
          "the initial probabilities sum to " + Numbers.plain(sum) + "; they must sum to 1");
    }
    double[] copy = vector.clone();
    if (Math.abs(sum - 1) > 2 * Vectors.ROUNDOFF) {
      Vectors.divide(copy, sum);
    }
    return copy;
  }
}
