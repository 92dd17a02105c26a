package org.chainfold.exlump;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Matrix.EntryVisitor;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseSums;
import org.jspecify.annotations.Nullable;

/**
 * The chain on the blocks of a partition: Pi(B, C) is the mean, over B, of the probability to go
 * into C. In that mean, and where a block's mass is spread, the states count alike or by given
 * weights. Its residuals are measured, so the bounds hold whatever the refinement took as equal.
 */
final class Quotient {
  private final int[] blockOf;
  final boolean isEven;
  private final double[] ofStates;
  private final double[] ofBlocks;
  private final SparseMatrix members;
  private final SparseMatrix weights;
  private @Nullable MarkovChain chain;
  private final double[] residuals;

  Quotient(Edges graph, int[] blockOf) {
    this(graph, blockOf, null);
  }

  Quotient(Edges graph, int[] blockOf, double @Nullable [] given) {
    this.blockOf = blockOf;
    isEven = given == null;
    int states = blockOf.length;
    int blocks = Arrays.stream(blockOf).max().orElseThrow() + 1;
    ofStates = given != null ? given : DoubleStream.generate(() -> 1).limit(states).toArray();
    ofBlocks = SparseSums.overBlocks(ofStates, blockOf, blocks);
    members =
        new SparseMatrix(blocks, IntStream.rangeClosed(0, states).toArray(), blockOf, ofStates)
            .transpose();
    residuals = new double[blocks];
    weights = build(graph);
  }

  private SparseMatrix build(Edges graph) {
    int[] start = new int[blocks() + 1];
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    SparseSums intoState = new SparseSums(blockOf.length);
    SparseSums intoBlock = new SparseSums(blocks());
    SparseSums reached = new SparseSums(blocks());
    EntryVisitor adding =
        (source, target, weight) -> intoState.add(target, ofStates[source] * weight);
    for (int block = 0; block < blocks(); block++) {
      for (int i = members.start(block); i < members.start(block + 1); i++) {

        graph.forEachOutOf(members.column(i), adding);
      }
      for (int i = 0; i < intoState.count(); i++) {
        int state = intoState.used(i);
        intoBlock.add(blockOf[state], intoState.get(state));
        reached.add(blockOf[state], ofStates[state]);
      }
      double unevenness = 0;
      for (int i = 0; i < intoState.count(); i++) {
        int state = intoState.used(i);
        unevenness += Math.abs(intoState.get(state) - spread(intoBlock.get(blockOf[state]), state));
      }
      for (int i = 0; i < intoBlock.count(); i++) {
        int target = intoBlock.used(i);
        unevenness +=
            intoBlock.get(target)
                * Math.abs(ofBlocks[target] - reached.get(target))
                / ofBlocks[target];
        columns.add(target);
        values.add(intoBlock.get(target) / ofBlocks[block]);
      }
      residuals[block] = unevenness / ofBlocks[block];
      start[block + 1] = columns.size();
      intoState.clear();
      intoBlock.clear();
      reached.clear();
    }
    return SparseMatrix.ofUnsortedRows(
        blocks(), start, columns.toIntArray(), values.toDoubleArray());
  }

  int blocks() {
    return members.rows();
  }

  int blockOf(int state) {
    return blockOf[state];
  }

  /** The part of some mass in its block that a state gets. */
  double spread(double mass, int state) {
    return mass * ofStates[state] / ofBlocks[blockOf[state]];
  }

  /** The mean of a function over each block. */
  double[] means(double[] function) {
    double[] means =
        sumOverBlocks(
            IntStream.range(0, function.length)
                .mapToDouble(state -> function[state] * ofStates[state])
                .toArray());
    Arrays.setAll(means, block -> means[block] / ofBlocks[block]);
    return means;
  }

  SparseMatrix weights() {
    return weights;
  }

  /** The quotient as a DTMC, for a graph that is a step matrix. */
  synchronized MarkovChain chain() {
    chain = chain != null ? chain : MarkovChain.dtmc(weights);
    return chain;
  }

  double[] residuals() {
    return residuals;
  }

  /** The sum of a vector over each block. */
  double[] sumOverBlocks(double[] vector) {
    return SparseSums.overBlocks(vector, blockOf, blocks());
  }
}
