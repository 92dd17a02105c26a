package org.chainfold.solve;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Walk;
import org.chainfold.linalg.Vectors;

/**
 * A stretch of the way that one aggregation covers. Its m-th stride stands for the s steps from
 * offset + m s on, and hands each horizon the weight that it puts on them.
 */
final class Leg {
  private final AbstractAggregation aggregation;
  private final Walk walk;
  private final Mixer mixer;
  private final long offset;
  private final int stride;
  private final ErrorBound atStart;
  private final Deque<Tally> waiting = new ArrayDeque<>();
  private final List<Share> open = new ArrayList<>();
  private long fed;
  private long walked;

  /** What one horizon has taken from this leg so far. */
  private static final class Share {
    private final Tally tally;
    private final Mixer.Sum sum;
    private ErrorBound error = ErrorBound.ZERO;
    private double magnitude;
    private long terms;

    Share(Tally tally, Mixer.Sum sum) {
      this.tally = tally;
      this.sum = sum;
    }
  }

  Leg(
      AbstractAggregation aggregation,
      Walk walk,
      long walked,
      Mixer mixer,
      long offset,
      ErrorBound atStart,
      List<Tally> tallies) {
    this.aggregation = aggregation;
    this.walk = walk;
    this.walked = walked;
    this.mixer = mixer;
    this.offset = offset;
    this.atStart = atStart;
    stride = aggregation.stride();
    tallies.stream()
        .filter(tally -> tally.weights().last() >= offset)
        .sorted(Comparator.comparingLong(tally -> tally.weights().first()))
        .forEach(waiting::add);
  }

  /** The first step that has not been handed out. */
  long position() {
    return offset + fed * stride;
  }

  /** Whether every horizon has all its steps. */
  boolean isFinished() {
    return waiting.isEmpty() && open.isEmpty();
  }

  /** Hands out so many more strides, or all that are still wanted. */
  void feed(long strides) {
    long end = fed + strides;
    while (fed < end && !isFinished()) {
      if (open.isEmpty()) {
        fed = Math.min(end, Math.max(fed, (waiting.element().weights().first() - offset) / stride));
      }
      if (fed < end) {
        feedOneStride();
      }
    }
  }

  private void feedOneStride() {
    long step = position();
    while (!waiting.isEmpty() && waiting.element().weights().first() < step + stride) {
      open.add(new Share(waiting.remove(), mixer.newSum()));
    }
    catchUp();
    mixer.moveTo(walk.state());
    ErrorBound here = atStart.plus(walk.bound());
    double magnitude = walk.magnitude();
    for (Share share : open) {
      StepWeights weights = share.tally.weights();
      int from = (int) Math.max(0, weights.first() - step);
      int to = (int) Math.min(stride, weights.last() - step + 1);
      double mass = share.sum.add(weights.weights(), (int) (step - weights.first()), from, to);
      if (mass > 0) {
        share.error = share.error.plus(here.times(mass));
        share.magnitude += mass * magnitude;
        share.terms++;
      }
    }
    fed++;
    open.removeIf(share -> share.tally.weights().last() < step + stride && handOver(share));
    aggregation.compute().stopIfInterrupted();
  }

  private boolean handOver(Share share) {
    double summing =
        share.terms > 1 ? (double) share.terms * Vectors.ROUNDOFF * share.magnitude : 0;
    double[] value = share.sum.finish();
    share.tally.add(
        value,
        share.error.plus(ErrorBound.of(0, summing + share.sum.rounding(share.magnitude))),
        aggregation.size());
    return true;
  }

  /** Hands the horizons that this leg has only begun what it has for them. */
  void close() {
    open.forEach(this::handOver);
    open.clear();
  }

  private void catchUp() {
    walk.advance(fed - walked);
    walked = fed;
  }

  /** The approximation at {@link #position}. */
  double[] vector() {
    catchUp();
    return aggregation.expand(walk.state());
  }

  /** The bound at {@link #position}. */
  ErrorBound bound() {
    catchUp();
    return atStart.plus(walk.bound());
  }

  boolean isAtRest() {
    catchUp();
    return walk.isAtRest();
  }
}
