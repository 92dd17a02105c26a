package org.chainfold.chebyshev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.chainfold.testing.Wide;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChebyshevTest {
  @ParameterizedTest
  @CsvSource({"1, 2", "2, 4", "7, 2", "600, 2", "1601, 2", "1500, 2.5", "600, 3.87", "900, 400"})
  void weightsAreThoseOfTheWalkTakenStepByStep(int steps, double gain) {
    Wide moving = Wide.ONE.over(Wide.of(gain));
    Wide resting = Wide.ONE.minus(moving).minus(moving);
    Wide[] at = zeros(steps + 3);
    Wide[] visits = zeros(steps + 3);
    at[0] = Wide.ONE;
    for (int step = 0; step < steps; step++) {
      Wide[] next = zeros(steps + 3);
      for (int place = 0; place <= step; place++) {
        int down = Math.abs(place - 1);
        visits[place] = visits[place].plus(at[place]);
        next[place] = next[place].plus(at[place].times(resting));
        next[down] = next[down].plus(at[place].times(moving));
        next[place + 1] = next[place + 1].plus(at[place].times(moving));
      }
      at = next;
    }
    ChebyshevWeights weights = new ChebyshevWeights(steps, false, gain);
    for (int place = 0; place <= steps + 1; place++) {
      assertThat(weights.error(place))
          .isBetween(
              Math.abs(at[place].minus(Wide.of(weights.end(place))).high()),
              1e-11 * at[place].high() + 1e-30);
      assertThat(weights.visits(place))
          .isBetween(visits[place].high() - 1e-60, visits[place].high() * (1 + 1e-9) + 1e-25);
    }
  }

  private static Wide[] zeros(int length) {
    Wide[] array = new Wide[length];
    Arrays.fill(array, Wide.ZERO);
    return array;
  }

  // The walk's place is the size of a difference of two Poisson counts.
  @ParameterizedTest
  @CsvSource({"1e-9, 2", "0.3, 2.2", "40, 3", "5000, 2.1"})
  void weightsInTimeAreThoseOfTwoPoissonCounts(double time, double gain) {
    PoissonDistribution count = new PoissonDistribution(time / gain);
    ChebyshevWeights weights = new ChebyshevWeights(time, true, gain);
    for (int place : new int[] {0, 1, 2, 9, 150}) {
      double exact =
          IntStream.range(0, 4000)
                  .mapToDouble(down -> count.probability(down) * count.probability(down + place))
                  .sum()
              * (place == 0 ? 1 : 2);
      assertThat(weights.end(place)).isCloseTo(exact, within(1e-11 * exact + 1e-45));
    }
  }

  @Property(seed = "1", tries = 400)
  void aSeriesIsWithinItsBoundEvenIfTheIntervalIsWrong(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    MarkovChain chain =
        Family.chain(family.weights(1 + random.nextInt(20), random), ChainType.CTMC);
    double[] x = Family.anyStart(chain.states(), random);
    int span = (int) Math.pow(600, random.nextDouble());
    boolean inTime = random.nextBoolean();
    Compute compute = random.nextBoolean() ? Compute.plain() : Compute.standard();
    ChebyshevTerms terms =
        new ChebyshevTerms(
            new Stepper(chain, compute).product(),
            Norm.SUM,
            x,
            random.nextBoolean() ? 2 : 2.5 + 3 * random.nextDouble(),
            new double[0][],
            compute);
    Series series =
        new Series(terms, span, inTime, Math.pow(10, -11 * random.nextDouble()), x.length);
    while (series.isOpen()) {
      terms.advance(List.of(series.addition()));
      terms.advance(List.of());
      series.account();
    }
    double error =
        new Oracle(chain)
            .error(
                series.vector(),
                x,
                inTime ? Horizon.time(span / chain.rate()) : Horizon.steps(span));
    assertThat(error).as("%s", family).isLessThanOrEqualTo(series.error().total() + 1e-14);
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
  @Tag("slow")
  void geneTakesLessThanAThirtiethOfTheProductsOnAnyThreads() {
    Solver solver = Solver.of(Fixtures.shipped("gene")).tolerance(1e-8);
    Solution summed = solver.method(Method.CHEBYSHEV).solve(Horizon.steps(100_000));
    assertThat(summed.method()).isEqualTo(Method.CHEBYSHEV);
    assertThat(summed.products()).isLessThan(3_334);
    agrees(summed, solver.method(Method.SHIFT_INVERT).solve(Horizon.steps(100_000)));
    Solver alone = solver.method(Method.CHEBYSHEV).compute(Compute.standard().withThreads(1));
    assertThat(alone.solve(Horizon.steps(100_000)).result().distribution())
        .isEqualTo(summed.result().distribution());
  }

  @Test
  @Tag("slow")
  void aHundredTimesAreReadOffTheSameTerms() {
    Solver solver = Solver.of(Fixtures.shipped("gene")).method(Method.CHEBYSHEV).measuresOnly();
    Solution many =
        solver.solve(IntStream.rangeClosed(1, 100).mapToObj(i -> Horizon.time(2.0 * i)).toList());
    assertThat(many.isCertified()).isTrue();
    assertThat(many.products()).isLessThan(solver.solve(Horizon.time(200)).products() * 11 / 10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.002, 1.02, 1.5})
  @Tag("slow")
  void aLongQueueIsRightAtAnyDriftAndKindOfHorizon(double arrivals) {
    MarkovChain chain = Fixtures.queue(9_000, arrivals, 1);
    Solver solver = Solver.of(Model.of(chain, Distributions.point(9_000, 700)));
    List<Horizon> horizons =
        List.of(
            Horizon.steps(30_011),
            Horizon.steps(17),
            Horizon.time(29_000 / chain.rate()),
            Horizon.time(9_000 / chain.rate()));
    agrees(
        solver.method(Method.CHEBYSHEV).tolerance(1e-7).solve(horizons),
        solver.method(Method.DIRECT).tolerance(1e-10).solve(horizons));
  }

  @Test
  void onARingDirectStepsTakeOverAndGetTheCredit() {
    Solution solution =
        Solver.of(Model.of(Fixtures.ring(50), Distributions.point(50, 0)))
            .method(Method.CHEBYSHEV)
            .solve(Horizon.steps(100_001));
    assertThat(solution.method()).isEqualTo(Method.DIRECT);
    assertThat(solution.result().distribution())
        .containsExactly(Distributions.point(50, 1), within(1e-9));
    assertThat(solution.products()).isLessThan(110_000);
  }
}
