package org.chainfold.equations;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.jspecify.annotations.Nullable;

/**
 * An order of elimination with little fill, by approximate minimum degree (Amestoy, Davis and Duff,
 * 1996). An eliminated vertex becomes an element, which stands for the clique of its neighbours;
 * vertices with the same neighbours merge.
 */
final class MinimumDegree {
  private static final int[] NONE = {};
  // Ordering may take one part in so many of the work that the elimination is allowed.
  private static final double SCANNING_SHARE = 16;

  private final int size;
  // A vertex lists its elements and then its neighbours; an element lists its vertices.
  private final int[][] lists;
  private final int[] lengths;
  private final int[] elements;
  // The vertices merged into one; negative while it is in the newest element, 0 once it is gone.
  private final int[] weight;
  private final int[] degree;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final int[] outside;
  private final int[] seenAt;
  private final int[] hashes;
  private final int[] firstOfHash;
  private final int[] nextOfHash;
  private final DegreeQueue queue;
  private final IntArrayList order = new IntArrayList();
  private final IntArrayList clique = new IntArrayList();
  private int stamp;
  private int left;
  private double operations;
  private double entries;
  private double scanned;

  private MinimumDegree(int[][] neighbours) {
    size = neighbours.length;
    lists = neighbours.clone();
    lengths = new int[size];
    elements = new int[size];
    weight = new int[size];
    degree = new int[size];
    nextMerged = new int[size];
    lastMerged = IntStream.range(0, size).toArray();
    outside = new int[size];
    seenAt = new int[size];
    hashes = new int[size];
    firstOfHash = new int[size];
    nextOfHash = new int[size];
    queue = new DegreeQueue(size);
    Arrays.fill(nextMerged, -1);
    Arrays.fill(firstOfHash, -1);
    for (int vertex = size - 1; vertex >= 0; vertex--) {
      if (!isHub(neighbours[vertex])) {
        lists[vertex] = neighbours[vertex].clone();
        lengths[vertex] = lists[vertex].length;
        degree[vertex] = lengths[vertex];
        weight[vertex] = 1;
        queue.add(vertex, degree[vertex]);
        left++;
      }
    }
  }

  // Its list would be scanned at every step, and it would come last anyway.
  private boolean isHub(int[] neighbours) {
    return neighbours.length > 16 + 10 * Math.sqrt(size);
  }

  /** The order for a symmetric graph, or null as soon as its cost passes a limit. */
  static int @Nullable [] of(int[][] neighbours, Fill limit, Compute compute) {
    MinimumDegree state = new MinimumDegree(neighbours);
    double mostScanning =
        limit.factorising() / SCANNING_SHARE
            + Fronts.planning(neighbours.length, Arrays.stream(state.lengths).sum());
    for (int step = 0; state.left > 0; step++) {
      double scanned = state.scanned;
      state.eliminate(state.queue.removeLeast());
      Meter.spend(Prices.SCANNED_ENTRY * (state.scanned - scanned));
      // In many dimensions the lists grow long well before any clique does, so scanning counts too.
      if (!state.leastFill().isWithin(limit)
          || Prices.SCANNED_ENTRY * state.scanned > mostScanning) {
        return null;
      } else if (step % 4096 == 0) {
        compute.report("ordering the states", state.order.size(), neighbours.length);
      }
    }
    IntStream.range(0, neighbours.length)
        .filter(vertex -> state.isHub(neighbours[vertex]))
        .forEach(state.order::add);
    return state.order.toIntArray();
  }

  // The newest clique is still to be eliminated, whatever else is.
  private Fill leastFill() {
    double width = degree[order.topInt()];
    return new Fill(entries + width * width, operations + width * width * width / 3, 0);
  }

  private void eliminate(int pivot) {
    int pivots = weight[pivot];
    weight[pivot] = 0;
    int cliqueWeight = gatherClique(pivot);
    measureElements();
    int kept = 0;
    for (int i = 0; i < clique.size(); i++) {
      int vertex = clique.getInt(i);
      scanned += lengths[vertex];
      if (prune(vertex, pivot)) {
        clique.set(kept++, vertex);
      } else {
        // It has no neighbour outside the clique, so eliminating it now makes no fill.
        pivots -= weight[vertex];
        cliqueWeight += weight[vertex];
        merge(vertex, pivot);
      }
    }
    clique.size(kept);
    clique.forEach(this::mergeAlike);
    left -= pivots;
    requeue(pivot, cliqueWeight);
    for (int vertex = pivot; vertex >= 0; vertex = nextMerged[vertex]) {
      order.add(vertex);
      double later = cliqueWeight + --pivots;
      entries += 2 * later;
      operations += later * later;
    }
    degree[order.topInt()] = cliqueWeight;
  }

