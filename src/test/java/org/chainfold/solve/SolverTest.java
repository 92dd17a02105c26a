package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Normalization;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Progress;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
  private static final Model RSVP = Fixtures.shipped("rsvp");

  private static Model repairable() {
    MarkovChain chain = MarkovChain.ctmc(SparseMatrix.of(new double[][] {{0, 2}, {3, 0}}));
    return Model.of(chain, Distributions.point(2, 0))
        .withLabel("up", state -> state == 0)
        .withReward("cost", state -> 10.0 * state);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SYMBOLIC", "MATRIX_FREE"})
  void everyMethodMeetsTheClosedFormAtTimesInAnyOrder(Method method) {
    List<Horizon> times = DoubleStream.of(3, 0, 0.2, 500, 0.2).mapToObj(Horizon::time).toList();
    Solver solver = Solver.of(repairable()).method(method).tolerance(1e-10);
    for (Solution solution : List.of(solver.solve(times), solver.measuresOnly().solve(times))) {
      assertThat(solution.results()).extracting(Result::horizon).isEqualTo(times);
      for (Result result : solution.results()) {
        double up = 0.6 + 0.4 * Math.exp(-5 * result.horizon().timePoint());
        assertThat(result.labels().get("up")).isCloseTo(up, within(result.bound().total()));
        assertThat(result.rewards().get("cost"))
            .isCloseTo(10 * (1 - up), within(10 * result.bound().total()));
        assertThat(result.bound().total()).isLessThanOrEqualTo(1e-10);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 0.7, 30, 4000.5, 3e6})
  void poissonWeightsAreWithinTheirOwnBound(double mean) {
    Weighting weights = Weighting.time(mean).uniformised(0, 1e-8);
    PoissonDistribution exact = new PoissonDistribution(mean);
    double[] inside =
        LongStream.rangeClosed(weights.first(), weights.last())
            .mapToDouble(k -> exact.probability((int) k))
            .toArray();
    assertThat(
            Vectors.distance(
                    inside,
                    LongStream.rangeClosed(weights.first(), weights.last())
                        .mapToDouble(weights::weight)
                        .toArray())
                + 1
                - Vectors.sum(inside))
        .isLessThanOrEqualTo(weights.error().total());
  }

  @ParameterizedTest
  @EnumSource(names = {"ARNOLDI", "HYBRID"})
  @Tag("slow")
  void manyHorizonsShareOneAggregation(Method method) {
    List<Horizon> times =
        IntStream.rangeClosed(1, 100).mapToObj(i -> Horizon.time(30.0 * i)).toList();
    Solver solver = Solver.of(RSVP).method(method).measuresOnly();
    Solution many = solver.solve(times);
    assertThat(many.products()).isLessThan(solver.solve(times.get(99)).products() * 5 / 4);
    List<Result> direct =
        Solver.of(RSVP).method(Method.DIRECT).tolerance(1e-9).solve(times).results();
    for (int i = 0; i < 100; i++) {
      assertThat(many.results().get(i).labels().get("full"))
          .isCloseTo(
              direct.get(i).labels().get("full"),
              within(many.results().get(i).bound().total() + 1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsvp", "cluster", "lotka-volterra", "decomposable"})
  @Tag("slow")
  void arnoldiNeedsAFractionOfTheProductsAndAgreesWithDirectSteps(String name) {
    Model own = Fixtures.shipped(name);
    Solver solver =
        Solver.of(own.withInitial(Distributions.random(own.chain().states(), 7))).tolerance(1e-8);
    Solution arnoldi = solver.method(Method.ARNOLDI).solve(Horizon.steps(100_000));
    Result direct =
        solver.method(Method.DIRECT).tolerance(5e-10).solve(Horizon.steps(100_000)).result();
    assertThat(arnoldi.isCertified()).isTrue();
    assertThat(arnoldi.products()).isLessThan(name.equals("decomposable") ? 10_000 : 5_000);
    assertThat(Vectors.distance(arnoldi.result().distribution(), direct.distribution()))
        .isLessThan(arnoldi.result().bound().total() + 5e-10);
  }

  @Test
  void directStopsEarlyUnlessToldNotTo() {
    Solver solver = Solver.of(repairable()).method(Method.DIRECT);
    assertThat(solver.solve(Horizon.steps(100_000)).products()).isLessThan(200);
    assertThat(solver.earlyStop(false).solve(Horizon.steps(100_000)).products()).isEqualTo(100_000);
  }

  @Test
  void aLongRingIsSquaredAndNotSteppedFarAway() {
    Solution solution =
        Solver.of(Model.of(Fixtures.ring(211), Distributions.point(211, 0)))
            .solve(Horizon.steps(1_000_000_000_000L));
    assertThat(solution.result().distribution())
        .containsExactly(Distributions.point(211, (int) (1_000_000_000_000L % 211)), within(1e-6));
    assertThat(solution.products()).isLessThan(100_000_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsvp", "decomposable", "lotka-volterra"})
  void aSettledChainIsCertifiedAtAnyHorizonForTheSameWork(String name) {
    Solver solver = Solver.of(Fixtures.shipped(name));
    // The plain kernels round, and so settle, alike on every machine.
    solver = solver.compute(Compute.plain());
    assertThat(solver.solve(Horizon.steps(1_000_000_000_000_000L)))
        .matches(Solution::isCertified)
        .matches(any -> any.products() < 50_000);
    // A window never settles, as it goes on losing mass.
    solver = solver.besideAWindow();
    Solution near = solver.solve(Horizon.steps(1_000_000_000_000L));
    Solution far = solver.solve(Horizon.steps(1_000_000_000_000_000L));
    assertThat(far.isCertified()).isTrue();
    assertThat(far.products()).isLessThan(near.products() * 101 / 100 + 3).isLessThan(50_000);
  }

  @Test
  void aSmallPeriodicChainIsCertifiedAtAnyHorizon() {
    Solution solution =
        Solver.of(Model.of(Fixtures.ring(7), Distributions.point(7, 0)))
            .solve(Horizon.steps(1_000_000_000_000_000L));
    assertThat(solution.result().distribution())
        .containsExactly(Distributions.point(7, 6), within(1e-12));
    assertThat(solution.isCertified()).isTrue();
  }

  @Test
  void aPeriodicChainGetsItsBestResultAndAnHonestBoundFarAway() {
    Solution solution =
        Solver.of(Model.of(Fixtures.ring(7), Distributions.point(7, 0)))
            .method(Method.ARNOLDI)
            .solve(Horizon.steps(1_000_000_000_000_000L));
    assertThat(solution.result().distribution())
        .containsExactly(Distributions.point(7, 6), within(1e-9));
    assertThat(solution.shortfall()).get().asString().contains("tolerance", "rounding");
  }

  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"WINDOW", "SYMBOLIC", "MATRIX_FREE", "POD", "WEIGHTED"})
  void theLongRunOfAPeriodicReducibleChainDependsOnTheStart(Method method) {
    MarkovChain chain =
        Fixtures.dtmc(
            new double[] {0.2, 0.2, 0, 0.6},
            new double[] {0, 0, 1, 0},
            new double[] {0, 1, 0, 0},
            new double[] {0, 0, 0, 1});
    Solution solution =
        Solver.of(Model.of(chain, Distributions.point(4, 0)))
            .method(method)
            .tolerance(1e-8)
            .solve(Horizon.stationary());
    assertThat(solution.isCertified()).isTrue();
    assertThat(solution.result().distribution())
        .containsExactly(new double[] {0, 0.125, 0.125, 0.75}, within(1e-8));
    assertThat(solution.result().residual().orElseThrow()).isLessThan(1e-8);
  }

  @Test
  void aSlowChainIsNotMistakenForASettledOne() {
    MarkovChain chain = Fixtures.dtmc(new double[] {1 - 1e-12, 1e-12}, new double[] {0, 1});
    Result result =
        Solver.of(Model.of(chain, Distributions.point(2, 0)))
            .tolerance(0.05)
            .solve(Horizon.steps(1_000_000_000_000L))
            .result();
    assertThat(result.distribution()[0]).isCloseTo(Math.exp(-1), within(result.bound().total()));
    assertThat(result.bound().total()).isLessThanOrEqualTo(0.05);
  }

  @Test
  @Tag("slow")
  void autoStepsWhereNothingCompressesAndSaysWhy() {
    assertThat(Solver.of(RSVP).solve(Horizon.steps(100)).method()).isEqualTo(Method.DIRECT);
    assertThat(Solver.of(RSVP).solve(Horizon.steps(1_000_000)).products()).isLessThan(5_000);
    Model cycling = Fixtures.shipped("lotka-volterra");
    assertThat(Solver.of(cycling).solve(Horizon.steps(100_000)).products()).isLessThan(10_000);
    assertThat(
            Solver.of(cycling.withInitial(Distributions.uniform(cycling.chain().states())))
                .compute(Compute.plain())
                .solve(Horizon.steps(100_000))
                .method())
        .as("the plain kernels cost the same on every machine")
        .isEqualTo(Method.ARNOLDI);
    assertThat(Solver.of(Fixtures.shipped("gene")).solve(Horizon.steps(10_000)).method())
        .isEqualTo(Method.CHEBYSHEV);
    for (int states : new int[] {1_000, 20_000}) {
      Solution ring =
          Solver.of(Model.of(Fixtures.ring(states), Distributions.point(states, 0)))
              .solve(Horizon.steps(12_345));
      assertThat(ring.method()).isEqualTo(Method.DIRECT);
      assertThat(ring.result().distribution()[12_345 % states]).isCloseTo(1, within(1e-9));
      assertThat(ring.reasons()).isNotEmpty();
    }
  }

  @Test
  @Tag("slow")
  void longWorkIsAnnouncedAndHopelessWorkRefused() {
    Solver solver = Solver.of(Model.of(Fixtures.ring(5_000), Distributions.point(5_000, 0)));
    assertThatThrownBy(() -> solver.solve(Horizon.steps(1_000_000_000_000L)))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch("would take about.*miss the tolerance.*up to .* steps");
    Progress impatient =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {}

          @Override
          public void expect(double seconds) {
            if (seconds > 60) {
              throw new CancellationException("too long");
            }
          }
        };
    Solver watched =
        solver.method(Method.DIRECT).compute(Compute.standard().withProgress(impatient));
    assertThatThrownBy(() -> watched.solve(Horizon.steps(300_000_000))).hasMessage("too long");
  }

  @Test
  void aSolveKeepsToTheHeapThatOthersLeave() {
    Solver solver = Solver.of(Fixtures.shipped("cluster"));
    double spare = Heap.spare();
    try (Heap.Claim others = Heap.claim(spare - 8e6)) {
      assertThat(others.bytes()).isPositive();
      Solution cramped = solver.method(Method.ARNOLDI).stride(4).solve(Horizon.steps(3_000));
      assertThat(cramped.isCertified()).isTrue();
      assertThat(cramped.result().size()).isLessThan(20);
      assertThatThrownBy(() -> solver.method(Method.SHIFT_INVERT).solve(Horizon.steps(3_000)))
          .hasMessageContaining("would not fit");
    }
    assertThat(Heap.spare()).isEqualTo(spare);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SYMBOLIC", "MATRIX_FREE"})
  void sumsOverManyEqualStatesKeepTheBound(Method method) {
    int leaves = 20_000;
    SparseMatrix.Builder fan = SparseMatrix.builder(leaves + 1, leaves + 1);
    IntStream.rangeClosed(1, leaves).forEach(leaf -> fan.add(0, leaf, 1.0 / leaves));
    Model model =
        Model.of(MarkovChain.dtmc(fan.build()), Distributions.point(leaves + 1, 0))
            .withLabel("most", state -> state % 10 > 0)
            .withReward("huge", state -> 1e308);
    Solver solver = Solver.of(model).method(method).measuresOnly();
    List<Horizon> steps = LongStream.of(1, 2, 3, 500).mapToObj(Horizon::steps).toList();
    for (Result result :
        (method == Method.ARNOLDI ? solver.stride(2) : solver).solve(steps).results()) {
      assertThat(result.labels().get("most")).isCloseTo(0.9, within(result.bound().total()));
      assertThat(result.rewards().get("huge"))
          .isCloseTo(1e308, within(1e308 * result.bound().total()));
    }
  }

  @Test
  void restartsKeepToTheSizeLimit() {
    Solution solution = Solver.of(RSVP).method(Method.ARNOLDI).maxSize(8).solve(Horizon.time(1000));
    assertThat(solution.restarts()).isPositive();
    assertThat(solution.result().size()).isEqualTo(8);
    assertThat(solution.isCertified()).isTrue();
  }

  @Test
  void aStartNearTheSteadyStateIsSquaredAndNotRestarted() {
    MarkovChain chain = Fixtures.dtmc(new double[] {0.75, 0.25}, new double[] {0.25, 0.75});
    Solution solution =
        Solver.of(Model.of(chain, new double[] {0.5 + 1e-12, 0.5 - 1e-12}))
            .method(Method.ARNOLDI)
            .stride(1)
            .earlyStop(false)
            .tolerance(0.01)
            .solve(Horizon.steps(200_000_000));
    assertThat(solution.restarts()).isZero();
    assertThat(solution.result().distribution())
        .containsExactly(new double[] {0.5, 0.5}, within(solution.result().bound().total() / 2));
    assertThat(solution.isCertified()).isTrue();
  }

  @Test
  void aStrideLongerThanAStageIsStillCertified() {
    MarkovChain chain = Fixtures.dtmc(new double[] {1 - 1e-7, 1e-7}, new double[] {0, 1});
    Solution solution =
        Solver.of(Model.of(chain, Distributions.point(2, 0)))
            .method(Method.ARNOLDI)
            .stride(300_000)
            .solve(Horizon.steps(10_000_000));
    assertThat(solution.isCertified()).isTrue();
    assertThat(solution.result().distribution()[0])
        .isCloseTo(Math.exp(1e7 * Math.log1p(-1e-7)), within(solution.result().bound().total()));
  }

  @Test
  void aLooseToleranceLetsExlumpMergeMore() {
    MarkovChain chain =
        Fixtures.dtmc(
            new double[] {0, 0.5 + 1e-7, 0.5 - 1e-7},
            new double[] {1, 0, 0},
            new double[] {1, 0, 0});
    Solver solver = Solver.of(Model.of(chain, Distributions.point(3, 0))).method(Method.EXLUMP);
    assertThat(solver.tolerance(1e-4).solve(Horizon.steps(101)).result().size()).isEqualTo(2);
    assertThat(solver.tolerance(1e-8).solve(Horizon.steps(101)).result().size()).isEqualTo(3);
  }

  @Test
  void theThesisMethodKeepsItsAccuracyFarAwayWhenNormalised() {
    double[] limit =
        Solver.of(RSVP).tolerance(1e-8).solve(Horizon.steps(2_000_000)).result().distribution();
    Solver solver =
        Solver.of(RSVP.withInitial(Distributions.random(842, 1)))
            .size(260)
            .normalization(Normalization.ALWAYS);
    Solution far = solver.solve(Horizon.steps(1_000_000_000_000_000L));
    assertThat(far.products()).isEqualTo(260);
    assertThat(Vectors.distance(far.result().distribution(), limit)).isLessThan(1e-8);
  }

  @Test
  void solvesAtOnceAndOnAnyThreadsGiveTheSameBits() {
    Solver solver = Solver.of(Fixtures.shipped("cluster")).method(Method.ARNOLDI);
    double[] alone =
        solver
            .compute(Compute.standard().withThreads(1))
            .solve(Horizon.time(100))
            .result()
            .distribution();
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .mapToObj(i -> solver.solve(Horizon.time(100)).result().distribution()))
        .allMatch(each -> Arrays.equals(each, alone));
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("chainfold"))
        .allMatch(Thread::isDaemon);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MATRIX_FREE")
  void anInterruptCancelsTheWork(Method method) {
    Compute interrupting =
        Compute.standard().withProgress((stage, done, total) -> Thread.currentThread().interrupt());
    assertThatThrownBy(
            () ->
                Solver.of(RSVP).method(method).compute(interrupting).solve(Horizon.steps(100_000)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  @Tag("slow")
  void aNamedMethodThatStallsDoesNotLeaveAFarHorizonToDirectSteps() {
    Solution solution =
        Solver.of(Model.of(Fixtures.ring(31), Distributions.point(31, 0)))
            .method(Method.SHIFT_INVERT)
            .solve(Horizon.steps(1_000_000_000_000L));
    assertThat(solution.result().distribution())
        .containsExactly(Distributions.point(31, (int) (1_000_000_000_000L % 31)), within(1e-6));
    assertThat(solution.isCertified()).isTrue();
  }

  @Test
  void anAggregationServesOnlyItsOwnChainAndStart() {
    double[] start = Distributions.point(30, 0);
    Model model = Model.of(Fixtures.queue(30, 1, 2), start);
    List<Horizon> horizons = List.of(Horizon.steps(3));
    for (Solver solver : List.of(Solver.of(model).size(10), Solver.of(model).epsilon(0))) {
      Aggregation aggregation = solver.reduce(horizons.get(0)).aggregation();
      Model again = Model.of(Fixtures.queue(30, 1, 2), start);
      assertThat(Solver.of(again).evaluate(aggregation, horizons).result().bound().total())
          .isLessThan(1e-12);
      assertThatThrownBy(
              () ->
                  Solver.of(model.withInitial(Distributions.point(30, 29)))
                      .evaluate(aggregation, horizons))
          .hasMessageContaining("another start");
      for (Model other : List.of(Model.of(Fixtures.queue(30, 2, 1), start), model.withRate(9))) {
        assertThatThrownBy(() -> Solver.of(other).evaluate(aggregation, horizons))
            .hasMessageContaining("another chain");
      }
    }
  }
}
