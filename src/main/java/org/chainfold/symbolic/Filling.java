package org.chainfold.symbolic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.RadixSort;
import org.chainfold.diagram.MatrixFiller;
import org.chainfold.diagram.Numbering;
import org.chainfold.language.Program;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Builds the model that the explorer would, from its diagrams and without a table of states. */
record Filling(SymbolicChain chain, int entries, Compute compute) {
  /** Adds to the notes what was mended. */
  ModelParts parts(List<String> notes) {
    Map<Program.Reward, int[]> earnings = new LinkedHashMap<>();
    for (Program.Reward reward : chain.space.program().rewards()) {
      if (reward.isOnTransitions()) {
        RewardDiagrams earned = new RewardDiagrams(chain, reward);
        earnings.put(reward, new int[] {earned.ofTransitions(), earned.transitionFaults()});
      }
    }
    notes.addAll(chain.notes());
    Numbering numbering = new Numbering(chain.diagrams, chain.states, chain.encoding.bits());
    BitSet loops = numbering.members(chain.diagrams.without(chain.states, chain.moving));
    SparseMatrix weights =
        MatrixFiller.of(
            chain.transitions.weights, numbering, chain.fractions, loops, entries, compute);
    long[] states = chain.packed(numbering);
    int[] order =
        chain.encoding.isInOrder()
            ? new int[0]
            : RadixSort.order(states, chain.space.words(), numbering.size());
    if (order.length > 0) {
      states = RadixSort.gathered(states, chain.space.words(), order);
      weights = renumbered(weights, order);
    }
    ModelParts parts = chain.space.annotate(states, MarkovChain.of(chain.space.type(), weights));
    parts.initialStates().or(inOrder(numbering.members(chain.initial), order));
    earnings.forEach(
        (reward, earned) -> {
          double[] values = new double[numbering.size()];
          numbering.forEach(
              earned[0],
              (from, to, value) -> Arrays.fill(values, from, to, chain.fractions.rounded(value)));
          numbering.forEach(
              earned[1], (from, to, value) -> Arrays.fill(values, from, to, Double.NaN));
          parts.addTransitionReward(
              reward.name(),
              reward.number(),
              order.length == 0 ? values : Vectors.pick(values, order));
        });
    parts.addLabel("deadlock", inOrder(numbering.members(chain.deadlocks), order));
    return parts;
  }

  private static BitSet inOrder(BitSet set, int[] order) {
    BitSet moved = new BitSet();
    IntStream.range(0, order.length).filter(state -> set.get(order[state])).forEach(moved::set);
    return order.length == 0 ? set : moved;
  }

  private SparseMatrix renumbered(SparseMatrix weights, int[] order) {
    int[] newNumber = new int[order.length];
    int[] start = new int[order.length + 1];
    for (int state = 0; state < order.length; state++) {
      newNumber[order[state]] = state;
      start[state + 1] =
          start[state] + weights.start(order[state] + 1) - weights.start(order[state]);
    }
    int[] column = new int[entries];
    double[] value = new double[entries];
    int parts = compute.threads();
    compute.run(
        parts,
        true,
        part -> {
          int end = (int) ((part + 1L) * order.length / parts);
          for (int state = (int) ((long) part * order.length / parts); state < end; state++) {
            for (int to = start[state], from = weights.start(order[state]);
                to < start[state + 1];
                to++) {
              column[to] = newNumber[weights.column(from)];
              value[to] = weights.value(from++);
            }
            SparseMatrix.sortByColumn(column, value, start[state], start[state + 1]);
          }
        });
    return new SparseMatrix(order.length, start, column, value);
  }
}
