package org.chainfold.solve;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.Course;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Vectors;

/** Gives the results of a {@link ReducedModel}, without the chain that it stands for. */
record ReducedRun(ReducedModel small, Settings settings) {
  private static final double POISSON_TAIL = 1e-14;

  /** A horizon as weights on steps, for a chain that takes so many in a unit of time. */
  static Weighting weighting(Horizon horizon, double rate, boolean averaged) {
    boolean isTime = horizon.kind() == Horizon.Kind.TIME;
    Weighting point =
        isTime ? Weighting.time(horizon.length() * rate) : Weighting.step(horizon.stepCount());
    Weighting whole = averaged ? point.averaged() : point;
    return isTime ? whole.uniformised(0, POISSON_TAIL) : whole;
  }

  /** Reads a reduction that was made before. */
  Solution solve(List<Horizon> horizons) {
    return solve(horizons, List.of(), this::advice);
  }

  /** With the advice for a horizon whose tolerance is missed; empty for the usual one. */
  Solution solve(List<Horizon> horizons, List<String> reasons, Function<Horizon, String> advice) {
    ReducedModel.Source source = small.source();
    MarkovChain clock = MarkovChain.still(source.type(), 1);
    Problem.check(
        source.type() == ChainType.CTMC ? clock.withRate(source.rate()) : clock,
        horizons,
        settings);
    Phase.EVALUATING.begin(settings.compute);
    Map<Horizon, Result> results = new HashMap<>();
    for (Horizon.Kind kind : Horizon.Kind.values()) {
      List<Horizon> some =
          horizons.stream()
              .filter(each -> each.kind() == kind)
              .distinct()
              .sorted(Comparator.comparingDouble(Horizon::length))
              .toList();
      List<ChainReading.Reached> found = some.isEmpty() ? List.of() : read(some);
      IntStream.range(0, some.size())
          .forEach(i -> results.put(some.get(i), result(some.get(i), found.get(i))));
    }
    Map<String, Double> scales = new LinkedHashMap<>();
    small.columns(rewardKind()).forEach(column -> scales.put(column.name(), column.scale()));
    List<Result> ordered =
        horizons.stream().map(each -> Objects.requireNonNull(results.get(each))).toList();
    return new Solution(
            source.method(),
            ordered,
            reasons,
            settings,
            small.system().stride(),
            0,
            advice.apply(Shortfalls.worst(ordered).horizon()))
        .withRewardSizes(scales);
  }

  private String advice(Horizon horizon) {
    int stride = small.system().stride();
    if (horizon.kind() == Horizon.Kind.STATIONARY) {
      return "No bound on the long run follows from a reduction whose blocks were not verified in"
          + " fractions; solve the original.";
    } else if (stride > 1
        && (settings.cumulative
            || horizon.kind() == Horizon.Kind.TIME
            || horizon.stepCount() % stride > 0)) {
      return "This reduction knows only the steps that are multiples of its stride, "
          + stride
          + "; reduce the model without --stride.";
    }
    return small.system().measured().isEmpty()
        ? "The reduction is not that good there; make one for this start, horizon and tolerance, or"
            + " loosen the tolerance."
        : "The reduction is not known to be that good there. Its bound is tight only for a"
            + " distribution at a horizon that was measured, as info lists them.";
  }

  private ReducedModel.Column.Kind rewardKind() {
    return settings.cumulative ? ReducedModel.Column.Kind.EARNING : ReducedModel.Column.Kind.REWARD;
  }

  private List<ChainReading.Reached> read(List<Horizon> horizons) {
    double rate = small.source().rate();
    if (small.system().isMarkovChain()) {
      return new ChainReading(small.system(), rate, settings.compute)
          .read(horizons, settings.aim() > 0 ? settings.aim() : 1e-8, settings.cumulative);
    } else if (horizons.get(0).kind() == Horizon.Kind.STATIONARY) {
      throw new InputException(
          "this reduction is no Markov chain, and nothing bounds its long run; give --steps or"
              + " --time");
    }
    List<Weighting> weightings =
        horizons.stream().map(each -> weighting(each, rate, settings.cumulative)).toList();
    List<Course.Mixture> mixed = small.course().at(weightings, settings.compute);
    return IntStream.range(0, mixed.size())
        .mapToObj(
            i -> {
              // That is the rounding of a time, and of an average, before either became weights.
              ErrorBound placing =
                  Weighting.time(horizons.get(i).timePoint() * rate).averaged().error();
              Course.Mixture each = mixed.get(i);
              return new ChainReading.Reached(
                  each.coordinates(),
                  each.magnitude(),
                  each.bound().plus(weightings.get(i).error()).plus(placing));
            })
        .toList();
  }

  private Result result(Horizon horizon, ChainReading.Reached found) {
    // A column of A f is a sum over the states.
    double depth = 24 + Dense.dotDepth((int) Math.min(1e9, small.source().states().doubleValue()));
    ErrorBound sum =
        found.bound().plus(ErrorBound.of(0, depth * Vectors.ROUNDOFF * found.magnitude()));
    ErrorBound bound =
        new ErrorBound(
            sum.truncation(),
            sum.rounding(),
            sum.poissonTail(),
            (1 + found.magnitude()) * (1 + 1e-9));
    Approximation vector =
        settings.distributions ? new Approximation(small.expand(found.coordinates()), sum) : null;
    // Moving a value into its range only brings it nearer the truth.
    Map<String, Double> labels = new LinkedHashMap<>();
    small
        .columns(ReducedModel.Column.Kind.LABEL)
        .forEach(label -> labels.put(label.name(), Math.max(0, label.mean(found.coordinates()))));
    Map<String, Double> rewards = new LinkedHashMap<>();
    small
        .columns(rewardKind())
        .forEach(reward -> rewards.put(reward.name(), reward.mean(found.coordinates())));
    return new Result(
        horizon,
        small.size(),
        vector == null ? bound : vector.bound(),
        vector,
        labels,
        rewards,
        OptionalDouble.empty());
  }
}
