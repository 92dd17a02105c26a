package org.chainfold.exlump;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.chainfold.linalg.Compute;

/**
 * Refinement for epsilon above 0. Each round clusters the in() vectors of every block against the
 * same partition, then splits them all.
 *
 * <p>Only the successors of states that moved have new vectors. When they are few in a large block,
 * they alone are tested, against a centre that the others are known to be near. This keeps the
 * whole near linear even when there are thousands of rounds.
 */
final class ClusterRefinement {
  // Up to this many states, quadratic work on each block is affordable and gives fewer blocks.
  private static final int SMALL_CHAIN = 50_000;
  private static final int FEW_CHANGED = 8;

  private final Edges graph;
  private final Partition partition;
  private final double epsilon;
  private final Compute compute;
  private final int smallBlock;
  private final int fewVectors;
  private final double[] groupOf;
  private final Map<Integer, Ball> balls = new HashMap<>();

  /** Holds the vectors of all states of a block. */
  private record Ball(Inflow centre, double radius) {}

  ClusterRefinement(Edges graph, Partition partition, double epsilon, Compute compute) {
    this.graph = graph;
    this.partition = partition;
    this.epsilon = epsilon;
    this.compute = compute;
    smallBlock = graph.order() <= SMALL_CHAIN ? 1024 : 32;
    fewVectors = graph.order() <= SMALL_CHAIN ? 512 : 32;
    groupOf = new double[graph.order()];
  }

  void run() {
    IntStream.range(0, graph.order()).forEach(partition::mark);
    for (int[] changed = partition.markedBlocks();
        changed.length > 0;
        changed = partition.markedBlocks()) {
      for (int block : changed) {
        regroup(block);
        compute.report("refining the partition", partition.blocks(), 0);
      }
      IntArrayList moved = new IntArrayList();
      partition.splitMarked(
          groupOf,
          state -> 0,
          block ->
              moved.addElements(moved.size(), partition.members(block, partition.size(block))));
      moved.forEach((IntConsumer) this::markSuccessors);
    }
  }

  private void markSuccessors(int state) {
    graph.forEachOutOf(
        state,
        (source, target, weight) -> {
          if (partition.size(partition.blockOf(target)) > 1) {
            partition.mark(target);
          }
        });
  }

  private void regroup(int block) {
    int size = partition.size(block);
    if (size <= smallBlock || partition.marks(block) >= size / FEW_CHANGED) {
      int[] all = partition.members(block, size);
      for (int state : all) {
        partition.mark(state);
      }
      balls.remove(block);
      cluster(all);
    } else {
      cluster(evicted(block));
    }
  }

  private int[] evicted(int block) {
    Ball ball = balls.computeIfAbsent(block, this::ballAroundUnchanged);
    double reach = Math.min(epsilon / 2, epsilon - ball.radius());
    double radius = ball.radius();
    IntArrayList evicted = new IntArrayList();
    for (int state : partition.members(block, partition.marks(block))) {
      double distance = inflow(state).distanceTo(ball.centre());
      if (distance <= reach) {
        groupOf[state] = 0;
        radius = Math.max(radius, distance);
      } else {
        evicted.add(state);
      }
    }
    balls.put(block, new Ball(ball.centre(), radius));
    return evicted.toIntArray();
  }

  private Ball ballAroundUnchanged(int block) {
    Inflow centre = inflow(partition.member(block, partition.marks(block)));
    double radius = 0;
    for (int i = partition.marks(block); i < partition.size(block); i++) {
      radius = Math.max(radius, inflow(partition.member(block, i)).distanceTo(centre));
    }
    return new Ball(centre, radius);
  }

  private void cluster(int[] states) {
    // Sorted, so that ties are broken alike whichever state was marked first.
    Arrays.sort(states);
    Map<Inflow, Integer> distinct = new LinkedHashMap<>();
    int[] vectorOf = new int[states.length];
    for (int i = 0; i < states.length; i++) {
      vectorOf[i] = distinct.computeIfAbsent(inflow(states[i]), vector -> distinct.size());
    }
    List<Inflow> points = List.copyOf(distinct.keySet());
    int[] group =
        points.size() <= fewVectors
            ? Clustering.completeLinkage(points, epsilon)
            : Clustering.aroundLeaders(points, epsilon);
    for (int i = 0; i < states.length; i++) {
      groupOf[states[i]] = 1 + group[vectorOf[i]];
    }
  }

  private Inflow inflow(int state) {
    return Inflow.of(state, graph, partition);
  }
}
