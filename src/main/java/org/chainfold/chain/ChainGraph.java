package org.chainfold.chain;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSets;
import java.util.Arrays;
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
 * entries. Algorithms can walk {@link #outgoing} and {@link #incoming} without boxing.
 */
@Internal
public final class ChainGraph extends AbstractGraph<Integer, Integer> {
  private final SparseMatrix matrix;
  private volatile @Nullable SparseMatrix incoming;

  /** Shares the arrays of a square matrix. */
  public ChainGraph(SparseMatrix matrix) {
    this.matrix = matrix;
  }

  /** Row v holds the edges out of vertex v. */
  public SparseMatrix outgoing() {
    return matrix;
  }

  /** Row v holds the edges into vertex v. It is made on first use. */
  public SparseMatrix incoming() {
    SparseMatrix known = incoming;
    if (known == null) {
      known = matrix.transpose();
      incoming = known;
    }
    return known;
  }

  @Override
  public Set<Integer> vertexSet() {
    return IntSets.fromTo(0, matrix.rows());
  }

  @Override
  public Set<Integer> edgeSet() {
    return IntSets.fromTo(0, matrix.entries());
  }

  @Override
  public boolean containsVertex(@Nullable Integer vertex) {
    return vertex != null && vertex >= 0 && vertex < matrix.rows();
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
    return IntSets.fromTo(matrix.start(vertex), matrix.start(vertex + 1));
  }

  @Override
  public Set<Integer> incomingEdgesOf(Integer vertex) {
    int[] edges = new int[inDegreeOf(vertex)];
    SparseMatrix sources = incoming();
    Arrays.setAll(edges, i -> matrix.find(sources.column(sources.start(vertex) + i), vertex));
    return IntSets.unmodifiable(new IntOpenHashSet(edges));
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
    return incoming().start(vertex + 1) - incoming().start(vertex);
  }

  @Override
  public int degreeOf(Integer vertex) {
    return inDegreeOf(vertex) + outDegreeOf(vertex);
  }

  @Override
  public Integer getEdgeSource(Integer edge) {
    Objects.checkIndex(edge, matrix.entries());
    int low = 0;
    int high = matrix.rows();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (matrix.start(middle) <= edge) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public Integer getEdgeTarget(Integer edge) {
    return matrix.column(Objects.checkIndex(edge, matrix.entries()));
  }

  @Override
  public double getEdgeWeight(Integer edge) {
    return matrix.value(Objects.checkIndex(edge, matrix.entries()));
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
