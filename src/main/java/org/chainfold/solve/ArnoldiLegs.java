package org.chainfold.solve;

import java.util.Objects;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** Covers a journey with Arnoldi legs: chooses their stride, grows them, and restarts. */
final class ArnoldiLegs {
  // Further than this, the way is cut into stages, after each of which the chain may have settled.
  private static final long ONE_STAGE = 2_000_000;
  private static final long FIRST_STAGE = 250_000;
  private static final int STAGE_GROWTH = 8;
  // Direct steps after a stage damp the noise that would hide that the chain has settled.
  private static final int SMOOTHING_STEPS = 64;
  private static final int MAX_FRESH_STARTS = 3;
  // Where direct steps are an option, at most this share of their cost is risked on Arnoldi.
  private static final double RISK = 0.12;

  private final Journey journey;
  private final Settings settings;
  private final Compute compute;
  private final CostModel costs;
  private final double stepError;
  private final int maxSize;
  private double hardness = 1;
  private int freshStarts;
  private boolean triedLeaping;

  ArnoldiLegs(Problem problem, Journey journey) {
    this.journey = journey;
    settings = problem.settings();
    compute = problem.compute();
    costs = new CostModel(journey.chain(), compute);
    stepError = new Stepper(journey.chain(), compute).stepError();
    int results = problem.formsVectors() ? problem.horizons().size() : 0;
    int fits =
        (int)
            Math.max(
                2, Math.min(costs.largestSize(), Memory.spareVectors(journey.chain()) - results));
    maxSize = settings.maxSize == null ? fits : Math.min(settings.maxSize, fits);
  }

  /** The steps that the next leg should try to cover. */
  static long stage(Journey journey) {
    long stage = Math.max(FIRST_STAGE, STAGE_GROWTH * journey.position());
    return journey.remaining() <= Math.max(ONE_STAGE, 2 * stage) ? journey.remaining() : stage;
  }

  /** Goes on to the end; if {@code mayGiveUp}, only for as long as it beats direct steps. */
  void run(boolean mayGiveUp) {
    while (!journey.isFinished()) {
      long steps = stage(journey);
      boolean isLast = steps == journey.remaining();
      double budget = budget(steps, isLast);
      CostModel.Choice choice = choose(steps, budget, settings.stride);
      // Far past the expected size the stride was too small, and the sketch is too.
      int limit = Math.min(maxSize, Math.max(64, 3 * choice.size()));
      Growth growth = growth(choice, steps, budget, limit);
      double risk = mayGiveUp ? RISK * (double) steps * costs.product() : Double.POSITIVE_INFINITY;
      growth.run(limit, sofar -> sofar.loss() > risk);
      if (!growth.isComplete() && leapsToTheEnd()) {
        return;
      } else if (!growth.isComplete()) {
        journey.follow(growth.aggregation(), growth.reach());
        if (mayGiveUp && growth.loss() > 0) {
          return;
        }
        learn(growth, choice, steps);
      } else if (deservesFreshStart(growth, steps, budget)) {
        journey.follow(growth.aggregation(), growth.halfway());
      } else if (isLast) {
        journey.follow(growth, growth.strides() + 1);
      } else {
        journey.follow(growth, Math.max(1, growth.strides()));
        journey.step(SMOOTHING_STEPS);
      }
    }
  }

  /**
   * A small chain that has neither settled nor compressed after a long way, such as a ring, may
   * never do so. Its whole Krylov space is exact, and squaring then takes logarithmic time.
   */
  private boolean leapsToTheEnd() {
    int states = journey.chain().states();
    double left = (double) journey.remaining();
    double cost =
        costs.building(states, 1, Orthogonalizer.CGSIR)
            + costs.walking(states, states * Math.log(left + 1) * 4);
    if (triedLeaping
        || journey.position() < ONE_STAGE
        || states > maxSize
        || cost > RISK * left * costs.product()) {
      return false;
    }
    triedLeaping = true;
    AbstractAggregation whole =
        new Arnoldi(journey.chain(), journey.vector(), Orthogonalizer.CGSIR, 1, states, compute)
            .growTo(states)
            .tightAggregation();
    double unspent = journey.unspent(journey.remaining());
    boolean stepsCouldCertify = left * stepError < unspent;
    if (stepsCouldCertify && whole.at(journey.remaining()).bound().total() > unspent / 2) {
      return false;
    }
    journey.followToTheEnd(whole);
    return true;
  }

  /** One basis for the whole way, with stride 1 unless another is set. */
  AbstractAggregation single() {
    long steps = journey.remaining();
    double budget = budget(steps, true);
    Growth growth =
        growth(
            choose(steps, budget, Objects.requireNonNullElse(settings.stride, 1)),
            steps,
            budget,
            maxSize);
    growth.run(maxSize, sofar -> false);
    return growth.aggregation();
  }

  // When the tolerance is out of reach, the aim is the rounding that direct steps would make.
  private double budget(long steps, boolean isLast) {
    return Math.max(
        journey.unspent(steps) / (isLast ? 1 : STAGE_GROWTH), (double) (steps + 1) * stepError);
  }

  private CostModel.Choice choose(long steps, double budget, @Nullable Integer stride) {
    return costs.choose(
        steps, hardness * costs.plainSize(steps, budget), maxSize, stride, settings.orthogonalizer);
  }

  private Growth growth(CostModel.Choice choice, long steps, double budget, int limit) {
    Phase.BUILDING.begin(compute);
    Arnoldi iteration =
        new Arnoldi(
            journey.chain(),
            journey.vector(),
            choice.orthogonalizer(),
            choice.stride(),
            (limit + 2) / 2,
            compute);
    return new Growth(iteration, costs, choice, steps, budget, compute);
  }

  private void learn(Growth growth, CostModel.Choice choice, long steps) {
    double size = growth.aggregation().size();
    double needed =
        size * Math.sqrt(choice.stride() * (double) growth.strides() / (double) growth.reach());
    hardness = Math.max(1, needed / costs.plainSize(steps, settings.aim()));
    if (size == maxSize) {
      journey
          .itinerary()
          .note(
              "Arnoldi restarted at size "
                  + maxSize
                  + ", the most that --max-size or memory allows.");
    }
  }

  // A basis built from a rough start cancels heavily later on. One built further along does not.
  private boolean deservesFreshStart(Growth growth, long steps, double budget) {
    boolean couldHelp = growth.isSpoiltByRounding() && 1.5 * (double) steps * stepError < budget;
    return couldHelp && growth.halfway() > 0 && freshStarts++ < MAX_FRESH_STARTS;
  }
}
