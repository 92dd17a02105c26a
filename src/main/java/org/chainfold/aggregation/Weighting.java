package org.chainfold.aggregation;

import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * A horizon as weights on the way: one point, or a window of Poisson weights scaled to sum to 1.
 */
@Internal
public final class Weighting {
  private static final int MAX_WINDOW = 50_000_000;

  private final long first;
  private final long last;
  private final long origin;
  private final double mean;
  private final ErrorBound error;
  private double[] weights = new double[0];

  private Weighting(long first, long last, long origin, double mean, ErrorBound error) {
    this.first = first;
    this.last = last;
    this.origin = origin;
    this.mean = mean;
    this.error = error;
  }

  /** One step. */
  public static Weighting step(long step) {
    return new Weighting(step, step, step, 0, ErrorBound.ZERO);
  }

  /**
   * The time in which so many steps are taken on average. Rounding moves it, and the spans that
   * lead to it, by a few u of its size; a distribution moves by at most that over its square root.
   */
  public static Weighting time(double steps) {
    long whole = (long) steps;
    return new Weighting(
        whole,
        whole,
        whole,
        steps - (double) whole,
        ErrorBound.of(0, 8 * Vectors.ROUNDOFF * Math.sqrt(steps)));
  }

  /** The steps or time from a position to this point. */
  public double offsetFrom(long position) {
    return (double) (origin - position) + mean;
  }

  /**
   * This time as a mixture of the steps from a position on. Cutting its tails moves the mixture by
   * at most {@code tail}.
   */
  public Weighting uniformised(long position, double tail) {
    double steps = offsetFrom(position);
    return steps == 0 ? this : poisson(position, steps, tail);
  }

  // Chernoff's bounds leave at most tail / 4 on either side; scaling the rest doubles the effect.
  private Weighting poisson(long position, double steps, double tail) {
    double exponent = Math.log(4 / tail);
    long from = (long) Math.max(0, Math.floor(steps - Math.sqrt(2 * steps * exponent)));
    double above = exponent / 3 + Math.sqrt(exponent * exponent / 9 + 2 * steps * exponent);
    // A weight is two roundings a step away from the mode.
    double rounding = Vectors.ROUNDOFF * (6 * Math.sqrt(steps) + 12);
    return new Weighting(
        position + from,
        position + (long) Math.ceil(steps + above),
        position,
        steps,
        error.plus(new ErrorBound(0, rounding, tail, Double.POSITIVE_INFINITY)));
  }

  /** Whether its weights could be held in memory. */
  public boolean canBeMixed() {
    return last - first <= MAX_WINDOW;
  }

  /** The first step with a weight; for a time, the whole step before it. */
  public long first() {
    return first;
  }

  /** The last such step. */
  public long last() {
    return last;
  }

  /** What using these weights adds to the error. */
  public ErrorBound error() {
    return error;
  }

  /** The weights from {@link #first} on. They are made on first use, as far windows never are. */
  public double[] weights() {
    if (weights.length == 0) {
      if (!canBeMixed()) {
        throw new InputException(
            "this time is too far off to mix its "
                + Numbers.count(last - first)
                + " Poisson weights; leave out --size, or use --steps or --stationary");
      }
      weights = fromTheMode();
    }
    return weights;
  }

  /** Frees the weights, since those of many far horizons would not fit at once. */
  void release() {
    weights = new double[0];
  }

  private double[] fromTheMode() {
    double[] window = new double[(int) (last - first + 1)];
    int mode = first == last ? 0 : (int) (origin + (long) mean - first);
    window[mode] = 1;
    double sum = 1 + fillFromTheMode(window, mode, 1) + fillFromTheMode(window, mode, -1);
    Vectors.divide(window, sum);
    return window;
  }

  // Returns the compensated sum of that side, which costs nothing while the divisions are awaited.
  private double fillFromTheMode(double[] window, int mode, int direction) {
    double step = (double) (first - origin + mode);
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
  public double massFrom(long step) {
    return step <= first ? 1 : Vectors.sum(weights(), (int) (step - first), weights().length);
  }
}
