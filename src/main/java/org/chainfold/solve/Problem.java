package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Measures;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * Horizons that share one pass: all in steps or all in time, and no more than fit.
 *
 * @param propagator of the model's chain, or of its lazy form where steps lead to the long run
 * @param start the model's, or the function that is carried backwards
 * @param places which of the horizons belong to this pass
 * @param formsVectors whether distributions are formed, and not just labels and rewards
 */
record Problem(
    Model model,
    Propagator propagator,
    double[] start,
    List<Horizon> horizons,
    List<Integer> places,
    boolean formsVectors,
    Measures measures,
    Settings settings) {
  /** What taking labels and rewards from a vector, by compensated sums, adds to the bound. */
  static final double READING_ERROR = 8 * Vectors.ROUNDOFF;

  // Reading labels off a basis can cancel, so its rounding must lie this far below the tolerance.
  private static final double DOT_MARGIN = 300;

  /** Checks a call to a solver, and cuts it into passes. */
  static List<Problem> of(Model model, List<Horizon> horizons, Settings given) {
    Settings settings = given.counting();
    model.requireOneChain(
        settings.normalizes() ? "--normalize" : "one aggregation, or a forecast for it,");
    check(model.chain(), horizons, settings);
    MarkovChain chain =
        horizons.contains(Horizon.stationary())
                && !settings.isFixed()
                && settings.resolvedMethod() != Method.AUTO
            ? model.chain().lazy()
            : model.chain();
    Measures measures = new Measures(model);
    long room =
        Math.max(
            2,
            (long) (Heap.usable() - Memory.baseBytes(chain)) / (long) Memory.vectorBytes(chain, 4));
    if (settings.distributions) {
      Memory.require(
          chain,
          horizons.size() + 1L,
          "the distributions at " + Numbers.count(horizons.size()) + " horizons");
    }
    boolean formsVectors =
        settings.distributions
            || !chain.hasMatrix()
            || settings.normalizes()
            || horizons.size() <= Math.max(2, measures.count() / 2)
            || measures.count() > room
            || DOT_MARGIN * Dense.dotDepth(chain.states()) * Vectors.ROUNDOFF
                > settings.enforcedTolerance();
    int perPass =
        formsVectors && !settings.distributions
            ? (int) Math.min(room, horizons.size())
            : horizons.size();
    double[] start = model.initial();
    List<Problem> passes = new ArrayList<>();
    for (Horizon.Kind kind : Horizon.Kind.values()) {
      List<Integer> places =
          IntStream.range(0, horizons.size())
              .filter(place -> horizons.get(place).kind() == kind)
              .boxed()
              .sorted(Comparator.comparingDouble(place -> horizons.get(place).meanSteps(chain)))
              .toList();
      for (int from = 0; from < places.size(); from += perPass) {
        passes.add(
            new Problem(
                model,
                Propagator.forward(chain),
                start,
                horizons,
                places.subList(from, Math.min(places.size(), from + perPass)),
                formsVectors,
                measures,
                settings));
      }
    }
    return passes;
  }

  /** The means of a function from every state, for one of size 1. Its results are those vectors. */
  static Problem backwards(
      MarkovChain chain, double[] function, List<Horizon> horizons, Settings settings) {
    check(chain, horizons, settings);
    Model model = Model.of(chain, Distributions.point(chain.states(), 0));
    return new Problem(
        model,
        new Propagator(chain, true),
        function,
        horizons,
        IntStream.range(0, horizons.size())
            .boxed()
            .sorted(Comparator.comparingDouble(place -> horizons.get(place).length()))
            .toList(),
        true,
        new Measures(model),
        settings.counting());
  }

  Compute compute() {
    return settings.compute;
  }

  Set<Need> needs() {
    return isStationary() ? Set.of(Need.LONG_RUN) : settings.needs;
  }

  MarkovChain chain() {
    return propagator.chain();
  }

  static void check(MarkovChain chain, List<Horizon> horizons, Settings settings) {
    if (horizons.isEmpty()) {
      throw new InputException("give at least one horizon");
    } else if (horizons.contains(Horizon.stationary()) && horizons.size() > 1) {
      throw new InputException(
          "the stationary distribution needs a call of its own, without other horizons");
    } else if (horizons.contains(Horizon.stationary()) && !settings.earlyStop) {
      throw new InputException(
          "the long run has no last step, so it cannot go with --no-early-stop");
    }
    for (Horizon horizon : horizons) {
      if (horizon.kind() == Horizon.Kind.TIME && chain.type() != ChainType.CTMC) {
        throw new InputException(
            "a DTMC moves in steps, not in time; use --steps, or --type ctmc if its weights are"
                + " rates");
      } else if (settings.cumulative
          && horizon.kind()
              != (chain.type() == ChainType.CTMC ? Horizon.Kind.TIME : Horizon.Kind.STEPS)) {
        throw new InputException(
            "--cumulative sums up to a --time of a CTMC, or over --steps of a DTMC");
      } else if (horizon.meanSteps(chain) > (double) Horizon.MAX_STEPS) {
        throw new InputException(
            horizon
                + " is "
                + Numbers.significant(horizon.meanSteps(chain), 2)
                + " uniformised steps away, and the limit is 1e16; ask for the long run instead");
      }
    }
  }

  /** The same horizons, for results that are vectors on a model. */
  Problem on(Model other) {
    // Scaling would hand what a window has lost to the states within it.
    Settings asWritten =
        settings.with(
            copy ->
                copy.normalization =
                    Objects.requireNonNullElse(settings.normalization, Normalization.NEVER));
    return new Problem(
        other,
        propagator.on(other.chain()),
        start,
        horizons,
        places,
        true,
        new Measures(other),
        asWritten);
  }

  /** The same on the kernels that will finish it first. */
  @Planning
  Problem placed() {
    return new Problem(
        model,
        propagator,
        start,
        horizons,
        places,
        formsVectors,
        measures,
        settings.with(copy -> copy.compute = compute().forJob(roughWork())));
  }

  /** The mean number of steps to the furthest horizon. */
  @Planning
  double furthestSteps() {
    return horizons.stream().mapToDouble(horizon -> horizon.meanSteps(chain())).max().orElse(0);
  }

  /** In nominal nanoseconds, from sizes alone. */
  @Planning
  double roughWork() {
    double steps = furthestSteps();
    double product = 0.5 * chain().stepEntries();
    Method method = settings.resolvedMethod();
    double work;
    if (settings.size != null) {
      double size = Math.min(settings.size, chain().states());
      work =
          size
                  * (product * Objects.requireNonNullElse(settings.stride, 1)
                      + size * (0.5 * chain().states() + 2 * size))
              + 0.3 * size * Math.min(steps, 1e8);
    } else {
      // The other methods take up to about 20 sqrt(k) products' worth in the corpus study.
      work =
          product
              * (method == Method.DIRECT || method == Method.EXLUMP
                  ? steps
                  : Math.min(steps, 20 * Math.sqrt(Math.min(steps, 1e7))));
    }
    return work;
  }

  boolean isStationary() {
    return horizons.get(0).kind() == Horizon.Kind.STATIONARY;
  }

  boolean isContinuous() {
    return horizons.get(places.get(0)).kind() == Horizon.Kind.TIME;
  }

  List<Timeline.Tally> tallies() {
    return places.stream()
        .map(place -> new Timeline.Tally(place, weighting(horizons.get(place))))
        .toList();
  }

  private Weighting weighting(Horizon horizon) {
    Weighting point =
        isContinuous()
            ? Weighting.time(horizon.meanSteps(chain()))
            : Weighting.step(isStationary() ? Horizon.MAX_STEPS : horizon.stepCount());
    return settings.cumulative ? point.averaged() : point;
  }

  /** The memory that this pass needs whatever the method. */
  @Planning
  double bytes() {
    return Memory.baseBytes(chain())
        + Memory.vectorBytes(chain(), formsVectors ? places.size() : 2.0 * measures.count());
  }

  Result result(Timeline.Tally tally) {
    Horizon horizon = horizons.get(tally.horizon);
    ErrorBound bound = tally.bound.plus(ErrorBound.of(0, READING_ERROR));
    if (!formsVectors) {
      return new Result(
          horizon,
          0,
          bound,
          null,
          measures.labels(tally.sum),
          measures.rewards(tally.sum),
          OptionalDouble.empty());
    }
    Approximation raw = new Approximation(tally.sum, bound);
    if (propagator.isBackward()) {
      return new Result(horizon, 0, raw.bound(), raw, Map.of(), Map.of(), OptionalDouble.empty());
    }
    // Over a horizon too far to certify, rounding mostly shows as a drift in scale.
    boolean drifted = !settings.isFixed() && raw.bound().total() > Math.max(settings.aim(), 1e-9);
    Approximation approximation =
        raw.normalized(
            Objects.requireNonNullElse(
                settings.normalization, drifted ? Normalization.ALWAYS : Normalization.NEVER));
    double[] values =
        approximation.diverged()
            ? new double[measures.count()]
            : measures.means(approximation.vector());
    OptionalDouble residual =
        isStationary() && !approximation.diverged()
            ? OptionalDouble.of(change(approximation.vector()))
            : OptionalDouble.empty();
    boolean keeps =
        settings.distributions
            || horizons.size() <= 2
            || approximation.diverged()
            || settings.normalizes();
    return new Result(
        horizon,
        0,
        approximation.bound(),
        keeps ? approximation : null,
        measures.labels(values),
        measures.rewards(values),
        residual);
  }

  // One product is not worth laying the matrix out for.
  private double change(double[] vector) {
    double[] image = new double[vector.length];
    model.chain().stepMatrix().addRowTimes(vector, image);
    return Vectors.distance(image, vector);
  }
}
