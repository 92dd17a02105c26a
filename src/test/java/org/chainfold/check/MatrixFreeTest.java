package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The forms without a matrix agree with the built chain and with closed forms. More with -Dcases=N.
 */
class MatrixFreeTest {
  private static final int CASES = Integer.getInteger("cases", 300) / 5;

  @TempDir Path folder;

  private LazyModel lazy(String program) {
    return new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program));
  }

  private static Checker on(LazyModel model, String form) {
    return Checker.of(model)
        .method(Method.MATRIX_FREE)
        .only(name -> !name.matches("factors|blocks|tiles") || name.equals(form));
  }

  @ParameterizedTest
  @ValueSource(strings = {"factors", "blocks", "tiles"})
  void everyFormAgreesWithTheBuiltChain(String form) {
    int asked = 0;
    int met = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      RandomModules program = RandomModules.of(random);
      LazyModel model = lazy(program.text());
      Checker built = Checker.of(model.build()).tolerance(1e-9);
      Compute compute =
          (seed % 2 == 0 ? Compute.plain() : Compute.standard())
              .magnified(List.of(1, 20, 100).get(seed % 3));
      for (int i = 0; i < 3; i++) {
        String property = program.property(random);
        Answer found = on(model, form).compute(compute).check(property);
        if (found.kind() != Answer.Kind.ERROR && found.kind() != Answer.Kind.UNDECIDED) {
          Answer expected = built.check(property);
          String about = "seed %s: %s%n%s".formatted(seed, property, program.text());
          assertThat(found.method()).as(about).startsWith(form);
          assertThat(expected.upper()).as(about).isGreaterThanOrEqualTo(found.lower());
          assertThat(expected.lower()).as(about).isLessThanOrEqualTo(found.upper());
          assertThat(Math.abs(found.value() - expected.value()) > found.bound() + expected.bound())
              .as(about)
              .isFalse();
          asked++;
          met += found.problem().isEmpty() ? 1 : 0;
        }
      }
    }
    assertThat(asked).isGreaterThan(form.equals("tiles") ? CASES / 3 : 2 * CASES);
    assertThat(met).isGreaterThan(asked * 3 / 4);
  }

  @Test
  @Tag("slow")
  void distributionsAreWithinTheirBounds() {
    for (int seed = 0; seed < CASES / 3; seed++) {
      RandomModules program = RandomModules.of(new Random(new SplittableRandom(seed).nextLong()));
      LazyModel model = lazy(program.text());
      Model built = model.build();
      List<Horizon> horizons =
          Stream.of(0, 3, 400).map(length -> Horizon.of(model.type(), length)).toList();
      Oracle oracle = new Oracle(built.chain());
      for (Solver solver : List.of(Solver.of(built), Solver.of(model).buildingIfQuicker())) {
        Solution solution = solver.method(Method.MATRIX_FREE).tolerance(1e-8).solve(horizons);
        assertThat(solution.isCertified()).as(program.text()).isTrue();
        for (Result result :
            solution.method() == Method.WINDOW ? List.<Result>of() : solution.results()) {
          assertThat(oracle.error(result.distribution(), built.initial(), result.horizon()))
              .as(program.text())
              .isLessThanOrEqualTo(result.bound().total());
        }
        Result sum = solver.method(Method.MATRIX_FREE).cumulative().solve(horizons.get(1)).result();
        assertThat(sum.rewards().get("gain"))
            .as(program.text())
            .isCloseTo(
                Solver.of(built).cumulative().solve(horizons.get(1)).result().rewards().get("gain"),
                withinPercentage(0.1));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "DIRECT", "ARNOLDI", "CHEBYSHEV"})
  @Tag("slow")
  void twentyLampsThatSwitchAtOnceHaveTheProductOfTheirChances(Method method) {
    StringBuilder program = new StringBuilder("dtmc\n");
    double truth = 1;
    int lamps = method == Method.AUTO ? 20 : 12;
    for (int i = 1; i <= lamps; i++) {
      program.append(
          "module m%d x%d : bool; [go] !x%d -> %d/1000 : (x%d' = true) + 1 - %d/1000 : true; [go] x%d -> 0.01 : (x%d' = false) + 0.99 : true; endmodule\n"
              .replace("%d", "" + i));
      double sum = i / 1000.0 + 0.01;
      truth *= i / 1000.0 / sum * (1 - Math.pow(1 - sum, method == Method.AUTO ? 9 : 500));
    }
    String all =
        IntStream.rangeClosed(1, lamps).mapToObj(i -> "x" + i).collect(Collectors.joining("&"));
    Checker checker = Checker.of(lazy(program.toString())).method(method);
    Answer found =
        (method == Method.AUTO
                ? checker
                : checker.absolute().only(name -> !name.matches("explore|count|window")))
            .check("P=? [ F=" + (method == Method.AUTO ? 9 : 500) + " " + all + " ]");
    assertThat(found.problem()).isEmpty();
    assertThat(found.method()).startsWith("factors+" + (method == Method.AUTO ? "" : method.id()));
    assertThat(found.value()).isCloseTo(truth, within(found.bound() + 1e-13 * truth));
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "40, 1", "4, 25"})
  @Tag("slow")
  void tilesKeepTheDigitsOfIndependentSpecies(int count, int third) {
    // Each species is Poisson, in steps of its own.
    LazyModel model =
        lazy(
"""
ctmc module m a : int init 0; b : int init 3; c : int init 0;
[] true -> 5 : (a' = a + 10); [] a > 0 -> a / 10 : (a' = a - 10);
[] true -> 2 : (b' = b - 1); [] b < 3 -> 3 - b : (b' = b + 1);
[] true -> 1 : (c' = c + 1); [] c > 0 -> c : (c' = c - 1); endmodule\
""");
    double share = 1 - Math.exp(-2);
    double truth =
        new PoissonDistribution(5 * share).probability(count)
            * new PoissonDistribution(2 * share).probability(1)
            * new PoissonDistribution(share).probability(third);
    Answer found =
        on(model, "tiles")
            .check("P=? [ F=2 a = %d & b = 2 & c = %d ]".formatted(10 * count, third));
    assertThat(found.problem()).isEmpty();
    assertThat(found.value()).isCloseTo(truth, within(found.bound() + 1e-12 * truth));
  }

  @Test
  void aWindowOfTilesGivesADistributionAndSaysWhatItHasLost() {
    String births =
        "ctmc module m x : int init 0; y : int init 0; [] true -> 30 : (x' = x + 1); [] true -> 20"
            + " : (y' = y + 1); endmodule label \"few\" = x + y <= 100;";
    Solution solution = Solver.of(lazy(births)).method(Method.MATRIX_FREE).solve(Horizon.time(2));
    assertThat(solution.isCertified()).isTrue();
    assertThat(solution.result().labels().get("few"))
        .isCloseTo(
            new PoissonDistribution(100).cumulativeProbability(100),
            within(solution.result().bound().total()));
    Answer cut =
        on(new LazyModel(lazy(births).space(), new SizeLimits(1000)), "tiles")
            .check("P=? [ F=2 \"few\" ]");
    assertThat(cut.problem().orElseThrow()).contains("--max-states");
    assertThat(new PoissonDistribution(100).cumulativeProbability(100))
        .isBetween(cut.lower(), cut.upper());
  }

  @ParameterizedTest
  @ValueSource(strings = {"factors", "tiles"})
  void aFaultCountsOnlyWhereItIsReached(String form) {
    String program =
        "ctmc module a x : [0..3]; [go] true -> (x' = x + 1); endmodule module b y : [0..9]; [go] y"
            + " < LIMIT -> 2 : (y' = y + 1); endmodule";
    Answer sound = on(lazy(program.replace("LIMIT", "3")), form).check("P=? [ F=1 y = 0 ]");
    assertThat(sound.value()).isCloseTo(Math.exp(-2), within(sound.bound() + 1e-15));
    assertThatThrownBy(
            () -> on(lazy(program.replace("LIMIT", "4")), form).check("P=? [ F=1 y = 0 ]"))
        .hasMessageContaining("the update sets x=4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"factors", "blocks"})
  void theLongRunIsThatOfTheOneClosedClass(String form) {
    String walk =
        "dtmc module m x : [0..4] init 2; [a] x = 2 -> 0.5 : (x' = 3) + 0.5 : (x' = LEFT); [a] x ="
            + " 3 -> 0.25 : (x' = 4) + 0.75 : true; [a] x = 4 -> (x' = 3); endmodule module o y :"
            + " bool; [a] true -> true; endmodule";
    Checker one = on(lazy(walk.replace("LEFT", "2")), form);
    assertThat(one.check("S=? [ x = 2 ]").upper()).isZero();
    assertThat(one.check("S=? [ x = 4 ]").value()).isCloseTo(0.2, within(1e-6));
    assertThat(
            on(lazy(walk.replace("LEFT", "0")), form)
                .check("S=? [ x = 4 ]")
                .problem()
                .orElseThrow())
        .contains("several closed classes");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSumFromAChosenStartLiesOnTheStatesOfTheModel(boolean isBuilt) {
    ModelReader reader = new ModelReader().initial("state:(x=2)");
    Path file =
        Fixtures.write(
            folder,
            "m.prism",
            "dtmc module m x : [0..3]; [] x < 3 -> 0.25 : (x' = x + 1) + 0.75 : true; endmodule"
                + " label \"top\" = x = 3;");
    Solver solver =
        isBuilt
            ? Solver.of(reader.read(file))
            : Solver.of(reader.readLazily(file)).buildingIfQuicker();
    Solution found =
        solver
            .method(Method.MATRIX_FREE)
            .cumulative()
            .solve(List.of(Horizon.steps(0), Horizon.steps(3)));
    assertThat(found.method()).isEqualTo(Method.MATRIX_FREE);
    assertThat(found.isCertified()).isTrue();
    assertThat(found.results().get(0).labels().get("top")).isZero();
    Result sum = found.results().get(1);
    assertThat(sum.labels().get("top")).isCloseTo(0.25 + 0.4375, within(sum.bound().total()));
  }

  @Test
  void aDistributionIsRefusedWhereNoFormCanGiveIt() {
    Solver table = Solver.of(Model.of(Fixtures.ring(3), new double[] {1, 0, 0}));
    assertThatThrownBy(() -> table.method(Method.MATRIX_FREE).solve(Horizon.steps(1)))
        .hasMessageContaining("needs a program");
    Solver rates =
        Solver.of(lazy("ctmc module m x : bool; [] true -> (x' = !x); endmodule").build());
    assertThatThrownBy(() -> rates.method(Method.MATRIX_FREE).solve(Horizon.steps(1)))
        .hasMessageContaining("the --time of a CTMC");
    Solver faulty = Solver.of(lazy("ctmc module m x : [0..3]; [] true -> (x' = x + 1); endmodule"));
    assertThatThrownBy(() -> faulty.method(Method.MATRIX_FREE).solve(Horizon.time(1)))
        .hasMessageContainingAll("x=4");
  }

  @Test
  void severalInitialStatesAreMentioned() {
    String coin = "dtmc module m x : [0..2]; [] true -> (x' = 2 - x); endmodule init START endinit";
    Function<String, List<String>> notes =
        start ->
            Solver.of(lazy(coin.replace("START", start)))
                .buildingIfQuicker()
                .method(Method.MATRIX_FREE)
                .solve(Horizon.steps(1))
                .states()
                .orElseThrow()
                .notes();
    assertThat(notes.apply("x < 2")).anyMatch(note -> note.contains("2 initial states"));
    assertThat(notes.apply("x = 0")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=? [ G<=3 x < 2 ]",
        "P=? [ F<3 x = 2 ]",
        "P<0.9 [ G y < 2 | x < 2 ]",
        "P=? [ F=3 x < 2 ]",
        "R=? [ C<=4 ]",
        "R=? [ I=4 ]",
        "R=? [ F x = 3 ]"
      })
  void everyKindOfFlatQueryIsAnsweredOnFactors(String property) {
    LazyModel pair =
        new ModelReader().readLazily(Path.of("src/test/resources/allowances/pair.prism"));
    Answer found = on(pair, "factors").check(property);
    Answer built = Checker.of(pair.build()).check(property);
    assertThat(found.problem()).isEmpty();
    assertThat(built.value()).isCloseTo(found.value(), within(found.bound() + built.bound()));
  }
}
