package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Derivatives against 100 digits and closed forms. More with -Dcases=N. */
class DerivativesTest {
  private static final int CASES = Integer.getInteger("cases", 320) / 4;
  private static final String UNIT =
      "ctmc const double fail = 0.25; const double mend = 2; const double cost = 0; module m up :"
          + " bool init true; [] up -> fail : (up' = false); [] !up -> mend : (up' = true);"
          + " endmodule rewards !up : cost; endrewards";

  @TempDir Path folder;

  private Checker checker(String name, String text) {
    return Checker.of(new ModelReader().readLazily(Fixtures.write(folder, name, text)));
  }

  private Checker checker(String program) {
    return checker("m.prism", program);
  }

  private static Derivative by(Sensitivity found, String name) {
    return found.ranked().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(found.problem()));
  }

  private static void assertSlope(Sensitivity found, String name, double truth) {
    assertThat(found.problem()).isEmpty();
    assertThat(by(found, name).value())
        .isCloseTo(truth, within(by(found, name).bound() + 1e-14 * Math.abs(truth)));
    assertThat(by(found, name).bound()).isLessThan(1e-5 * Math.abs(truth) + 1e-290);
  }

  @Test
  void everyBoundHoldsAgainstAHundredDigits() {
    int asked = 0;
    int met = 0;
    int lumped = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      RandomParameters model = RandomParameters.of(random);
      RandomParameters.Question question = model.question(random);
      boolean lumps = seed % 2 == 0;
      Checker checker =
          checker(model.text())
              .tolerance(seed % 3 == 0 ? 1e-3 : 1e-7)
              .compute(Compute.plain().magnified(seed % 5 < 3 ? 12 : 1))
              .only(name -> !lumps || !name.matches("explore|fill"));
      // Without b among the names, the two modules are alike but for a.
      Sensitivity found =
          seed % 4 == 0
              ? checker.sensitivity(question.text(), "c")
              : checker.sensitivity(question.text(), "a", "b", "c");
      String about =
          "seed %s: %s%n%s%s".formatted(seed, question.text(), model.text(), found.problem());
      assertThat(found.ranked().isEmpty())
          .as(about)
          .isEqualTo(!Double.isFinite(found.answer().value()));
      for (Derivative each : found.ranked()) {
        double truth = model.derivative(question, RandomParameters.NAMES.indexOf(each.name()));
        assertThat(each.value())
            .as(each + about)
            .isCloseTo(truth, within(each.bound() + 1e-15 * Math.abs(truth) + 1e-35));
      }
      asked += found.ranked().isEmpty() ? 0 : 1;
      met += found.problem().isEmpty() ? 1 : 0;
      lumped +=
          found.answer().effort().blocks() > 0
                  && found.answer().effort().blocks() < found.answer().effort().all().intValue()
              ? 1
              : 0;
    }
    assertThat(met).isGreaterThan(asked * 9 / 10).isGreaterThan(CASES / 2);
    assertThat(lumped).isGreaterThan(CASES / 10);
  }

  @Test
  void fortyPartsAreLumpedWithoutConfusingEqualRates() {
    String parts =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    "module m%1$s x%1$s : [0..1]; [] x%1$s = 0 -> %2$s : (x%1$s' = 1); [] x%1$s = 1 -> 1 : (x%1$s' = 0); endmodule"
                        .formatted(i, i < 14 ? "a" : "b"))
            .collect(Collectors.joining("\n"));
    String down = IntStream.range(0, 40).mapToObj(i -> "x" + i).collect(Collectors.joining("+"));
    Sensitivity found =
        checker("ctmc const double a = 0.01; const double b = 0.01; " + parts)
            .sensitivity("S=? [ " + down + " = 0 ]");
    assertSlope(found, "a", -14 * Math.pow(1.01, -41));
    assertSlope(found, "b", -26 * Math.pow(1.01, -41));
    assertThat(found.ranked().get(0).name()).isEqualTo("b");
    assertThat(found.ranked().get(0).elasticity()).isCloseTo(-0.26 / 1.01, within(1e-6));
  }

  @Test
  void aRareFailureKeepsItsDigits() {
    String pair =
        "ctmc const double f = 1e-9; const double r = 10; module m n : [0..2]; [] n < 2 -> (2 - n)"
            + " * f : (n' = n + 1); [] n = 1 -> r : (n' = 0); endmodule";
    // The mean time is (3 f + r) / (2 f^2).
    Sensitivity time = checker(pair).sensitivity("T=? [ F n = 2 ]");
    assertSlope(time, "r", 0.5e18);
    assertSlope(time, "f", -1.5e18 - 1e28);
    Sensitivity chance = checker(pair).sensitivity("P=? [ F<=100 n = 2 ]", "f");
    assertThat(chance.problem()).isEmpty();
    assertThat(by(chance, "f").elasticity()).isCloseTo(2, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 13})
  void iterationIsBoundedLikeElimination(int parts) {
    String program =
        IntStream.range(0, parts)
            .mapToObj(
                i ->
                    "const double f%1$s = %2$s; module m%1$s x%1$s : [0..1]; [] x%1$s = 0 -> f%1$s : (x%1$s' = 1); [] x%1$s = 1 -> 1 : (x%1$s' = 0); endmodule"
                        .formatted(i, 0.3 + i / 20.0))
            .collect(Collectors.joining("\n", "ctmc ", ""));
    Checker checker = checker(program).building();
    assertSlope(checker.sensitivity("S=? [ x0 = 1 ]"), "f0", 1 / 1.69);
    assertSlope(checker.sensitivity("T=? [ F x0 = 1 ]"), "f0", -1 / 0.09);
    assertSlope(checker.sensitivity("P=? [ F=50 x0 = 1 ]"), "f0", 1 / 1.69);
    assertSlope(
        checker.only(name -> !name.equals("aggregations")).sensitivity("P=? [ F=50 x0 = 1 ]"),
        "f0",
        1 / 1.69);
  }

  @Test
  void timesDiscountsRewardsAndNextStepsHaveTheirs() {
    Checker unit = checker(UNIT);
    Sensitivity late =
        unit.sensitivity(
                Properties.parse("const double t = 3; P=? [ F<=2*t !up ]", "p"), "t", "fail")
            .get(0);
    assertSlope(late, "t", 0.5 * Math.exp(-1.5));
    assertSlope(late, "fail", 6 * Math.exp(-1.5));
    assertSlope(unit.sensitivity("R=? [ S ]"), "cost", 1.0 / 9);
    assertSlope(
        unit.sensitivity(Properties.parse("const double t = 3; P=? [ F=t !up ]", "p"), "t").get(0),
        "t",
        0.25 * Math.exp(-6.75));
    String coin =
        "dtmc const double p = 0.25; module m x : bool; [] !x -> p : (x' = true) + 1 - p : true;"
            + " endmodule rewards !x : 1; endrewards";
    assertSlope(
        checker(coin).sensitivity("R=? [ Cdiscount=0.5 ]"), "p", -0.5 / Math.pow(1 - 0.375, 2));
    assertSlope(checker(coin).sensitivity("R=? [ C<=2discount=0.5 ]"), "p", -0.5);
    assertSlope(checker(coin).sensitivity("R=? [ C ]"), "p", -16);
    assertSlope(checker(coin).sensitivity("P=? [ X X x ]"), "p", 1.5);
    assertSlope(checker(coin).sensitivity("P=? [ !x U[2,2] x ]"), "p", 0.5);
    assertSlope(
        checker(
                "ctmc const double k = 3; module m x : [0..2]; [] x = 0 -> k : (x' = 1) + 1 : (x' ="
                    + " 2); endmodule")
            .sensitivity("P=? [ X x = 1 ]"),
        "k",
        1.0 / 16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n | type int",
        "limit | a guard",
        "p | summing to 1",
        "off | switches",
        "kink | kink",
        "top | a range",
        "level | a condition"
      })
  void aConstantWithoutADerivativeIsNamed(String name, String reason) {
    String program =
        "dtmc const int n = 2; const double limit = 2.5; const double p = 0.25; const double q ="
            + " 0.75; const double off = 0; const double kink = 0.5; const double top = 3.5; const"
            + " double level = 2.5; module m x : [0..floor(top)]; [] x = 0 & x < limit -> p : (x' ="
            + " 1) + q : (x' = 2); [] x = 1 -> off : (x' = 0) + 1 - off : (x' = 2); [] x = 2 ->"
            + " min(kink, 0.5) : (x' = 3) + 1 - min(kink, 0.5) : true; endmodule";
    Derivative found = by(checker(program).sensitivity("P=? [ F<=4 x > level ]"), name);
    assertThat(found.reason()).contains(reason);
    assertThat(found.value()).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"P>=0.5, true", "P>0.5, true", "P<=0.5, true", "P>=0.4, false", "P>0, false"})
  void aNestedThresholdThatIsMetExactlyIsAJump(String threshold, boolean jumps) {
    Sensitivity found =
        checker(
                "dtmc const double p = 0.5; module m x : [0..3]; [] x < 2 -> p : (x' = x + 1) + 1 -"
                    + " p : (x' = 3); endmodule")
            .sensitivity("P=? [ F<=1 x = 1 & " + threshold + " [ X x = 2 ] ]");
    if (jumps) {
      assertThat(found.problem().orElseThrow()).contains("may jump");
      assertThat(found.gradient()).hasSize(1);
      assertThat(found.gradient()[0]).isNaN();
    } else {
      assertSlope(found, "p", 1);
    }
  }

  @Test
  void aTableRanksItsTransitions() {
    Sensitivity rates =
        checker("r.csv", "from,to,rate\nup,down,0.25\ndown,up,2\n").sensitivity("S=? [ \"down\" ]");
    assertSlope(rates, "up->down", 2 / 2.25 / 2.25);
    assertSlope(rates, "down->up", -0.25 / 2.25 / 2.25);
    // The other two share what is left, so the chance of b is p / (p + (1 - p) 2/3).
    Sensitivity steps =
        checker("p.csv", "from,to,probability\na,a,0.25\na,b,0.25\na,c,0.5\nb,b,1\nc,c,1\n")
            .sensitivity("P=? [ F \"b\" ]");
    assertSlope(steps, "a->b", 2.0 / 3 / 0.75 / 0.75);
    assertThat(steps.ranked()).hasSize(3);
  }

  @Test
  void anInfiniteModelSaysThatItHasNoBound() {
    Sensitivity found =
        checker(
                "ctmc const double load = 0.5; module q n : int; [] true -> load : (n' = n + 1); []"
                    + " n > 0 -> 1 : (n' = n - 1); endmodule rewards true : n; endrewards")
            .sensitivity("R=? [ S ]");
    assertThat(by(found, "load").value()).isCloseTo(4, within(1e-6));
    assertThat(by(found, "load").bound()).isInfinite();
    assertThat(found.problem().orElseThrow()).contains("no bound");
  }

  @Test
  void aReactionNetworkKeepsItsParameters() {
    String decay =
        """
        <sbml level="3" version="1"><model>
        <listOfCompartments><compartment id="cell" size="2"/></listOfCompartments>
        <listOfSpecies>
        <species id="A" compartment="cell" initialConcentration="5" hasOnlySubstanceUnits="true"/>
        </listOfSpecies>
        <listOfParameters><parameter id="half" value="0.25"/><parameter id="k"/></listOfParameters>
        <listOfInitialAssignments><initialAssignment symbol="k">
        <math><apply><times/><cn>2</cn><ci>half</ci></apply></math>
        </initialAssignment></listOfInitialAssignments>
        <listOfReactions><reaction id="decay" reversible="false">
        <listOfReactants><speciesReference species="A"/></listOfReactants>
        <kineticLaw><math><apply><times/><ci>k</ci><ci>A</ci></apply></math></kineticLaw>
        </reaction></listOfReactions></model></sbml>
        """;
    Sensitivity found = checker("m.xml", decay).sensitivity("R=? [ I=2 ]");
    assertSlope(found, "k", -20 * Math.exp(-1));
    assertSlope(found, "half", -40 * Math.exp(-1));
    assertThat(by(found, "cell").reason()).contains("start");
    assertThat(checker("m.xml", decay).over("R=? [ I=2 ]", "half").at(0.5).get(0).value())
        .isCloseTo(10 * Math.exp(-2), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "log(a, 2) | 0.5770780163555854",
        "log(8, a) | -0.9906953385663075",
        "pow(a, a) | 18.937010536854232",
        "pow(a, 0.5) | 0.31622776601683794",
        "pow(a - 3.5, 3) + 9 | 3",
        "pow(a - 2.5, 2) + a | 1",
        "min(a, 3, 2 * a) | 1",
        "max(a, 3, 2 * a) | 2",
        "floor(a) * a | 2",
        "round(a + 0.5) * a | 3",
        "(a < 3 ? a * a : 1) | 5",
        "(z * floor(2 * a)) + a | 1",
        "ceil(2 * a) + a | NaN",
        "round(a) + a | NaN",
        "floor(max(a, 2.5)) + a | NaN",
        "(max(a, 2.5) < 3 ? a : 1) | NaN"
      })
  void anExpressionHasItsDerivativeUnlessItJumps(String amount, double slope) {
    Sensitivity found =
        checker(
                "dtmc const double a = 2.5; const double z = 0; module m x : bool; [] true -> (x' ="
                    + " !x); endmodule rewards !x : "
                    + amount
                    + "; endrewards")
            .sensitivity("R=? [ I=2 ]", "a");
    if (Double.isNaN(slope)) {
      assertThat(found.gradient()[0]).isNaN();
    } else {
      assertSlope(found, "a", slope);
    }
  }

  @Test
  void aNamedTransitionOfATableCountsWhatItEarns() {
    Checker table = checker("c.csv", "from,to,p,cost\na,a,0.75,4\na,b,0.25,1200\nb,b,1,0\n");
    // With p for leaving, the cost is 1200 + 4 (1 - p) / p.
    assertSlope(table.sensitivity("R=? [ F \"b\" ]", "a -> b"), "a->b", -64);
    assertSlope(table.sensitivity("R=? [ C<=1 ]", "a->b"), "a->b", 1196);
    assertThatThrownBy(() -> table.sensitivity("R=? [ C<=1 ]", "b->a"))
        .hasMessageContaining("there is no transition b->a; write one as a->a");
  }

  @Test
  void severalClosedClassesAddTheWayToThem() {
    Checker fork =
        checker(
            "dtmc const double p = 0.25; module m x : [0..3]; [] x = 0 -> p : (x' = 1) + 1 - p :"
                + " (x' = 3); [] x = 1 -> (x' = 2); [] x = 2 -> p : (x' = 1) + 1 - p : true;"
                + " endmodule");
    // The value is p / (1 + p).
    assertSlope(fork.sensitivity("S=? [ x = 2 ]"), "p", 1 / 1.5625);
    assertSlope(fork.sensitivity("P=? [ !(F<=1 x = 1) ]"), "p", -1);
  }

  @ParameterizedTest
  @CsvSource({"I=40, false", "C<=40, true"})
  void aggregationsGiveTheSlopesOfRatesAndRewards(String question, boolean isSum) {
    Checker unit =
        checker(UNIT.replace("cost = 0", "cost = -3"))
            .method(Method.ARNOLDI)
            .compute(Compute.plain().magnified(12));
    Sensitivity found = unit.sensitivity("R=? [ " + question + " ]");
    // It is down with f / s (1 - exp(-s t)), where s is the sum of the rates.
    assertSlope(found, "cost", (isSum ? 40 - 1 / 2.25 : 1) / 9);
    assertSlope(found, "mend", (isSum ? 40 - 2 / 2.25 : 1) * 0.75 / 2.25 / 2.25);
  }
}
