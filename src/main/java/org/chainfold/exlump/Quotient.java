package org.chainfold.exlump;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainGraph;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The chain on the blocks of a partition: Pi(B, C) is the mean, over B, of the probability to go
 * into C. Its residuals are measured, so the bounds hold whatever the refinement took as equal.
 */
final class Quotient {
  private final int[] blockOf;
  private final SparseMatrix members;
  private final MarkovChain chain;
  private final double[] residuals;

  Quotient(ChainGraph graph, int[] blockOf) {
    this.blockOf = blockOf;
    int states = blockOf.length;
    int blocks = Arrays.stream(blockOf).max().orElseThrow() + 1;
    double[] ones = new double[states];
    Arrays.fill(ones, 1);
    members =
        new SparseMatrix(blocks, IntStream.rangeClosed(0, states).toArray(), blockOf, ones)
            .transpose();
    residuals = new double[blocks];
    chain = MarkovChain.dtmc(build(graph));
  }

  private SparseMatrix build(ChainGraph graph) {
    int[] start = new int[blocks() + 1];
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    Sums intoState = new Sums(blockOf.length);
    Sums intoBlock = new Sums(blocks());
    int[] reached = new int[blocks()];
    for (int block = 0; block < blocks(); block++) {
      for (int i = members.start(block); i < members.start(block + 1); i++) {
        int source = members.column(i);
        for (int edge = graph.firstEdge(source); edge < graph.firstEdge(source + 1); edge++) {
          intoState.add(graph.target(edge), graph.weight(edge));
        }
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

  MarkovChain chain() {
    return chain;
  }

  double[] residuals() {
    return residuals;
  }

  /** The sum of a vector over each block. */
  double[] sumOverBlocks(double[] vector) {
    Sums sums = new Sums(blocks());
    for (int state = 0; state < vector.length; state++) {
      sums.add(blockOf[state], vector[state]);
    }
    return IntStream.range(0, blocks()).mapToDouble(sums::get).toArray();
  }

  /** Compensated sums at a few of many places, cheap to clear. */
  private static final class Sums {
    private final double[] sum;
    private final double[] lost;
    private final boolean[] isUsed;
    private final int[] used;
    private int count;

    Sums(int places) {
      sum = new double[places];
      lost = new double[places];
      isUsed = new boolean[places];
      used = new int[places];
    }

    void add(int place, double term) {
      if (!isUsed[place]) {
        isUsed[place] = true;
        used[count++] = place;
        sum[place] = 0;
        lost[place] = 0;
      }
      double next = sum[place] + term;
      lost[place] += Vectors.lostInSum(sum[place], term, next);
      sum[place] = next;
    }

    double get(int place) {
      return sum[place] + lost[place];
    }

    void clear() {
      while (count > 0) {
        isUsed[used[--count]] = false;
      }
    }
  }
}
