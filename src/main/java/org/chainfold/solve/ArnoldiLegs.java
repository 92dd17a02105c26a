package org.chainfold.solve;

import java.util.Objects;
import java.util.function.Predicate;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.ChebyshevOutlook;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.arnoldi.Strider;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;

/** Covers a journey with Arnoldi legs: grows each as it was designed, follows it, and restarts. */
final class ArnoldiLegs {
  // Direct steps after a stage damp the noise that would hide that the chain has settled.
  private static final int SMOOTHING_STEPS = 64;
  private static final int MAX_FRESH_STARTS = 3;
  // Where direct steps are an option, at most this share of their cost is risked on Arnoldi.
  private static final double RISK = 0.12;

  private final Journey journey;
  private final Settings settings;
  private final Compute compute;
  private final CostModel costs;
  private final int maxSize;
  private final LegDesigner designer;
  private final SeriesTrial series;
  private int freshStarts;
  private boolean triedLeaping;

  ArnoldiLegs(Problem problem, Journey journey) {
    this.journey = journey;
    settings = problem.settings();
    compute = problem.compute();
    costs = new CostModel(journey.chain(), compute);
    int results = problem.formsVectors() ? problem.horizons().size() : 0;
    int fits =
        (int)
            Math.max(
                2, Math.min(costs.largestSize(), Memory.spareVectors(journey.chain()) - results));
    maxSize = settings.maxSize == null ? fits : Math.min(settings.maxSize, fits);
    designer = new LegDesigner(problem, journey, costs, maxSize);
    series = new SeriesTrial(problem, journey, designer, costs);
  }

  /** Goes on to the end; if {@code mayGiveUp}, only for as long as it beats direct steps. */
  void run(boolean mayGiveUp) {
    series.probeIfStrideIsGiven();
    boolean worthwhile = true;
    while (worthwhile && !journey.isFinished()) {
      worthwhile = takeLeg(series.design(Stage.next(journey)), mayGiveUp);
    }
  }

  /** Returns false if direct steps should take over. */
  private boolean takeLeg(LegDesigner.Design design, boolean mayGiveUp) {
    Stage stage = design.stage();
    // Far past the expected size the stride was too small, and the sketch is too.
    int limit = Math.min(maxSize, Math.max(64, 3 * design.size()));
    Growth growth = growth(design, limit);
    double risk =
        mayGiveUp ? RISK * (double) stage.steps() * costs.product() : Double.POSITIVE_INFINITY;
    Predicate<Growth> enough = sofar -> sofar.loss() > risk || SeriesTrial.keepsFailing(sofar);
    if (series.beats(growth, design, limit, enough)) {
      journey.follow(growth, growth.reach());
      return true;
    }
    growth.run(limit, enough);
    if (design.series() != null) {
      if (SeriesTrial.hasLetDown(growth)) {
        // The leg is built again with plain steps, which round less and cannot fail.
        series.giveUp();
        return true;
      }
      noteSeries(design, growth);
    }
    if (!growth.isComplete()) {
      return leapsToTheEnd() || restart(design, growth, mayGiveUp);
    } else if (deservesFreshStart(growth, stage)) {
      journey.follow(growth, growth.halfway());
    } else if (stage.isLast()) {
      journey.follow(growth, growth.strides() + 1);
    } else {
      journey.follow(growth, growth.strides());
      journey.step(SMOOTHING_STEPS);
    }
    return true;
  }

  private void noteSeries(LegDesigner.Design design, Growth growth) {
    boolean compresses = growth.aggregation().size() <= growth.reach();
    journey
        .itinerary()
        .note(
            "Strides of "
                + Numbers.count(design.stride())
                + " steps were summed as Chebyshev series"
                + (compresses
                    ? "."
                    : "; the basis has a vector for each, so the series alone saved work."));
  }

  private boolean restart(LegDesigner.Design design, Growth growth, boolean mayGiveUp) {
    journey.follow(growth, growth.reach());
    if (mayGiveUp && growth.loss() > 0) {
      return false;
    }
    int size = growth.aggregation().size();
    designer.learn(design, size, growth.reach());
    if (size == maxSize) {
      journey
          .itinerary()
          .note(
              "Arnoldi restarted at size "
                  + maxSize
                  + ", the most that --max-size or memory allows.");
    }
    return true;
  }

  /**
   * A small chain that has neither settled nor compressed after a long way, such as a ring, may
   * never do so. Its whole Krylov space is exact, and squaring then takes logarithmic time.
   */
  private boolean leapsToTheEnd() {
    int states = journey.chain().states();
    double left = (double) journey.remaining();
    double cost =
        costs.building(states, costs.product(), Orthogonalizer.CGSIR)
            + costs.walking(states, states * Math.log(left + 1) * 4);
    if (triedLeaping
        || journey.position() < Stage.LONGEST_WHOLE_WAY
        || states > maxSize
        || cost > RISK * left * costs.product()) {
      return false;
    }
    triedLeaping = true;
    Strider oneStep = Strider.plain(journey.chain(), 1, compute);
    AbstractAggregation whole =
        new Arnoldi(
                journey.chain(), journey.vector(), Orthogonalizer.CGSIR, oneStep, states, compute)
            .growTo(states)
            .tightAggregation();
    double unspent = journey.unspent(journey.remaining());
    boolean stepsCouldCertify = left * journey.stepError() < unspent;
    if (stepsCouldCertify && whole.at(journey.remaining()).bound().total() > unspent / 2) {
      return false;
    }
    journey.followToTheEnd(whole);
    return true;
  }

  /** One basis for the whole way, with stride 1 unless another is set. */
  AbstractAggregation single() {
    LegDesigner.Design design =
        designer.plain(Stage.rest(journey), Objects.requireNonNullElse(settings.stride, 1));
    Growth growth = growth(design, maxSize);
    growth.run(maxSize, sofar -> false);
    return growth.aggregation();
  }

  private Growth growth(LegDesigner.Design design, int limit) {
    Phase.BUILDING.begin(compute);
    ChebyshevOutlook outlook = design.series();
    double[][] functions = design.readsTerms() ? journey.functions() : new double[0][];
    Strider strider =
        outlook == null
            ? Strider.plain(journey.chain(), design.stride(), compute)
            : outlook.strider(journey.chain(), design.stride(), functions, compute);
    Arnoldi iteration =
        new Arnoldi(
            journey.chain(),
            journey.vector(),
            design.orthogonalizer(),
            strider,
            (limit + 2) / 2,
            compute);
    return new Growth(iteration, strider, costs, design, compute);
  }

  // A basis built from a rough start cancels heavily later on. One built further along does not.
  private boolean deservesFreshStart(Growth growth, Stage stage) {
    boolean couldHelp = growth.isSpoiltByRounding() && stage.headroom() > 1.5;
    return couldHelp && growth.halfway() > 0 && freshStarts++ < MAX_FRESH_STARTS;
  }
}
