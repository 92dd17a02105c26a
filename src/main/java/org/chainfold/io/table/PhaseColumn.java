package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * The column of a list that says from when a row holds. The rows of a state hold together, until
 * later ones for that state take their place.
 */
final class PhaseColumn {
  private record Weight(int from, int to, String cell, double value, int line) {}

  private final KeyColumn column;
  private final Int2ObjectMap<BigDecimal> byLine = new Int2ObjectOpenHashMap<>();

  PhaseColumn(Cells cells, String title) {
    column = KeyColumn.of(cells, title, "--phases");
    CellNumbers numbers =
        new CellNumbers(
            cells, () -> cells.rows(0, cells.rows()).flatMap(row -> row.cells().stream()), false);
    column
        .rows()
        .forEach(
            row ->
                byLine.put(
                    row.line(),
                    BigDecimal.valueOf(numbers.value(column.key(row), row)).stripTrailingZeros()));
  }

  /** The list without it. */
  Cells rest() {
    return column.without(row -> true);
  }

  /** From when the row in a line holds. */
  BigDecimal at(long line) {
    return byLine.getOrDefault((int) line, BigDecimal.ZERO);
  }

  /** The chain of the first phase, which knows the others. */
  ModelParts chains(Layout layout, Function<Layout, ModelParts> read, Reading reading) {
    boolean isTransposed = reading.flags().transpose();
    TreeMap<BigDecimal, Map<Integer, List<Weight>>> changes = new TreeMap<>();
    layout
        .places()
        .forEach(
            true,
            (from, to, cell, weight, line) ->
                changes
                    .computeIfAbsent(at(line), unseen -> new HashMap<>())
                    .computeIfAbsent(isTransposed ? to : from, unseen -> new ArrayList<>())
                    .add(new Weight(from, to, cell, weight, line)));
    Map<Integer, List<Weight>> holding = new TreeMap<>();
    List<ModelParts> chains = new ArrayList<>();
    changes.forEach(
        (start, rows) -> {
          note(holding, rows, reading);
          holding.putAll(rows);
          List<Weight> all = holding.values().stream().flatMap(List::stream).toList();
          chains.add(
              read.apply(
                  layout.with(
                      (zeros, visitor) ->
                          all.stream()
                              .filter(each -> zeros || each.value != 0)
                              .forEach(
                                  each ->
                                      visitor.visit(
                                          each.from, each.to, each.cell, each.value, each.line)))));
          if (chains.get(chains.size() - 1).chain().type() != chains.get(0).chain().type()) {
            throw column
                .frame()
                .cells()
                .error(
                    "the rows from "
                        + start.toPlainString()
                        + " on read as another type of chain than the first; say what all are with"
                        + " --weights");
          }
        });
    BigDecimal first = changes.firstKey();
    if (first.signum() != 0) {
      reading.note(
          "The first phase begins at "
              + first.toPlainString()
              + ", which is taken as step or time 0.");
    }
    List<Phases.Phase> phases =
        chains.stream()
            .map(
                parts ->
                    new Phases.Phase(
                        Model.of(parts.chain(), Distributions.point(parts.states(), 0)),
                        new int[0],
                        null))
            .toList();
    chains
        .get(0)
        .change(
            new Phases(
                changes.keySet().stream().map(start -> start.subtract(first)).toList(),
                reading.flags().additions().repeatsAfter(),
                phases::get,
                -1,
                Optional::empty));
    return chains.get(0);
  }

  private static void note(
      Map<Integer, List<Weight>> before, Map<Integer, List<Weight>> rows, Reading reading) {
    if (!rows.keySet().containsAll(before.keySet())) {
      reading.note("A state without rows in a phase keeps those that it had before.");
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
