package org.chainfold.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Settings;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Windows on programs that are never built, against closed forms and against the built chain. */
class WindowTest {
  private static final String COUNTER =
      "ctmc module m n : int init 0; [] true -> 1 : (n'=n+1); endmodule rewards true : n;"
          + " endrewards";
  private static final String EXPLOSION =
      "ctmc module m k : [0..1]; n : int init 1; [] true -> 1.0*n*n : (n'=n+1); [] true -> 1 :"
          + " (k'=1-k); endmodule";

  @TempDir Path folder;

  private LazyModel lazily(ModelReader reader, String program) {
    return reader.readLazily(Fixtures.write(folder, "m.prism", program));
  }

  private LazyModel lazily(String program) {
    return lazily(new ModelReader(), program);
  }

  private static Map<String, Double> byName(Model states, Result result) {
    double[] vector = result.distribution();
    return IntStream.range(0, vector.length)
        .boxed()
        .collect(Collectors.toMap(states::stateName, state -> vector[state]));
  }

  private static double distance(Map<String, Double> one, Map<String, Double> other) {
    return Stream.concat(one.keySet().stream(), other.keySet().stream())
        .distinct()
        .mapToDouble(name -> Math.abs(one.getOrDefault(name, 0.0) - other.getOrDefault(name, 0.0)))
        .sum();
  }

  @Test
  void aTravellingMassNeedsOnlyItsOwnWidth() {
    Solution solution =
        Solver.of(lazily(new ModelReader().maxStates(2000), COUNTER)).solve(Horizon.time(10_000));
    PoissonDistribution poisson = new PoissonDistribution(10_000);
    Map<String, Double> truth =
        IntStream.range(9000, 11_000)
            .boxed()
            .collect(Collectors.toMap(n -> "(n=" + n + ")", poisson::probability));
    assertThat(solution.result().bound().total())
        .isBetween(
            distance(byName(solution.states().orElseThrow(), solution.result()), truth), 1e-6);
    assertThat(solution.explored().orElseThrow()).isBetween(10_000L, 13_000L);
  }

  // Two queues in a row, which drift, spread, or stay near their start.
  private static String queues(Random random, ChainType type) {
    double[] rates = random.doubles(3, 0.05, 1).toArray();
    int width = random.nextBoolean() ? 3 : 70;
    String updates =
        "%s : (x'=min(x+1,%d)) + %s : (x'=max(x-1,0)) & (y'=min(y+min(x,1),%d)) + %s : (y'=max(y-1,0))"
            .formatted(
                rates[0] / Vectors.sum(rates),
                12_000 / width,
                rates[1] / Vectors.sum(rates),
                width,
                rates[2] / Vectors.sum(rates));
    return "%s module m x : [0..%d]; y : [0..%d]; [] true -> %s; endmodule rewards true : y; [] x>3 : 2; endrewards"
        .formatted(type, 12_000 / width, width, updates);
  }

  @Test
  @Tag("slow")
  void lazyRunsAgreeWithBuiltOnes() {
    int moved = 0;
    for (int seed = 0; seed < Integer.getInteger("cases", 1200) / 50; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      ChainType type = seed % 2 == 0 ? ChainType.CTMC : ChainType.DTMC;
      LazyModel model = lazily(queues(random, type));
      double tolerance = Math.pow(10, -2 - random.nextInt(7));
      List<Horizon> horizons =
          random
              .doubles(1 + random.nextInt(random.nextInt(4) == 0 ? 50 : 3), 0, 5000)
              .mapToObj(
                  length ->
                      type == ChainType.CTMC ? Horizon.time(length) : Horizon.steps((long) length))
              .toList();
      Model built = model.build();
      UnaryOperator<Solver> kind = seed % 3 == 0 ? Solver::cumulative : solver -> solver;
      Solution lazy = kind.apply(Solver.of(model)).tolerance(tolerance).solve(horizons);
      Solution whole =
          kind.apply(Solver.of(built)).method(Method.DIRECT).tolerance(1e-10).solve(horizons);
      for (int i = 0; i < horizons.size(); i++) {
        Result found = lazy.results().get(i);
        Result truth = whole.results().get(i);
        double both = found.bound().total() + truth.bound().total();
        assertThat(distance(byName(lazy.states().orElseThrow(), found), byName(built, truth)))
            .as("seed %d", seed)
            .isLessThanOrEqualTo(both);
        assertThat(found.rewards().get("reward1"))
            .isCloseTo(truth.rewards().get("reward1"), within(72 * both));
      }
      assertThat(lazy.shortfall()).as("seed %d", seed).isEmpty();
      moved += lazy.restarts();
    }
    assertThat(moved).isPositive();
  }

