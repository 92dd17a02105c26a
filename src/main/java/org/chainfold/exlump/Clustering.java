package org.chainfold.exlump;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Groups distinct vectors so that no group has a diameter above epsilon. */
final class Clustering {
  private static final int LEADERS_TRIED = 64;

  private Clustering() {}

  /** Complete linkage by the nearest-neighbour chain, in O(m^2). Returns a group for each. */
  static int[] completeLinkage(List<Inflow> points, double epsilon) {
    int count = points.size();
    double[][] distance = new double[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        distance[a][b] = points.get(a).distanceTo(points.get(b));
        distance[b][a] = distance[a][b];
      }
    }
    int[] group = IntStream.range(0, count).toArray();
    BitSet open = new BitSet();
    open.set(0, count);
    IntArrayList chain = new IntArrayList();
    while (!open.isEmpty()) {
      int tip = chain.isEmpty() ? open.nextSetBit(0) : chain.popInt();
      int previous = chain.isEmpty() ? -1 : chain.topInt();
      int nearest = nearest(distance[tip], open, tip, previous);
      if (nearest < 0 || distance[tip][nearest] > epsilon) {
        open.clear(tip);
      } else if (nearest == previous) {
        merge(chain.popInt(), tip, distance, group);
        open.clear(tip);
      } else {
        chain.add(tip);
        chain.add(nearest);
      }
    }
    return group;
  }

  // A tie goes to the previous link, or the chain could run in a circle.
  private static int nearest(double[] distances, BitSet open, int self, int previous) {
    int nearest = previous;
    for (int other = open.nextSetBit(0); other >= 0; other = open.nextSetBit(other + 1)) {
      if (other != self && (nearest < 0 || distances[other] < distances[nearest])) {
        nearest = other;
      }
    }
    return nearest;
  }

  private static void merge(int kept, int absorbed, double[][] distance, int[] group) {
    for (int other = 0; other < group.length; other++) {
      distance[kept][other] = Math.max(distance[kept][other], distance[absorbed][other]);
      distance[other][kept] = distance[kept][other];
      group[other] = group[other] == absorbed ? kept : group[other];
    }
  }

  /** Joins each vector to a leader within epsilon / 2, in O(m log m). Returns a group for each. */
  static int[] aroundLeaders(List<Inflow> points, double epsilon) {
    double[] projection = points.stream().mapToDouble(Inflow::projection).toArray();
    int[] order = IntStream.range(0, projection.length).toArray();
    DoubleArrays.quickSortIndirect(order, projection);
    int[] group = new int[projection.length];
    IntArrayList leaders = new IntArrayList();
    for (int point : order) {
      group[point] = point;
      for (int i = leaders.size() - 1; i >= Math.max(0, leaders.size() - LEADERS_TRIED); i--) {
        int leader = leaders.getInt(i);
        if (projection[point] - projection[leader] > epsilon / 2) {
          break;
        } else if (points.get(point).distanceTo(points.get(leader)) <= epsilon / 2) {
          group[point] = leader;
          break;
        }
      }
      if (group[point] == point) {
        leaders.add(point);
      }
    }
    return group;
  }
}
