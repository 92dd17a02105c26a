package org.chainfold.aggregation;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Propagator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * Follows an aggregation, one segment after another. Its m-th stride stands for the s steps from
 * offset + m s on, and hands each horizon the weight that it puts on them.
 */
@Internal
public final class Traversal {
  private final AbstractAggregation aggregation;
  private final Walk walk;
  private final Mixer mixer;
  private final long offset;
  private final int stride;
  private final double[] weights;
  private final List<Accumulator> open = new ArrayList<>();
  private List<Segment.Share> shares = new ArrayList<>();
  private ErrorBound reported = ErrorBound.ZERO;
  private long fed;
  private long walked;

  /** What one horizon has taken from this segment so far. */
  private static final class Accumulator {
    private final Weighting weighting;
    private final Mixer.Sum sum;
    private ErrorBound error = ErrorBound.ZERO;
    private double mass;
    private double magnitude;
    private long terms;

    Accumulator(Weighting weighting, Mixer.Sum sum) {
      this.weighting = weighting;
      this.sum = sum;
    }
  }

  /** Starts at the task's position. The walk is {@code walked} strides on, but past no horizon. */
  public Traversal(AbstractAggregation aggregation, Walk walk, long walked, Task task) {
    this.aggregation = aggregation;
    this.walk = walk;
    this.walked = walked;
    double[][] functions = task.functions();
    mixer =
        functions == null ? new VectorMixer(aggregation) : new MeasureMixer(aggregation, functions);
    offset = task.position();
    stride = aggregation.stride();
    weights = new double[task.remaining() < stride ? (int) task.remaining() + 1 : stride];
  }

  /** Steps the chain itself, from the task's vector. */
  public static Traversal direct(Propagator propagator, Task task, Compute compute) {
    AbstractAggregation identity = new IdentityAggregation(propagator, task.vector(), compute);
    return new Traversal(identity, identity.walk(0, false), 0, task);
  }

  private long position() {
    return offset + fed * stride;
  }

  /** Goes on for so many strides, or to the last horizon; {@code work} is what that costs. */
  public Segment next(Task task, long strides, double work) {
    Phase.EVALUATING.begin(aggregation.compute());
    List<Weighting> waiting = task.weightings();
    shares = new ArrayList<>();
    int begun = 0;
    for (long end = fed + strides; fed < end && !(open.isEmpty() && begun == waiting.size()); ) {
      if (open.isEmpty()) {
        fed = Math.min(end, Math.max(fed, (waiting.get(begun).first() - offset) / stride));
      }
      if (fed < end) {
        for (;
            begun < waiting.size() && waiting.get(begun).first() < position() + stride;
            begun++) {
          open.add(new Accumulator(waiting.get(begun), mixer.newSum()));
        }
        feedOneStride();
      }
    }
    if (open.isEmpty() && begun == waiting.size()) {
      return Segment.last(task, shares, work, aggregation.size(), stride);
    }
    open.forEach(this::handOver);
    open.clear();
    ErrorBound error = added();
    reported = walk.bound();
    long steps = position() - task.position();
    double[] vector = aggregation.expand(walk.state());
    return new Segment(steps, vector, error, shares, work, aggregation.size(), stride);
  }

  /** Catches up with the position, and returns what the bound has grown by in this segment. */
  private ErrorBound added() {
    walk.advance(fed - walked);
    walked = fed;
    ErrorBound now = walk.bound();
    return ErrorBound.of(
        Math.max(0, now.truncation() - reported.truncation()),
        Math.max(0, now.rounding() - reported.rounding()));
  }

  private void feedOneStride() {
    long step = position();
    ErrorBound here = added();
    mixer.moveTo(walk.state());
    double magnitude = walk.magnitude();
    for (Accumulator each : open) {
      int from = (int) Math.max(0, each.weighting.first() - step);
      int to = (int) Math.min(stride, each.weighting.last() - step + 1);
      for (int r = from; r < to; r++) {
        weights[r] = each.weighting.weight(step + r);
      }
      double mass = each.sum.add(weights, from, to);
      if (mass > 0) {
        each.error = each.error.plus(here.times(mass));
        each.mass += mass;
        each.magnitude += mass * magnitude;
        each.terms++;
      }
    }
    fed++;
    open.removeIf(each -> each.weighting.last() < step + stride && handOver(each));
    if (fed % 1024 == 0) {
      aggregation.compute().report("mixing the horizons", 0, 0);
    }
  }

  private boolean handOver(Accumulator each) {
    double summing = each.terms > 1 ? (double) each.terms * Vectors.ROUNDOFF * each.magnitude : 0;
    double[] value = each.sum.finish();
    ErrorBound rounding = ErrorBound.of(0, summing + each.sum.rounding(each.magnitude));
    shares.add(new Segment.Share(each.weighting, value, each.mass, each.error.plus(rounding)));
    if (each.weighting.last() < position()) {
      each.weighting.release();
    }
    Meter.checkpoint();
    return true;
  }

  /** The work of handing a task's horizons their weights, apart from that of any vectors. */
  @Planning
  public static double mixing(List<Weighting> weightings, long steps, int functions) {
    double work = 0;
    for (Weighting each : weightings) {
      work +=
          each.canBeMixed()
              ? (double) Math.min(steps, each.last() - each.first()) * (4 + functions)
              : Double.POSITIVE_INFINITY;
    }
    return work;
  }
}
