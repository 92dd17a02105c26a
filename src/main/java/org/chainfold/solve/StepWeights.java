package org.chainfold.solve;

import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Vectors;

/** A horizon as a mixture of steps: one step, or a window of Poisson weights scaled to sum to 1. */
final class StepWeights {
  private static final int MAX_WINDOW = 50_000_000;

  private final long first;
  private final long last;
  private final double mean;
  private final ErrorBound error;
  private double[] weights = new double[0];

  private StepWeights(long first, long last, double mean, ErrorBound error) {
    this.first = first;
    this.last = last;
    this.mean = mean;
    this.error = error;
  }

  /** The weights of a horizon; cutting their tails moves the mixture by at most {@code tail}. */
  static StepWeights of(Horizon horizon, MarkovChain chain, double tail) {
    if (horizon.kind() == Horizon.Kind.TIME && chain.type() != ChainType.CTMC) {
      throw new InputException(
          "a DTMC moves in steps, not in time; use --steps, or --type ctmc if its weights are"
              + " rates");
    }
    double mean = horizon.meanSteps(chain);
    if (mean > (double) Horizon.MAX_STEPS) {
      throw new InputException(
          horizon
              + " is "
              + Numbers.significant(mean, 2)
              + " uniformised steps away, and the limit is 1e16; try --stationary");
    }
    if (horizon.kind() == Horizon.Kind.TIME && mean > 0) {
      return poisson(mean, tail);
    }
    long step = horizon.kind() == Horizon.Kind.STEPS ? horizon.stepCount() : (long) mean;
    return new StepWeights(step, step, mean, ErrorBound.ZERO);
  }

  // Chernoff's bounds leave at most tail / 4 on either side; scaling the rest doubles the effect.
  private static StepWeights poisson(double mean, double tail) {
    double exponent = Math.log(4 / tail);
    long first = (long) Math.max(0, Math.floor(mean - Math.sqrt(2 * mean * exponent)));
    double above = exponent / 3 + Math.sqrt(exponent * exponent / 9 + 2 * mean * exponent);
    // A weight is two roundings a step away from the mode, and the mean is itself rounded.
    double rounding = Vectors.ROUNDOFF * (8 * Math.sqrt(mean) + 12);
    return new StepWeights(
        first,
        (long) Math.ceil(mean + above),
        mean,
        new ErrorBound(0, rounding, tail, Double.POSITIVE_INFINITY));
  }

  long first() {
    return first;
  }

  long last() {
    return last;
  }

  /** What using these weights adds to the error. */
  ErrorBound error() {
    return error;
  }

  /** The weights from {@link #first} on. They are made on first use, as far windows never are. */
  double[] weights() {
    if (weights.length == 0) {
      if (last - first > MAX_WINDOW) {
        throw new InputException(
            "this time is too far off to mix its "
                + Numbers.count(last - first)
                + " Poisson weights; leave out --size, or use --steps or --stationary");
      }
      weights = fromTheMode();
    }
    return weights;
  }

  private double[] fromTheMode() {
    double[] window = new double[(int) (last - first + 1)];
    int mode = first == last ? 0 : (int) ((long) mean - first);
    window[mode] = 1;
    double sum = 1 + fillFromTheMode(window, mode, 1) + fillFromTheMode(window, mode, -1);
    Vectors.divide(window, sum);
    return window;
  }

  // Returns the compensated sum of that side, which costs nothing while the divisions are awaited.
  private double fillFromTheMode(double[] window, int mode, int direction) {
    double step = (double) (first + mode);
    double weight = 1;
    double sum = 0;
    double lost = 0;
    for (int i = mode + direction; i >= 0 && i < window.length; i += direction) {
      weight *= direction > 0 ? mean / (step + 1) : step / mean;
      step += direction;
      window[i] = weight;
      double next = sum + weight;
      lost += Vectors.lostInSum(sum, weight, next);
      sum = next;
    }
    return sum + lost;
  }

  /** The weight of all steps from the given one, which is at most {@link #last}. */
  double massFrom(long step) {
    return step <= first ? 1 : Vectors.sum(weights(), (int) (step - first), weights().length);
  }
}
