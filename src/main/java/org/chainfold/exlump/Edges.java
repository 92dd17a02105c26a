package org.chainfold.exlump;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chainfold.chain.ChainGraph;
import org.chainfold.linalg.Matrix.EntryVisitor;
import org.chainfold.linalg.SparseMatrix;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.util.VertexToIntegerMapping;

/** A weighted graph as the refinement walks it, with its vertices numbered from 0. */
interface Edges {

  static Edges of(SparseMatrix matrix) {
    return new OfChain(new ChainGraph(matrix));
  }

  static <V, E> Edges of(Graph<V, E> graph) {
    if (graph instanceof ChainGraph arrays) {
      return new OfChain(arrays);
    }
    VertexToIntegerMapping<V> mapping = Graphs.getVertexToIntegerMapping(graph);
    return new OfGraph<>(graph, mapping.getIndexList(), mapping.getVertexMap());
  }

  int order();

  void forEachOutOf(int source, EntryVisitor visitor);

  void forEachInto(int target, EntryVisitor visitor);

  /** A chain's own graph, without boxing. */
  record OfChain(ChainGraph graph) implements Edges {
    @Override
    public int order() {
      return graph.outgoing().rows();
    }

    @Override
    public void forEachOutOf(int source, EntryVisitor visitor) {
      SparseMatrix out = graph.outgoing();
      for (int edge = out.start(source); edge < out.start(source + 1); edge++) {
        visitor.visit(source, out.column(edge), out.value(edge));
      }
    }

    @Override
    public void forEachInto(int target, EntryVisitor visitor) {
      SparseMatrix in = graph.incoming();
      for (int edge = in.start(target); edge < in.start(target + 1); edge++) {
        visitor.visit(in.column(edge), target, in.value(edge));
      }
    }
  }

  /** Any graph, through JGraphT's interface. An undirected edge leads both ways. */
  record OfGraph<V, E>(Graph<V, E> graph, List<V> vertices, Map<V, Integer> numbers)
      implements Edges {

    @Override
    public int order() {
      return vertices.size();
    }

    @Override
    public void forEachOutOf(int source, EntryVisitor visitor) {
      for (E edge : graph.outgoingEdgesOf(vertices.get(source))) {
        visitor.visit(source, opposite(edge, source), graph.getEdgeWeight(edge));
      }
    }

    @Override
    public void forEachInto(int target, EntryVisitor visitor) {
      for (E edge : graph.incomingEdgesOf(vertices.get(target))) {
        visitor.visit(opposite(edge, target), target, graph.getEdgeWeight(edge));
      }
    }

    private int opposite(E edge, int vertex) {
      return Objects.requireNonNull(
          numbers.get(Graphs.getOppositeVertex(graph, edge, vertices.get(vertex))));
    }
  }
}
