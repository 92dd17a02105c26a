package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Approximation;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Test;

class SmallModelsTest {
  private static final int CASES = Integer.getInteger("cases", 360) / 3;

  private static Model anyModel(Random random) {
    int n = 2 + random.nextInt(16);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    MarkovChain chain =
        Family.chain(family.weights(n, random), ChainType.values()[random.nextInt(2)]);
    return Model.of(chain, Family.anyStart(n, random))
        .withLabel("low", state -> state < n / 2)
        .withReward("cost", state -> 3 - state);
  }

  private static Horizon ownKind(Model model, double steps) {
    return Horizon.of(model.chain().type(), steps / model.chain().rate());
  }

  private static List<Solver> everyMethod(Model model, Random random) {
    Solver solver = Solver.of(model).compute(Compute.plain());
    int size = 1 + random.nextInt(model.chain().states());
    double tolerance = Math.pow(10, -1 - random.nextInt(8));
    return List.of(
        solver.method(Method.POD).tolerance(tolerance), solver.method(Method.POD).size(size),
        solver.method(Method.WEIGHTED).tolerance(tolerance), solver.blocks(size),
        solver.method(Method.EXLUMP).tolerance(tolerance), solver.epsilon(random.nextDouble()),
        solver.method(Method.ARNOLDI).tolerance(tolerance), solver.size(size));
  }

  private static void assertHolds(
      ReducedModel small, Model model, double[] start, List<Horizon> horizons, String name) {
    Oracle oracle = new Oracle(model.chain());
    Solver solver = Solver.of(small).compute(Compute.plain());
    for (Result result : solver.solve(horizons).results()) {
      if (!result.diverged()) {
        assertThat(oracle.error(result.distribution(), start, result.horizon()))
            .as("%s at %s", name, result.horizon())
            .isLessThanOrEqualTo(result.bound().total());
      }
    }
    for (Result result : solver.measuresOnly().solve(horizons).results()) {
      if (!result.diverged()) {
        double[] cost = model.reward("cost");
        assertThat(oracle.error(result.rewards().get("cost"), cost, start, result.horizon()))
            .as("%s, cost", name)
            .isLessThanOrEqualTo(Vectors.maxAbs(cost) * result.bound().total());
      }
    }
    Horizon own = horizons.get(0);
    Result sum = solver.cumulative().solve(own).result();
    if (!sum.diverged()) {
      assertThat(oracle.errorOfSum(sum.distribution(), start, own))
          .as("%s up to %s", name, own)
          .isLessThanOrEqualTo(sum.bound().total());
    }
  }

  @Test
  void everyBoundOfAReducedModelHolds() {
    for (int seed = 0; seed < CASES / 3; seed++) {
      Random random = new Random(seed);
      Model model = anyModel(random);
      double steps = Math.pow(3000, random.nextDouble());
      Horizon horizon = random.nextBoolean() ? ownKind(model, steps) : Horizon.steps((long) steps);
      List<Solver> solvers = new ArrayList<>(everyMethod(model, random));
      solvers.add(Solver.of(model).compute(Compute.plain()).size(4).stride(3));
      for (int i = 0; i < solvers.size(); i++) {
        Reduction reduction = solvers.get(i).reduce(horizon);
        String name = "seed " + seed + ", method " + i;
        List<Horizon> horizons =
            List.of(
                ownKind(model, 2 * steps * random.nextDouble()),
                horizon,
                Horizon.steps(random.nextInt(20)),
                ownKind(model, steps * (seed % 4 == 0 ? 1e5 : 1.01)));
        assertHolds(reduction.reducedModel(), model, model.initial(), horizons, name);
        double[] other = Family.anyStart(model.chain().states(), random);
        assertHolds(
            reduction.reducedModel().withInitial(other),
            model,
            other,
            horizons.subList(0, 1),
            name + ", another start");
        long later = (long) steps + random.nextInt(3);
        Approximation plain = reduction.aggregation().at(later);
        if (!plain.diverged()) {
          assertThat(
                  new Oracle(model.chain())
                      .error(plain.vector(), model.initial(), Horizon.steps(later)))
              .as(name)
              .isLessThanOrEqualTo(plain.bound().total());
        }
        if (i % 2 == 0 && i < 8) {
          assertThat(reduction.solution().shortfall()).as(name).isEmpty();
        }
      }
    }
  }

