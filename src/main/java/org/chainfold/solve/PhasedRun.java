package org.chainfold.solve;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Measures;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.PhasedWindow;
import org.jspecify.annotations.Nullable;

/**
 * Takes a distribution through the phases of a chain that changes. Each stretch within a phase is a
 * solve of its own, and as none expands an error, their bounds add up.
 */
final class PhasedRun {

  private final Model model;
  private final Phases phases;
  private final List<Horizon> horizons;
  private final Settings settings;

  private final Result[] results;
  private final Map<Method, Double> covered = new EnumMap<>(Method.class);
  private final Map<String, Double> scales = new HashMap<>();
  private double[] vector;
  private ErrorBound error = ErrorBound.of(0, Distributions.STORAGE_ERROR);
  private Sum sum;
  private double lost;

  private final Map<Method, Integer> sizes = new EnumMap<>(Method.class);

  /** A vector, with the labels and rewards that it had in its phases. */
  private record Sum(
      double[] vector, Map<String, Double> labels, Map<String, Double> rewards, ErrorBound error) {
    Sum plus(double factor, Sum other) {
      double[] both = vector.clone();
      Arrays.setAll(both, state -> both[state] + factor * other.vector[state]);
      return new Sum(
          both,
          added(labels, factor, other.labels),
          added(rewards, factor, other.rewards),
          error.plus(other.error.times(factor)));
    }

    private static Map<String, Double> added(
        Map<String, Double> some, double factor, Map<String, Double> others) {
      Map<String, Double> both = new LinkedHashMap<>(some);
      others.forEach((name, value) -> both.merge(name, factor * value, Double::sum));
      return both;
    }

    static Sum none(int states) {
      return new Sum(new double[states], Map.of(), Map.of(), ErrorBound.ZERO);
    }
  }

  private PhasedRun(Model model, List<Horizon> horizons, Settings settings) {
    this.model = model;
    this.horizons = horizons;
    this.settings = settings;

    phases = Objects.requireNonNull(model.origin().phases());
    results = new Result[horizons.size()];
    vector = model.initial();
    sum = Sum.none(vector.length);
  }

  /** On as many states as the tolerance takes. */
  static Solution solve(Model model, List<Horizon> horizons, Settings settings) {
    Horizon.Kind own =
        model.chain().type() == ChainType.CTMC ? Horizon.Kind.TIME : Horizon.Kind.STEPS;
    if (horizons.isEmpty() || !horizons.stream().allMatch(horizon -> horizon.kind() == own)) {
      throw new InputException(
          "a %s that changes over time is solved at %s; for its long run, ask check for S=?"
              .formatted(
                  model.chain().type(), own == Horizon.Kind.TIME ? "a --time" : "some --steps"));
    } else if (settings.method == Method.SYMBOLIC) {
      model.requireOneChain("--method symbolic");
    }
    PhasedRun[] run = {new PhasedRun(model, horizons, settings)};
    double last = horizons.stream().mapToDouble(Horizon::length).max().orElseThrow();
    String cause =
        PhasedWindow.grow(
            model,
            last,
            window -> {
              PhasedRun next = new PhasedRun(window, horizons, settings);
              next.follow();
              run[0] = next;
              return next.lost > Math.max(settings.aim() / 2, next.error.total() - next.lost)
                  ? next.lost
                  : 0;
            });
    return run[0].solution(cause);
  }

  private static BigDecimal when(Horizon horizon) {
    return horizon.kind() == Horizon.Kind.TIME
        ? BigDecimal.valueOf(horizon.timePoint())
        : BigDecimal.valueOf(horizon.stepCount());
  }

  private void follow() {
    List<Integer> order =
        IntStream.range(0, horizons.size())
            .boxed()
            .sorted(Comparator.comparing(place -> when(horizons.get(place))))
            .toList();
    // A sum needs a second solve, and a window a share for what it loses.
    double budget =
        settings.aim() * (phases.outside() >= 0 ? 0.2 : settings.cumulative ? 0.45 : 0.95);
    Deque<Integer> open = new ArrayDeque<>(order);
    phases.cross(
        BigDecimal.ZERO,
        when(horizons.get(open.getLast())),
        false,
        settings.compute,
        this::jump,
        (stretch, left) -> {
          List<Integer> places = new ArrayList<>();
          while (!open.isEmpty()
              && (left == 1 || when(horizons.get(open.getFirst())).compareTo(stretch.to()) < 0)) {
            places.add(open.removeFirst());
          }
          cross(stretch, places, Math.max(0.01 * budget, budget - (error.total() - lost)) / left);
        });
  }

