package org.chainfold.chebyshev;

import java.util.Arrays;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;

/**
 * How far below 1 the eigenvalues of P may reach. It decides what is tried; no bound rests on it.
 */
final class SpectralWidth {
  /** The cost of {@link #of} in sparse products, the passes between them included. */
  static final double PRODUCTS = 40;

  private static final int ITERATIONS = 16;
  private static final int SAMPLED = 500;
  private static final double LEAST = 0.01;

  private SpectralWidth() {}

  /** A guess from a sample of states: it is one to two times the largest exit probability. */
  static double guess(MarkovChain chain) {
    double largest = LEAST;
    for (int state = 0; state < chain.states(); state += 1 + chain.states() / SAMPLED) {
      largest = Math.max(largest, 1 - chain.staying(state));
    }
    return 1.5 * largest;
  }

  /**
   * No eigenvalue of I - P exceeds the largest factor by which |I - P| raises an entry of a
   * positive vector (Collatz and Wielandt). Power iteration finds a vector that makes it small.
   */
  static double of(Propagator propagator, Compute compute) {
    MarkovChain chain = propagator.chain();
    Stepper stepper = new Stepper(propagator, compute);
    double[] diagonalChange = new double[chain.states()];
    // The small shift keeps every entry positive.
    Arrays.setAll(diagonalChange, state -> 1 + LEAST - 2 * chain.staying(state));
    double[] before = new double[chain.states()];
    double[] after = new double[chain.states()];
    Arrays.fill(after, 1);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      System.arraycopy(after, 0, before, 0, after.length);
      after = stepper.advance(after, 1);
      for (int state = 0; state < after.length; state++) {
        after[state] += diagonalChange[state] * before[state];
      }
    }
    double largest = 2 * LEAST;
    for (int state = 0; state < after.length; state++) {
      largest = Math.max(largest, after[state] / before[state]);
    }
    return largest < 2 ? largest - LEAST : 2;
  }
}
