package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The long run and mean times on a window, against closed forms and built chains. */
class DriftTest {
  private static final String QUEUE =
      "ctmc module q n : int init 0; [] true -> ARRIVAL : (n' = n + 1); [] n > 0 -> 1 : (n' = n -"
          + " 1); endmodule rewards true : n; endrewards";

  @TempDir Path folder;

  private LazyModel lazy(String program) {
    return new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program));
  }

  private void assertValue(String program, String property, double truth) {
    Answer found = Checker.of(lazy(program)).check(property);
    assertThat(found.problem()).as(property).isEmpty();
    assertThat(found.value())
        .as(property)
        .isCloseTo(truth, within(found.bound() + 1e-12 * Math.abs(truth)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.9, 0.995})
  void aQueueThatIsStableHasItsClosedForms(double load) {
    String queue = QUEUE.replace("ARRIVAL", "" + load);
    assertValue(queue, "S=? [ n >= 30 ]", Math.pow(load, 30));
    assertValue(queue, "R=? [ S ]", load / (1 - load));
    assertValue(queue.replace("init 0", "init 5"), "T=? [ F n = 0 ]", 5 / (1 - load));
    assertValue(queue.replace("init 0", "init 1"), "R=? [ F n = 0 ]", 1 / Math.pow(1 - load, 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1",
        "1.001",
        "(n < 500 ? 0.5 : 1.5)",
        "(n < 1e6 ? 0.5 : 1.0001)",
        "0.5 + n / 1e5",
        "0.5 + pow(n / 4000, 3)",
        "1 - 1 / (n + 2) / (n + 2)"
      })
  @Tag("slow")
  void aQueueThatIsNotStableNeverGetsABound(String arrival) {
    String queue = QUEUE.replace("ARRIVAL", arrival);
    for (String property : List.of("S=? [ n = 0 ]", "T=? [ F n = 0 ]")) {
      Answer found =
          Checker.of(
                  new LazyModel(
                      lazy(queue.replace("init 0", "init 2")).space(), new SizeLimits(3000)))
              .check(property);
      assertThat(found.problem().orElseThrow()).as(property).contains("no bound");
      assertThat(found.bound()).isInfinite();
    }
    Solution solution =
        Solver.of(new LazyModel(lazy(queue).space(), new SizeLimits(3000)))
            .solve(Horizon.stationary());
    assertThat(solution.result().bound().total()).isGreaterThan(1.9);
  }

  @Test
  @Tag("slow")
  void aSecondQueueThatOverflowsIsSeen() {
    String tandem =
        "ctmc module m a : int; b : int; [] true -> 1 : (a' = a + 1); [] a > 0 -> 3 : (a' = a - 1)"
            + " & (b' = b + 1); [] b > 0 -> SERVICE : (b' = b - 1); endmodule rewards true : a + b;"
            + " endrewards";
    assertValue(tandem.replace("SERVICE", "2"), "R=? [ S ]", 0.5 + 1);
    Answer far =
        Checker.of(
                new LazyModel(
                    lazy(tandem.replace("SERVICE", "(b < 300 ? 2 : 0.99)")).space(),
                    new SizeLimits(3000)))
            .check("S=? [ a = 0 ]");
    assertThat(far.bound()).isInfinite();
  }

  @Test
  void aWalkInStepsSharesItsChoices() {
    String walk =
        "dtmc module m n : int init 0; [] true -> 0.5 : (n' = n + 2) + 0.5 : true; [] n > 0 -> (n'"
            + " = n - 2); endmodule rewards true : 1 - n; endrewards";
    // From 0 it goes up with 1/2, and from elsewhere up with 1/4 and down with 1/2.
    assertValue(walk, "S=? [ n = 0 ]", 1.0 / 3);
    assertValue(walk, "R=? [ S ]", 1 - 8.0 / 3);
  }

  @Test
  void conservationLawsAndSaturatingRatesAreFollowed() {
    String gene =
        "ctmc module g on : int init 0; off : int init 2; m : int init 0; [] off > 0 -> 0.5 * off :"
            + " (on' = on + 1) & (off' = off - 1); [] on > 0 -> on : (on' = on - 1) & (off' = off +"
            + " 1); [] on > 0 -> 30 * on : (m' = m + 1); [] m > 0 -> m : (m' = m - 1); endmodule"
            + " rewards true : m; endrewards";
    assertValue(gene, "R=? [ S ]", 20);
    // The long run is negative binomial.
    String enzyme =
        "ctmc module m s : int init 0; [] true -> 1 : (s' = s + 1); [] s > 0 -> 2 * s / (3 + s) :"
            + " (s' = s - 1); endmodule";
    assertValue(enzyme, "S=? [ s = 0 ]", 1.0 / 16);
  }

  @Test
  void closedClassesKeepTheirShares() {
    String ruin =
        "ctmc module m n : int init 1; won : bool; [] n > 0 & !won -> 1 : (n' = n + 1) + 1 : (n' ="
            + " n - 1) + 0.5 : (won' = true) & (n' = 0); endmodule";
    assertValue(ruin, "S=? [ won ]", 0.5);
    Answer never = Checker.of(lazy(ruin)).check("T=? [ F won ]");
    assertThat(never.value()).isInfinite();
  }

  @Test
  void theMeanOfASpeciesWithoutARangeHasABound() {
    String yule =
        "ctmc module m n : int init 1; [] true -> n : (n' = n + 1); endmodule rewards true : n;"
            + " endrewards rewards true : n * n; endrewards";
    assertValue(yule, "R=? [ I=2 ]", Math.exp(2));
    assertValue(yule, "R=? [ C<=2 ]", Math.exp(2) - 1);
    assertValue(yule, "R{2}=? [ I=1 ]", 2 * Math.exp(2) - Math.exp(1));
  }

  @Test
  @Tag("slow")
  void theMeanOfASpeciesThatExplodesLateHasNoBound() {
    String late =
        "ctmc module m n : int init 1; [] true -> (n < 200 ? 0.1 : n * n) : (n' = n + 1); endmodule"
            + " rewards true : n; endrewards";
    Answer explodes =
        Checker.of(new LazyModel(lazy(late).space(), new SizeLimits(3000))).check("R=? [ I=2 ]");
    assertThat(explodes.bound()).isInfinite();
  }

  @Test
  void aDistributionComesWithItsRewards() {
    Solution solution =
        Solver.of(lazy(QUEUE.replace("ARRIVAL", "0.8"))).solve(Horizon.stationary());
    double[] found = solution.result().distribution();
    double error =
        Math.pow(0.8, found.length)
            + IntStream.range(0, found.length)
                .mapToDouble(n -> Math.abs(found[n] - 0.2 * Math.pow(0.8, n)))
                .sum();
    assertThat(solution.result().bound().total()).isBetween(error, 1e-6);
    assertThat(solution.result().rewards().values())
        .singleElement()
        .satisfies(
            mean ->
                assertThat(mean)
                    .isCloseTo(
                        4,
                        within(
                            solution.result().bound().total()
                                * solution.rewardSizes().values().iterator().next())));
  }

  @Test
  void smallWindowsOfRandomProgramsHoldTheTrueValues() {
    int bounded = 0;
    int cases = Integer.getInteger("cases", 480) / 4;
    for (int seed = 0; seed < cases; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      String type = random.nextBoolean() ? "ctmc" : "dtmc";
      String weight = type.equals("ctmc") ? "%s : " : "";
      StringBuilder program =
          new StringBuilder(type + " module m a : [0..40] init 1; b : [0..40];\n");
      List<String> guards =
          List.of(
              "a < 40",
              "a > 0 & b < 40",
              "b > 0",
              "a > 0",
              "a > 0",
              "b > 1",
              "a > 0 & b > 0",
              "b > 0");
      List<String> updates =
          List.of(
              "(a' = a + 1)",
              "(a' = a - 1) & (b' = b + 1)",
              "(b' = b - 1)",
              "(a' = a - 1)",
              "(a' = floor(a / 2))",
              "(b' = b - 2)",
              "(a' = a - 1) & (b' = b - 1)",
              "(b' = 0)");
      for (int i = 0; i < guards.size(); i++) {
        String rate =
            List.of("1", "2.5", "(1 + a) / 2", "3 / (1 + b)", "min(b + 1, 3)")
                .get(i == 0 ? 3 * random.nextInt(2) : random.nextInt(5));
        program.append(
            i < 4 || random.nextBoolean()
                ? "[] " + guards.get(i) + " -> " + weight.formatted(rate) + updates.get(i) + ";\n"
                : "");
      }
      LazyModel model = lazy(program + "endmodule rewards true : a - b / 2; endrewards");
      String property =
          List.of("S=? [ a > b ]", "R=? [ S ]", "R=? [ F a + b = 0 ]", "T=? [ F a = 3 ]")
              .get(seed % 4);
      Answer found =
          Checker.of(new LazyModel(model.space(), new SizeLimits(30 + random.nextInt(100))))
              .compute(Compute.plain().magnified(20))
              .only(name -> !name.matches("window|explore|count|factors"))
              .check(property);
      if (Double.isFinite(found.bound())) {
        Answer truth = Checker.of(model.build()).tolerance(1e-10).check(property);
        assertThat(found.value())
            .as("%s%n%s", property, program)
            .isCloseTo(truth.value(), within(found.bound() + truth.bound()));
        bounded++;
      }
    }
    assertThat(bounded).isGreaterThan(cases / 2);
  }

  @Test
  void aRewardWithoutAProofLeavesTheOthersTheirBounds() {
    String queue =
        QUEUE.replace("ARRIVAL", "0.5") + " rewards \"steep\" true : pow(2.0, n); endrewards";
    Solution solution = Solver.of(lazy(queue)).solve(Horizon.stationary());
    assertThat(solution.isCertified()).isTrue();
    assertThat(solution.rewardSizes().get("steep")).isInfinite();
    double bound = solution.result().bound().total() * solution.rewardSizes().get("reward1");
    assertThat(bound).isBetween(Math.abs(solution.result().rewards().get("reward1") - 1), 1e-3);
  }

  @Test
  void rewardsMayBeNegativeOrHaveARange() {
    String queue = QUEUE.replace("ARRIVAL", "0.5");
    assertValue(queue.replace("true : n;", "true : 3 - n;"), "R=? [ S ]", 2);
    assertValue(queue.replace("true : n;", "n > 0 : 40;"), "R=? [ S ]", 20);
    assertValue(
        queue.replace("init 0", "init 1").replace("true : n;", "true : -n;"),
        "R=? [ F n = 0 ]",
        -4);
  }

  @ParameterizedTest
  @CsvSource({"x = 1, 0", "x = 0, 0.75", "x != 1, 1"})
  void aWindowThatHoldsEverythingIsExactOnWhatPasses(String condition, double truth) {
    Answer found =
        Checker.of(
                lazy(
                    "dtmc module m x : [0..2] init 1; [] x = 1 -> 0.75 : (x' = 0) + 0.25 : (x' ="
                        + " 2); endmodule"))
            .lazily()
            .only("drift"::equals)
            .check("S=? [ " + condition + " ]");
    assertThat(found.bound()).isBetween(Math.abs(found.value() - truth), 1e-12 * truth);
  }

  @ParameterizedTest
  @CsvSource({
    "0.9, a drift condition bounds, lies outside the window",
    "2, nothing is proved, may be unstable"
  })
  void aWindowAtItsLimitSaysWhatItKnows(String arrival, String reason, String shortfall) {
    LazyModel queue =
        new LazyModel(lazy(QUEUE.replace("ARRIVAL", arrival)).space(), new SizeLimits(80));
    Solution solution = Solver.of(queue).solve(Horizon.stationary());
    assertThat(solution.reasons()).anyMatch(each -> each.contains(reason));
    assertThat(solution.shortfall().orElseThrow()).contains(shortfall);
    assertThat(Checker.of(queue).check("S=? [ n = 0 ]").problem().orElseThrow())
        .contains(shortfall);
  }
}