  private int gatherClique(int pivot) {
    clique.clear();
    int total = 0;
    int[] list = lists[pivot];
    for (int i = 0; i < elements[pivot]; i++) {
      total += gather(lists[list[i]], 0, lists[list[i]].length);
      lists[list[i]] = NONE;
    }
    return total + gather(list, elements[pivot], lengths[pivot]);
  }

  private int gather(int[] vertices, int from, int to) {
    int total = 0;
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      if (weight[vertex] > 0) {
        total += weight[vertex];
        weight[vertex] = -weight[vertex];
        queue.remove(vertex, degree[vertex]);
        clique.add(vertex);
      }
    }
    return total;
  }

  /** Finds the weight that each element next to the clique has outside it. */
  private void measureElements() {
    stamp++;
    for (int i = 0; i < clique.size(); i++) {
      int vertex = clique.getInt(i);
      int[] list = lists[vertex];
      for (int k = 0; k < elements[vertex]; k++) {
        int element = list[k];
        outside[element] =
            (seenAt[element] == stamp ? outside[element] : degree[element]) + weight[vertex];
        seenAt[element] = stamp;
      }
    }
  }

  /** Drops what the new element covers from a vertex's list; false if nothing else is left. */
  private boolean prune(int vertex, int pivot) {
    int[] list = lists[vertex];
    int kept = 0;
    long reach = 0;
    int hash = 0;
    for (int k = 0; k < elements[vertex]; k++) {
      int element = list[k];
      if (lists[element].length > 0 && outside[element] > 0) {
        reach += outside[element];
        hash += element;
        list[kept++] = element;
      } else {
        lists[element] = NONE;
      }
    }
    int keptElements = kept;
    for (int k = elements[vertex]; k < lengths[vertex]; k++) {
      if (weight[list[k]] > 0) {
        reach += weight[list[k]];
        hash += list[k];
        list[kept++] = list[k];
      }
    }
    if (kept == 0) {
      return false;
    }
    // There is room, as the pivot or one of its elements has just left the list.
    list[kept] = list[keptElements];
    list[keptElements] = pivot;
    elements[vertex] = keptElements + 1;
    lengths[vertex] = kept + 1;
    degree[vertex] = (int) Math.min(degree[vertex], reach);
    hashes[vertex] = Math.floorMod(hash, size);
    nextOfHash[vertex] = firstOfHash[hashes[vertex]];
    firstOfHash[hashes[vertex]] = vertex;
    return true;
  }

  private void mergeAlike(int member) {
    int first = firstOfHash[hashes[member]];
    firstOfHash[hashes[member]] = -1;
    for (int vertex = first; vertex >= 0 && nextOfHash[vertex] >= 0; vertex = nextOfHash[vertex]) {
      if (weight[vertex] == 0) {
        continue;
      }
      stamp++;
      for (int k = 0; k < lengths[vertex]; k++) {
        seenAt[lists[vertex][k]] = stamp;
      }
      for (int other = nextOfHash[vertex]; other >= 0; other = nextOfHash[other]) {
        if (weight[other] != 0 && lengths[other] == lengths[vertex] && isAllSeen(other)) {
          weight[vertex] += weight[other];
          merge(other, vertex);
        }
      }
    }
  }

  private boolean isAllSeen(int vertex) {
    int k = 0;
    while (k < lengths[vertex] && seenAt[lists[vertex][k]] == stamp) {
      k++;
    }
    return k == lengths[vertex];
  }

  private void merge(int vertex, int into) {
    nextMerged[lastMerged[into]] = vertex;
    lastMerged[into] = lastMerged[vertex];
    weight[vertex] = 0;
    lists[vertex] = NONE;
  }

  private void requeue(int pivot, int cliqueWeight) {
    int kept = 0;
    for (int i = 0; i < clique.size(); i++) {
      int vertex = clique.getInt(i);
      if (weight[vertex] != 0) {
        weight[vertex] = -weight[vertex];
        degree[vertex] = Math.min(degree[vertex] + cliqueWeight, left) - weight[vertex];
        queue.add(vertex, degree[vertex]);
        clique.set(kept++, vertex);
      }
    }
    lists[pivot] = Arrays.copyOf(clique.elements(), kept);
    degree[pivot] = cliqueWeight;
  }
}
