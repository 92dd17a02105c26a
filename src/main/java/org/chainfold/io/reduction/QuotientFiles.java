package org.chainfold.io.reduction;

import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.io.DistributionWriter;
import org.chainfold.io.GraphWriter;
import org.chainfold.io.MatrixWriter;
import org.chainfold.io.text.Csv;
import org.chainfold.linalg.SparseMatrix;

/**
 * A lumped chain as PRISM and chainfold read it, with the model's labels where they are constant on
 * blocks and the means of its rewards.
 *
 * @param model the whole one, or the quotient itself if that was never built
 * @param quotient the chain on the blocks, of the model's type
 * @param weightOf how much a state counts within its block
 */
record QuotientFiles(
    Model model,
    MarkovChain quotient,
    IntUnaryOperator blockOf,
    IntToDoubleFunction weightOf,
    double[] initial) {
  // No viewer lays out more, and the exporters hold the whole text in memory.
  private static final int MAX_DRAWN_EDGES = 1_000_000;

  void addTo(ReductionWriter folder) {
    MarkovChain chain = withoutDeadlocks();
    Blocks unlisted = model.origin().blocks();
    if (unlisted == null) {
      folder.add(ReductionReader.BLOCKS, "the block of each state", this::writeBlocks);
      folder.addChecksum(
          ReductionReader.BLOCKS,
          IntStream.range(0, model.chain().states()).map(blockOf).asDoubleStream().toArray());
    } else {
      folder.add(
          "representatives.csv",
          "a state of each block, and how many it has",
          out -> writeRepresentatives(out, unlisted));
    }
    folder.add(
        "quotient.tra",
        "the chain on the blocks, for PRISM or chainfold",
        out -> MatrixWriter.transitions(out, chain));
    if (chain.states() == 1) {
      // PRISM would otherwise make up a variable with the range 0..0, and then refuse it.
      folder.add(
          "quotient.sta",
          "a variable for its one state",
          out -> out.write("# States\n(only)\n0:(true)\n"));
    }
    folder.add(
        "quotient-initial.txt",
        "its initial distribution",
        out -> DistributionWriter.text(out, List.of(initial)));
    Map<String, BitSet> labels = labels();
    folder.add(
        "quotient.lab",
        "its labels: " + String.join(", ", labels.keySet()),
        out -> MatrixWriter.labels(out, labels));
    // Rewards of states come first, as PRISM needs their files numbered without a gap.
    List<RewardStructure> rewards =
        model.rewardStructures().stream()
            .sorted(Comparator.comparing(reward -> reward.ofStates().length == 0))
            .toList();
    boolean anyOnTransitions =
        rewards.stream().anyMatch(reward -> reward.ofTransitions().length > 0);
    for (int i = 0; i < rewards.size(); i++) {
      RewardStructure reward = rewards.get(i);
      String name = identifier(reward.name());
      folder.add(
          "quotient" + (i + 1) + ".srew",
          "the mean of reward " + reward.name() + " over each block",
          out -> MatrixWriter.stateRewards(out, name, means(reward.ofStates())));
      if (anyOnTransitions) {
        folder.add(
            "quotient" + (i + 1) + ".trew",
            "the same for what its transitions earn",
            out ->
                MatrixWriter.transitionRewards(
                    out, name, chain.weights(), means(reward.ofTransitions())));
      }
    }
    if (quotient.weights().entries() <= MAX_DRAWN_EDGES) {
      IntFunction<String> captions = captions();
      folder.add(
          "quotient.dot",
          "its graph, for Graphviz",
          out -> GraphWriter.dot(out, quotient.graph(), captions));
      folder.add(
          "quotient.graphml",
          "its graph, with exact weights",
          out -> GraphWriter.graphMl(out, quotient.graph(), captions));
    }
  }

  // PRISM cannot import a chain without transitions. A loop is harmless, and can carry a reward.
  private MarkovChain withoutDeadlocks() {
    if (quotient.type() == ChainType.DTMC) {
      return quotient;
    }
    SparseMatrix rates = quotient.weights();
    SparseMatrix.Builder looped = SparseMatrix.builder(rates.rows(), rates.rows());
    rates.forEach(looped::add);
    IntStream.range(0, rates.rows())
        .filter(block -> rates.rowSum(block) == 0)
        .forEach(block -> looped.add(block, block, 1));
    return MarkovChain.ctmc(looped.build());
  }

  private static String identifier(String name) {
    return name.replaceAll("\\W", "_").replaceFirst("^(?=\\d|$)", "_");
  }

  private Map<String, BitSet> labels() {
    Map<String, BitSet> labels = new LinkedHashMap<>();
    BitSet starts = new BitSet();
    IntStream.range(0, initial.length).filter(block -> initial[block] > 0).forEach(starts::set);
    labels.put("init", starts);
    labels.put("deadlock", new BitSet());
    Blocks unlisted = model.origin().blocks();
    for (String name : model.labelNames()) {
      BitSet states = model.label(name);
      BitSet within = new BitSet();
      BitSet without = new BitSet();
      IntStream.range(0, model.chain().states())
          .forEach(state -> (states.get(state) ? within : without).set(blockOf.applyAsInt(state)));
      if (!within.intersects(without)
          && (unlisted == null || !unlisted.splitLabels().contains(name))
          && (name.equals("deadlock") || !labels.containsKey(identifier(name)))) {
        labels.put(identifier(name), within);
      }
    }
    return labels;
  }

  private double[] means(double[] values) {
    double[] means = new double[initial.length];
    double[] totals = new double[initial.length];
    // A running mean keeps a constant exactly.
    for (int state = 0; state < values.length; state++) {
      int block = blockOf.applyAsInt(state);
      totals[block] += weightOf.applyAsDouble(state);
      means[block] +=
          (values[state] - means[block]) / (totals[block] / weightOf.applyAsDouble(state));
    }
    return means;
  }

  private void writeBlocks(Writer out) throws IOException {
    Csv.row(out, List.of("state", "name", "block"));
    for (int state = 0; state < model.chain().states(); state++) {
      Csv.row(out, List.of(state, model.stateName(state), blockOf.applyAsInt(state)));
    }
  }

  private void writeRepresentatives(Writer out, Blocks blocks) throws IOException {
    Csv.row(out, List.of("block", "name", "states"));
    for (int block = 0; block < initial.length; block++) {
      Csv.row(out, List.of(block, model.stateName(block), blocks.sizes().get(block)));
    }
  }

  /** Each block by the state that counts most in it. */
  IntFunction<String> captions() {
    int[] first = new int[initial.length];
    int[] others = new int[initial.length];
    Arrays.fill(others, -1);
    for (int state = model.chain().states() - 1; state >= 0; state--) {
      int block = blockOf.applyAsInt(state);
      boolean leads =
          ++others[block] == 0
              || weightOf.applyAsDouble(state) >= weightOf.applyAsDouble(first[block]);
      first[block] = leads ? state : first[block];
    }
    Blocks unlisted = model.origin().blocks();
    return block -> {
      BigInteger more =
          unlisted == null
              ? BigInteger.valueOf(others[block])
              : unlisted.sizes().get(block).subtract(BigInteger.ONE);
      return model.stateName(first[block]) + (more.signum() > 0 ? " and " + more + " more" : "");
    };
  }
}
