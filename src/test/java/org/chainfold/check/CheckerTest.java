package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Distributions;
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
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckerTest {
  private static final String MACHINE =
      """
      ctmc
      const double fails = 2;
      formula broken = !up;
      module machine
        up : bool init true;
        [fail] up -> fails : (up'=false);
        [mend] !up -> 3 : (up'=true);
        [poll] up -> 7 : true;
      endmodule
      label "down" = broken;
      rewards "uptime" up : 1; endrewards
      rewards "cost" [mend] true : 10; [poll] true : 1; !up : 4; endrewards
      """;
  private static final String TRANSITIONS = "# Transitions (CTMC)\n2 3\n0 0 7\n0 1 2\n1 0 3\n";

  @TempDir Path folder;

  private Checker of(String name, String text) {
    return Checker.of(new ModelReader().read(Fixtures.write(folder, name, text)));
  }

  private Checker machine() {
    return of("m.prism", MACHINE);
  }

  private static void assertIs(Answer answer, double truth) {
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.bound()).isLessThanOrEqualTo(1e-6 * Math.abs(truth));
    assertThat(answer.value()).isCloseTo(truth, within(answer.bound() + 1e-15 * Math.abs(truth)));
  }

  static Stream<Arguments> closedForms() {
    double down = 0.4 * (1 - Math.exp(-5));
    double downtime = 0.4 - down / 5;
    return Stream.of(
        Arguments.of("P=? [ F<=1 \"down\" ]", 1 - Math.exp(-2)),
        Arguments.of("P=? [ G<=50 up ]", Math.exp(-100)),
        Arguments.of("1 - P=? [ F<=50 broken ]", Math.exp(-100)),
        Arguments.of("P=? [ F=1 !up ]", down),
        Arguments.of("P=? [ F[1,2] !up ]", 1 - (1 - down) * Math.exp(-2)),
        Arguments.of("P=? [ up U>=1/fails !up ]", Math.exp(-1)),
        Arguments.of("P=? [ X !up ]", 2.0 / 9),
        Arguments.of("S=? [ up ] / S=? [ !up ]", 1.5),
        Arguments.of("T=? [ F !up ]", 0.5),
        Arguments.of("R=? [ I=1 ]", 1 - down),
        Arguments.of("R{2}=? [ I=1 ]", 4 * down),
        Arguments.of("R{\"cost\"}=? [ C<=1 ]", 34 * downtime + 7 * (1 - downtime)),
        Arguments.of("R{\"cost\"}=? [ S ]", 34 * 0.4 + 7 * 0.6),
        Arguments.of("R{\"cost\"}=? [ F !up ]", 3.5),
        Arguments.of("filter(sum, T=? [ F up ] + T=? [ F !up ])", 1.0 / 3 + 0.5),
        Arguments.of("filter(count, P>0.9 [ F<=1 up ])", 2.0),
        Arguments.of("P=? [ F<=1 up {\"down\"} ]", 1 - Math.exp(-3)));
  }

  @ParameterizedTest
  @MethodSource("closedForms")
  void agreesWithClosedForms(String property, double truth) {
    assertIs(machine().check(property), truth);
  }

  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      names = {"DIRECT", "ARNOLDI", "CHEBYSHEV", "SHIFT_INVERT"})
  void theChosenMethodServesBoundedProperties(Method method) {
    Model queue =
        Model.of(Fixtures.queue(300, 1, 1), Distributions.point(300, 0))
            .withLabel("far", state -> state > 99);
    Answer answer = Checker.of(queue).method(method).check("P=? [ F=1e5 \"far\" ]");
    assertThat(answer.method()).isEqualTo(method.id());
    double expected = 2.0 / 3;
    for (int mode = 1; mode < 20; mode++) {
      double angle = Math.PI * mode / 300;
      expected -=
          Math.exp(-2e5 * (1 - Math.cos(angle)))
              * Math.sin(100 * angle)
              / Math.tan(angle / 2)
              / 300;
    }
    assertThat(answer.value()).isCloseTo(expected, within(answer.bound() + 1e-13));
  }

  @Test
  void theGraphGivesZeroOneAndInfinityExactly() {
    List<Answer> answers =
        machine()
            .check(
                Properties.parse(
                    "P=? [ G up ]; P=? [ F !up ]; R=? [ C ]; T=? [ F false ]; P<1 [ F<=1e9 !up ]",
                    "p"));
    assertThat(answers)
        .extracting(Answer::value)
        .containsExactly(0.0, 1.0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 1.0);
    assertThat(answers).extracting(Answer::bound).containsOnly(0.0);
    assertThat(answers).extracting(Answer::method).containsOnly("graph");
  }

  @Test
  void propertiesOfOneChainShareAPass() {
    assertThat(products("R=? [ I=50 ]; R=? [ I=90 ]; R=? [ I=100 ]"))
        .isPositive()
        .isEqualTo(products("R=? [ I=100 ]"));
  }

  private static long products(String properties) {
    Compute compute = Compute.standard();
    Checker.of(Fixtures.shipped("rsvp"))
        .absolute()
        .method(Method.DIRECT)
        .compute(compute)
        .check(Properties.parse(properties, "p"));
    return compute.products();
  }

  @Test
  void aFileHasConstantsLabelsAndReferences() {
    Properties file =
        Properties.parse(
            """
            const double T; // hours
            const int twice = 2;
            label "fine" = !"down";
            "both": "one" * twice
            "one": P=? [ G<=T "fine" ];
            """,
            "m.props");
    assertIs(
        machine().constant("T", "3").check(file.only(List.of("both"))).get(0), 2 * Math.exp(-6));
    assertThat(machine().check(file).get(1).problem().orElseThrow())
        .contains("m.props", "--const T=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          P=? [ F "dwon" ]           # line 2, column 9: there is no label "dwon"; did you mean "down"?
          P=? [ F upp ]              # line 2, column 9: upp is no constant, formula or variable; did you mean up?
          P=? [ F down ]             # a label needs quotes
          R{"costs"}=? [ S ]         # did you mean "cost"?
          P=? [ F<=-1 up ]           # not negative
          P=? [ F[2,1] up ]          # is empty
          P>1.5 [ F up ]             # not from 0 to 1
          P=? [ F (up ]              # line 2, column 13
          F G up                     # line 2, column 3
          R=? [ G up ]               # no finite path
          P=? [ F^{rew{"cost"}<=3} up ] # continuous time
          multi(P>0.5 [ F up ], P>0.5 [ G up ]) # multi-objective
          "self": P=? [ F "self">0 ] # in terms of itself
          """)
  void aFaultIsNamedAndStopsNoOtherProperty(String property, String message) {
    List<Answer> answers =
        machine().check(Properties.parse("S=? [ up ]\n" + property + "\nT=? [ F !up ]", "m.props"));
    assertThat(answers)
        .extracting(Answer::kind)
        .containsExactly(Answer.Kind.NUMBER, Answer.Kind.ERROR, Answer.Kind.NUMBER);
    assertThat(answers.get(1).problem().orElseThrow())
        .startsWith("m.props: line 2")
        .contains(message);
  }

  @Test
  void aTieIsDecidedOnlyWhereItIsAFraction() {
    String irrational = "P>=" + machine().check("P=? [ F<=1 !up ]").value() + " [ F<=1 !up ]";
    assertThat(machine().check(irrational).kind()).isEqualTo(Answer.Kind.UNDECIDED);
    assertThat(machine().check("S>=0.6 [ up ] & !S>0.6 [ up ]").value()).isOne();
    assertThat(machine().check("S>=0.6000000001 [ up ]").value()).isZero();
  }

  @Test
  void aStatesNameIsALabel() {
    Checker ward = of("ward.csv", ",well,ill,dead\nwell,0.5,0.5,0\nill,0,0.75,0.25\ndead,0,0,1\n");
    assertIs(ward.check("T=? [ F \"dead\" ]"), 6);
  }

  @Test
  void transitionRewardsComeFromExplicitFiles() {
    Fixtures.write(folder, "e.srew", "# Reward structure \"cost\"\n2 1\n1 4\n");
    Fixtures.write(folder, "e.trew", "# Reward structure \"cost\"\n2 2\n0 0 1\n1 0 10\n");
    Fixtures.write(folder, "e.sta", "(up,n)\n0:(true,5)\n1:(false,-2)\n");
    Checker explicit = of("e.tra", TRANSITIONS);
    assertIs(explicit.check("R{\"cost\"}=? [ S ]"), 17.8);
    assertIs(explicit.check("S=? [ !up & n<0 ]"), 0.4);
    String drn =
        """
        @type: CTMC
        @parameters

        @reward_models
        cost
        @nr_states
        2
        @model
        state 0 !9 [0] init
        \taction 0 [2]
        \t\t0 : 7
        \t\t1 : 2
        state 1 !3 [4]
        \taction 0 [10]
        \t\t0 : 3
        """;
    assertIs(of("d.drn", drn).check("R=? [ S ]"), 0.6 * 18 + 0.4 * 34);
  }

  @Test
  void aChainOnWhichIterationStallsIsSolved() {
    Checker trap =
        of(
            "trap.prism",
            """
            dtmc
            module m
              x : [-200..200] init 0;
              [] x=0 -> 0.3 : (x'=-1) + 0.7 : (x'=1);
              [] x>0 & x<200 -> 0.5 : (x'=x+1) + 0.5 : (x'=0);
              [] x<0 & x>-200 -> 0.5 : (x'=x-1) + 0.5 : (x'=0);
            endmodule
            """);
    assertIs(trap.check("P=? [ F x=200 ]"), 0.7);
    assertIs(trap.check("P=? [ F<=200 x=200 ]"), 0.7 * Math.pow(0.5, 199));
  }

  @Test
  void aTinyValueOfALargeChainIsFoundOnAWindow() {
    // The queue has settled, and its length is geometric with the ratio 1e-3.
    SparseMatrix.Builder rates = SparseMatrix.builder(40_000, 40_000);
    for (int state = 1; state < 40_000; state++) {
      rates.add(state - 1, state, 1e-3).add(state, state - 1, 1);
    }
    Model queue =
        Model.of(MarkovChain.ctmc(rates.build()), Distributions.point(40_000, 0))
            .withReward("twenty", state -> state == 20 ? 1 : 0);
    Answer answer = Checker.of(queue).check("R=? [ I=2000 ]");
    assertThat(answer.method()).contains("window");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(0.999e-60, within(answer.bound()));
  }

  @Test
  void aTinySumOnAWindowAgreesWithItsClosedForm() {
    // Each step up is taken with the chance 1e-3, and each other step leads back to the start.
    SparseMatrix.Builder steps = SparseMatrix.builder(40_000, 40_000);
    for (int state = 0; state < 40_000; state++) {
      steps.add(state, Math.min(39_999, state + 1), 1e-3).add(state, 0, 0.999);
    }
    Model ladder =
        Model.of(MarkovChain.dtmc(steps.build()), Distributions.point(40_000, 0))
            .withReward("high", state -> state >= 10 ? 1 : 0);
    Answer answer =
        Checker.of(ladder).only(strategy -> !strategy.equals("ordinary")).check("R=? [ C<=5000 ]");
    assertThat(answer.method()).contains("window");
    assertIs(answer, (5000 - 10) * 1e-30);
  }

  @ParameterizedTest
  @CsvSource({"'P=? [ F=1e5 \"down\" ]', 0.4", "'R=? [ C<=1e5 ]', 40000.12"})
  void backwardStepsEndOnceAllStatesAgree(String query, double largest) {
    Model machine =
        Model.of(
                MarkovChain.ctmc(SparseMatrix.of(new double[][] {{0, 2}, {3, 0}})),
                new double[] {1, 0})
            .withLabel("down", state -> state == 1)
            .withReward("downtime", state -> state);
    Compute counting = Compute.plain().counting();
    assertIs(
        Checker.of(machine)
            .method(Method.DIRECT)
            .compute(counting)
            .check("filter(max, " + query + ")"),
        largest);
    assertThat(counting.products()).isBetween(1L, 1000L);
  }

  @Test
  void nestingHasALimitAndReferencesAreWorkedOutOnce() {
    IntFunction<String> nested = depth -> "P>0.1 [ X ".repeat(depth) + "up" + " ]".repeat(depth);
    assertThat(machine().check(nested.apply(490)).value()).isOne();
    assertThat(machine().check(nested.apply(20_000)).problem().orElseThrow())
        .contains("limit of 1,000");
    String doubling =
        IntStream.range(0, 200)
            .mapToObj(i -> "\"p%d\": (\"p%d\" + \"p%d\") / 2;".formatted(i, i + 1, i + 1))
            .collect(Collectors.joining());
    assertIs(machine().check(Properties.parse(doubling + "\"p200\": S=? [ up ]", "p")).get(0), 0.6);
  }

  // Each true value is nearer to 0 than any double.
  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=? [ G<=5000 \"waits\" ] * 1e300",
        "filter(sum, P=? [ G<=5000 \"waits\" ])",
        "(P=? [ F<=5000 !\"waits\" ] - 1) * 1e16"
      })
  void anEndThatOnlySaysAboveZeroOrBelowOneIsNoNumber(String property) {
    double[] tossed = {0.25, 0.25, 0.5};
    Model coin =
        Model.of(Fixtures.dtmc(tossed, tossed, new double[] {0, 0, 1}), new double[] {1, 0, 0})
            .withLabel("waits", state -> state < 2);
    Answer answer = Checker.of(coin).check(property);
    assertThat(0.0).isBetween(answer.lower(), answer.upper());
  }

  @Test
  void onlyQueriesWithTheSameStopsShareAPass() {
    Model queue = Model.of(Fixtures.queue(40, 1, 1.1), Distributions.point(40, 0));
    List<String> texts = new ArrayList<>();
    for (int level = 1; level <= 10; level++) {
      queue = queue.withLabelAt("at" + level, level);
      texts.add("P=? [ F<=30 \"at" + level + "\" ]");
    }
    texts.addAll(List.of("P=? [ F<=60 \"at1\" ]", "P=? [ F=30 \"at1\" ]", "P=? [ F=30 \"at2\" ]"));
    Checker checker = Checker.of(queue).method(Method.CHEBYSHEV).only("integrate"::equals);
    List<Answer> together = checker.check(Properties.parse(String.join(";", texts), "p"));
    for (int i = 0; i < texts.size(); i++) {
      Answer alone = Checker.of(queue).only("backward-steps"::equals).check(texts.get(i));
      assertThat(together.get(i).value())
          .as(texts.get(i))
          .isCloseTo(alone.value(), within(alone.bound() + together.get(i).bound()));
    }
  }
}
