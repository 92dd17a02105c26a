package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Test;

/** The promise itself: error <= bound <= tolerance. Run more cases with -Dcases=N. */
class CertifiedBoundTest {
  private double tightest;
  private int results;

  @Test
  void theBoundHoldsAndMeetsTheToleranceOnEveryFamily() {
    int cases = Integer.getInteger("cases", 600);
    for (int number = 0; number < cases; number++) {
      check(number, false, false);
    }
    assertThat(tightest).isBetween(0.01, 1.0);
    System.out.println(
        cases + " cases, " + results + " results, largest error / bound " + tightest);
  }

  @Test
  void theBoundHoldsWithLongStrides() {
    for (int number = 0; number < Integer.getInteger("cases", 600) / 6; number++) {
      check(number, true, false);
    }
  }

  @Test
  void autoNeverGivesUpOnABasisThatReachesNowhere() {
    check(5800, false, false);
  }

  @Test
  void theBoundHoldsForSumsOverTheWay() {
    for (int number = 0; number < Integer.getInteger("cases", 600) / 2; number++) {
      check(number, number % 13 == 0, true);
    }
  }

  private void check(int number, boolean longStrides, boolean isSum) {
    Random random = new Random(new SplittableRandom(number).nextLong());
    Family family = Family.values()[number % Family.values().length];
    Method method =
        longStrides
            ? Method.ARNOLDI
            : Fixtures.MATRIX_METHODS.get(
                number / Family.values().length % Fixtures.MATRIX_METHODS.size());
    ChainType type = random.nextBoolean() ? ChainType.DTMC : ChainType.CTMC;
    MarkovChain chain =
        Family.chain(
            family.weights(1 + random.nextInt(random.nextInt(8) == 0 ? 90 : 30), random), type);
    Model model = Model.of(chain, Family.anyStart(chain.states(), random));
    double furthest = Math.pow(10, longStrides ? 4 + random.nextDouble() : 5 * random.nextDouble());
    // Rounding alone takes about 1e-15 a step, and several times that through a basis.
    double tolerance =
        Math.max(1e-13 * (10 + furthest), Math.pow(10, -1 - 9 * random.nextDouble()));
    List<Horizon> horizons = new ArrayList<>();
    for (int i = random.nextInt(3); i >= 0; i--) {
      double steps = horizons.isEmpty() ? furthest : furthest * random.nextDouble();
      horizons.add(
          type == ChainType.CTMC && (isSum || random.nextBoolean())
              ? Horizon.time(steps / chain.rate())
              : Horizon.steps((long) steps));
    }
    Solver solver = varied(Solver.of(model).method(method).tolerance(tolerance), method, random);
    solver = isSum ? solver.cumulative() : solver;
    Solution solution =
        (longStrides ? solver.stride(500 + random.nextInt(2500)).earlyStop(false) : solver)
            .solve(horizons);
    Oracle oracle = new Oracle(chain);
    for (Result result : solution.results()) {
      Horizon horizon = result.horizon();
      double error =
          isSum
              ? oracle.errorOfSum(result.distribution(), model.initial(), horizon)
              : oracle.error(result.distribution(), model.initial(), horizon);
      double length = isSum ? horizon.length() : 1;
      assertThat(result.bound().total())
          .as("case %d: %s, %s, %s, %s", number, family, method, result.horizon(), result.bound())
          .isBetween(error, tolerance * length);
      tightest = Math.max(tightest, error == 0 ? 0 : error / result.bound().total());
      results++;
    }
    assertThat(solution.isCertified()).isTrue();
  }

  private static Solver varied(Solver plain, Method method, Random random) {
    Solver solver = plain.compute(random.nextInt(4) == 0 ? Compute.plain() : Compute.standard());
    solver = random.nextInt(6) == 0 ? solver.normalization(Normalization.ALWAYS) : solver;
    if (method == Method.DIRECT || method == Method.EXLUMP || method == Method.SQUARING) {
      return solver;
    }
    solver = random.nextInt(3) == 0 ? solver.maxSize(3 + random.nextInt(10)) : solver;
    if (method == Method.CHEBYSHEV || method == Method.SHIFT_INVERT) {
      return solver;
    }
    solver = random.nextInt(4) == 0 ? solver.stride(1 + random.nextInt(40)) : solver;
    List<Orthogonalizer> stable =
        List.of(Orthogonalizer.RGS, Orthogonalizer.CGS2, Orthogonalizer.MGSIR);
    return random.nextBoolean()
        ? solver.orthogonalizer(stable.get(random.nextInt(stable.size())))
        : solver;
  }

