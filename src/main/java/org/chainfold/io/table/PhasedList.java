package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Phases;
import org.chainfold.io.text.Reading;

/**
 * Makes a chain for each time of a table. The rows of a state hold together, until later ones for
 * that state take their place.
 */
record PhasedList(Cells cells, Layout layout, TimeColumn times, Reading reading) {
  private record Weight(int from, int to, String cell, double value, int line) {}

  /** The chain of the first phase, which knows the others. */
  ModelParts chains(Function<Layout, ModelParts> read) {
    TreeMap<BigDecimal, Map<Integer, List<Weight>>> changes = changes();
    Map<Integer, List<Weight>> holding = new TreeMap<>();
    List<ModelParts> chains = new ArrayList<>();
    changes.forEach(
        (start, rows) -> {
          note(holding, rows);
          holding.putAll(rows);
          chains.add(read.apply(with(holding.values().stream().flatMap(List::stream).toList())));
          if (chains.get(chains.size() - 1).chain().type() != chains.get(0).chain().type()) {
            throw cells.error(
                "the rows from %s on read as another type of chain than the first; say what all"
                    + " are with --weights",
                start.toPlainString());
          }
        });
    TimeColumn.noteOrigin(changes.firstKey(), reading);
    List<Model> models =
        chains.stream()
            .map(parts -> parts.model(Distributions.point(parts.states(), 0), false, List.of()))
            .toList();
    BigDecimal period = reading.flags().additions().repeatsAfter();
    chains.get(0).change(Phases.ofTable(changes.navigableKeySet(), period, models::get));
    return chains.get(0);
  }

  /** For each time, the weights of each state that has rows then. */
  private TreeMap<BigDecimal, Map<Integer, List<Weight>>> changes() {
    boolean isTransposed = reading.flags().transpose();
    Map<Integer, List<Weight>> byState = new TreeMap<>();
    layout.forEach(
        true,
        (from, to, cell, weight, line) ->
            byState
                .computeIfAbsent(isTransposed ? to : from, unseen -> new ArrayList<>())
                .add(new Weight(from, to, cell, weight, line)));
    TreeMap<BigDecimal, Map<Integer, List<Weight>>> changes = new TreeMap<>();
    byState.forEach(
        (state, weights) -> {
          times.requireSeamless(
              layout.states().get(state), weights.stream().mapToInt(Weight::line));
          for (Weight each : weights) {
            changes
                .computeIfAbsent(times.at(each.line), unseen -> new HashMap<>())
                .computeIfAbsent(state, unseen -> new ArrayList<>())
                .add(each);
          }
        });
    return changes;
  }

  private Layout with(List<Weight> all) {
    return layout.with(
        (zeros, visitor) ->
            all.stream()
                .filter(each -> zeros || each.value != 0)
                .forEach(
                    each -> visitor.visit(each.from, each.to, each.cell, each.value, each.line)));
  }

  private void note(Map<Integer, List<Weight>> before, Map<Integer, List<Weight>> rows) {
    if (!rows.keySet().containsAll(before.keySet())) {
      reading.note("A state without rows in a phase keeps those that it had before.");
    }
    if (!before.isEmpty() && !before.keySet().containsAll(rows.keySet())) {
      reading.note("A state whose rows begin after the first phase is not left until then.");
    }
    rows.forEach(
        (state, weights) -> {
          Set<List<Integer>> listed =
              weights.stream().map(each -> List.of(each.from, each.to)).collect(Collectors.toSet());
          if (before.getOrDefault(state, List.of()).stream()
              .anyMatch(old -> old.value != 0 && !listed.contains(List.of(old.from, old.to)))) {
            reading.note(
                "A transition that a later phase leaves out among the rows of its state is 0 from"
                    + " then on.");
          }
        });
  }
}
