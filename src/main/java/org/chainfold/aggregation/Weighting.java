package org.chainfold.aggregation;

import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * A horizon as weights on steps or time: a point, the average up to a point, or either as a mixture
 * of steps with Poisson weights.
 */
@Internal
public final class Weighting {
  private static final int MAX_WINDOW = 50_000_000;

  // The point is at origin + mean. The steps in [first, window) weigh 1 / length each, and those in
  // [window, last] have Poisson weights. The length is that of an average, and otherwise 0.
  private final long first;
  private final long window;
  private final long last;
  private final long origin;
  private final double mean;
  private final double length;
  private final ErrorBound error;
  private double[] weights = new double[0];

  private Weighting(
      long first,
      long window,
      long last,
      long origin,
      double mean,
      double length,
      ErrorBound error) {
    this.first = first;
    this.window = window;
    this.last = last;
    this.origin = origin;
    this.mean = mean;
    this.length = length;
    this.error = error;
  }

  /** One step. */
  public static Weighting step(long step) {
    return new Weighting(step, step, step, step, 0, 0, ErrorBound.ZERO);
  }

  /**
   * The time in which so many steps are taken on average. Rounding moves it, and the spans that
   * lead to it, by a few u of its size; a distribution moves by at most that over its square root.
   */
  public static Weighting time(double steps) {
    long whole = (long) steps;
    ErrorBound moved = ErrorBound.of(0, 8 * Vectors.ROUNDOFF * Math.sqrt(steps));
    return new Weighting(whole, whole, whole, whole, steps - (double) whole, 0, moved);
  }

  /** The average over the steps or the time before this point; the point itself if that is 0. */
  public Weighting averaged() {
    double span = offsetFrom(0);
    ErrorBound rounded = error.plus(ErrorBound.of(0, 16 * Vectors.ROUNDOFF));
    return span == 0 ? this : new Weighting(0, last + 1, last, origin, mean, span, rounded);
  }

  /** Whether it is an average. */
  public boolean isAverage() {
    return length > 0;
  }

  /** The steps or time from a position to its point. */
  public double offsetFrom(long position) {
    return (double) (origin - position) + mean;
  }

  /** The weight that it puts on so many steps, or so much time, that it covers. */
  public double massOf(double span) {
    return isAverage() ? span / length : 1;
  }

  /**
   * What is left of this time from a position on, as a mixture of steps. Cutting its tails moves
   * the mixture by at most {@code tail}.
   */
  public Weighting uniformised(long position, double tail) {
    double steps = offsetFrom(position);
    if (steps == 0) {
      return this;
    }
    // Chernoff's bounds leave at most tail / 4 on either side; scaling the rest doubles the effect.
    // In an average, that moves the weight of every step in the window.
    double exponent =
        Math.log(4 / tail) - (isAverage() ? Math.log(Math.min(0.25, steps / 1000)) : 0);
    long from = position + (long) Math.max(0, Math.floor(steps - Math.sqrt(2 * steps * exponent)));
    double spread = Math.sqrt(exponent * exponent / 9 + 2 * steps * exponent);
    long to = position + (long) Math.ceil(steps + exponent / 3 + spread);
    // A weight takes two roundings for each step between it and the mode.
    double rounding =
        Vectors.ROUNDOFF
            * (6 * Math.sqrt(steps) + 12 + (isAverage() ? 3.0 * (double) (to - from) : 0));
    ErrorBound cut = new ErrorBound(0, rounding, tail, Double.POSITIVE_INFINITY);
    return new Weighting(isAverage() ? position : from, from, to, position, steps, length, cut);
  }

  /** Whether its weights could be held in memory. */
  public boolean canBeMixed() {
    return last - window <= MAX_WINDOW;
  }

  /** The first step with a weight; for a time, the whole step before it. */
  public long first() {
    return first;
  }

  /** The first step that an average does not weigh as it does all before; else the first. */
  long firstUneven() {
    return Math.min(window, last);
  }

  /** The last step with a weight. */
  public long last() {
    return last;
  }

  /** What using these weights adds to the error. */
  public ErrorBound error() {
    return error;
  }

  /** The weight of a step from {@link #first} to {@link #last}. */
  public double weight(long step) {
    return step >= window ? weights()[(int) (step - window)] : step < last ? 1 / length : 0;
  }

  /** The weight of all from a position on, which is at most {@link #last}. */
  public double massFrom(long step) {
    if (window > last) {
      return massOf(offsetFrom(step));
    } else if (!isAverage() && step <= first) {
      return 1;
    }
    return step <= window && isAverage()
        ? massOf(offsetFrom(step))
        : Vectors.sum(weights(), (int) (step - window), weights().length);
  }

  // Made on first use, because a chain that settles early never needs those of far horizons.
  private double[] weights() {
    if (weights.length == 0) {
      if (!canBeMixed()) {
        throw new InputException(
            "this time is too far off to mix its "
                + Numbers.count(last - window)
                + " Poisson weights; leave out --size, or use --steps or --stationary");
      }
      weights = fromTheMode();
      // A step counts in an average for as long as the count of steps is beyond it.
      double beyond = 0;
      for (int i = weights.length - 1; i >= 0 && isAverage(); i--) {
        double own = weights[i];
        weights[i] = beyond / length;
        beyond += own;
      }
    }
    return weights;
  }

  /** Frees the weights, since those of many far horizons would not fit at once. */
  void release() {
    weights = new double[0];
  }

  private double[] fromTheMode() {
    double[] all = new double[(int) (last - window + 1)];
    int mode = window == last ? 0 : (int) (origin + (long) mean - window);
    all[mode] = 1;
    double sum = 1 + fillFromTheMode(all, mode, 1) + fillFromTheMode(all, mode, -1);
    Vectors.divide(all, sum);
    return all;
  }

  // Returns the compensated sum of that side, which costs nothing while the divisions are awaited.
  private double fillFromTheMode(double[] all, int mode, int direction) {
    double step = (double) (window - origin + mode);
    double weight = 1;
    double sum = 0;
    double lost = 0;
    for (int i = mode + direction; i >= 0 && i < all.length; i += direction) {
      weight *= direction > 0 ? mean / (step + 1) : step / mean;
      step += direction;
      all[i] = weight;
      double next = sum + weight;
      lost += Vectors.lostInSum(sum, weight, next);
      sum = next;
    }
    return sum + lost;
  }
}
