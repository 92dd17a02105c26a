package org.chainfold.exlump;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.jgrapht.Graph;
import org.jgrapht.alg.interfaces.ClusteringAlgorithm;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.EdgeReversedGraph;

/**
 * Partition refinement for almost exact lumpability (Michel and Siegle, 2025), on a Markov chain or
 * on any weighted JGraphT graph.
 *
 * <p>For a partition, let in(s) list the weight with which each block leads into vertex s. Blocks
 * are split until any two vertices of one block have |in(s) - in(s')|_1 at most epsilon. This looks
 * at incoming sums; on the reversed graph it is {@linkplain #ordinary ordinary lumping}. For
 * epsilon 0 the result is the coarsest such partition, found in O(edges log vertices), and sums
 * within a relative 7e-15 count as equal. Parallel edges add up, and an undirected edge leads both
 * ways. Each call works on the graph as it is then.
 *
 * @param <V> the type of the vertices
 * @param <E> the type of the edges
 */
public final class Exlump<V, E> implements ClusteringAlgorithm<V> {
  private final Graph<V, E> graph;
  private final Graph<V, E> refined;
  private final double epsilon;
  private final Function<? super V, ?> colour;

  /** Exact lumping, from a single block. */
  public Exlump(Graph<V, E> graph) {
    this(graph, 0, vertex -> 0);
  }

  /** Lumping up to epsilon, which never merges vertices of different colours. */
  public Exlump(Graph<V, E> graph, double epsilon, Function<? super V, ?> colour) {
    this(graph, graph, epsilon, colour);
  }

  private Exlump(
      Graph<V, E> graph, Graph<V, E> refined, double epsilon, Function<? super V, ?> colour) {
    requireEpsilon(epsilon);
    this.graph = graph;
    this.refined = refined;
    this.epsilon = epsilon;
    this.colour = colour;
  }

  /** Bisimulation: the vertices of a block have one colour, and lead into each block alike. */
  public static <V, E> Exlump<V, E> ordinary(Graph<V, E> graph, Function<? super V, ?> colour) {
    return new Exlump<>(
        graph, graph.getType().isDirected() ? new EdgeReversedGraph<>(graph) : graph, 0, colour);
  }

  private static void requireEpsilon(double epsilon) {
    if (!(epsilon >= 0 && Double.isFinite(epsilon))) {
      throw new InputException(
          "epsilon must be finite and not negative, but is " + Numbers.plain(epsilon));
    }
  }

  private int[] blockOf() {
    Edges edges = Edges.of(refined);
    for (int vertex = 0; vertex < edges.order(); vertex++) {
      edges.forEachOutOf(
          vertex,
          (source, target, weight) -> {
            if (!(weight >= 0 && Double.isFinite(weight))) {
              throw new InputException(
                  "an edge has the weight " + weight + "; it must be finite and not negative");
            }
          });
    }
    Map<Object, Integer> colours = new HashMap<>();
    double[] first =
        graph.vertexSet().stream()
            .mapToDouble(
                vertex -> colours.computeIfAbsent(colour.apply(vertex), unseen -> colours.size()))
            .toArray();
    return first.length == 0 ? new int[0] : refine(edges, first, epsilon, 0, Compute.plain());
  }

  /** The blocks, in the order of their first vertices. */
  @Override
  public Clustering<V> getClustering() {
    int[] numbers = blockOf();
    List<Set<V>> blocks = new ArrayList<>();
    int place = 0;
    for (V vertex : graph.vertexSet()) {
      int block = numbers[place++];
      if (block == blocks.size()) {
        blocks.add(new LinkedHashSet<>());
      }
      blocks.get(block).add(vertex);
    }
    return new ClusteringImpl<>(blocks);
  }

  /**
   * A new graph on the numbers of the {@linkplain #getClustering blocks}. An edge from B to C has
   * the mean, over the vertices of B, of their weight into C.
   */
  public Graph<Integer, DefaultWeightedEdge> getQuotient() {
    Graph<Integer, DefaultWeightedEdge> quotient =
        new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    int[] blockOf = blockOf();
    if (blockOf.length > 0) {
      SparseMatrix weights = new Quotient(Edges.of(graph), blockOf).weights();
      IntStream.range(0, weights.rows()).forEach(quotient::addVertex);
      weights.forEach(
          (from, to, weight) -> quotient.setEdgeWeight(quotient.addEdge(from, to), weight));
    }
    return quotient;
  }

  /** Refines from a single block, so the partition suits any start but may blur this one. */
  public static Lumping lump(MarkovChain chain, double[] initial, double epsilon) {
    return lump(chain, initial, epsilon, false, Compute.standard());
  }

  /**
   * Refines the graph of a chain's step matrix to the given epsilon.
   *
   * @param respectInitial whether to start from the level sets of p_0, which makes e_0 = 0
   */
  public static Lumping lump(
      MarkovChain chain,
      double[] initial,
      double epsilon,
      boolean respectInitial,
      Compute compute) {
    requireEpsilon(epsilon);
    double[] start = Distributions.checked(initial, chain.states());
    Edges edges = Edges.of(chain.stepMatrix());
    // A self-loop of P is usually 1 minus the rest of its row, so its error is absolute.
    int[] blocks = refine(edges, respectInitial ? start : new double[0], epsilon, 1, compute);
    return Lumping.of(chain, blocks, start, compute);
  }

  private static int[] refine(
      Edges edges, double[] first, double epsilon, double loopScale, Compute compute) {
    Partition partition = new Partition(edges.order());
    partition.splitBy(first, SplitterRefinement.EQUAL);
    if (epsilon <= SplitterRefinement.EQUAL) {
      new SplitterRefinement(edges, partition, loopScale, compute).run(edges.order());
    } else {
      new ClusterRefinement(edges, partition, epsilon, compute).run();
    }
    return partition.numbering();
  }
}