  @Property(seed = "1", tries = 200)
  void theBoundHoldsForRewardsMixedWithoutVectors(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    MarkovChain chain =
        Family.chain(family.weights(1 + random.nextInt(24), random), ChainType.CTMC);
    double[] reward = random.doubles(chain.states(), -1, 1).toArray();
    Model model =
        Model.of(chain, Family.anyStart(chain.states(), random))
            .withReward("r", state -> reward[state]);
    List<Horizon> horizons = new ArrayList<>(List.of(Horizon.steps(30_000)));
    random
        .doubles(3)
        .map(share -> Math.pow(30_000, share))
        .forEach(
            steps ->
                horizons.add(
                    random.nextBoolean()
                        ? Horizon.steps((long) steps)
                        : Horizon.time(steps / chain.rate())));
    Method method = Fixtures.MATRIX_METHODS.get(random.nextInt(Fixtures.MATRIX_METHODS.size()));
    Solver solver = Solver.of(model).measuresOnly().tolerance(1e-8);
    solver =
        random.nextBoolean()
            ? varied(solver.method(method), method, random)
            : solver.method(Method.ARNOLDI).stride(500 + random.nextInt(2500)).earlyStop(false);
    Oracle oracle = new Oracle(chain);
    for (Result result : solver.solve(horizons).results()) {
      double error =
          oracle.error(result.rewards().get("r"), reward, model.initial(), result.horizon());
      assertThat(result.bound().total())
          .as("%s at %s", family, result.horizon())
          .isBetween(error, 1e-8);
    }
  }

  @Property(seed = "1", tries = 150)
  void theBoundHoldsForRewardsSummedOverALongWay(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    MarkovChain chain =
        Family.chain(family.weights(1 + random.nextInt(20), random), ChainType.CTMC);
    Model model = Model.of(chain, Family.anyStart(chain.states(), random));
    for (int state = 0; state < chain.states(); state++) {
      int own = state;
      model = model.withLabel("in" + state, other -> other == own);
    }
    Method method = List.of(Method.AUTO, Method.SHIFT_INVERT).get(random.nextInt(2));
    double time = Math.pow(10, 3 + 7 * random.nextDouble()) / chain.rate();
    Solver solver = Solver.of(model).method(method).cumulative();
    Result result =
        (random.nextBoolean() ? solver.measuresOnly() : solver).solve(Horizon.time(time)).result();
    double[] times = result.labels().values().stream().mapToDouble(value -> value).toArray();
    assertThat(result.bound().total())
        .as("%s by %s", family, method)
        .isBetween(
            new Oracle(chain).errorOfSum(times, model.initial(), result.horizon()), 1e-6 * time);
  }

  @Property(seed = "1", tries = 150)
  void theBoundHoldsFarAwayAndInTheLongRun(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    ChainType type = random.nextBoolean() ? ChainType.DTMC : ChainType.CTMC;
    MarkovChain chain = Family.chain(family.weights(1 + random.nextInt(20), random), type);
    Model model = Model.of(chain, Family.anyStart(chain.states(), random));
    double steps = Math.pow(10, 7 + 4 * random.nextDouble());
    Horizon horizon =
        random.nextInt(3) == 0
            ? Horizon.stationary()
            : type == ChainType.CTMC
                ? Horizon.time(steps / chain.rate())
                : Horizon.steps((long) steps);
    Method method =
        List.of(Method.AUTO, Method.AUTO, Method.HYBRID, Method.SHIFT_INVERT)
            .get(random.nextInt(4));
    // A cycle of steps can only be squared, which is charged the rounding of them all.
    boolean cycles =
        type == ChainType.DTMC && family != Family.DENSE && horizon.kind() == Horizon.Kind.STEPS;
    boolean isByEquations = method == Method.AUTO && horizon.kind() == Horizon.Kind.STATIONARY;
    method = cycles && method == Method.SHIFT_INVERT ? Method.AUTO : method;
    double tolerance =
        isByEquations
            ? 1e-10
            : cycles || method == Method.HYBRID ? Math.max(1e-6, 2e-13 * steps) : 1e-6;
    Solution solution = Solver.of(model).method(method).tolerance(tolerance).solve(horizon);
    double bound = solution.result().bound().total();
    assertThat(new Oracle(chain).error(solution.result().distribution(), model.initial(), horizon))
        .as("%s at %s", family, horizon)
        .isLessThanOrEqualTo(bound);
    assertThat(bound).as("%s by %s at %s", family, method, horizon).isLessThanOrEqualTo(tolerance);
  }

  @Property(seed = "1", tries = 200)
  void squaringKeepsItsBound(@ForAll long seed) {
    Random random = new Random(seed);
    MarkovChain chain = Family.anyDtmc(2 + random.nextInt(40), random);
    Model model = Model.of(chain, Family.anyStart(chain.states(), random));
    Horizon horizon = Horizon.steps((long) Math.pow(10, 4 + 6 * random.nextDouble()));
    int size =
        random.nextBoolean() || horizon.stepCount() > 1e6
            ? chain.states()
            : 1 + random.nextInt(chain.states());
    Result result = Solver.of(model).size(size).solve(horizon).result();
    double error =
        result.hasDistribution()
            ? new Oracle(chain).error(result.distribution(), model.initial(), horizon)
            : 0;
    assertThat(result.bound().total())
        .isBetween(
            error,
            size == chain.states()
                ? 1e-12 * (double) horizon.stepCount()
                : Double.POSITIVE_INFINITY);
  }
}
