package org.chainfold.chain;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.GabowStrongConnectivityInspector;
import org.jgrapht.graph.MaskSubgraph;

/** Where a chain can go and where it ends up: reachability and closed classes. */
@Internal
public final class ChainStructure {
  // JGraphT needs some 200 bytes a vertex, so larger chains are first cut down by plain searches.
  private static final int SMALL_ENOUGH = 2_000;
  private static final int MAX_CUTS = 16;

  private final ChainGraph graph;

  /** Looks at the given chain. */
  public ChainStructure(MarkovChain chain) {
    graph = new ChainGraph(chain.weights());
  }

  /** The states that are never left. */
  public BitSet absorbing() {
    BitSet states = new BitSet(graph.order());
    for (int state = 0; state < graph.order(); state++) {
      int first = graph.firstEdge(state);
      int degree = graph.firstEdge(state + 1) - first;
      if (degree == 0 || (degree == 1 && graph.target(first) == state)) {
        states.set(state);
      }
    }
    return states;
  }

  /** The states that can be reached from where a vector is not zero. */
  public BitSet reachable(double[] start) {
    int[] support = IntStream.range(0, start.length).filter(state -> start[state] != 0).toArray();
    BitSet seen = new BitSet(graph.order());
    search(support, true, seen);
    return seen;
  }

  /** The classes that are never left, each in ascending order and sorted by first state. */
  public List<int[]> closedClasses() {
    List<int[]> classes = new ArrayList<>();
    int[] absorbing = absorbing().stream().toArray();
    for (int state : absorbing) {
      classes.add(new int[] {state});
    }
    // A state is decided once it is in a known closed class or known to be in none. Whatever
    // leads to a decided state from outside its class is in none.
    BitSet decided = new BitSet(graph.order());
    search(absorbing, false, decided);
    int pivot = decided.nextClearBit(0);
    for (int cut = 0;
        cut < MAX_CUTS && graph.order() - decided.cardinality() > SMALL_ENOUGH;
        cut++) {
      int[] ahead = search(new int[] {pivot}, true, new BitSet(graph.order()));
      search(new int[] {pivot}, false, decided);
      int[] beyond = Arrays.stream(ahead).filter(state -> !decided.get(state)).toArray();
      if (beyond.length == 0) {
        Arrays.sort(ahead);
        classes.add(ahead);
      }
      pivot = beyond.length == 0 ? decided.nextClearBit(0) : beyond[beyond.length - 1];
    }
    if (decided.cardinality() < graph.order()) {
      addClosedComponents(new MaskSubgraph<>(graph, decided::get, edge -> false), classes);
    }
    classes.sort(Comparator.comparingInt(members -> members[0]));
    return classes;
  }

  private void addClosedComponents(Graph<Integer, Integer> rest, List<int[]> classes) {
    for (Set<Integer> component :
        new GabowStrongConnectivityInspector<>(rest).stronglyConnectedSets()) {
      boolean closed =
          component.stream()
              .flatMap(state -> graph.outgoingEdgesOf(state).stream())
              .allMatch(edge -> component.contains(graph.getEdgeTarget(edge)));
      if (closed) {
        classes.add(component.stream().mapToInt(Integer::intValue).sorted().toArray());
      }
    }
  }

  /** Marks what is not yet seen, along or against the edges, and returns it nearest first. */
  private int[] search(int[] from, boolean forwards, BitSet seen) {
    IntArrayList queue = new IntArrayList(from);
    for (int state : from) {
      seen.set(state);
    }
    for (int head = 0; head < queue.size(); head++) {
      int state = queue.getInt(head);
      int end = forwards ? graph.firstEdge(state + 1) : graph.firstSlot(state + 1);
      for (int i = forwards ? graph.firstEdge(state) : graph.firstSlot(state); i < end; i++) {
        int next = forwards ? graph.target(i) : graph.sourceIn(i);
        if (!seen.get(next)) {
          seen.set(next);
          queue.add(next);
        }
      }
    }
    return queue.toIntArray();
  }
}