  @Test
  void lazyAnswersAgreeWithBuiltOnes() {
    Properties properties =
        Properties.parse(
            """
            P=? [ F<=300 x>=60 ]; P=? [ y<3 U[20,200] x>25 ]; P=? [ G<=90 x<80 ]; P=? [ F=150 x>20 & y=1 ];
            P=? [ x<40 W<=99 y>2 ]; P=? [ x>9 R<=70 y<3 ]; P=? [ y<3 U x=30 ]; T=? [ F x+y>5 ];
            R=? [ I=200 ]; R=? [ C<=200 ]; P=? [ F<=50 P>0.3 [ F<=20 x>15 ] ]; S=? [ y=0 ]
            """,
            "p");
    for (int seed = 0; 200 * seed < Integer.getInteger("cases", 1200); seed++) {
      LazyModel model =
          lazily(
              queues(
                  new Random(new SplittableRandom(seed).nextLong()),
                  seed % 2 == 0 ? ChainType.CTMC : ChainType.DTMC));
      List<Answer> whole = Checker.of(model.build()).check(properties);
      List<Answer> lazy = Checker.of(model).lazily().check(properties);
      for (int i = 0; i < whole.size(); i++) {
        assertThat(lazy.get(i).problem()).as("seed %d", seed).isEmpty();
        assertThat(lazy.get(i).value())
            .as("seed %d: %s", seed, lazy.get(i).property())
            .isCloseTo(whole.get(i).value(), within(lazy.get(i).bound() + whole.get(i).bound()));
      }
    }
  }

  @Test
  void aRareEventKeepsItsDigitsAndNothingPastItIsExplored() {
    Answer answer = Checker.of(lazily(COUNTER)).lazily().check("P=? [ F<=1 n>=30 ]");
    assertThat(answer.value()).isCloseTo(Gamma.regularizedGammaP(30, 1), withinPercentage(1e-4));
    assertThat(answer.effort().explored()).isEqualTo(31);
  }

  @Test
  void lostMassCountsAsFailureAndAsSuccess() {
    String walk =
        "dtmc module m n : int init 1; [] n>0 -> 0.6 : (n'=n+1) + 0.4 : (n'=n-1); endmodule";
    Answer answer =
        Checker.of(lazily(new ModelReader().maxStates(500), walk)).check("P=? [ F n=0 ]");
    assertThat(answer.value() - answer.bound()).isBetween(2.0 / 3 - 1e-6, 2.0 / 3);
    assertThat(answer.value() + answer.bound()).isBetween(1.0, 1 + 1e-6);
    assertThat(answer.problem().orElseThrow())
        .contains("0.33 of the mass", "through n", "500 states");
  }

  @Test
  @Tag("slow")
  void whatAWindowCannotTellSaysSo() {
    Checker checker = Checker.of(lazily(new ModelReader().maxStates(5000), COUNTER));
    assertThat(checker.check("S=? [ n>3 ]").problem().orElseThrow()).contains("no bound");
    Answer mean = checker.check("R=? [ I=5 ]");
    assertThat(mean.bound()).isBetween(Math.abs(mean.value() - 5), 5e-6);
  }

  @Test
  void anExplosionEndsWithWhatWasLost() {
    Solution solution = Solver.of(lazily(EXPLOSION)).measuresOnly().solve(Horizon.time(5));
    assertThat(solution.shortfall().orElseThrow())
        .contains("0.99 of the mass", "through n", "explode");
    assertThat(solution.explored().orElseThrow()).isLessThan(50_000);
  }

