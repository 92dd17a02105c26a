package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When automatic Arnoldi sums its strides as series, and that the answers hold when it does. */
class SeriesTest {
  private static boolean usesSeries(Solution solution) {
    return solution.reasons().stream().anyMatch(reason -> reason.contains("Chebyshev"));
  }

  private static void agrees(Solution solution, Solution reference) {
    assertThat(solution.isCertified()).isTrue();
    for (int i = 0; i < reference.results().size(); i++) {
      Result result = solution.results().get(i);
      Result other = reference.results().get(i);
      assertThat(Vectors.distance(result.distribution(), other.distribution()))
          .isLessThan(result.bound().total() + other.bound().total());
    }
  }

  @Test
  void geneTakesLessThanATenthOfTheProducts() {
    Model gene = Fixtures.shipped("gene");
    Solver solver =
        Solver.of(gene.withInitial(Distributions.random(gene.chain().states(), 1)))
            .method(Method.ARNOLDI)
            .tolerance(1e-8);
    Solution summed = solver.solve(Horizon.steps(100_000));
    Solution stepped = solver.withoutSeries().solve(Horizon.steps(100_000));
    assertThat(usesSeries(summed)).isTrue();
    assertThat(usesSeries(stepped)).isFalse();
    assertThat(summed.products()).isLessThan(8_000);
    agrees(summed, stepped);
  }

  @Test
  void aTimeIsApproachedInLongStridesAndMixedInShortOnes() {
    Solver solver = Solver.of(Fixtures.shipped("gene")).method(Method.ARNOLDI).tolerance(1e-7);
    Solution summed = solver.solve(Horizon.time(150));
    assertThat(summed.stride()).isGreaterThan(2_000);
    assertThat(summed.products()).isLessThan(5_000);
    agrees(summed, solver.withoutSeries().solve(Horizon.time(150)));
  }

  @Test
  void aHundredTimesAreReadOffTheTermsOfTheSeries() {
    Solver solver = Solver.of(Fixtures.shipped("gene")).method(Method.ARNOLDI).measuresOnly();
    List<Horizon> times =
        IntStream.rangeClosed(1, 100).mapToObj(i -> Horizon.time(2.0 * i)).toList();
    Solution summed = solver.solve(times);
    Solution stepped = solver.withoutSeries().solve(times);
    assertThat(summed.isCertified() && usesSeries(summed)).isTrue();
    assertThat(summed.products()).isLessThan(stepped.products());
    for (int i = 0; i < times.size(); i++) {
      Result result = summed.results().get(i);
      Result other = stepped.results().get(i);
      double allowed = result.bound().total() + other.bound().total();
      result
          .labels()
          .forEach(
              (name, value) ->
                  assertThat(value).isCloseTo(other.labels().get(name), within(allowed)));
      assertThat(result.rewards().get("protein"))
          .isCloseTo(other.rewards().get("protein"), within(4 * allowed));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsvp", "cluster", "lotka-volterra", "dense"})
  void aChainThatCompressesWellPaysNothingForTheOption(String name) {
    Solver solver = Solver.of(Fixtures.shipped(name)).method(Method.ARNOLDI);
    assertThat(solver.solve(Horizon.steps(100_000)).products())
        .isLessThanOrEqualTo(
            solver.withoutSeries().solve(Horizon.steps(100_000)).products() * 21 / 20);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.002, 1.02, 1.5})
  void aLongQueueIsRightAtAnyDriftAndKindOfHorizon(double arrivals) {
    MarkovChain chain = Fixtures.queue(20_000, arrivals, 1);
    Model model =
        Model.of(chain, Distributions.point(20_000, 700)).withLabel("short", state -> state < 750);
    Horizon time = Horizon.time(29_000 / chain.rate());
    List<Horizon> spread =
        List.of(Horizon.steps(30_011), Horizon.steps(17), time, Horizon.time(9_000 / chain.rate()));
    Solver solver = Solver.of(model).method(Method.ARNOLDI).tolerance(1e-7);
    Solver direct = Solver.of(model).method(Method.DIRECT).tolerance(1e-10);
    for (List<Horizon> horizons : List.of(List.of(Horizon.steps(30_011)), List.of(time), spread)) {
      agrees(solver.solve(horizons), direct.solve(horizons));
    }
    assertThat(usesSeries(solver.solve(Horizon.steps(30_011)))).isEqualTo(arrivals < 1.1);
    Result label = solver.measuresOnly().solve(spread).results().get(2);
    assertThat(label.labels().get("short"))
        .isCloseTo(
            direct.solve(time).result().labels().get("short"),
            within(label.bound().total() + 1e-10));
  }
}