  private void cross(Phases.Stretch stretch, List<Integer> places, double tolerance) {
    Phases.Phase phase = phases.phase().apply(stretch.phase());
    Model during = settings.cumulative ? model.during(phase).withEarnings() : model.during(phase);
    for (RewardStructure reward : during.rewardStructures()) {
      StateSpace.Unbuilt space = phases.outside() < 0 ? null : phase.space();
      scales.merge(
          reward.name(),
          space == null
              ? Vectors.maxAbs(reward.ofStates())
              : space.rewardRange(reward.number(), settings.cumulative).size(),
          Math::max);
    }

    List<Double> spans =
        Stream.concat(
                places.stream().map(place -> when(horizons.get(place))), Stream.of(stretch.to()))
            .map(time -> time.subtract(stretch.from()).doubleValue())
            .toList();
    Measures measures = new Measures(during);
    List<Double> ends = settings.cumulative ? List.of(stretch.length()) : spans;
    List<Sum> points = reached(during.chain(), ends, tolerance, false, measures);
    List<Sum> means =
        settings.cumulative ? reached(during.chain(), spans, tolerance, true, measures) : points;
    for (int i = 0; i < places.size(); i++) {
      Horizon horizon = horizons.get(places.get(i));
      double length = when(horizon).doubleValue();
      results[places.get(i)] =
          result(
              horizon,
              settings.cumulative && length > 0
                  ? Sum.none(vector.length).plus(1 / length, sum.plus(spans.get(i), means.get(i)))
                  : means.get(i));
    }
    sum = settings.cumulative ? sum.plus(stretch.length(), means.get(places.size())) : sum;
    Sum end = points.get(points.size() - 1);
    lost += phases.outside() < 0 ? 0 : Math.max(0, Vectors.sum(vector) - Vectors.sum(end.vector));
    vector = end.vector;
    error = end.error;
  }

  private void jump(int[] targets) {
    double[] landed = new double[vector.length];
    IntStream.range(0, vector.length).forEach(state -> landed[targets[state]] += vector[state]);
    vector = landed;
    error = error.plus(ErrorBound.of(0, vector.length * Vectors.ROUNDOFF));
  }

  /** The distributions after some spans, or their means until then, without what is outside. */
  private List<Sum> reached(
      MarkovChain chain,
      List<Double> spans,
      double tolerance,
      boolean averages,
      Measures measures) {
    double mass = Vectors.sum(vector);
    List<Double> ahead = spans.stream().filter(span -> span > 0 && mass > 0).distinct().toList();
    Map<Double, Result> found = new HashMap<>();
    if (!ahead.isEmpty()) {
      Settings own =
          settings
              .forStretch(tolerance, averages)
              .with(copy -> copy.normalization = Normalization.NEVER);
      Solution solution =
          ChainStrategies.forwards(chain, Vectors.times(1 / mass, vector), ahead, own);
      IntStream.range(0, ahead.size())
          .forEach(i -> found.put(ahead.get(i), solution.results().get(i)));
      covered.merge(solution.method(), Collections.max(ahead), Double::sum);

      sizes.merge(solution.method(), solution.result().size(), Math::max);
    }
    List<Sum> sums = new ArrayList<>();
    for (double span : spans) {
      sums.add(read(found.get(span), averages ? mass / span : mass, span * chain.rate(), measures));
    }
    return sums;
  }

  private Sum read(@Nullable Result result, double factor, double steps, Measures measures) {
    if (result != null && result.diverged()) {
      throw new InputException(
          "the aggregation has diverged within a phase; use a larger --size, or leave it out");
    }
    double[] values =
        result == null ? vector.clone() : Vectors.times(factor, result.distribution());
    // No true probability is negative, so setting such entries to 0 only lowers the error.
    Arrays.setAll(values, state -> Math.max(0, values[state]));
    double outside = phases.outside() < 0 ? 0 : values[phases.outside()];
    values[Math.max(0, phases.outside())] -= outside;
    // The span is rounded, and a distribution moves by at most twice the rate. So are the sums.
    ErrorBound own = ErrorBound.of(outside, (24 + 2 * steps) * Vectors.ROUNDOFF);
    double[] means = measures.means(values);
    return new Sum(
        values,
        measures.labels(means),
        measures.rewards(means),
        error.plus(own).plus(result == null ? ErrorBound.ZERO : result.bound().times(factor)));
  }

  private Result result(Horizon horizon, Sum mean) {
    Approximation approximation = new Approximation(mean.vector, mean.error);
    return new Result(
        horizon,
        0,
        approximation.bound(),
        settings.distributions || horizons.size() <= 2 ? approximation : null,
        mean.labels,
        mean.rewards,
        OptionalDouble.empty());
  }

  private Solution solution(String cause) {
    Method leader =
        covered.keySet().stream().max(Comparator.comparing(covered::get)).orElse(Method.DIRECT);
    int size = sizes.getOrDefault(leader, 0);
    List<Result> sized = Arrays.stream(results).map(result -> result.withSize(size)).toList();
    String loss = Numbers.significant(lost, 2) + " of the mass";
    String count = Numbers.count(phases.starts().size());
    List<String> reasons = new ArrayList<>();
    reasons.add(
        "The chain has " + count + " phases, and the bound holds over all until the horizon.");
    if (phases.outside() >= 0) {
      reasons.add("A window of " + Numbers.count(phases.outside()) + " states lost " + loss + ".");
    }
    String shortfall = cause.isEmpty() ? "" : loss + " was lost, and " + cause;
    Solution solution =
        new Solution(leader, sized, reasons, settings, 1, 0, shortfall).withRewardSizes(scales);
    return phases.outside() < 0
        ? solution.on(model)
        : solution.onWindow(phases.outside(), model, null);
  }
}
