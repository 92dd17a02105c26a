package org.chainfold.exlump;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix.EntryVisitor;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;

/**
 * The coarsest exactly lumpable refinement. Take a splitter, sum its weights into each state, and
 * split the blocks where those sums differ. The largest part of a split need not become a splitter,
 * as its sums follow from the others; so each edge is followed O(log n) times.
 */
final class SplitterRefinement {
  /** SparseSums count as equal within this share: room for 16-digit files and for uniformising. */
  static final double EQUAL = 64 * Vectors.ROUNDOFF;

  private static final int REPORT_INTERVAL = 4096;

  private final Edges graph;
  private final Partition partition;
  private final Compute compute;
  private final IntArrayList splitters = new IntArrayList();
  private final double[] sum;
  private final double[] lost;
  private final boolean[] hasOwnLoop;
  private final double loopScale;
  private final EntryVisitor adding = this::add;
  private int scanned;

  /**
   * Self-loops are known up to the rounding of {@code loopScale}, and not just of their own size.
   */
  SplitterRefinement(Edges graph, Partition partition, double loopScale, Compute compute) {
    this.loopScale = loopScale;
    this.graph = graph;
    this.partition = partition;
    this.compute = compute;
    sum = new double[graph.order()];
    lost = new double[graph.order()];
    hasOwnLoop = new boolean[graph.order()];
  }

  /** Refines to the end, or until there are so many blocks; the partition is then unfinished. */
  void run(int mostBlocks) {
    IntStream.range(0, partition.blocks()).forEach(splitters::add);
    IntToDoubleFunction slack = this::slack;
    IntConsumer enqueue = splitters::add;
    for (long done = 1; !splitters.isEmpty() && partition.blocks() < mostBlocks; done++) {
      sumWeightsFrom(splitters.popInt());
      Meter.spend(3 * Prices.SCANNED_ENTRY * scanned);
      scanned = 0;
      partition.splitMarked(sum, slack, enqueue);
      if (done % REPORT_INTERVAL == 0) {
        compute.report("refining the partition", partition.blocks(), 0);
      }
    }
  }

  private double slack(int state) {
    return EQUAL * (sum[state] + (hasOwnLoop[state] ? loopScale : 0));
  }

  private void sumWeightsFrom(int splitter) {
    // A copy, because marking reorders blocks, the splitter among them.
    for (int source : partition.members(splitter, partition.size(splitter))) {
      graph.forEachOutOf(source, adding);
    }
  }

  private void add(int source, int target, double weight) {
    scanned++;
    if (partition.mark(target)) {
      sum[target] = weight;
      lost[target] = 0;
      hasOwnLoop[target] = source == target;
    } else {
      // Compensated, so that a sum of thousands of weights still is good to the tolerance.
      double term = weight + lost[target];
      double next = sum[target] + term;
      lost[target] = Vectors.lostInSum(sum[target], term, next);
      sum[target] = next;
      hasOwnLoop[target] |= source == target;
    }
  }
}
