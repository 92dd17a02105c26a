package org.chainfold.report;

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
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.StateSpace;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.report.ValueTable.Status;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;
import org.chainfold.solve.Shape;
import org.chainfold.solve.Solution;

/**
 * What {@code solve} shows.
 *
 * @param seconds the time spent solving
 * @param top how many of the most likely states to list
 * @param cumulative whether the results are sums up to their horizons
 */
@Internal
public record SolutionView(
    Model model, Solution solution, double seconds, int top, boolean cumulative) {

  /** For programs. */
  public Json json() {
    Map<String, Double> scales = scales();
    return new Json()
        .put("type", Flags.word(model.chain().type()))
        .put("states", isWhole() ? Blocks.statesBehind(model) : null)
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

  /** Whether the results cover all states, so that a state can be named by its number. */
  public boolean isWhole() {
    Phases phases = model.origin().phases();
    return solution.unbuilt() == null && (phases == null || phases.outside() < 0);
  }

  /** The number of states in each block; empty unless the model is a quotient. */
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
    StateSpace.Unbuilt unbuilt = solution.unbuilt();
    for (RewardStructure reward : model.rewardStructures()) {
      if (reward.ofStates().length > 0) {
        scales.put(
            reward.name(),
            unbuilt == null
                ? Vectors.maxAbs(reward.ofStates())
                : unbuilt.rewardRange(reward.number(), cumulative).size());
      }
    }
    scales.putAll(solution.rewardSizes());
    return scales;
  }

  private Json json(Result result, Map<String, Double> scales) {
    Map<String, Double> rewardBounds = new LinkedHashMap<>(scales);
    rewardBounds.replaceAll((name, scale) -> scale * result.bound().total());
    Json json = new Json().put(result.horizon()).put("size", result.size()).put(result.bound());
    result.residual().ifPresent(residual -> json.put("residual", residual));
    json.put("diverged", result.diverged())
        .put("labels", result.labels())
        .put("rewards", result.rewards())
        .put("rewardBounds", rewardBounds);
    List<Json> likeliest = new ArrayList<>();
    for (Map.Entry<Integer, Double> each : likeliest(result).entrySet()) {
      int state = each.getKey();
      likeliest.add(
          new Json()
              .put("state", isWhole() && sizes().isEmpty() ? state : null)
              .put("name", model.stateName(state))
              .put("alike", alike(state))
              .put("probability", each.getValue()));
    }
    return json.put("mostLikely", likeliest);
  }

  /** The distribution; for a quotient, the probability of one state of each block. */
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
    if (solution.result().labels().isEmpty() && scales.isEmpty() && solution.unbuilt() == null) {
      solution.results().forEach(result -> listed.addAll(likeliest(result).keySet()));
    }
    List<ValueTable.Entry> entries = new ArrayList<>();
    for (Result result : solution.results()) {
      List<String> place = new ArrayList<>(constants);
      if (result.horizon().kind() != Horizon.Kind.STATIONARY) {
        place.add(Trace.place(result.horizon()).toPlainString());
      }
      Map<String, Double> shares = new LinkedHashMap<>(result.labels());
      double[] vector =
          listed.isEmpty() || !result.hasDistribution() ? new double[0] : ofSingleStates(result);
      listed.stream()
          .filter(state -> state < vector.length)
          .forEach(state -> shares.put(model.stateName(state), vector[state]));
      double bound = result.bound().total();
      shares.forEach((name, value) -> entries.add(entry(place, shareTitle(name), value, bound)));
      for (Map.Entry<String, Double> reward : result.rewards().entrySet()) {
        double scaled = scales.getOrDefault(reward.getKey(), 1.0) * bound;
        entries.add(entry(place, "E(" + reward.getKey() + ")", reward.getValue(), scaled));
      }
    }
    return entries;
  }

  private ValueTable.Entry entry(List<String> place, String quantity, double value, double bound) {
    Status status = solution.isCertified() ? Status.OK : Status.IMPRECISE;
    String message = solution.shortfall().orElse("");
    return new ValueTable.Entry(place, quantity, value, Double.NaN, bound, status, message);
  }

  private String shareTitle(String name) {
    return (cumulative ? "T(" : "P(") + name + ")";
  }

  /** For a terminal. */
  public String text() {
    StringBuilder text = new StringBuilder(model.chain().type().toString());
    text.append(
        isWhole()
            ? " with " + Numbers.count(Blocks.statesBehind(model)) + " states"
            : ", not built");
    solution.explored().ifPresent(n -> text.append("; " + Numbers.count(n) + " states explored"));
    text.append("\nMethod " + solution.method().id() + settings() + ": ");
    text.append(Numbers.count(solution.products()) + " sparse products");
    text.append(
        solution.solves() > 0 ? " and " + Numbers.count(solution.solves()) + " solves" : "");
    text.append(" in " + Numbers.duration(seconds) + "\n");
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
    Shape shape = Shape.of(solution);
    return (shape.size() > 0 ? ", size " + Numbers.count(shape.size()) : "")
        + (shape.details().isEmpty() ? "" : ", " + shape.details());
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
    double bound = result.bound().total();
    Digits digits = Digits.of(bound, length(result));
    StringBuilder text = new StringBuilder(when(result.horizon()));
    text.append(" the 1-norm error is at most " + digits.error(bound) + parts(result.bound()));
    if (result.residual().isPresent()) {
      text.append("One more step moves it by " + Numbers.bound(result.residual().getAsDouble()));
      text.append(" (a residual, not an error bound)\n");
    }
    Table values = Table.of(2);
    String ofLabel = cumulative ? "  Time in " : "  Probability of ";
    result
        .labels()
        .forEach((name, value) -> values.add(ofLabel + name, digits.share(value, bound)));
    String ofReward = cumulative ? "  Accumulated " : "  Expected ";
    rewards(result, bound, scales).forEach((name, value) -> values.add(ofReward + name, value));
    return text + values.text() + likeliestText(result);
  }

  private static String parts(ErrorBound bound) {
    if (bound.total() >= bound.ceiling()) {
      return ", which says nothing\n";
    }
    String truncation = "truncation " + Numbers.bound(bound.truncation());
    String tail =
        bound.poissonTail() > 0 ? ", Poisson tail " + Numbers.bound(bound.poissonTail()) : "";
    return " (" + truncation + ", rounding " + Numbers.bound(bound.rounding()) + tail + ")\n";
  }

  private String likeliestText(Result result) {
    Table states = Table.of(1);
    for (Map.Entry<Integer, Double> each : likeliest(result).entrySet()) {
      BigInteger alike = alike(each.getKey());
      String others =
          alike.equals(BigInteger.ONE) ? "" : ", one of " + Numbers.count(alike) + " alike";
      double size = sizes().isEmpty() ? length(result) : each.getValue();
      Digits digits = Digits.of(result.bound().total() / alike.doubleValue(), size);
      states.add("    " + model.stateName(each.getKey()) + others, digits.value(each.getValue()));
    }
    String title = cumulative ? "  States with the most time\n" : "  Most likely states\n";
    return states.rows().isEmpty() ? "" : title + states.text();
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
    labels.forEach(name -> header.add(shareTitle(name)));
    scales.keySet().forEach(name -> header.add("E(" + name + ")"));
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
      double bound = result.bound().total();
      List<String> row = new ArrayList<>(List.of(result.horizon().toString()));
      row.add(result.diverged() ? "diverged" : digits.error(bound));
      if (!result.diverged()) {
        Map<String, Double> values = result.labels();
        labels.forEach(name -> row.add(digits.share(values.getOrDefault(name, 0.0), bound)));
        row.addAll(rewards(result, worst, scales).values());
      }
      table.rows().add(row);
    }
    return table.text();
  }

  /** Each reward with its error, to as many digits as the worst bound of its column allows. */
  private static Map<String, String> rewards(
      Result result, double worstBound, Map<String, Double> scales) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Map.Entry<String, Double> each : result.rewards().entrySet()) {
      double scale = scales.getOrDefault(each.getKey(), 1.0);
      texts.put(each.getKey(), reward(each.getValue(), result.bound().total(), worstBound, scale));
    }
    return texts;
  }

  private static String reward(double value, double bound, double worstBound, double scale) {
    if (Double.isInfinite(scale)) {
      return Numbers.significant(value, 7) + " with no bound, as its range is not known";
    }
    Digits digits = Digits.of(worstBound * scale, Math.max(scale, Math.abs(value)));
    double error = Math.nextUp(bound * scale);
    return digits.isSwamped(value, error)
        ? Digits.interval(value - error, value + error)
        : digits.value(value) + " +- " + digits.error(error);
  }
}
