package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.IdentityAggregation;
import org.chainfold.aggregation.Walk;
import org.chainfold.arnoldi.Readings;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The way from step 0 to the last horizon, covered by one leg after another. P never expands a
 * 1-norm, so a leg may start from the vector that the last one ended with, and their bounds add.
 *
 * <p>With a lumping, the legs run on its quotient and the results are spread out at the end.
 */
final class Journey {
  // Settling is tested this often, so that stepping overshoots by 3% at most.
  private static final int CHECKS_PER_DOUBLING = 32;
  private static final int LEAST_INTERVAL = 16;

  private final Problem problem;
  private final Compute compute;
  private final @Nullable Lumping lumping;
  private final List<Tally> tallies;
  private final double[][] functions;
  private final Settling settling;
  private final Itinerary itinerary = new Itinerary();
  private final long lastStep;
  private final double budget;
  private double[] vector;
  private ErrorBound bound = ErrorBound.ZERO;
  private long position;
  private long settledAt = Long.MAX_VALUE;

  Journey(Problem problem, @Nullable Lumping lumping) {
    this.problem = problem;
    this.lumping = lumping;
    compute = problem.compute();
    lastStep = problem.lastStep();
    budget = problem.budget();
    tallies = problem.weights().stream().map(Tally::new).toList();
    settling = new Settling(problem.chain(), problem.model().initial(), compute);
    vector = lumping == null ? problem.model().initial() : lumping.aggregation().initial();
    double[][] measures =
        problem.formsVectors() ? new double[0][] : new Measures(problem.model()).functions();
    functions =
        lumping == null
            ? measures
            : AbstractAggregation.of(lumping.aggregation()).project(measures);
  }

  /** The chain that legs run on. */
  MarkovChain chain() {
    return lumping == null ? problem.chain() : lumping.quotient();
  }

  /** The rounding allowance of one direct step on that chain. */
  double stepError() {
    return new Stepper(chain(), compute).stepError();
  }

  /** The vector at {@link #position}, not to be changed. */
  double[] vector() {
    return vector;
  }

  /** The labels and rewards on {@link #chain}, if they are mixed without vectors. */
  double[][] functions() {
    return functions;
  }

  long position() {
    return position;
  }

  /** The steps from here to the last horizon. */
  long remaining() {
    return lastStep - position;
  }

  boolean isFinished() {
    return position > lastStep;
  }

  Itinerary itinerary() {
    return itinerary;
  }

  /** The error that the next so many steps may still add; negative if there is none left. */
  double unspent(long steps) {
    return budget - bound.total() - lumpingError(position + steps).total();
  }

  private ErrorBound lumpingError(long steps) {
    return lumping == null ? ErrorBound.ZERO : lumping.errorAfter(steps);
  }

  private double[] spread(double[] inner) {
    return lumping == null ? inner : AbstractAggregation.of(lumping.aggregation()).expand(inner);
  }

  private Walk walk(AbstractAggregation aggregation, long strides) {
    boolean anyScale = problem.settings().normalizes() || !problem.settings().isFixed();
    return aggregation.walk(strides, anyScale);
  }

  private Leg begin(AbstractAggregation aggregation, long strides) {
    return begin(aggregation, walk(aggregation, strides), 0, Optional::empty);
  }

  private Leg begin(
      AbstractAggregation aggregation,
      Walk walk,
      long walked,
      Supplier<Optional<Readings>> readings) {
    Phase.EVALUATING.begin(compute);
    Mixer mixer =
        problem.formsVectors()
            ? new VectorMixer(aggregation, compute)
            : new MeasureMixer(aggregation, functions, readings);
    return new Leg(aggregation, walk, walked, mixer, position, bound, tallies);
  }

  private void end(Leg leg, AbstractAggregation aggregation) {
    itinerary.add(aggregation, Math.min(leg.position(), lastStep + 1) - position);
    if (leg.isFinished()) {
      position = lastStep + 1;
    } else {
      leg.close();
      vector = leg.vector();
      bound = leg.bound();
      position = leg.position();
    }
  }

