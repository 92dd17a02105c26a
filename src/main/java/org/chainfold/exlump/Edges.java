package org.chainfold.exlump;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chainfold.chain.ChainGraph;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.util.VertexToIntegerMapping;

/** A weighted graph as the refinement walks it, with its vertices numbered from 0. */
interface Edges {
  /** Receives an edge. */
  interface Visitor {
    void visit(int source, int target, double weight);
  }

  int order();

  void forEachOutOf(int source, Visitor visitor);

  void forEachInto(int target, Visitor visitor);

  /** A chain's own graph, without boxing. */
  record OfChain(ChainGraph graph) implements Edges {
    @Override
    public int order() {
      return graph.order();
    }

    @Override
    public void forEachOutOf(int source, Visitor visitor) {
      for (int edge = graph.firstEdge(source); edge < graph.firstEdge(source + 1); edge++) {
        visitor.visit(source, graph.target(edge), graph.weight(edge));
      }
    }

    @Override
    public void forEachInto(int target, Visitor visitor) {
      for (int slot = graph.firstSlot(target); slot < graph.firstSlot(target + 1); slot++) {
        visitor.visit(graph.sourceIn(slot), target, graph.weight(graph.edgeIn(slot)));
      }
    }
  }

  /** Any graph, through JGraphT's interface. An undirected edge leads both ways. */
  record OfGraph<V, E>(Graph<V, E> graph, List<V> vertices, Map<V, Integer> numbers)
      implements Edges {
    static <V, E> OfGraph<V, E> of(Graph<V, E> graph) {
      VertexToIntegerMapping<V> mapping = Graphs.getVertexToIntegerMapping(graph);
      return new OfGraph<>(graph, mapping.getIndexList(), mapping.getVertexMap());
    }

    @Override
    public int order() {
      return vertices.size();
    }

    @Override
    public void forEachOutOf(int source, Visitor visitor) {
      for (E edge : graph.outgoingEdgesOf(vertices.get(source))) {
        visitor.visit(source, opposite(edge, source), graph.getEdgeWeight(edge));
      }
    }

    @Override
    public void forEachInto(int target, Visitor visitor) {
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
