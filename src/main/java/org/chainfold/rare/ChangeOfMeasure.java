package org.chainfold.rare;

import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * A chain on which a rare event is common. For any positive w, with D = diag(w) and a growth rate l
 * that no entry of Q w / w exceeds,
 *
 * <pre>  Q' = D^-1 Q D - l I   and   exp(Q t) f = exp(l t) D exp(Q' t) (f / w).</pre>
 *
 * Q' is a generator that leaks into one more state, so any integrator can run on it, and an
 * absolute error there is a relative one here. A DTMC has P' = D^-1 P D / (1 + l). A sum of f up to
 * the horizon is the value of one more state, which each state feeds at the rate f, and whose
 * weight is 1.
 */
@Internal
public final class ChangeOfMeasure {
  private final MarkovChain chain;
  private final double[] function;
  private final double horizon;
  private final boolean isSum;
  private final double[] weights;
  private final int exponent;
  private final double[] growths;
  private final double growth;
  private final double largestRatio;

  /**
   * Weights are 0 where the function can never be met. They stand for themselves times 2 to the
   * exponent, so that they may span more than doubles do.
   */
  ChangeOfMeasure(
      MarkovChain chain,
      double[] function,
      double horizon,
      boolean isSum,
      double[] weights,
      int exponent) {
    this.chain = chain;
    this.function = function;
    this.horizon = horizon;
    this.isSum = isSum;
    this.weights = weights;
    this.exponent = exponent;
    growths = new double[weights.length];
    double most = isSum ? 0 : Double.NEGATIVE_INFINITY;
    double ratio = isSum ? 1 : 0;
    for (int state = 0; state < weights.length; state++) {
      if (weights[state] > 0) {
        growths[state] = growthAt(state);
        most = Math.max(most, growths[state]);
        ratio = isSum ? 1 : Math.max(ratio, ratio(function[state], state));
      }
    }
    // A DTMC divides by 1 plus it, which must be exact, and keep digits.
    growth = isDiscrete() ? Math.max(0x1p-10, Math.nextUp(1 + most)) - 1 : most;
    largestRatio = ratio;
  }

  private boolean isDiscrete() {
    return chain.type() == ChainType.DTMC;
  }

  private double ratio(double value, int state) {
    return Math.scalb(value, -exponent) / weights[state];
  }

  // Its terms cancel to a share of about 1 over the steps, so they are summed with twice the
  // digits.
  private double growthAt(int state) {
    SparseMatrix matrix = chain.weights();
    int shift = -Math.getExponent(weights[state]);
    double own = Math.scalb(weights[state], shift);
    double sum = isSum ? Math.scalb(function[state], shift - exponent) : 0;
    double lost = 0;
    for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
      double other = Math.scalb(weights[matrix.column(entry)], shift);
      double rise = other - own;
      double term = matrix.value(entry) * rise;
      double next = sum + term;
      lost +=
          Vectors.lostInSum(sum, term, next)
              + Vectors.lostInProduct(matrix.value(entry), rise, term)
              + matrix.value(entry) * Vectors.lostInSum(other, -own, rise);
      sum = next;
    }
    return (sum + lost) / own;
  }

  private double logFactor() {
    return horizon * (isDiscrete() ? Math.log1p(growth) : growth)
        + Math.log(largestRatio)
        + exponent * Math.log(2);
  }

  /** The log of the most that a state's value can be; NaN if the weights are of no use. */
  double logCeiling(int state) {
    return Math.log(weights[state]) + logFactor();
  }

  /** The share by which rounding, in all that this class does, may have moved a value. */
  public double relativeError() {
    double steps = horizon * chain.rate();
    // No test can show a negative growth, as it is tiny wherever the horizon is long enough for
    // this method.
    double perStep = isDiscrete() ? 1 + Math.min(0, growth) : 1;
    double ofLogs = 3000 + Math.abs(logFactor()) + Math.abs(growth) * horizon / perStep;
    // Of second order, so no test can show it.
    double ofGrowths =
        1024 * steps * Math.pow(Vectors.ROUNDOFF * (8 + Math.sqrt(chain.states())), 2);
    return Math.expm1(16 * Vectors.ROUNDOFF * ofLogs + ofGrowths)
        // Both chains have rounded weights. No integrator sees a value below this share.
        + 1.01
            * (PerturbationBound.relative(PerturbationBound.STORED, steps, 0)
                + PerturbationBound.relative(PerturbationBound.STORED, steps, 1e-300));
  }

  /** The new chain: the states of the old one, one for what leaks, and one for the sum. */
  public MarkovChain chain() {
    SparseMatrix matrix = chain.weights();
    int states = chain.states();
    SparseMatrix.Builder changed = SparseMatrix.builder(states + 2, states + 2);
    for (int state = 0; state < states; state++) {
      if (weights[state] > 0) {
        for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
          int target = matrix.column(entry);
          changed.add(state, target, matrix.value(entry) * (weights[target] / weights[state]));
        }
        changed.add(state, states, growth - growths[state]);
        changed.add(state, states + 1, isSum ? ratio(function[state], state) : 0);
      }
    }
    if (isSum) {
      changed.add(states + 1, states, growth).add(states + 1, states + 1, isDiscrete() ? 1 : 0);
    }
    return MarkovChain.of(chain.type(), changed.build());
  }

  /**
   * What stands for a function on the new chain, at most 1. For a sum it must be the function that
   * was given, and otherwise one that is no larger.
   */
  public double[] function(double[] values) {
    double[] changed = new double[weights.length + 2];
    for (int state = 0; state < weights.length && !isSum; state++) {
      changed[state] = weights[state] > 0 ? ratio(values[state], state) / largestRatio : 0;
    }
    changed[weights.length + 1] = isSum ? 1 : 0;
    return changed;
  }

  /** The weight of a state, in proportion to which it counts in a start. */
  public double weight(int state) {
    return weights[state];
  }

  /** A value on the old chain, from that on the new one and the weight of its start. */
  public double value(double changed, double weight) {
    return Math.exp(Math.log(changed) + Math.log(weight) + logFactor());
  }
}
