package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Many values on one chain, searches and samples, against closed forms and models that are read
 * anew.
 */
class DecisionsTest {
  private static final String UNIT =
      "ctmc const double fail = 0.25; const double mend = 2; const int spare = 0; module m n :"
          + " [0..spare + 1]; [] n <= spare -> fail : (n' = n + 1); [] n > 0 -> mend : (n' = n -"
          + " 1); endmodule label \"down\" = n > spare;";

  @TempDir Path folder;

  private Checker checker(String name, String text) {
    return Checker.of(new ModelReader().readLazily(Fixtures.write(folder, name, text)));
  }

  @Test
  void reweightedChainsAgreeWithModelsThatAreReadAnew() {
    for (int seed = 0; seed < Integer.getInteger("cases", 200) / 5; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      RandomParameters model = RandomParameters.of(random);
      Path file = Fixtures.write(folder, "m.prism", model.text());
      Properties asked =
          Properties.parse(
              model.question(random).text()
                  + (seed % 3 == 0 ? "; filter(count, s > 0); P>0 [ F \"deadlock\" ]" : ""),
              "p");
      boolean lumps = seed % 3 == 1;
      ParametricChecker kept =
          Checker.of(new ModelReader().readLazily(file))
              .only(name -> !lumps || !name.matches("explore|fill"))
              .over(asked, "a", "c");
      for (double a : new double[] {0.3, 0, model.point()[1], 1}) {
        double c = 0.1 + 0.8 * random.nextDouble();
        List<Answer> expected =
            Checker.of(new ModelReader().constant("a", "" + a).constant("c", "" + c).read(file))
                .check(asked);
        List<Answer> found = kept.at(a, c);
        for (int i = 0; i < found.size(); i++) {
          String about =
              "seed %s, a = %s, %s%n%s".formatted(seed, a, found.get(i).property(), model.text());
          assertThat(found.get(i).kind()).as(about).isEqualTo(expected.get(i).kind());
          assertThat(found.get(i).value())
              .as(about)
              .isCloseTo(
                  expected.get(i).value(),
                  within(
                      !Double.isFinite(expected.get(i).value())
                          ? 0
                          : found.get(i).bound() + expected.get(i).bound()));
        }
      }
    }
  }

  @Test
  void theFileIsNotReadAgainForOtherRates() throws IOException {
    ParametricChecker unit = checker("m.prism", UNIT).over("S=? [ \"down\" ]", "fail", "mend");
    Files.delete(folder.resolve("m.prism"));
    assertThat(unit.at(1, 3).get(0).value()).isCloseTo(0.25, within(1e-12));
    assertThat(unit.sensitivityAt(1, 3).get(0).gradient())
        .containsExactly(new double[] {3.0 / 16, -1.0 / 16}, within(1e-12));
  }

  @Test
  void aFitGetsAGradientOfFullLengthOrAClearRefusal() {
    ParametricChecker unit = checker("m.prism", UNIT).over("T=? [ F \"down\" ]", "fail", "mend");
    assertThat(Arrays.toString(unit.sensitivityAt(0, 2).get(0).gradient())).isEqualTo("[NaN, NaN]");
    assertThatThrownBy(() -> unit.at(Double.NaN, 1))
        .hasMessage("fail is NaN; give it a finite value");
  }

