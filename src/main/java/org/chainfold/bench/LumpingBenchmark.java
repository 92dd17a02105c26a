package org.chainfold.bench;

import java.util.stream.IntStream;
import org.chainfold.chain.ChainGraph;
import org.chainfold.chain.Model;
import org.chainfold.exlump.Exlump;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Exact lumping of one chain, held in arrays or in one of JGraphT's own graphs. */
@Internal
@State(Scope.Benchmark)
public class LumpingBenchmark {
  @Param("cluster")
  public String model;

  /** arrays or jgrapht. */
  @Param("arrays")
  public String route;

  private Graph<Integer, ?> graph;

  /** Builds the graph, and checks that its blocks are those of the chain. */
  @Setup(Level.Trial)
  public void setUp() {
    Model read = Case.shipped(model).read(Compute.plain());
    SparseMatrix steps = read.chain().stepMatrix();
    Graph<Integer, DefaultWeightedEdge> objects =
        new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    IntStream.range(0, steps.rows()).forEach(objects::addVertex);
    steps.forEach((from, to, weight) -> Graphs.addEdge(objects, from, to, weight));
    graph = route.equals("arrays") ? new ChainGraph(steps) : objects;
    Checks.close(
        Math.abs(lump() - Exlump.lump(read.chain(), read.initial(), 0).blocks()),
        0,
        "the number of blocks");
  }

  /** Refines. */
  @Benchmark
  public int lump() {
    return new Exlump<>(graph).getClustering().getNumberClusters();
  }
}
