package org.chainfold.exlump;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Matrix.EntryVisitor;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The chain on the blocks of a partition: Pi(B, C) is the mean, over B, of the probability to go
 * into C. Its residuals are measured, so the bounds hold whatever the refinement took as equal.
 */
final class Quotient {
  private final int[] blockOf;
  private final SparseMatrix members;
  private final SparseMatrix weights;
  private @Nullable MarkovChain chain;
  private final double[] residuals;

  Quotient(Edges graph, int[] blockOf) {
    this.blockOf = blockOf;
    int states = blockOf.length;
    int blocks = Arrays.stream(blockOf).max().orElseThrow() + 1;
    double[] ones = new double[states];
    Arrays.fill(ones, 1);
    members =
        new SparseMatrix(blocks, IntStream.rangeClosed(0, states).toArray(), blockOf, ones)
            .transpose();
    residuals = new double[blocks];
    weights = build(graph);
  }

  private SparseMatrix build(Edges graph) {
    int[] start = new int[blocks() + 1];
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    Sums intoState = new Sums(blockOf.length);
    Sums intoBlock = new Sums(blocks());
    EntryVisitor adding = (source, target, weight) -> intoState.add(target, weight);
    int[] reached = new int[blocks()];
    for (int block = 0; block < blocks(); block++) {
      for (int i = members.start(block); i < members.start(block + 1); i++) {

        graph.forEachOutOf(members.column(i), adding);
      }
      for (int i = 0; i < intoState.count; i++) {
        int state = intoState.used[i];
        intoBlock.add(blockOf[state], intoState.get(state));
        reached[blockOf[state]]++;
      }
      double unevenness = 0;
      for (int i = 0; i < intoState.count; i++) {
        int state = intoState.used[i];
        unevenness +=
            Math.abs(intoState.get(state) - intoBlock.get(blockOf[state]) / size(blockOf[state]));
      }
      for (int i = 0; i < intoBlock.count; i++) {
        int target = intoBlock.used[i];
        unevenness += intoBlock.get(target) * (size(target) - reached[target]) / size(target);
        reached[target] = 0;
        columns.add(target);
        values.add(intoBlock.get(target) / size(block));
      }
      residuals[block] = unevenness / size(block);
      start[block + 1] = columns.size();
      intoState.clear();
      intoBlock.clear();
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

  int size(int block) {
    return members.start(block + 1) - members.start(block);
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
    return Sums.overBlocks(vector, blockOf, blocks());
  }
}