  /** Covers so many strides with a basis just checked, whose walk is repeated only if need be. */
  void follow(Growth growth, long strides) {
    AbstractAggregation aggregation = growth.aggregation();
    long passed = position + growth.walked() * aggregation.stride();
    boolean walksAgain = growth.walked() > strides || problem.firstStepFrom(position) < passed;
    Walk walk = walksAgain ? walk(aggregation, strides) : growth.walk();
    Leg leg =
        begin(aggregation, walk, walksAgain ? 0 : growth.walked(), growth.strider()::readings);
    leg.feed(strides);
    end(leg, aggregation);
  }

  /** Covers the rest of the way with an aggregation that starts at {@link #vector}. */
  void followToTheEnd(AbstractAggregation aggregation) {
    long strides = remaining() / aggregation.stride() + 1;
    Leg leg = begin(aggregation, strides);
    leg.feed(strides);
    end(leg, aggregation);
  }

  /** Takes so many direct steps, or fewer if the end is reached or the chain settles. */
  void step(long steps) {
    stepAlong(new IdentityAggregation(chain(), vector, compute), steps, Double.POSITIVE_INFINITY);
  }

  /** The same along a Markov aggregation; it also stops once the bound is above a limit. */
  void stepAlong(AbstractAggregation aggregation, long steps, double giveUpAbove) {
    Leg leg = begin(aggregation, steps);
    long end = position + Math.min(steps, remaining() + 1);
    Settling.Drift drift = null;
    while (drift == null && leg.position() < end && !leg.isFinished()) {
      long interval = Math.max(LEAST_INTERVAL, leg.position() / CHECKS_PER_DOUBLING);
      leg.feed(Math.min(interval, end - leg.position()));
      compute.report("stepping", leg.position(), problem.isStationary() ? 0 : lastStep);
      if (leg.isFinished() || leg.bound().total() > giveUpAbove) {
        break;
      }
      // Near the end, a test costs more than it can save.
      if (problem.settings().earlyStop && lastStep - leg.position() > LEAST_INTERVAL) {
        drift = driftIfSettled(leg);
      }
    }
    end(leg, aggregation);
    if (drift != null) {
      stayPut(drift, aggregation.size());
    }
  }

  private Settling.@Nullable Drift driftIfSettled(Leg leg) {
    long ahead = lastStep - leg.position();
    ErrorBound here = leg.bound().plus(lumpingError(leg.position()));
    double[] spread = spread(leg.vector());
    // Stepping on from rest changes nothing, whether or not the tolerance can be met.
    return settling.test(
        spread,
        here,
        ahead,
        budget,
        problem.isStationary(),
        () -> ahead / 8 > leg.position() && leg.isAtRest());
  }

  /** Gives every horizon still ahead the vector at hand. */
  private void stayPut(Settling.Drift drift, int size) {
    double[] share =
        problem.formsVectors()
            ? vector
            : Arrays.stream(functions).mapToDouble(f -> Vectors.dot(vector, f)).toArray();
    for (Tally tally : tallies) {
      if (tally.weights().last() >= position) {
        double mass = tally.weights().massFrom(position);
        ErrorBound error =
            drift
                .after(tally.weights().last() - position)
                .plus(drift.forgetsThePast() ? ErrorBound.ZERO : bound);
        tally.add(
            Arrays.stream(share).map(entry -> mass * entry).toArray(), error.times(mass), size);
      }
    }
    itinerary.note(
        "The distribution had settled by step "
            + Numbers.count(position)
            + ", so later steps were bounded and not taken.");
    settledAt = drift.forgetsThePast() ? 0 : position;
    position = lastStep + 1;
  }

  /** The results, once the journey is finished. */
  List<Result> results() {
    Measures measures = new Measures(problem.model());
    List<Result> results = new ArrayList<>();
    for (Tally tally : tallies) {
      Horizon horizon = problem.horizons().get(results.size());
      ErrorBound error =
          tally.bound().plus(lumpingError(Math.min(settledAt, tally.weights().last())));
      int size = itinerary.reportedSize(tally.size());
      results.add(
          problem.formsVectors()
              ? problem.result(horizon, size, new Approximation(spread(tally.sum()), error))
              : measures.result(horizon, size, tally.sum(), error));
    }
    return results;
  }
}
