package org.chainfold.language;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.linalg.Prices;

/**
 * Finds the permutations of the variables that keep a {@link ColouredGraph}. Colours tell variables
 * apart by their surroundings; where some stay alike, each in turn is singled out. Colours are
 * hashes and only guide the search: every permutation is checked.
 */
final class Automorphisms {

  private final ColouredGraph graph;
  private final int variables;
  private final int[] kinds;
  private final boolean[] isOrdered;
  private final int[][] children;
  private final int edges;
  private final List<int[]> found = new ArrayList<>();
  // The colours at each depth of the first path of the search, which all others must match.
  private final List<long[]> firstPath = new ArrayList<>();
  private double workLeft;

  private Automorphisms(ColouredGraph graph, double mostWork) {
    this.graph = graph;
    workLeft = mostWork;
    variables = graph.variables();
    List<ColouredGraph.Node> nodes = graph.nodes();
    kinds = new int[nodes.size()];
    isOrdered = new boolean[nodes.size()];
    children = new int[nodes.size()][];
    int count = 0;
    for (int node = 0; node < kinds.length; node++) {
      kinds[node] = nodes.get(node).kind();
      isOrdered[node] = nodes.get(node).isOrdered();
      children[node] = nodes.get(node).children().toIntArray();
      count += 1 + children[node].length;
    }
    edges = count;
  }

  /** All of them, or none if their number may pass {@code most} or the work {@code mostWork}. */
  static List<int[]> of(ColouredGraph graph, int most, double mostWork) {
    Automorphisms search = new Automorphisms(graph, mostWork);
    long[] colours =
        search.refined(Arrays.stream(search.kinds, 0, search.variables).asLongStream().toArray());
    search.firstPath.add(colours);
    long candidates = 1;
    for (int open = firstAlike(colours); open >= 0; open = firstAlike(colours)) {
      long colour = colours[open];
      candidates *= Arrays.stream(colours).filter(each -> each == colour).count();
      if (candidates > most) {
        return List.of();
      }
      colours = search.singledOut(colours, open);
      search.firstPath.add(colours);
    }
    search.descend(search.firstPath.get(0), 0);
    return search.workLeft > 0 ? search.found : List.of();
  }

  private void descend(long[] colours, int depth) {
    long[] model = firstPath.get(depth);
    if (workLeft <= 0 || !Arrays.equals(sorted(colours), sorted(model))) {
      return;
    }
    int open = firstAlike(model);
    if (open < 0) {
      int[] permutation =
          Arrays.stream(model).mapToInt(LongArrayList.wrap(colours)::indexOf).toArray();
      workLeft -= 10 * Prices.SCANNED_ENTRY * edges;
      if (graph.isKeptBy(permutation)) {
        found.add(permutation);
      }
    }
    for (int variable = 0; open >= 0 && variable < variables; variable++) {
      if (colours[variable] == model[open]) {
        descend(singledOut(colours, variable), depth + 1);
      }
    }
  }

  private static long[] sorted(long[] colours) {
    return Arrays.stream(colours).sorted().toArray();
  }

  /** A variable that shares its colour with another, or -1. */
  private static int firstAlike(long[] colours) {
    LongSet seen = new LongOpenHashSet();
    return IntStream.range(0, colours.length)
        .filter(variable -> !seen.add(colours[variable]))
        .findFirst()
        .orElse(-1);
  }

  private long[] singledOut(long[] colours, int variable) {
    long[] marked = colours.clone();
    marked[variable] = mix(marked[variable], -1);
    return refined(marked);
  }

  private static long mix(long a, long b) {
    return HashCommon.murmurHash3(HashCommon.murmurHash3(a + 0x9E3779B97F4A7C15L) + b);
  }

  /** Recolours nodes by their children and variables by their parents, until no class splits. */
  private long[] refined(long[] start) {
    long[] colours = Arrays.copyOf(start, kinds.length);
    for (int classes = 0; workLeft > 0; ) {
      int before = classes;
      classes = new LongOpenHashSet(colours, 0, variables).size();
      if (classes == before || classes == variables) {
        break;
      }
      workLeft -= Prices.SCANNED_ENTRY * edges;
      for (int node = variables; node < kinds.length; node++) {
        colours[node] = mix(kinds[node], 0);
        for (int i = 0; i < children[node].length; i++) {
          colours[node] += mix(colours[children[node][i]], isOrdered[node] ? i : 0);
        }
      }
      long[] above = new long[kinds.length];
      for (int node = kinds.length - 1; node >= 0; node--) {
        colours[node] = mix(colours[node], above[node]);
        for (int i = 0; i < children[node].length; i++) {
          above[children[node][i]] += mix(colours[node], isOrdered[node] ? i : 0);
        }
      }
    }
    return Arrays.copyOf(colours, variables);
  }
}
