package org.chainfold.arnoldi;

import java.util.Optional;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/**
 * A stride as a Chebyshev series, in some 6 sqrt(s) sparse products where plain steps take s.
 *
 * <p>The {@link ChebyshevTerms} are the rows of an aggregation whose small matrix is the walk of
 * {@link ChebyshevWeights}. So x P^s is their mean over where that walk ends, and the step-wise
 * bound gives the error from norms that were measured. It assumes nothing about the eigenvalues of
 * P: where they do not suit, the terms grow, and plain steps are taken.
 */
final class ChebyshevStrider implements Strider {
  // The series ends once what it leaves out is this share of its rounding.
  private static final double OMITTED_SHARE = 0.125;
  // Terms larger than this could give meaning to weights that have underflowed.
  private static final double MAX_GROWTH = 1e100;

  private final Strider plain;
  private final ChebyshevTerms terms;
  private final ChebyshevWeights weights;
  private final TermLog log;
  private final Compute compute;
  private final double gain;
  private final double mostRounding;
  private int failures;

  /** A series is given up if it rounds {@code magnification} times worse than plain steps. */
  ChebyshevStrider(
      MarkovChain chain,
      int stride,
      double gain,
      double magnification,
      double[][] functions,
      Compute compute) {
    this.compute = compute;
    log = new TermLog(functions.length, chain.states());
    this.gain = gain;
    plain = Strider.plain(chain, stride, compute);
    mostRounding = magnification * stride * new Stepper(chain, compute).productError();
    terms = new ChebyshevTerms(chain, gain, functions, compute);
    weights = new ChebyshevWeights(stride, gain);
  }

  @Override
  public int stride() {
    return plain.stride();
  }

  @Override
  public int failures() {
    return failures;
  }

  @Override
  public Optional<Readings> readings() {
    return failures == 0 && log.hasFunctions()
        ? Optional.of(log.read(stride(), gain, compute))
        : Optional.empty();
  }

  @Override
  public Image advance(double[] x) {
    double[] sum = terms.start(x);
    log.open();
    double startNorm = terms.norm();
    double sumNorm = 0;
    double rounding = 0;
    double limit = mostRounding * startNorm;
    for (int m = 0; m <= stride() && rounding <= limit; m += 2) {
      double even = terms.norm();
      log.add(terms);
      terms.advance(weights.end(m), weights.end(m + 1));
      rounding += weights.visits(m) * terms.residual();
      double odd = terms.norm();
      log.add(terms);
      terms.advance(0, 0);
      rounding += weights.visits(m + 1) * terms.residual();
      // A term is rounded in its weight and its product, and the sum each time it grows.
      double added = weights.end(m) * even + weights.end(m + 1) * odd;
      sumNorm += added;
      rounding += 2 * Vectors.ROUNDOFF * (added + sumNorm);
      if (!(terms.norm() <= MAX_GROWTH * startNorm)) {
        break;
      }
      // What the walk carries over the cut after m + 1, in either direction.
      double omitted = (weights.visits(m + 1) * terms.norm() + weights.visits(m + 2) * odd) / gain;
      if (omitted <= OMITTED_SHARE * rounding && rounding <= limit) {
        log.close(rounding + omitted);
        return new Image(sum, rounding + omitted);
      }
    }
    failures++;
    return plain.advance(x);
  }
}