  @Test
  void aRateOfZeroSwitchesItsTransitionOffOnEveryRoute() {
    Checker unit = checker("m.prism", UNIT.replace("mend = 2", "mend = 0"));
    for (Checker route : List.of(unit.building(), unit.lazily(), unit.method(Method.SYMBOLIC))) {
      assertThat(route.check("P=? [ F<=4 \"deadlock\" ]").value())
          .isCloseTo(-Math.expm1(-1), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.99, 1e6", "0.5, 3", "1e-9, 100"})
  void aQuantileIsThatOfTheExponentialDistribution(double share, double high) {
    Crossing found =
        checker("m.prism", UNIT)
            .find(
                Properties.parse("const double T; P>=" + share + " [ F<=T \"down\" ]", "p"),
                "T",
                0,
                high)
            .get(0);
    double truth = -4 * Math.log1p(-share);
    assertThat(found.bound()).isBetween(Math.abs(found.value() - truth), 1e-6 * truth);
    assertThat(found.holdsBelow()).isFalse();
  }

  @Test
  void ratesAndWholeNumbersAreFound() {
    Checker unit = checker("m.prism", UNIT);
    Crossing rate = unit.find("S<0.2 [ \"down\" ]", "fail", 0, 10);
    assertThat(rate.bound()).isBetween(Math.abs(rate.value() - 0.5), 5e-7);
    assertThat(rate.holdsBelow()).isTrue();
    // With n spares it is down for about 7/8 of 8^-(n + 1).
    assertThat(unit.find("S<1e-6 [ \"down\" ]", "spare", 0, 500).value()).isEqualTo(6);
    assertThat(unit.find("S>1e-6 [ \"down\" ]", "spare", 0, 500).value()).isEqualTo(5);
    Checker coin =
        checker(
            "c.prism",
            "dtmc module m x : bool; [] !x -> 0.5 : (x' = true) + 0.5 : true; endmodule");
    assertThat(
            coin.find(Properties.parse("const double K; P>=0.875 [ F<=K x ]", "p"), "K", 0, 1000)
                .get(0)
                .value())
        .isEqualTo(3);
  }

  @Test
  void aChangeBetweenEqualEndsIsLookedFor() {
    Checker unit = checker("m.prism", UNIT);
    Crossing within = unit.find("S>0.4 [ \"down\" ] & S<0.6 [ \"down\" ]", "fail", 0.1, 10);
    assertThat(within.bound()).isBetween(Math.abs(within.value() - 4.0 / 3), 2e-6);
    Crossing none = unit.find("S<0.9 [ \"down\" ]", "fail", 0.1, 10);
    assertThat(none.isFound()).isFalse();
    assertThat(none.holdsBelow()).isTrue();
    assertThatThrownBy(() -> unit.find("S=? [ \"down\" ]", "fail", 0.1, 10))
        .hasMessageContaining("threshold");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uniform(1, 3) | 2 | 0.57735",
        "Normal(5, 1/2) | 5 | 0.5",
        "lognormal(0, 0.5) | 1.13315 | 0.60390",
        "beta(2, 6) | 0.25 | 0.14434",
        "gamma(4, 0.5) | 2 | 1"
      })
  void eachDistributionHasItsMoments(String distribution, double mean, double sd) {
    Spread spread =
        checker("m.prism", UNIT)
            .spread("1 / T=? [ F \"down\" ]", Uncertainty.of("fail", distribution).samples(2000));
    assertThat(spread.values()).containsExactly(spread.draws("fail"), within(1e-9));
    assertThat(spread.mean()).isCloseTo(mean, within(4 * sd / Math.sqrt(2000)));
    assertThat(spread.sd()).isCloseTo(sd, within(0.12 * sd));
    assertThat(Arrays.stream(spread.values()).filter(value -> value < spread.low()).count())
        .isEqualTo(50);
  }

  @Test
  void samplesDependOnTheSeedAlone() {
    Checker unit = checker("m.prism", UNIT);
    Uncertainty both = Uncertainty.of("fail", "gamma(2, 1)").and("mend", "gamma(2, 1)").samples(30);
    Spread first = unit.spread("S=? [ \"down\" ]", both);
    assertThat(
            unit.compute(Compute.plain().withThreads(1)).spread("S=? [ \"down\" ]", both).values())
        .isEqualTo(first.values());
    assertThat(unit.spread("S=? [ \"down\" ]", both.seed(2)).values())
        .doesNotContain(first.values());
    assertThat(first.draws("fail")).doesNotContain(first.draws("mend"));
    assertThatThrownBy(
            () -> unit.spread("S=? [ \"down\" ]", Uncertainty.of("fail", "normal(0, 1)")))
        .hasMessageContainingAll("sample", "fail=-", "not negative");
  }

  @Test
  void aRowOfTwoCountsGivesTheBetaDistribution() {
    Spread spread =
        checker("c.csv", "from,to,count\na,b,3\na,c,9\nb,b,5\nc,c,5\n")
            .spread("P=? [ F \"b\" ]", Uncertainty.ofCounts().samples(4000));
    assertThat(spread.answer().value()).isCloseTo(0.25, within(1e-12));
    assertThat(spread.mean()).isCloseTo(0.25, within(0.01));
    assertThat(spread.sd()).isCloseTo(Math.sqrt(0.25 * 0.75 / 13), within(0.008));
  }

  @Test
  void plainArraysGiveTheCommittorOfAFairWalk() {
    SparseMatrix steps =
        SparseMatrix.ofRows(
            4,
            new int[] {0, 1, 3, 5, 6},
            new int[] {0, 2, 0, 1, 3, 3},
            new double[] {1, 0.5, 0.5, 0.5, 0.5, 1});
    assertThat(steps.indices()).containsExactly(0, 0, 2, 1, 3, 3);
    Model walk =
        Model.of(MarkovChain.dtmc(steps), new double[] {1, 0, 0, 0})
            .withLabelAt("won", 3)
            .withRewardOf("steps", new double[] {0, 1, 1, 0});
    assertThat(Checker.of(walk).values("P=? [ F \"won\" ]").values())
        .containsExactly(new double[] {0, 1.0 / 3, 2.0 / 3, 1}, within(1e-12));
    assertThat(Checker.of(walk).values("R=? [ C ]").values())
        .containsExactly(new double[] {0, 2, 2, 0}, within(1e-12));
    assertThatThrownBy(
            () -> SparseMatrix.ofRows(1, new int[] {0, 1}, new int[] {1}, new double[] {1}))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
