package org.chainfold.exlump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.check.Checker;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.color.ColorRefinementAlgorithm;
import org.jgrapht.graph.AsUnmodifiableGraph;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.graph.EdgeReversedGraph;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.graph.WeightedMultigraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphLumpingTest {
  private static <V> Set<Set<V>> blocks(Exlump<V, ?> lumping) {
    return Set.copyOf(lumping.getClustering().getClusters());
  }

  @Property(seed = "1", tries = 300)
  void withEqualWeightsItIsColourRefinement(@ForAll long seed, @ForAll boolean isDirected) {
    Random random = new Random(seed);
    Graph<Integer, DefaultEdge> graph =
        isDirected
            ? new SimpleDirectedGraph<>(DefaultEdge.class)
            : new SimpleGraph<>(DefaultEdge.class);
    int half = 2 + random.nextInt(8);
    IntStream.range(0, 2 * half).forEach(graph::addVertex);
    for (int edge = random.nextInt(2 * half); edge > 0; edge--) {
      int from = random.nextInt(2 * half);
      int to = (from + 1 + random.nextInt(2 * half - 1)) % (2 * half);
      graph.addEdge(from, to);
      graph.addEdge((from + half) % (2 * half), (to + half) % (2 * half));
    }
    // JGraphT's algorithm counts the edges out of a vertex, as ordinary lumping does.
    Set<Set<Integer>> colours =
        Set.copyOf(
            new ColorRefinementAlgorithm<>(graph)
                .getColoring().getColorClasses().stream().filter(each -> !each.isEmpty()).toList());
    assertThat(blocks(Exlump.ordinary(graph, vertex -> 0))).isEqualTo(colours);
    assertThat(blocks(new Exlump<>(isDirected ? new EdgeReversedGraph<>(graph) : graph)))
        .isEqualTo(colours);
  }

  @Property(seed = "2", tries = 200)
  void everyGraphClassGivesTheBlocksOfTheArrays(@ForAll long seed, @ForAll boolean isExact) {
    Random random = new Random(seed);
    int states = 2 + random.nextInt(20);
    MarkovChain chain = Family.chain(Family.SYMMETRIC.weights(states, random), ChainType.DTMC);
    Graph<String, DefaultWeightedEdge> halved =
        new DirectedWeightedPseudograph<>(DefaultWeightedEdge.class);
    IntStream.range(0, states).forEach(state -> halved.addVertex("s" + state));
    for (int copy = 0; copy < 2; copy++) {
      chain
          .weights()
          .forEach((from, to, weight) -> Graphs.addEdge(halved, "s" + from, "s" + to, weight / 2));
    }
    double epsilon = isExact ? 0 : 0.3;
    Lumping expected = Exlump.lump(chain, Distributions.uniform(states), epsilon);
    List<Graph<?, ?>> graphs =
        List.of(chain.graph(), new AsUnmodifiableGraph<>(chain.graph()), halved);
    for (Graph<?, ?> graph : graphs.subList(0, isExact ? 3 : 2)) {
      Graph<Integer, DefaultWeightedEdge> quotient =
          new Exlump<>(graph, epsilon, vertex -> 0).getQuotient();
      assertThat(quotient.edgeSet()).hasSize(expected.quotient().weights().entries());
      expected
          .quotient()
          .weights()
          .forEach(
              (from, to, weight) ->
                  assertThat(quotient.getEdgeWeight(quotient.getEdge(from, to)))
                      .isCloseTo(weight, within(1e-14)));
    }
  }

  @Test
  void weightsAndColoursTellVerticesApart() {
    Graph<String, DefaultWeightedEdge> star = new WeightedMultigraph<>(DefaultWeightedEdge.class);
    assertThat(new Exlump<>(star).getQuotient().vertexSet()).isEmpty();
    Graphs.addEdgeWithVertices(star, "hub", "a", 2e-30);
    Graphs.addEdgeWithVertices(star, "b", "hub", 1e-30);
    Graphs.addEdgeWithVertices(star, "hub", "b", 1e-30);
    Graphs.addEdgeWithVertices(star, "hub", "c", 3e-30);
    assertThat(new Exlump<>(star).getClustering().getClusters())
        .containsExactly(Set.of("hub"), Set.of("a", "b"), Set.of("c"));
    assertThat(blocks(Exlump.ordinary(star, "a"::equals))).hasSize(4);
    Graphs.addEdge(star, "a", "c", -1);
    assertThatThrownBy(() -> new Exlump<>(star).getClustering()).isInstanceOf(InputException.class);
  }

  @Test
  void ordinaryLumpingMeasuresWhatTheRefinementTookAsEqual() {
    // Beside a rate of 1, the refinement cannot see that states 0 and 1 differ by a factor of 2.
    MarkovChain chain =
        MarkovChain.ctmc(
            SparseMatrix.of(
                new double[][] {{0, 0, 1, 1e-30}, {0, 0, 1, 2e-30}, {0, 0, 0, 0}, {0, 0, 0, 0}}));
    OrdinaryLumping lumping =
        OrdinaryLumping.of(chain, List.of(new double[] {0, 0, 1, 2}), false, 4, Compute.plain())
            .orElseThrow();
    assertThat(lumping.blocks() == 4 || lumping.relativeResidual() >= 1).isTrue();
    Model model = Model.of(chain, new double[] {0, 1, 0, 0}).withLabel("rare", state -> state == 3);
    assertThat(Checker.of(model).lumped().check("P=? [ F<=50 \"rare\" ]").value())
        .isCloseTo(2e-30, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0x1p-48})
  void whatAnOrdinaryLumpingBlursIsInItsError(double gap) {
    MarkovChain chain =
        Fixtures.dtmc(
            new double[] {0, 0, 0.5, 0.5},
            new double[] {0, 0, 0.5 + gap / 2, 0.5 - gap / 2},
            new double[] {0, 0, 1, 0},
            new double[] {0, 0, 0, 1});
    OrdinaryLumping lumping =
        OrdinaryLumping.of(chain, List.of(new double[] {0, 0, 1, 2}), false, 4, Compute.plain())
            .orElseThrow();
    assertThat(lumping.blocks()).isEqualTo(3);
    // A quotient's weight is rounded, however equal the states are.
    assertThat(lumping.errorPerStep()).isBetween(gap + 0x1p-53, gap + 0x1p-48);
    assertThat(lumping.relativeResidual()).isBetween(gap + 0x1p-53, gap + 0x1p-48);
  }

  @Test
  void ratesWithinABlockDoNotTellItsStatesApart() {
    MarkovChain chain =
        MarkovChain.ctmc(SparseMatrix.of(new double[][] {{0, 5, 1}, {7, 0, 1}, {2, 0, 0}}));
    List<double[]> nearlyEqual = List.of(new double[] {0.3, 0.1 + 0.2, 1});
    OrdinaryLumping lumping =
        OrdinaryLumping.of(chain, nearlyEqual, true, 2, Compute.plain()).orElseThrow();
    assertThat(lumping.representatives()).containsExactlyInAnyOrder(0, 2);
    assertThat(lumping.quotient().weights().get(lumping.blockOf(0), lumping.blockOf(2)))
        .isEqualTo(1);
    assertThat(OrdinaryLumping.of(chain, nearlyEqual, false, 2, Compute.plain())).isEmpty();
  }

  @Test
  void theBlocksAreThoseOfTheGraphAsItIsNow() {
    Graph<String, DefaultWeightedEdge> graph =
        new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    Graphs.addEdgeWithVertices(graph, "a", "b", 1);
    Graphs.addEdgeWithVertices(graph, "a", "c", 1);
    Exlump<String, DefaultWeightedEdge> lumping = new Exlump<>(graph);
    assertThat(lumping.getClustering().getClusters())
        .containsExactly(Set.of("a"), Set.of("b", "c"));
    graph.setEdgeWeight("a", "c", 2);
    Graphs.addEdgeWithVertices(graph, "a", "d", 1);
    assertThat(lumping.getClustering().getClusters())
        .containsExactly(Set.of("a"), Set.of("b", "d"), Set.of("c"));
    assertThat(lumping.getQuotient().vertexSet()).hasSize(3);
  }
}
