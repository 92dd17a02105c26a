package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/**
 * What a Chebyshev series can do for a chain's strides. It is a forecast from a short probe: it
 * decides what is tried, and no bound rests on it.
 *
 * @param width how far below 1 the eigenvalues of P may reach
 * @param longest the longest stride whose terms stay small enough
 * @param growth the rate at which the terms grow
 * @param magnification how many times the norm of the start the terms may have on average
 */
@Internal
public record ChebyshevOutlook(double width, int longest, double growth, double magnification) {
  private static final int MAX_STRIDE = 1 << 16;

  /** The outlook of a typical uniformised chain whose terms do not grow. */
  public static final ChebyshevOutlook HOPEFUL = new ChebyshevOutlook(1, MAX_STRIDE, 0, 1);

  /** No series at all. */
  public static final ChebyshevOutlook NONE = new ChebyshevOutlook(2, 0, 0, 1);

  // A series runs until its weights have fallen by about e^-33.
  private static final double DECAY = 33;
  private static final int WIDTH_ITERATIONS = 16;
  private static final double MIN_WIDTH = 0.01;
  // Weights further out than this many spreads no longer show in the rounding.
  private static final double SPREADS = 3;
  // Other vectors than the probe's may do this much worse before their series is given up.
  private static final double LENIENCE = 8;
  private static final double HOPELESS_NORM = 1e8;

  /** Tries the series on one vector, for strides up to the wanted one. */
  public static ChebyshevOutlook probe(
      MarkovChain chain, double[] start, int wanted, double magnification, Compute compute) {
    double width = width(chain, compute);
    ChebyshevTerms terms = new ChebyshevTerms(chain, 4 / width, new double[0][], compute);
    terms.start(start);
    double startNorm = terms.norm();
    double[] norms = new double[2 + (int) (SPREADS * Math.sqrt(width * wanted))];

    int last = 0;
    norms[0] = 1;
    while (last + 1 < norms.length && norms[last] < HOPELESS_NORM) {
      terms.advance(0, 0);
      norms[++last] = terms.norm() / startNorm;
    }
    double growth = Math.max(0, Math.log(norms[last] / norms[last / 2]) / (last - last / 2));
    for (int m = last + 1; m < norms.length; m++) {
      norms[m] = norms[m - 1] * Math.exp(growth);
    }
    int longest = wanted;
    while (longest > 0 && !(meanNorm(norms, width * longest) <= magnification)) {
      longest -= 1 + longest / 8;
    }
    return new ChebyshevOutlook(width, longest, growth, magnification);
  }

  // The walk's distribution is close to half a bell curve.
  private static double meanNorm(double[] norms, double squaredSpread) {
    double sum = 0;
    double total = 0;
    for (int m = 0; m < norms.length; m++) {
      double weight = Math.exp(-(double) m * m / squaredSpread);
      sum += weight * norms[m];
      total += weight;
    }
    return sum / total;
  }

  /**
   * No eigenvalue of I - P exceeds the largest factor by which |I - P| raises an entry of a
   * positive vector (Collatz and Wielandt). Power iteration finds a vector that makes it small.
   */
  private static double width(MarkovChain chain, Compute compute) {
    Stepper stepper = new Stepper(chain, compute);
    double[] diagonalChange = new double[chain.states()];
    // The small shift keeps every entry positive.
    Arrays.setAll(
        diagonalChange, state -> 1 + MIN_WIDTH - 2 * chain.stepMatrix().get(state, state));
    double[] before = new double[chain.states()];
    double[] after = new double[chain.states()];
    Arrays.fill(after, 1);
    for (int iteration = 0; iteration < WIDTH_ITERATIONS; iteration++) {
      System.arraycopy(after, 0, before, 0, after.length);
      after = stepper.advance(after, 1);
      for (int state = 0; state < after.length; state++) {
        after[state] += diagonalChange[state] * before[state];
      }
    }
    double largest = 2 * MIN_WIDTH;
    for (int state = 0; state < after.length; state++) {
      largest = Math.max(largest, after[state] / before[state]);
    }
    return largest < 2 ? largest - MIN_WIDTH : 2;
  }

  /** The sparse products that a stride is expected to take; infinite if it is too long. */
  public double terms(int stride) {
    double drift = growth * width * stride / 2;
    return stride > longest
        ? Double.POSITIVE_INFINITY
        : 2 + drift + Math.sqrt(drift * drift + DECAY * width * stride);
  }

  /** A strider that sums the series, and can read the given functions off its terms. */
  public Strider strider(MarkovChain chain, int stride, double[][] functions, Compute compute) {
    return new ChebyshevStrider(
        chain, stride, 4 / width, LENIENCE * magnification, functions, compute);
  }
}
