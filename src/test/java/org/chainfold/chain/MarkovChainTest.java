package org.chainfold.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.WeightedPseudograph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkovChainTest {
  @Test
  void uniformisesWithoutCountingSelfLoops() {
    MarkovChain chain = MarkovChain.ctmc(SparseMatrix.of(new double[][] {{100, 2}, {3, 0}}));
    assertThat(chain.rate()).isEqualTo(3.06);
    assertThat(Fixtures.dense(chain.withRate(4).stepMatrix()))
        .isDeepEqualTo(new double[][] {{0.5, 0.5}, {0.75, 0.25}});
    assertThatThrownBy(() -> chain.withRate(2.9))
        .hasMessageContaining("2.9")
        .hasMessageContaining("3.0");
  }

  @ParameterizedTest
  @CsvSource({"0.4, 0.9", "-0.5, -0.5", "NaN, NaN", "Infinity, Infinity"})
  void refusesABadRowAndQuotesTheValue(double weight, String quoted) {
    assertThatThrownBy(() -> Fixtures.dtmc(new double[] {0, 1}, new double[] {0.5, weight}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("state 1")
        .hasMessageContaining(quoted);
  }

  @Test
  void takesAnyWeightedGraph() {
    Graph<String, DefaultWeightedEdge> graph = new WeightedPseudograph<>(DefaultWeightedEdge.class);
    Graphs.addEdgeWithVertices(graph, "a", "b", 2);
    Graphs.addEdgeWithVertices(graph, "a", "b", 1);
    Graphs.addEdgeWithVertices(graph, "b", "b", 5);
    assertThat(Fixtures.dense(MarkovChain.fromGraph(graph, ChainType.CTMC).weights()))
        .isDeepEqualTo(new double[][] {{0, 3}, {3, 5}});
  }

  @Property(seed = "1", tries = 30)
  void itsGraphIsTheSameChain(@ForAll long seed) {
    MarkovChain chain = Family.anyDtmc(20, new Random(seed));
    Graph<Integer, Integer> graph = chain.graph();
    assertThat(Fixtures.dense(MarkovChain.fromGraph(graph, ChainType.DTMC).weights()))
        .isDeepEqualTo(Fixtures.dense(chain.weights()));
    for (int vertex : graph.vertexSet()) {
      assertThat(graph.incomingEdgesOf(vertex))
          .containsExactlyInAnyOrderElementsOf(
              graph.edgeSet().stream()
                  .filter(edge -> graph.getEdgeTarget(edge) == vertex)
                  .toList());
    }
  }

  @Property(seed = "1", tries = 60)
  void closedClassesAreThoseThatReturnFromEverywhere(@ForAll long seed) {
    MarkovChain chain = Family.anyDtmc(25, new Random(seed));
    BFSShortestPath<Integer, Integer> paths = new BFSShortestPath<>(chain.graph());
    IntFunction<List<Integer>> ahead =
        from ->
            IntStream.range(0, 25).filter(to -> paths.getPath(from, to) != null).boxed().toList();
    List<List<Integer>> expected =
        IntStream.range(0, 25)
            .filter(
                from -> ahead.apply(from).stream().allMatch(to -> paths.getPath(to, from) != null))
            .mapToObj(ahead)
            .distinct()
            .toList();
    assertThat(
            new GraphSearch(chain)
                .closedClasses().stream().map(members -> Arrays.stream(members).boxed().toList()))
        .isEqualTo(expected);
  }

  @Test
  void findsTheClosedClassesOfALargeChain() {
    // Five rings of 1,500 states; the first two leak into the third.
    SparseMatrix.Builder rates =
        SparseMatrix.builder(7500, 7500).add(7, 1507, 1).add(1600, 3005, 1);
    IntStream.range(0, 7500)
        .forEach(state -> rates.add(state, state / 1500 * 1500 + (state + 1) % 1500, 1));
    assertThat(new GraphSearch(MarkovChain.ctmc(rates.build())).closedClasses())
        .containsExactly(
            IntStream.range(3000, 4500).toArray(),
            IntStream.range(4500, 6000).toArray(),
            IntStream.range(6000, 7500).toArray());
  }

  @Test
  void aPrintedBoundIsStillABound() {
    assertThat(Numbers.bound(1.201e-9)).isEqualTo("1.3e-9");
  }
}
