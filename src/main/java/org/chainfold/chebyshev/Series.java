package org.chainfold.chebyshev;

import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Recurrence;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The distribution after one span, as the mean of the {@link ChebyshevTerms} over where the walk of
 * {@link ChebyshevWeights} ends.
 *
 * <p>The terms are the rows of an aggregation whose small matrix is that walk, so the step-wise
 * bound gives the error from norms that were measured. It assumes nothing about the eigenvalues of
 * P: where they do not suit, the terms grow, and the series fails.
 */
final class Series {
  private static final int TREND = 8;

  private final ChebyshevTerms terms;
  private final ChebyshevWeights weights;
  private final double span;
  private final double allowed;
  private final double[] sum;
  private int count;
  private double size;
  private double rounding;
  private double omitted = Double.POSITIVE_INFINITY;

  /** With a {@code length} of 0 no vector is formed. */
  Series(ChebyshevTerms terms, double span, boolean isContinuous, double allowed, int length) {
    this.terms = terms;
    this.span = span;
    this.allowed = allowed;
    weights = new ChebyshevWeights(span, isContinuous, terms.gain());
    sum = new double[length];
    // The relation is about P as stored, which may gain or lose mass at this rate.
    rounding = Math.expm1(span * Stepper.STORAGE_ERROR) * terms.norm(0);
  }

  /** Makes it the average over its span, whose error is no larger than that at the end. */
  Series averaged() {
    weights.average(span, terms.gain());
    return this;
  }

  double span() {
    return span;
  }

  /** Whether it is incomplete, and more terms will not mend that. */
  @Planning
  boolean hasFailed() {
    return !isComplete() && (!isOpen() || isDoomed());
  }

  /** Whether it wants more terms. */
  @Planning
  boolean isOpen() {
    return !isComplete()
        && rounding <= allowed
        && terms.norm(count) <= ChebyshevWeights.MAX_GROWTH * terms.norm(0)
        && !(omitted < Vectors.ROUNDOFF * rounding);
  }

  /** Whether it would fail if the terms went on growing at half of their present rate. */
  @Planning
  private boolean isDoomed() {
    double norm = terms.norm(count) / terms.norm(0);
    if (count < 2 * TREND || norm < 8) {
      return false;
    }
    double growth = Math.log(terms.norm(count) / terms.norm(count - TREND)) / TREND / 2;
    double variance = 2 * span / terms.gain();
    double peak = growth * variance;
    return peak > count
        && Math.log(norm) + growth * (peak / 2 - count)
            > Math.log(allowed / (span * Stepper.STORAGE_ERROR));
  }

  boolean isComplete() {
    return error().total() <= allowed;
  }

  /** What the next two terms add to its vector; null if it forms none. */
  Recurrence.@Nullable Addition addition() {
    return sum.length == 0
        ? null
        : new Recurrence.Addition(sum, weights.end(count), weights.end(count + 1));
  }

  /** Takes two more terms into the bound, once the one after them is known. */
  void account() {
    for (int m = count; m < count + 2; m++) {
      size += weights.end(m) * terms.norm(m);
      // A term is rounded in its product and its pair, and the sum each time that it grows.
      rounding +=
          weights.visits(m) * terms.residual(m)
              + (weights.error(m) + 2 * Vectors.ROUNDOFF * weights.end(m)) * terms.norm(m);
    }
    rounding += Vectors.ROUNDOFF * size;
    count += 2;
    // What the walk carries over the cut, in either direction.
    omitted =
        (weights.visits(count - 1) * terms.norm(count)
                + weights.visits(count) * terms.norm(count - 1))
            / terms.gain();
  }

  /** The means of the terms' functions, from all the terms so far. */
  Segment.Share read(Weighting weighting, int states) {
    while (count + 2 <= terms.last() && !(omitted <= rounding)) {
      account();
    }
    ErrorBound dots = ErrorBound.of(0, (Dense.dotDepth(states) + 4) * Vectors.ROUNDOFF * size);
    return share(weighting, terms.means(weights, count), error().plus(dots));
  }

  /** Its vector, as the part of a horizon that lies within its span. */
  Segment.Share share(Weighting weighting) {
    return share(weighting, sum, error());
  }

  private Segment.Share share(Weighting weighting, double[] value, ErrorBound error) {
    double mass = weighting.massOf(span);
    return new Segment.Share(weighting, Vectors.times(mass, value), mass, error.times(mass));
  }

  double[] vector() {
    return sum;
  }

  ErrorBound error() {
    // The norms behind it are rounded too, and P as stored may expand an error.
    return ErrorBound.of(omitted, rounding)
        .times(1 + 1e-6 + 2 * Math.expm1(span * Stepper.STORAGE_ERROR));
  }
}
