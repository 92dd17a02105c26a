package org.chainfold.exlump;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExlumpTest {
  // Not a power of two, so that the probabilities are rounded.
  private static final int TOTAL = 30;

  /** Whole weights with rows of equal sum, in several interchangeable copies. */
  private static int[][] wholeWeights(Random random) {
    int base = 1 + random.nextInt(8);
    int copies = 1 + random.nextInt(5);
    int[][] weights = new int[base * copies][base * copies];
    for (int from = 0; from < base; from++) {
      for (int left = TOTAL; left > 0; ) {
        int weight = Math.min(left, 1 + random.nextInt(15));
        int to = random.nextInt(base);
        int shift = random.nextInt(copies);
        for (int copy = 0; copy < copies; copy++) {
          weights[from + base * copy][to + base * ((copy + shift) % copies)] += weight;
        }
        left -= weight;
      }
    }
    return weights;
  }

  private static List<Integer> byFirstAppearance(List<?> keys) {
    Map<Object, Integer> numbers = new HashMap<>();
    return keys.stream()
        .map(key -> numbers.computeIfAbsent(key, unseen -> numbers.size()))
        .toList();
  }

  private static List<Integer> naiveRefinement(int[][] weights, List<Integer> blocks) {
    List<List<Object>> signatures = new ArrayList<>();
    for (int state = 0; state < weights.length; state++) {
      int[] inflow = new int[weights.length];
      for (int from = 0; from < weights.length; from++) {
        inflow[blocks.get(from)] += weights[from][state];
      }
      signatures.add(List.of(blocks.get(state), Arrays.toString(inflow)));
    }
    List<Integer> finer = byFirstAppearance(signatures);
    return finer.equals(blocks) ? blocks : naiveRefinement(weights, finer);
  }

  @Property(seed = "1", tries = 400)
  void exactLumpingIsTheNaiveOneUnderAnyRenumbering(
      @ForAll long seed, @ForAll boolean respectInitial) {
    Random random = new Random(seed);
    int[][] weights = wholeWeights(random);
    int n = weights.length;
    int[] renumbered = IntArrays.shuffle(IntStream.range(0, n).toArray(), random);
    SparseMatrix.Builder matrix = SparseMatrix.builder(n, n);
    IntStream.range(0, n * n)
        .forEach(
            i ->
                matrix.add(
                    renumbered[i / n], renumbered[i % n], weights[i / n][i % n] / (double) TOTAL));
    Lumping lumping =
        Exlump.lump(
            MarkovChain.dtmc(matrix.build()),
            Distributions.point(n, renumbered[0]),
            0,
            respectInitial,
            Compute.standard());
    List<Integer> start =
        IntStream.range(0, n).mapToObj(state -> respectInitial && state > 0 ? 1 : 0).toList();
    assertThat(byFirstAppearance(Arrays.stream(renumbered).mapToObj(lumping::blockOf).toList()))
        .isEqualTo(naiveRefinement(weights, start));
    assertThat(Vectors.maxAbs(lumping.aggregation().residuals())).isLessThan(1e-15);
    assertThat(lumping.graph().vertexSet()).hasSize(lumping.blocks());
  }

  private static double largestDiameter(MarkovChain chain, Lumping lumping) {
    List<Map<Integer, Double>> inflows =
        Stream.<Map<Integer, Double>>generate(HashMap::new).limit(chain.states()).toList();
    chain
        .stepMatrix()
        .forEach(
            (from, to, weight) ->
                inflows.get(to).merge(lumping.blockOf(from), weight, Double::sum));
    Map<Integer, Set<Map<Integer, Double>>> blocks =
        IntStream.range(0, chain.states())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    lumping::blockOf, Collectors.mapping(inflows::get, Collectors.toSet())));
    return blocks.values().stream()
        .flatMapToDouble(
            block ->
                block.stream()
                    .flatMapToDouble(a -> block.stream().mapToDouble(b -> distance(a, b))))
        .max()
        .orElseThrow();
  }

  private static double distance(Map<Integer, Double> a, Map<Integer, Double> b) {
    Map<Integer, Double> difference = new HashMap<>(a);
    b.forEach((block, weight) -> difference.merge(block, -weight, Double::sum));
    return difference.values().stream().mapToDouble(Math::abs).sum();
  }

  @Property(seed = "1")
  void noBlockIsWiderThanEpsilon(@ForAll long seed) {
    Random random = new Random(seed);
    MarkovChain chain = Family.anyDtmc(2 + random.nextInt(80), random);
    double epsilon = 2 * Math.pow(random.nextDouble(), 2);
    assertThat(
            largestDiameter(
                chain, Exlump.lump(chain, Distributions.uniform(chain.states()), epsilon)))
        .isLessThanOrEqualTo(epsilon + 1e-14);
  }

  @ParameterizedTest
  @CsvSource({"20, 0.05", "20, 0.001", "40, 0.001", "40, 0.3"})
  @Tag("slow")
  void norAreTheLargeBlocksOfLargeChains(String size, double epsilon) {
    Model model = new ModelReader().constant("N", size).read(Path.of("models/cluster.prism"));
    Lumping lumping = Exlump.lump(model.chain(), model.initial(), epsilon);
    assertThat(lumping.blocks())
        .isLessThanOrEqualTo(Exlump.lump(model.chain(), model.initial(), 0).blocks());
    assertThat(largestDiameter(model.chain(), lumping)).isLessThanOrEqualTo(epsilon + 1e-14);
  }

  @Test
  void findsTheSizesOfTheThesis() {
    Model rsvp = Fixtures.shipped("rsvp").withRate(30.01);
    assertThat(
            DoubleStream.of(0, 0.001, 0.01, 0.1, 0.6, 1)
                .mapToInt(epsilon -> Exlump.lump(rsvp.chain(), rsvp.initial(), epsilon).blocks()))
        .containsExactly(234, 233, 123, 110, 20, 13);
    Model cluster = Fixtures.shipped("cluster");
    assertThat(Exlump.lump(cluster.chain(), cluster.initial(), 0).blocks()).isEqualTo(5523);
  }
}
