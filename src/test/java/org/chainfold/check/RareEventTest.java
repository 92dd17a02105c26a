package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Values that an absolute error would drown, against closed forms. */
class RareEventTest {
  private static final int PARTS = 11;

  @TempDir Path folder;

  private Checker checker(String program) {
    return Checker.of(new ModelReader().read(Fixtures.write(folder, "m.prism", program)));
  }

  /** Independent parts, none like another, and a fast switch that makes the chain stiff. */
  private Checker parts(double repair) {
    StringBuilder text =
        new StringBuilder("ctmc module s b : bool; [] true -> 50 : (b'=!b); endmodule\n");
    for (int i = 0; i < PARTS - 1; i++) {
      text.append(
          "module m%1$d d%1$d : bool; [] !d%1$d -> %2$s : (d%1$d'=true);".formatted(i, failure(i)));
      text.append(repair > 0 ? " [] d%1$d -> %2$s : (d%1$d'=false);".formatted(i, repair) : "")
          .append(" endmodule\n");
    }
    return checker(
        text
            + "label \"down\" = "
            + IntStream.range(0, PARTS - 1).mapToObj(i -> "d" + i).collect(Collectors.joining("&"))
            + ";");
  }

  private static double failure(int part) {
    return 1e-9 * (1 + part);
  }

  private static double allDown(double repair, double time) {
    return IntStream.range(0, PARTS - 1)
        .mapToDouble(
            i -> -Math.expm1(-(failure(i) + repair) * time) * failure(i) / (failure(i) + repair))
        .reduce(1, (a, b) -> a * b);
  }

  private static void assertIs(Answer answer, double truth) {
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(truth, within(answer.bound() + 1e-13 * truth));
    assertThat(answer.bound()).isLessThanOrEqualTo(1.01e-6 * truth);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ARNOLDI", "CHEBYSHEV", "SHIFT_INVERT"})
  void anyIntegratorKeepsTheDigitsOfARareEvent(Method method) {
    Answer answer =
        parts(0)
            .method(method)
            .only(name -> !name.equals("ordinary"))
            .check("P=? [ F<=2e4 \"down\" ]");
    assertIs(answer, allDown(0, 2e4));
    assertThat(answer.method()).contains("change-of-measure");
  }

  @Test
  void aRareStateAtATimeAndFromEveryStart() {
    Checker checker = parts(1e-5);
    assertIs(checker.check("P=? [ F=1e5 \"down\" ]"), allDown(1e-5, 1e5));
    assertIs(checker.check("filter(min, P=? [ F=1e5 \"down\" ])"), allDown(1e-5, 1e5));
  }

  @ParameterizedTest
  @CsvSource({"1e-3, 1", "1e-9, 1e9", "1e-14, 3e15", "1e-19, 1e19"})
  void aSmallChainIsSquaredAtAnyHorizon(double rate, double time) {
    Checker checker =
        checker(
            "ctmc module s b : bool; [] true -> 1e-4 : (b'=!b); endmodule module m n : [0..40]; [] n<40 -> %s : (n'=n+1); endmodule"
                .formatted(rate));
    assertIs(
        checker.check("P=? [ F<=%s n=40 ]".formatted(time)),
        Gamma.regularizedGammaP(40, rate * time));
  }

  @Test
  void aSmallChainThatSettlesHasNoFurthestHorizon() {
    Checker checker =
        checker(
            "ctmc module m b : bool; [] !b -> 1e-9 : (b'=true); [] b -> 3 : (b'=false); endmodule");
    assertIs(checker.check("P=? [ F=1e40 b ]"), 1e-9 / (3 + 1e-9));
    assertIs(checker.check("P=? [ G[1e17,1e17+1024] !b ]"), 3 / (3 + 1e-9) * Math.exp(-1024e-9));
  }

  @Test
  void aValueBelowTheLeastDoubleIsSaidToBeSo() {
    Answer answer =
        checker(
                "ctmc module m x : [0..3000]; [] x<3000 -> 1 : (x'=x+1); [] x>0 -> 2 : (x'=x-1);"
                    + " endmodule")
            .check("P=? [ F<=1e6 x=3000 ]");
    assertThat(answer.problem()).get().asString().contains("below the least double");
    assertThat(answer.upper()).isLessThan(1e-320);
  }

  /** Two drifting queues with a fast switch, too large to square. */
  private static Model anyQueues(Random random) {
    int side = 24;
    double[] rates = random.doubles(4).map(value -> Math.pow(10, -1 - 3 * value)).toArray();
    boolean isDiscrete = random.nextBoolean();
    int states = 2 * side * side;
    SparseMatrix.Builder weights = SparseMatrix.builder(states, states);
    for (int state = 0; state < states; state++) {
      int[] targets = {
        state / 2 % side < side - 1 ? state + 2 : state,
        state / 2 % side > 0 ? state - 2 : state,
        state + 2 * side < states && state % 2 == 0 ? state + 2 * side : state,
        state >= 2 * side ? state - 2 * side : state
      };
      for (int i = 0; i < targets.length; i++) {
        weights.add(state, targets[i], rates[i] / (i % 2 == 0 ? 100 : 1));
      }
      weights.add(state, state ^ 1, 0.5).add(state, state, 0.5);
    }
    int level = 6 + random.nextInt(30);
    return Model.of(
            isDiscrete
                ? MarkovChain.proportional(weights.build())
                : MarkovChain.ctmc(weights.build()),
            Distributions.point(states, 0))
        .withLabel("high", state -> state / 2 % side + state / 2 / side >= level)
        .withLabel("low", state -> state < 6)
        .withReward("excess", state -> Math.max(0, state / 2 % side + state / 2 / side - level));
  }

  @Test
  void theReductionsAgreeWithPlainStepsBackwards() {
    List<String> queries =
        List.of(
            "P=? [ F<=%d \"high\" ]",
            "P=? [ F=%d \"high\" ]",
            "R=? [ C<=%d ]",
            "R=? [ I=%d ]",
            "P=? [ G<=%d !\"low\" | \"init\" ]");
    int changed = 0;
    int cases = Integer.getInteger("cases", 20);
    for (int number = 0; number < cases; number++) {
      Random random = new Random(new SplittableRandom(number).nextLong());
      Checker checker = Checker.of(anyQueues(random));
      String query =
          queries.get(number % queries.size()).formatted(20_000 + random.nextInt(20_000));
      String text = random.nextBoolean() ? query : "filter(min, " + query + ", \"low\")";
      Answer quick = checker.check(text);
      Answer plain = checker.method(Method.DIRECT).check(text);
      assertThat(quick.problem()).as("case %d", number).isEqualTo(plain.problem());
      assertThat(quick.value())
          .as("case %d: %s", number, quick.method())
          .isCloseTo(plain.value(), within(quick.bound() + plain.bound()));
      changed += quick.method().contains("change-of-measure") ? 1 : 0;
    }
    assertThat(changed).isGreaterThan(cases / 5);
  }
}
