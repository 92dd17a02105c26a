package org.chainfold.equations;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.chainfold.chain.Components;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The plan of an elimination: an order of the states, and the dense fronts in which they go. Only
 * transitions within a component make fill. They count in both directions, so that one list of
 * states serves the rows and the columns of a front.
 */
@Internal
public final class Fronts {

  final Block block;

  /** The block's states in the order of elimination, which keeps each component in its place. */
  final int[] order;

  final int[] rankOf;

  /** The ranks in each front, its pivots first; a front follows its children. */
  final IntArrayList members = new IntArrayList();

  final IntArrayList memberStart = IntArrayList.of(0);
  final IntArrayList pivotStart = IntArrayList.of(0);
  final IntArrayList children = new IntArrayList();
  int largest;
  double mostStacked;
  private double entries;
  private double operations;
  private double stacked;

  private Fronts(Block block, int[] order) {
    this.block = block;
    this.order = order;
    rankOf = inverse(order);
  }

  /** The work of {@link #plan}, in nominal nanoseconds. */
  public static double planning(int states, int entries) {
    return Prices.SCANNED_ENTRY * (40.0 * states + 10.0 * entries);
  }

  /** Plans the elimination, or returns null as soon as it is seen to pass the limit. */
  public static @Nullable Fronts plan(Block block, Fill limit, Compute compute) {
    if (block.components().count() == block.size()) {
      return withoutCycles(block);
    }
    Meter.spend(planning(block.size(), block.entries()));
    int[] component = block.components().byPlace();
    int[][] neighbours = neighbours(block, component);
    int[] byDegree = MinimumDegree.of(neighbours, limit, compute);
    if (byDegree == null) {
      return null;
    }
    int[] parent = eliminationTree(neighbours, byDegree);
    Fronts fronts = new Fronts(block, postorder(byDegree, parent, block.components(), component));
    int[] childCount = new int[block.size()];
    Arrays.stream(parent).filter(state -> state >= 0).forEach(state -> childCount[state]++);
    return fronts.gather(neighbours, childCount, limit) ? fronts : null;
  }

  // Each state is a front of its own, in the order that the block already has.
  private static Fronts withoutCycles(Block block) {
    int[] ranks = block.components().start();
    Fronts fronts = new Fronts(block, Arrays.copyOf(ranks, block.size()));
    fronts.members.addElements(0, fronts.order);
    fronts.memberStart.addElements(1, ranks, 1, block.size());
    fronts.pivotStart.addElements(1, ranks, 1, block.size());
    fronts.children.size(block.size());
    fronts.largest = 1;
    return fronts;
  }

  private static int[] inverse(int[] order) {
    int[] rank = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      rank[order[i]] = i;
    }
    return rank;
  }

  private static int[][] neighbours(Block block, int[] component) {
    int[][] neighbours = new int[block.size()][];
    int[] seenBy = new int[block.size()];
    IntArrayList list = new IntArrayList();
    Side[] sides = Side.values();
    for (int state = 0; state < neighbours.length; state++) {
      list.clear();
      for (Side side : sides) {
        SparseMatrix matrix = block.couplings(side);
        for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
          int other = matrix.column(entry);
          if (component[other] == component[state] && seenBy[other] != state + 1) {
            seenBy[other] = state + 1;
            list.add(other);
          }
        }
      }
      neighbours[state] = list.toIntArray();
    }
    return neighbours;
  }

  // Liu's algorithm, with path compression.
  private static int[] eliminationTree(int[][] neighbours, int[] order) {
    int[] rank = inverse(order);
    int[] parent = new int[order.length];
    Arrays.fill(parent, -1);
    int[] ancestor = parent.clone();
    for (int state : order) {
      for (int other : neighbours[state]) {
        for (int at = other; at >= 0 && rank[at] < rank[state]; ) {
          int above = ancestor[at];
          ancestor[at] = state;
          parent[at] = above < 0 ? state : parent[at];
          at = above;
        }
      }
    }
    return parent;
  }

  // Each component is one tree. From the roots down, a subtree takes the end of its parent's room.
  private static int[] postorder(
      int[] order, int[] parent, Components components, int[] component) {
    int[] below = new int[order.length];
    for (int state : order) {
      if (parent[state] >= 0) {
        below[parent[state]] += below[state] + 1;
      }
    }
    int[] roomEnd = new int[order.length];
    int[] result = new int[order.length];
    for (int i = order.length - 1; i >= 0; i--) {
      int state = order[i];
      roomEnd[state] =
          (parent[state] < 0 ? components.start()[component[state] + 1] : roomEnd[parent[state]])
              - 1;
      result[roomEnd[state]] = state;
      if (parent[state] >= 0) {
        roomEnd[parent[state]] -= below[state] + 1;
      }
    }
    return result;
  }

  private boolean gather(int[][] neighbours, int[] childCount, Fill limit) {
    int[] inFront = new int[order.length];
    IntArrayList waiting = new IntArrayList();
    for (int rank = 0; rank < order.length && fill().isWithin(limit); ) {
      int front = count();
      int from = members.size();
      add(rank, rank, inFront);
      for (int other : neighbours[order[rank]]) {
        add(rankOf[other], rank, inFront);
      }
      for (int child = 0; child < childCount[order[rank]]; child++) {
        int below = waiting.popInt();
        stacked -= remainder(below);
        for (int i = memberStart.getInt(below) + pivots(below);
            i < memberStart.getInt(below + 1);
            i++) {
          add(members.getInt(i), rank, inFront);
        }
      }
      Arrays.sort(members.elements(), from, members.size());
      children.add(childCount[order[rank]]);
      do {
        double later = members.size() - from - (++rank - pivotStart.getInt(front));
        entries += 2 * later;
        operations += later * later;
      } while (rank < order.length
          && childCount[order[rank]] == 1
          && addsNothing(neighbours[order[rank]], rank, inFront));
      memberStart.add(members.size());
      pivotStart.add(rank);
      largest = Math.max(largest, size(front));
      if (size(front) > pivots(front)) {
        waiting.push(front);
        stacked += remainder(front);
        mostStacked = Math.max(mostStacked, stacked);
      }
    }
    return fill().isWithin(limit) && mostStacked < Integer.MAX_VALUE - 8;
  }

  private void add(int member, int pivot, int[] inFront) {
    if (member >= pivot && inFront[member] != count() + 1) {
      inFront[member] = count() + 1;
      members.add(member);
    }
  }

  private boolean addsNothing(int[] neighbours, int rank, int[] inFront) {
    for (int other : neighbours) {
      if (rankOf[other] > rank && inFront[rankOf[other]] != count() + 1) {
        return false;
      }
    }
    return true;
  }

  int count() {
    return memberStart.size() - 1;
  }

  int size(int front) {
    return memberStart.getInt(front + 1) - memberStart.getInt(front);
  }

  int pivots(int front) {
    return pivotStart.getInt(front + 1) - pivotStart.getInt(front);
  }

  /** The numbers that a front hands to its parent: a row and a leak for each state that is left. */
  double remainder(int front) {
    double left = size(front) - pivots(front);
    return left * (left + 1);
  }

  /** The size of the elimination. */
  public Fill fill() {
    return new Fill(entries, operations, mostStacked + (double) largest * largest);
  }
}
