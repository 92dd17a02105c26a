package org.chainfold.report;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.jspecify.annotations.Nullable;

/**
 * What {@code solve} shows.
 *
 * @param seconds the time spent solving
 * @param top how many of the most likely states to list
 * @param cumulative whether the results are sums over the way
 * @param unbuilt all states, if the model has only those of the results
 */
@Internal
public record SolutionView(
    Model model,
    Solution solution,
    double seconds,
    int top,
    boolean cumulative,
    StateSpace.@Nullable Unbuilt unbuilt) {
  /** A horizon as a field of an object. */
  static Json withHorizon(Json json, Horizon horizon) {
    return switch (horizon.kind()) {
      case STEPS -> json.put("steps", horizon.stepCount());
      case TIME -> json.put("time", horizon.timePoint());
      case STATIONARY -> json.put("stationary", true);
    };
  }

  static Json withBound(Json json, ErrorBound bound) {
    Json parts =
        new Json()
            .put("truncation", bound.truncation())
            .put("rounding", bound.rounding())
            .put("poissonTail", bound.poissonTail());
    return json.put("bound", bound.total()).put("boundParts", parts);
  }

  /** For programs. */
  public Json json() {
    Map<String, Double> scales = scales();
    return new Json()
        .put("type", ModelView.typeId(model.chain().type()))
        .put("states", isWhole() ? states() : null)
        .put("blocks", sizes().isEmpty() ? null : sizes().size())
        .put("explored", solution.explored().isPresent() ? solution.explored().getAsLong() : null)
        .put("method", solution.method().id())
        .put("stride", solution.stride())
        .put("restarts", solution.restarts())
        .put("products", solution.products())
        .put("solves", solution.solves())
        .put("cumulative", cumulative)
        .put("seconds", seconds)
        .put("certified", solution.isCertified())
        .put("reasons", solution.reasons())
        .put("notes", model.notes())
        .put("results", solution.results().stream().map(result -> json(result, scales)).toList());
  }

  /** Whether the results are on all states, which then have their numbers. */
  public boolean isWhole() {
    Phases phases = model.origin().phases();
    return unbuilt == null && (phases == null || phases.outside() < 0);
  }

  private BigInteger states() {
    Blocks blocks = model.origin().blocks();
    return blocks == null ? BigInteger.valueOf(model.chain().states()) : blocks.states();
  }

  /** Those of the blocks, if the model is a quotient. */
  private List<BigInteger> sizes() {
    Blocks blocks = model.origin().blocks();
    return blocks == null ? List.of() : blocks.sizes();
  }

  private BigInteger alike(int state) {
    return sizes().isEmpty() ? BigInteger.ONE : sizes().get(state);
  }

  /** The largest size of each reward in any state; infinite if that is not known. */
  private Map<String, Double> scales() {
    Map<String, Double> scales = new LinkedHashMap<>();
    model.rewardStructures().stream()
        .filter(reward -> reward.ofStates().length > 0)
        .forEach(
            reward ->
                scales.put(
                    reward.name(),
                    unbuilt == null
                        ? Vectors.maxAbs(reward.ofStates())
                        : unbuilt.rewardRange(reward.number(), cumulative).size()));
    scales.replaceAll(solution.rewardSizes()::getOrDefault);
    return scales;
  }

  private Json json(Result result, Map<String, Double> scales) {
    Map<String, Double> rewardBounds = new LinkedHashMap<>(scales);
    rewardBounds.replaceAll((name, scale) -> scale * result.bound().total());
    Json json =
        withBound(
            withHorizon(new Json(), result.horizon()).put("size", result.size()), result.bound());
    result.residual().ifPresent(residual -> json.put("residual", residual));
    json.put("diverged", result.diverged())
        .put("labels", result.labels())
        .put("rewards", result.rewards())
        .put("rewardBounds", rewardBounds);
    List<Json> likeliest = new ArrayList<>();
    likeliest(result)
        .forEach(
            (state, probability) ->
                likeliest.add(
                    new Json()
                        .put("state", isWhole() && sizes().isEmpty() ? state : null)
                        .put("name", model.stateName(state))
                        .put("alike", alike(state))
                        .put("probability", probability)));
    return json.put("mostLikely", likeliest);
  }

  /** The distribution, with what one state has of each block's mass. */
  private double[] ofSingleStates(Result result) {
    double[] vector = result.distribution();
    IntStream.range(0, sizes().size())
        .forEach(block -> vector[block] /= alike(block).doubleValue());
    return vector;
  }

  private Map<Integer, Double> likeliest(Result result) {
    Map<Integer, Double> best = new LinkedHashMap<>();
    if (top > 0 && result.hasDistribution() && !result.diverged()) {
      double[] vector = ofSingleStates(result);
      Comparator<Integer> rising =
          (a, b) -> vector[a] == vector[b] ? b - a : Double.compare(vector[a], vector[b]);
      TreeSet<Integer> kept = new TreeSet<>(rising);
      for (int state = 0; state < vector.length; state++) {
        if (vector[state] > 0
            && (kept.size() < top || vector[state] > vector[kept.first()])
            && kept.add(state)
            && kept.size() > top) {
          kept.pollFirst();
        }
      }
      kept.descendingSet().forEach(state -> best.put(state, vector[state]));
    }
    return best;
  }

  /**
   * As rows at a place in a sweep, to which the horizon is added: labels, rewards and the states
   * that are listed.
   */
  public List<ValueTable.Entry> entries(List<String> constants) {
    Map<String, Double> scales = scales();
    Set<Integer> listed = new TreeSet<>();
    boolean hasMeasures = !model.labelNames().isEmpty() || !scales.isEmpty();
    solution.results().stream()
        .filter(result -> !hasMeasures && unbuilt == null)
        .forEach(result -> listed.addAll(likeliest(result).keySet()));
    ValueTable.Status status =
        solution.isCertified() ? ValueTable.Status.OK : ValueTable.Status.IMPRECISE;
    List<ValueTable.Entry> entries = new ArrayList<>();
    for (Result result : solution.results()) {
      Horizon when = result.horizon();
      List<String> place = new ArrayList<>(constants);
      if (when.kind() != Horizon.Kind.STATIONARY) {
        place.add(
            when.kind() == Horizon.Kind.STEPS
                ? Long.toString(when.stepCount())
                : BigDecimal.valueOf(when.timePoint()).stripTrailingZeros().toPlainString());
      }
      Map<String, Double> shares = new LinkedHashMap<>(result.labels());
      double[] vector =
          listed.isEmpty() || !result.hasDistribution() ? new double[0] : ofSingleStates(result);
      listed.stream()
          .filter(state -> state < vector.length)
          .forEach(state -> shares.put(model.stateName(state), vector[state]));
      String message = solution.shortfall().orElse("");
      shares.forEach(
          (name, value) ->
              entries.add(
                  new ValueTable.Entry(
                      place,
                      (cumulative ? "T(" : "P(") + name + ")",
                      value,
                      Double.NaN,
                      result.bound().total(),
                      status,
                      message)));
      result
          .rewards()
          .forEach(
              (name, value) ->
                  entries.add(
                      new ValueTable.Entry(
                          place,
                          "E(" + name + ")",
                          value,
                          Double.NaN,
                          scales.getOrDefault(name, 1.0) * result.bound().total(),
                          status,
                          message)));
    }
    return entries;
  }

  /** For a terminal. */
  public String text() {
    StringBuilder text =
        new StringBuilder(
            model.chain().type()
                + (isWhole() ? " with " + Numbers.count(states()) + " states" : ", not built")
                + solution.explored().stream()
                    .mapToObj(count -> "; " + Numbers.count(count) + " states explored")
                    .findAny()
                    .orElse("")
                + "\n");
    text.append("Method ").append(solution.method().id()).append(settings()).append(": ");
    text.append(Numbers.count(solution.products()))
        .append(" sparse products")
        .append(
            solution.solves() > 0
                ? " and " + Numbers.count(solution.solves()) + " solves in "
                : " in ")
        .append(Numbers.duration(seconds))
        .append('\n');
    solution.reasons().forEach(reason -> text.append("  ").append(reason).append('\n'));
    Map<String, Double> scales = scales();
    if (solution.results().size() == 1 || top > 0) {
      solution.results().forEach(result -> text.append('\n').append(details(result, scales)));
    } else {
      text.append('\n').append(series(scales));
    }
    return text.toString();
  }

  private String settings() {
    int size = solution.results().stream().mapToInt(Result::size).max().orElseThrow();
    return solution.method() == Method.DIRECT || solution.method() == Method.EQUATIONS
        ? ""
        : ", size "
            + Numbers.count(size)
            + (solution.stride() > 1 ? ", stride " + solution.stride() : "")
            + (solution.restarts() > 0 ? ", restarts " + solution.restarts() : "");
  }

  private double length(Result result) {
    return cumulative ? result.horizon().length() : 1;
  }

  private String when(Horizon horizon) {
    return (cumulative ? "Up to " : horizon.kind() == Horizon.Kind.STATIONARY ? "In " : "At ")
        + horizon;
  }

  private String details(Result result, Map<String, Double> scales) {
    if (result.diverged()) {
      return when(result.horizon())
          + " the aggregation has diverged. Use a larger --size, or leave it out.\n";
    }
    ErrorBound bound = result.bound();
    Digits digits = Digits.of(bound.total(), length(result));
    StringBuilder text =
        new StringBuilder(
            when(result.horizon()) + " the 1-norm error is at most " + digits.error(bound.total()));
    text.append(
        bound.total() >= bound.ceiling()
            ? ", which says nothing\n"
            : " (truncation "
                + Numbers.bound(bound.truncation())
                + ", rounding "
                + Numbers.bound(bound.rounding())
                + (bound.poissonTail() > 0
                    ? ", Poisson tail " + Numbers.bound(bound.poissonTail())
                    : "")
                + ")\n");
    result
        .residual()
        .ifPresent(
            residual ->
                text.append("One more step moves it by ")
                    .append(Numbers.bound(residual))
                    .append(" (a residual, not an error bound)\n"));
    Table values = Table.of(2);
    result
        .labels()
        .forEach(
            (name, value) ->
                values.add(
                    (cumulative ? "  Time in " : "  Probability of ") + name,
                    digits.share(value, bound.total())));
    result
        .rewards()
        .forEach(
            (name, value) -> {
              double scale = scales.getOrDefault(name, 1.0);
              values.add(
                  (cumulative ? "  Accumulated " : "  Expected ") + name,
                  reward(value, bound.total(), bound.total(), scale));
            });
    Table states = Table.of(1);
    likeliest(result)
        .forEach(
            (state, probability) ->
                states.add(
                    "    "
                        + model.stateName(state)
                        + (alike(state).equals(BigInteger.ONE)
                            ? ""
                            : ", one of " + Numbers.count(alike(state)) + " alike"),
                    Digits.of(
                            bound.total() / alike(state).doubleValue(),
                            sizes().isEmpty() ? length(result) : probability)
                        .value(probability)));
    return text
        + values.text()
        + (states.rows().isEmpty()
            ? ""
            : (cumulative ? "  States with the most time\n" : "  Most likely states\n")
                + states.text());
  }

  private String series(Map<String, Double> scales) {
    List<String> header = new ArrayList<>(List.of("Horizon", "Bound"));
    // A window knows the label deadlock only once it has met one.
    List<String> labels =
        Stream.concat(
                model.labelNames().stream(),
                solution.results().stream().flatMap(result -> result.labels().keySet().stream()))
            .distinct()
            .toList();
    labels.forEach(name -> header.add((cumulative ? "T(" : "P(") + name + ")"));
    model.rewardNames().forEach(name -> header.add("E(" + name + ")"));
    Table table = new Table(header, new ArrayList<>(), 1);
    double worst =
        solution.results().stream()
            .filter(result -> !result.diverged())
            .mapToDouble(result -> result.bound().total())
            .max()
            .orElse(0);
    Digits digits =
        Digits.of(worst, solution.results().stream().mapToDouble(this::length).max().orElse(1));
    for (Result result : solution.results()) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  result.horizon().toString(),
                  result.diverged() ? "diverged" : digits.error(result.bound().total())));
      Map<String, Double> values = result.labels();
      labels.stream()
          .filter(name -> !result.diverged())
          .forEach(
              name ->
                  row.add(digits.share(values.getOrDefault(name, 0.0), result.bound().total())));
      result
          .rewards()
          .forEach(
              (name, value) ->
                  row.add(
                      reward(
                          value, result.bound().total(), worst, scales.getOrDefault(name, 1.0))));
      table.rows().add(row);
    }
    return table.text();
  }

  private static String reward(double value, double bound, double worstBound, double scale) {
    if (Double.isInfinite(scale)) {
      return Numbers.significant(value, 7) + " in the window; no bound, as its range is not known";
    }
    Digits digits = Digits.of(worstBound * scale, Math.max(scale, Math.abs(value)));
    double error = Math.nextUp(bound * scale);
    return digits.isSwamped(value, error)
        ? Digits.interval(value - error, value + error)
        : digits.value(value) + " +- " + digits.error(error);
  }
}
