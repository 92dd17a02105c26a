package org.chainfold.io.reduction;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Lumping;
import org.chainfold.io.text.Csv;

/** Describes the blocks of a weighted lumping by the states that hold most of each. */
final class LikeliestStates {
  private static final int LISTED = 3;
  private static final int SHOWN_BLOCKS = 10;

  private final Model model;
  private final Lumping lumping;
  private final double[] masses;
  private final int[] sizes;
  private final List<List<Integer>> likeliest;

  /** With the distribution at the horizon. */
  LikeliestStates(Model model, Lumping lumping, double[] distribution) {
    this.model = model;
    this.lumping = lumping;
    masses = new double[lumping.blocks()];
    sizes = new int[masses.length];
    likeliest = Stream.<List<Integer>>generate(ArrayList::new).limit(masses.length).toList();
    for (int state = 0; state < distribution.length; state++) {
      int block = lumping.blockOf(state);
      masses[block] += distribution[state];
      sizes[block]++;
      List<Integer> best = likeliest.get(block);
      if (best.size() < LISTED || lumping.shareOf(state) > lumping.shareOf(best.get(LISTED - 1))) {
        best.add(state);
        best.sort(Comparator.comparingDouble(member -> -lumping.shareOf(member)));
        best.subList(Math.min(LISTED, best.size()), best.size()).clear();
      }
    }
  }

  void addTo(ReductionWriter folder) {
    folder.add("likeliest.csv", "the likeliest states of each block", this::write);
    folder.remark(
        (masses.length > SHOWN_BLOCKS ? "The likeliest blocks" : "The blocks")
            + " at the horizon, and the states that hold most of each:");
    IntStream.range(0, masses.length)
        .boxed()
        .sorted(Comparator.comparingDouble(block -> -masses[block]))
        .limit(SHOWN_BLOCKS)
        .forEach(block -> folder.remark(describe(block)));
  }

  private String describe(int block) {
    String states =
        likeliest.get(block).stream()
            .filter(
                state ->
                    lumping.shareOf(state) >= 1e-3 * lumping.shareOf(likeliest.get(block).get(0)))
            .map(
                state ->
                    model.stateName(state)
                        + " "
                        + Numbers.significant(100 * lumping.shareOf(state), 2)
                        + "%")
            .collect(Collectors.joining(", "));
    return "  Block %s, probability %s, size %s: %s"
        .formatted(
            block,
            Numbers.significant(Math.max(0, masses[block]), 3),
            Numbers.count(sizes[block]),
            states);
  }

  private void write(Writer out) throws IOException {
    Csv.row(
        out,
        List.of("block", "states", "probability at the horizon", "name", "share of the block"));
    for (int block = 0; block < masses.length; block++) {
      for (int state : likeliest.get(block)) {
        Csv.row(
            out,
            List.of(
                block,
                sizes[block],
                masses[block],
                model.stateName(state),
                lumping.shareOf(state)));
      }
    }
  }
}
