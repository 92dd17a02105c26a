package org.chainfold.aggregation;

import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.jspecify.annotations.Nullable;

/** Takes one step after another: of the chain itself, or of a given aggregation. */
@Internal
public final class Stepping implements Integrator {
  // Segments are this short so that stepping overshoots a steady state by 3% at most.
  private static final int SEGMENTS_PER_DOUBLING = 32;
  private static final int LEAST_STEPS = 16;

  private final Propagator propagator;
  private final MarkovChain chain;
  private final Compute compute;
  private final @Nullable AbstractAggregation given;
  private final boolean anyScale;
  private @Nullable Traversal traversal;
  private double[] reached = new double[0];
  private double product;
  private double stepError;

  private Stepping(
      Propagator propagator,
      Compute compute,
      @Nullable AbstractAggregation given,
      boolean anyScale) {
    this.propagator = propagator;
    chain = propagator.chain();
    this.compute = compute;
    this.given = given;
    this.anyScale = anyScale;
  }

  /** One sparse product a step. */
  public static Stepping direct(Propagator propagator, Compute compute) {
    return new Stepping(propagator, compute, null, false);
  }

  /** Along an aggregation, from its own start; {@code anyScale} is as for its walk. */
  public static Stepping along(Aggregation aggregation, boolean anyScale) {
    AbstractAggregation given = AbstractAggregation.of(aggregation);
    return new Stepping(given.propagator(), given.compute(), given, anyScale);
  }

  private int size() {
    return given == null ? chain.states() : given.size();
  }

  private boolean isChain() {
    return given == null || given.isMarkovChain();
  }

  // Found on first use, because laying out P for products is costly.
  private double product() {
    if (product == 0 && given == null) {
      Stepper stepper = new Stepper(propagator, compute);
      product = stepper.product().nominalNanos();
      stepError = stepper.stepError();
    } else if (product == 0) {
      product = 20 + 0.5 * chain.stepEntries() * size() / chain.states();
      stepError = 2 * Stepper.STORAGE_ERROR;
    }
    return product;
  }

  @Planning
  private double work(Task task, long steps) {
    double stepping = (double) steps * product();
    if (!isChain()) {
      // A dense Pi is squared where that is quicker.
      return Math.min((double) steps, 100.0 * size()) * size() * size() / 10;
    }
    double mixed = 0;
    for (Weighting each : task.within(steps)) {
      long last = Math.min(each.last(), task.position() + steps);
      mixed += (double) (last - Math.max(each.first(), task.position()) + 1);
    }
    int functions = task.functionCount();
    double reading =
        functions == 0
            ? mixed * (30 + 0.15 * size())
            : mixed * 30 + Math.min(mixed, (double) steps) * 0.15 * functions * size();
    return stepping + reading;
  }

  @Override
  @Planning
  public Estimate estimate(Task task) {
    return new Estimate(
        work(task, task.expected()), 0, (double) (task.expected() + 1) * stepError, size(), 1);
  }

  @Override
  public Segment advance(Task task, double work) {
    int stride = given == null ? 1 : given.stride();
    // Another method may have come so far that 1/32 of the position would take days to step.
    long affordable = (long) (work / product());
    long strides =
        isChain()
            ? Math.max(LEAST_STEPS, Math.min(affordable, task.position() / SEGMENTS_PER_DOUBLING))
            : task.remaining() / stride + 1;
    if (traversal == null || task.vector() != reached) {
      traversal =
          given == null
              ? Traversal.direct(propagator, task, compute)
              : new Traversal(given, given.walk(strides, anyScale), 0, task);
    }
    Segment segment =
        traversal.next(task, strides, work(task, Math.min(strides, task.remaining())));
    reached = segment.vector();
    return segment;
  }
}