  @Test
  void noMethodGetsBelowTheFloor() {
    int near = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Random random = new Random(seed);
      Model model = anyModel(random);
      int steps = 1 + random.nextInt(150);
      Floor floor =
          Solver.of(model).compute(Compute.plain()).tolerance(1e-9).floor(Horizon.steps(steps));
      for (Solver solver : everyMethod(model, random)) {
        Aggregation aggregation = solver.reduce(Horizon.steps(steps)).aggregation();
        double[] truth = model.initial();
        double[] small = aggregation.initial();
        double worst = 0;
        for (int step = 0; step <= steps; step++) {
          worst =
              Math.max(
                  worst,
                  Vectors.distance(Fixtures.times(small, aggregation.disaggregation()), truth));
          truth = Fixtures.times(truth, model.chain().stepMatrix());
          small = Fixtures.times(small, aggregation.stepMatrix());
        }
        assertThat(worst < floor.leastError(aggregation.size())).as("seed %s", seed).isFalse();
        near += worst < 30 * floor.leastError(aggregation.size()) ? 1 : 0;
      }
    }
    assertThat(near).isGreaterThan(CASES / 4);
  }

  @Test
  void theFloorOfARingFollowsItsClosedForm() {
    // The distributions are 20 unit vectors, so every singular value is 1.
    Floor floor =
        Solver.of(Model.of(Fixtures.ring(50), Distributions.point(50, 0))).floor(Horizon.steps(19));
    assertThat(floor.size()).isEqualTo(20);
    assertThat(floor.leastError(15)).isBetween(0.5 - 1e-5, 0.5);
    assertThat(floor.leastError(20)).isZero();
  }

  @Test
  void podIsSmallAndCertifiedAtEveryStep() {
    Model rsvp = Fixtures.shipped("rsvp");
    Reduction pod = Solver.of(rsvp).method(Method.POD).reduce(Horizon.steps(10_000));
    assertThat(pod.aggregation().size()).isBetween(pod.floor().orElseThrow().size(), 34);
    List<Horizon> steps = LongStream.rangeClosed(0, 10_000).mapToObj(Horizon::steps).toList();
    assertThat(Solver.of(pod.reducedModel()).measuresOnly().solve(steps).isCertified()).isTrue();
    assertThat(pod.reducedModel().isMadeFor(rsvp)).isTrue();
    assertThat(pod.reducedModel().isMadeFor(rsvp.withInitial(Distributions.uniform(842))))
        .isFalse();
    assertThat(Solver.of(rsvp).method(Method.WEIGHTED).reduce(Horizon.steps(10_000)).aggregation())
        .satisfies(
            chain -> {
              assertThat(chain.size()).isLessThanOrEqualTo(120);
              assertThat(chain.at(10_000).bound().total()).isLessThan(1e-6);
            });
  }

  @Test
  void onePodServesSeveralStartsAndTheirMixtures() {
    Model queue = Model.of(Fixtures.queue(60, 1, 1.3), Distributions.point(60, 0));
    Horizon horizon = Horizon.time(200);
    Solver solver = Solver.of(queue).method(Method.POD);
    double[] mixture = new double[60];
    mixture[0] = 0.3;
    mixture[59] = 0.7;
    ReducedModel both = solver.reduce(horizon, List.of(Distributions.point(60, 59))).reducedModel();
    Solution solution = Solver.of(both.withInitial(mixture)).solve(horizon);
    assertThat(solution.isCertified()).isTrue();
    assertThat(new Oracle(queue.chain()).error(solution.result().distribution(), mixture, horizon))
        .isLessThan(1e-6);
    assertThat(
            Solver.of(solver.reduce(horizon).reducedModel().withInitial(mixture))
                .solve(horizon)
                .isCertified())
        .isFalse();
  }

  @Test
  void givenBlocksAreTheMetastableGroups() {
    Random random = new Random(1);
    double[][] weights = new double[48][48];
    for (int from = 0; from < 48; from++) {
      for (int to = 0; to < 48; to++) {
        weights[from][to] = random.nextDouble() * (from % 4 == to % 4 ? 1 : 1e-4);
      }
    }
    Model model = Model.of(Family.chain(weights, ChainType.DTMC), Distributions.point(48, 0));
    Reduction reduction = Solver.of(model).blocks(4).reduce(Horizon.steps(1000));
    Lumping lumping = reduction.lumping().orElseThrow();
    IntStream.range(0, 48)
        .forEach(state -> assertThat(lumping.blockOf(state)).isEqualTo(state % 4));
    assertThat(reduction.solution().result().bound().total()).isLessThan(0.01);
  }

  @Test
  void aLumpingReportsTheErrorThatItHas() {
    Model rsvp = Fixtures.shipped("rsvp");
    Horizon horizon = Horizon.steps(10_000);
    double[] truth = Solver.of(rsvp).tolerance(1e-9).solve(horizon).result().distribution();
    for (double epsilon : new double[] {0.01, 0.1, 0}) {
      Reduction reduction = Solver.of(rsvp).epsilon(epsilon).respectInitial(true).reduce(horizon);
      double error = reduction.aggregation().at(10_000).distanceTo(truth);
      assertThat(reduction.solution().result().bound().total())
          .isBetween(error - 1e-9, error + 2e-8);
    }
  }

  @Test
  void podServesATimeOnAChainWhoseStepsAlternate() {
    Reduction found =
        Solver.of(Fixtures.shipped("desk")).method(Method.POD).reduce(Horizon.time(1000));
    assertThat(found.solution().shortfall()).isEmpty();
    assertThat(found.aggregation().size()).isLessThan(3 * found.floor().orElseThrow().size());
  }
}