  @ParameterizedTest
  @CsvSource({"cluster,N,64,true", "gene,CAP,4,false"})
  @Tag("slow")
  void autoTakesAWindowOnlyWhereFewStatesMatter(
      String name, String constant, String value, boolean pays) {
    Model model =
        new ModelReader().constant(constant, value).read(Path.of("models", name + ".prism"));
    assertThat(Solver.of(model).solve(Horizon.steps(20_000)).method() == Method.WINDOW)
        .isEqualTo(pays);
  }

  @Test
  @Tag("slow")
  void aWindowOnTheBuiltChainKeepsTheNumbersOfItsStates() {
    Path file = Path.of("models", "cluster.prism");
    ModelReader reader = new ModelReader().constant("N", "40");
    Solution found =
        Solver.of(reader.readLazily(file))
            .holding(Settings.Mode.AUTO, true)
            .solve(Horizon.time(400));
    Result whole =
        Solver.of(reader.read(file)).method(Method.CHEBYSHEV).solve(Horizon.time(400)).result();
    assertThat(found.method()).isEqualTo(Method.WINDOW);
    assertThat(Vectors.distance(found.result().distribution(), whole.distribution()))
        .isLessThan(found.result().bound().total() + whole.bound().total());
  }

  @Test
  void theLibraryBuildsLumpsOrExploresAsIsQuickest() {
    Function<String, Solver> solver =
        name ->
            Solver.of(new ModelReader().readLazily(Path.of("models", name + ".prism")))
                .buildingIfQuicker();
    assertThat(solver.apply("rsvp").solve(Horizon.time(1)).result().distribution()).hasSize(842);
    assertThat(solver.apply("racks").solve(Horizon.time(1)).method()).isEqualTo(Method.WINDOW);
    assertThat(solver.apply("broadcast").solve(Horizon.steps(5)).method())
        .isEqualTo(Method.SYMBOLIC);
  }

  @Test
  @Tag("slow")
  void noWindowGoesOnOnceOneHasMetTheLimit() {
    Meter meter = new Meter();
    Solution solution =
        meter.run(
            () ->
                Solver.of(lazily(new ModelReader().maxStates(20_000), EXPLOSION))
                    .measuresOnly()
                    .solve(Horizon.time(5)));
    assertThat(solution.shortfall().orElseThrow()).contains("limit of 20,000");
    assertThat(meter.spent()).isLessThan(5e9);
  }

  private Answer pushed(String program, String property) {
    return Checker.of(lazily(program)).lazily().only("push"::equals).check(property);
  }

  @Test
  void wideStatesWithManySuccessorsAndLoopsArePushed() {
    String moves =
        IntStream.rangeClosed(1, 20)
            .mapToObj(i -> "0.025 : (z' = z + " + i + ") + ")
            .collect(Collectors.joining());
    String dice =
        "dtmc module m x : [0..2000000000]; y : [0..2000000000]; z : [0..2000000000]; [] z < 2 -> "
            + moves
            + "0.5 : true; [] z >= 2 & x = 0 -> (x' = z); endmodule";
    // It gets to 20 at once, or by way of 1.
    Answer found = pushed(dice, "P=? [ F x = 20 ]");
    assertThat(found.bound()).isBetween(Math.abs(found.value() - 0.0525), 1e-12);
    assertThat(found.effort().explored()).isBetween(40L, 90L);
    assertThat(pushed(dice, "P=? [ F x > 0 ]").lower()).isOne();
    assertThat(pushed(dice, "P=? [ F x = 22 ]").upper()).isZero();
  }

  @Test
  void thousandsOfEndsAreCountedOnce() {
    Answer found =
        pushed(
            "dtmc module m z : [1..16383]; [] z < 8192 -> 0.5 : (z' = 2 * z) + 0.5 : (z' = 2 * z +"
                + " 1); endmodule",
            "P=? [ F z >= 8192 + 3000 ]");
    assertThat(found.bound()).isBetween(Math.abs(found.value() - 5192.0 / 8192), 1e-9);
  }
}
