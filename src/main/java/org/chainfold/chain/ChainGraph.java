package org.chainfold.chain;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSets;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jgrapht.GraphType;
import org.jgrapht.graph.AbstractGraph;
import org.jgrapht.graph.DefaultGraphType;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix as a read-only JGraphT graph: vertices are its rows, edges the numbers of its
 * entries. The edges out of a vertex are consecutive numbers, and each accessor has a form on
 * {@code int}, so that algorithms can walk the graph without boxing.
 */
@Internal
public final class ChainGraph extends AbstractGraph<Integer, Integer> {
  private final SparseMatrix matrix;
  private volatile @Nullable Incoming incoming;

  /** Edge numbers grouped by target, with their sources. */
  private record Incoming(int[] start, int[] edge, int[] source) {}

  /** Shares the arrays of a square matrix. */
  public ChainGraph(SparseMatrix matrix) {
    this.matrix = matrix;
  }

  /** The number of vertices. */
  public int order() {
    return matrix.rows();
  }

  /** The first edge out of a vertex; its edges end where those of the next vertex start. */
  public int firstEdge(int vertex) {
    return matrix.start(vertex);
  }

  /** Where an edge leads. */
  public int target(int edge) {
    return matrix.column(edge);
  }

  /** The weight of an edge. */
  public double weight(int edge) {
    return matrix.value(edge);
  }

  /** The first slot of the edges into a vertex; they end where those of the next vertex start. */
  public int firstSlot(int vertex) {
    return incoming().start[vertex];
  }

  /** The incoming edge in a slot. */
  public int edgeIn(int slot) {
    return incoming().edge[slot];
  }

  /** The source of the incoming edge in a slot. */
  public int sourceIn(int slot) {
    return incoming().source[slot];
  }

  private Incoming incoming() {
    Incoming known = incoming;
    if (known == null) {
      known = indexIncoming();
      incoming = known;
    }
    return known;
  }

  private Incoming indexIncoming() {
    int[] start = new int[order() + 1];
    for (int edge = 0; edge < matrix.entries(); edge++) {
      start[target(edge) + 1]++;
    }
    for (int vertex = 0; vertex < order(); vertex++) {
      start[vertex + 1] += start[vertex];
    }
    int[] next = start.clone();
    int[] edges = new int[matrix.entries()];
    int[] sources = new int[matrix.entries()];
    for (int vertex = 0; vertex < order(); vertex++) {
      for (int edge = firstEdge(vertex); edge < firstEdge(vertex + 1); edge++) {
        int slot = next[target(edge)]++;
        edges[slot] = edge;
        sources[slot] = vertex;
      }
    }
    return new Incoming(start, edges, sources);
  }

  @Override
  public Set<Integer> vertexSet() {
    return IntSets.fromTo(0, order());
  }

  @Override
  public Set<Integer> edgeSet() {
    return IntSets.fromTo(0, matrix.entries());
  }

  @Override
  public boolean containsVertex(@Nullable Integer vertex) {
    return vertex != null && vertex >= 0 && vertex < order();
  }

  @Override
  public boolean containsEdge(@Nullable Integer edge) {
    return edge != null && edge >= 0 && edge < matrix.entries();
  }

  @Override
  public @Nullable Integer getEdge(Integer source, Integer target) {
    int edge = containsVertex(source) && containsVertex(target) ? matrix.find(source, target) : -1;
    return edge < 0 ? null : edge;
  }

  @Override
  public @Nullable Set<Integer> getAllEdges(Integer source, Integer target) {
    if (!containsVertex(source) || !containsVertex(target)) {
      return null;
    }
    Integer edge = getEdge(source, target);
    return edge == null ? Set.of() : Set.of(edge);
  }

  @Override
  public Set<Integer> outgoingEdgesOf(Integer vertex) {
    assertVertexExist(vertex);
    return IntSets.fromTo(firstEdge(vertex), firstEdge(vertex + 1));
  }

  @Override
  public Set<Integer> incomingEdgesOf(Integer vertex) {
    int degree = inDegreeOf(vertex);
    return IntSets.unmodifiable(new IntOpenHashSet(incoming().edge, firstSlot(vertex), degree));
  }

  @Override
  public Set<Integer> edgesOf(Integer vertex) {
    Set<Integer> edges = new LinkedHashSet<>(outgoingEdgesOf(vertex));
    edges.addAll(incomingEdgesOf(vertex));
    return Collections.unmodifiableSet(edges);
  }

  @Override
  public int outDegreeOf(Integer vertex) {
    return outgoingEdgesOf(vertex).size();
  }

  @Override
  public int inDegreeOf(Integer vertex) {
    assertVertexExist(vertex);
    return firstSlot(vertex + 1) - firstSlot(vertex);
  }

  @Override
  public int degreeOf(Integer vertex) {
    return inDegreeOf(vertex) + outDegreeOf(vertex);
  }

  @Override
  public Integer getEdgeSource(Integer edge) {
    Objects.checkIndex(edge, matrix.entries());
    int low = 0;
    int high = order();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (firstEdge(middle) <= edge) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public Integer getEdgeTarget(Integer edge) {
    return target(Objects.checkIndex(edge, matrix.entries()));
  }

  @Override
  public double getEdgeWeight(Integer edge) {
    return weight(Objects.checkIndex(edge, matrix.entries()));
  }

  @Override
  public GraphType getType() {
    return new DefaultGraphType.Builder()
        .directed()
        .weighted(true)
        .allowSelfLoops(true)
        .allowMultipleEdges(false)
        .modifiable(false)
        .build();
  }

  @Override
  public @Nullable Supplier<Integer> getVertexSupplier() {
    return null;
  }

  @Override
  public @Nullable Supplier<Integer> getEdgeSupplier() {
    return null;
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("the graph of a chain is read-only");
  }

  @Override
  public Integer addVertex() {
    throw readOnly();
  }

  @Override
  public boolean addVertex(Integer vertex) {
    throw readOnly();
  }

  @Override
  public Integer addEdge(Integer source, Integer target) {
    throw readOnly();
  }

  @Override
  public boolean addEdge(Integer source, Integer target, Integer edge) {
    throw readOnly();
  }

  @Override
  public Integer removeEdge(Integer source, Integer target) {
    throw readOnly();
  }

  @Override
  public boolean removeEdge(Integer edge) {
    throw readOnly();
  }

  @Override
  public boolean removeVertex(Integer vertex) {
    throw readOnly();
  }

  @Override
  public void setEdgeWeight(Integer edge, double weight) {
    throw readOnly();
  }
}
