package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reward bounds, discounts, signs, ties and paths, against closed forms. */
class LogicTest {
  // A toss earns 2 by one action and -1 by the other, and both lead to the same states.
  private static final String COIN =
      """
      dtmc module m s : [0..2];
        [dear] s=0 -> 0.98 : true + 1-0.98 : (s'=1);
        [cheap] s=0 -> 0.98 : true + 1-0.98 : (s'=1);
        [] s>0 -> (s'=3-s);
      endmodule
      rewards "cost" [dear] true : 0.2; [cheap] true : 0.1; endrewards
      rewards "dear" [dear] true : 1; endrewards
      rewards "fair" [dear] true : 1; [cheap] true : -1; endrewards
      rewards "swing" s=0 : -3; s=1 : 2; s=2 : -1; endrewards
      rewards "even" s=1 : 1; s=2 : -1; endrewards
      """;
  private static final String DECAY =
      """
      ctmc module m s : [0..2]; [] s=0 -> 1 : (s'=1) + 3 : (s'=2); endmodule
      rewards s=0 : 5; s=2 : -1; endrewards
      """;
  private static final String WALK =
      """
      dtmc module m x : int init 0; [] true -> 0.25 : (x'=x+1) + 0.75 : (x'=max(0,x-1)); endmodule
      rewards "idle" x=0 : 1; endrewards
      """;

  @TempDir Path folder;

  private LazyModel read(String program) {
    return new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program));
  }

  private Answer ask(String program, String property) {
    return Checker.of(read(program)).check(property);
  }

  private static void assertHolds(Answer answer, double truth) {
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value() == truth ? 0 : Math.abs(answer.value() - truth))
        .as("%s for %s", answer.value(), truth)
        .isLessThanOrEqualTo(answer.bound() + Math.min(1e-13, 1e-14 * Math.abs(truth)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          P=? [ F^{rew{"cost"}<=0.3} s=1 ]                        # 0.02 + 0.98*0.02*3/4 + 0.98*0.98*0.02/8
          P=? [ F{"cost"}<0.3 s=1 ]                               # 0.02 + 0.98*0.02/4
          P=? [ s=0 U{"cost"}>0.1 s=1 ]                           # 0.99
          P=? [ F{"cost"}<=0.3,{"dear"}>=1 s=1 & (X s=2) ]        # 0.01 + 0.98*0.02/2
          P=? [ F^{rew{"cost"}<=0.3,steps>=2,rew{"dear"}<1} s=1 ] # 0.98*0.02/4 + 0.98*0.98*0.02/8 + 0.01
          P=? [ F^{rew{"fair"}=0,steps<=2} s=1 ]                  # 0.98*0.02/2
          P=? [ G^{rew{"dear"}<=0} s=0 ]                          # 1 - 0.01/0.51
          R{"dear"}=? [ C{discount=0.9} ]                         # 0.5 / (1 - 0.9*0.98)
          R{"dear"}=? [ Cdiscount=0.9<=2 ]                        # 0.5 + 0.5*0.9*0.98
          R{"dear"}=? [ C{discount=0} ]                           # 0.5
          R{"swing"}=? [ F{discount=0.5} s=2 ]                    # (-3 + 0.5*0.02*2) / (1 - 0.5*0.98)
          R{"dear"}=? [ F{discount=0.5} false ]                   # 0.5 / (1 - 0.5*0.98)
          R{"swing"}=? [ F s=2 ]                                  # -3*50 + 2
          R{"swing"}=? [ F false ]                                # 1/0
          R{"swing"}=? [ C ]                                      # 1/0
          R{"fair"}=? [ C ]                                       # 0
          R{"even"}=? [ LRA ]                                     # 0
          LRA=? [ s=1 ]                                           # 0.5
          T=? [ F s=1 & (X X s=1) ]                               # 52
          P=? [ X<=3 s=1 ]                                        # 0.02
          P=? [ X>=2 s=1 ]                                        # 0
          P=? [ X s=1 U s=2 ]                                     # 0
          P>=0.02 [ X s=1 ] & !P>0.02 [ X s=1 ]                   # 1
          P=0.0396 [ F<=2 s>0 ] & P<=0.9604 [ G<=2 s=0 ]          # 1
          S>=0.5 [ s=1 ] & R{"dear"}<=25 [ F s=1 ]                # 1
          P=? [ X P>=0.02 [ X s=1 ] ]                             # 0.98
          2 * P=? [ X s=1 ] - P=? [ F<=2 s>0 ] = 0.0004           # 1
          E [ G s=0 ] & !A [ F s=1 ] & P>=1 [ F s=1 ]             # 1
          """)
  void inSteps(String property, String truth) {
    assertHolds(ask(COIN, property), ask(COIN, truth).value());
  }

  @Test
  void inContinuousTime() {
    assertHolds(ask(DECAY, "P=? [ X[0.5,1] s=2 ]"), 0.75 * (Math.exp(-2) - Math.exp(-4)));
    assertHolds(ask(DECAY, "P=? [ !(X<=9 s>0) ]"), Math.exp(-36));
    double leak = -Math.log(0.9);
    assertHolds(ask(DECAY, "R=? [ C{discount=0.9} ]"), (5 - 3 / leak) / (4 + leak));
    assertHolds(ask(DECAY, "R=? [ F{discount=0.9} s=2 ]"), 5 / (4 + leak));
    assertHolds(ask(DECAY, "R=? [ C ]"), Double.NEGATIVE_INFINITY);
    assertHolds(ask(DECAY, "P>=0.75 [ F s=2 ] & T<=0.25 [ F s>0 ]"), 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          P=? [ s=1 U>=0 s=0 ]               # 1
          P=? [ s=1 U>0 s=0 ]                # 0
          P=? [ s=0 U>0 s=1 ]                # 0.25
          P=? [ s=0 R>0 s=1 ]                # 1
          P=? [ X (s=0 U>0 s=1) ]            # 0
          P=? [ X (s>0 U>0 s=1) ]            # 0.25
          P=? [ X (s=2 R>0 s=0) ]            # 0.75
          P=? [ X (false W>0 s=0) ]          # 1
          P>=0.25 [ s=0 U>0 s=1 ]            # 1
          """)
  void aStrictBoundLeavesOutTimeZero(String property, double truth) {
    assertHolds(ask(DECAY, property), truth);
  }

  @Test
  void aWindowServesAModelWithoutEnd() {
    // The root z of z = d (3/4 + z^2 / 4) is the mean discount of one step down.
    double down = (1 - Math.sqrt(1 - 0.75 * 0.81)) / 0.45;
    assertHolds(ask(WALK, "R=? [ C{discount=0.9} ]"), 1 / (1 - 0.9 * (0.75 + 0.25 * down)));
    assertHolds(ask(WALK, "P=? [ F^{rew{\"idle\"}<=2} x=2 ]"), 1 - (15.0 / 16) * (15.0 / 16));
    assertHolds(ask(WALK, "P=? [ (X x=1) & (F<=3 x=3) ]"), 1.0 / 64);
    assertHolds(ask(WALK, "P>=0.25 [ X x=1 ]"), 1);
    assertThat(ask(WALK, "A [ G x<5 ]").path().orElseThrow().states()).hasSize(6).endsWith("(x=5)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=? [ F>=30 \"init\" ]",
        "P=? [ x<20 W[25,30] x=39 ]",
        "P=? [ G F x=0 ]",
        "P=? [ F^{rew{1}<=-1,steps<=45} x=0 ]",
        "R=? [ F{discount=0.9} x=30 ]"
      })
  void aWindowThatIsTooSmallStillHoldsTheTruth(String property) {
    String lap =
        "dtmc module m x : [0..39]; [] x<39 -> 0.9 : (x'=x+1) + 0.1 : (x'=min(39,x+2)); [] x=39 ->"
            + " (x'=0); endmodule rewards x>=20 : -1; x<20 : 0.5; endrewards";
    Answer truth = ask(lap, property);
    Answer partial =
        Checker.of(new LazyModel(read(lap).space(), new SizeLimits(10))).lazily().check(property);
    assertThat(truth.value()).isBetween(partial.lower(), partial.upper());
  }

  @Test
  @Tag("slow")
  void aTieInALargeChainIsDecidedOnItsQuotient() {
    // Each coin reads all, so that none is sliced away.
    String heads = IntStream.range(0, 15).mapToObj(i -> "x" + i).collect(Collectors.joining("+"));
    String coins =
        IntStream.range(0, 15)
            .mapToObj(
                "module m%1$d x%1$d : [0..1]; [] heads>=0 -> 1 : (x%1$d'=1-x%1$d); endmodule "
                    ::formatted)
            .collect(Collectors.joining("", "ctmc formula heads = " + heads + "; ", ""));
    Answer answer = ask(coins, "S>=0.5 [ x0=1 ] & S<=0.5 [ x0=1 ]");
    assertHolds(answer, 1);
    assertThat(answer.effort().blocks()).isEqualTo(2);
  }

  @Test
  void aPathThroughBlocksIsOneThroughStates() {
    Answer answer =
        Checker.of(new ModelReader().readLazily(Path.of("models", "sensors.prism")))
            .method(Method.SYMBOLIC)
            .check("E [ F \"blind\" ]");
    List<String> states = answer.path().orElseThrow().states();
    assertThat(states).hasSize(29);
    for (int step = 1; step < states.size(); step++) {
      String before = states.get(step - 1);
      String after = states.get(step);
      assertThat(
              IntStream.range(0, after.length())
                  .map(at -> Math.abs(after.charAt(at) - before.charAt(at)))
                  .sum())
          .isOne();
    }
  }

  @Test
  void aFileGivesEachTransitionItsOwnReward() {
    Path chain =
        Fixtures.write(folder, "c.tra", "3 5\n0 1 0.25\n0 2 0.75\n1 2 0.5\n1 2 0.5\n2 2 1\n");
    Fixtures.write(folder, "c.trew", "3 4\n0 1 1\n0 2 5\n1 2 2\n1 2 2\n");
    String property = "P=? [ F{1}<=4 \"2\" ]";
    assertHolds(Checker.of(new ModelReader().read(chain)).check(property), 0.25);
    Fixtures.write(folder, "c.trew", "3 4\n0 1 1\n0 2 5\n1 2 0.5\n1 2 3.5\n");
    assertThat(Checker.of(new ModelReader().read(chain)).check(property).problem().orElseThrow())
        .contains("earn differently");
  }

  @Test
  void soDoTheDestinationsOfJani() {
    LazyModel model =
        new ModelReader()
            .readLazily(
                Fixtures.write(
                    folder,
                    "m.jani",
                    """
                    {"jani-version": 1, "name": "m", "type": "dtmc",
                     "variables": [{"name": "r", "type": "real", "transient": true, "initial-value": 0},
                                   {"name": "done", "type": "bool", "initial-value": false}],
                     "automata": [{"name": "a", "locations": [{"name": "l"}], "initial-locations": ["l"], "edges": [
                       {"location": "l", "destinations": [
                         {"location": "l", "probability": {"exp": 0.25}, "assignments": [{"ref": "done", "value": true}, {"ref": "r", "value": 1}]},
                         {"location": "l", "probability": {"exp": 0.75}, "assignments": [{"ref": "done", "value": true}, {"ref": "r", "value": 3}]}]}]}],
                     "system": {"elements": [{"automaton": "a"}]},
                     "properties": [
                       {"name": "cheap", "expression": {"op": "Pmin", "exp": {"op": "U", "left": true, "right": "done",
                         "reward-bounds": [{"exp": "r", "accumulate": ["steps"], "bounds": {"upper": 3, "upper-exclusive": true}}]}}},
                       {"name": "settles", "expression": {"op": "\u2200", "exp": {"op": "F", "exp": {"op": "G", "exp": "done"}}}}]}
                    """));
    List<Answer> answers = Checker.of(model).check(Properties.of(model, "m.jani"));
    assertHolds(answers.get(0), 0.25);
    assertThat(answers.get(0).property()).isEqualTo("P=? [ F^{rew{\"r\"}<3} done ]");
    assertHolds(answers.get(1), 1);
  }

  @Test
  void aQuotientDoesNotTakeTheMeanOfRewardsForEach() {
    assertThatThrownBy(
            () ->
                Checker.of(read(COIN)).method(Method.SYMBOLIC).check("P=? [ F{\"cost\"}<0.3 s=1 ]"))
        .hasMessageContaining("earn differently");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          P=? [ G (s=0 => (F<=100000000 s=2)) ]       # F<=100000000 (s=2) is too large
          P=? [ G F^{rew{"cost"}<=1} s=1 ]            # neither
          R=? [ G s=0 ]                               # no finite path proves
          R{"even"}=? [ C ]                           # cancel in the long run
          R=? [ C{discount=1.5} ]                     # the discount is 1.5
          R=? [ I{discount=0.5}=3 ]                   # can be discounted
          P=? [ F{discount=0.5} s=1 ]                 # only a reward
          P=? [ F^{rew{"costs"}<=1} s=1 ]             # did you mean "cost"
          P=? [ F^{rew{"cost"}} s=1 ]                 # a bound such as
          P=? [ (F s=1) + 1 ]                         # cannot be an operand of +
          """)
  void whatCannotBeAnsweredIsNamed(String property, String reason) {
    assertThat(ask(COIN, property).problem().orElseThrow()).contains(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=? [ F{1}<=2 s=1 ]",
        "P=? [ F^{steps<=2} s=1 ]",
        "P=? [ G F<=2 s=1 ]",
        "E [ F<=2 s=1 ]"
      })
  void soAreBoundsThatContinuousTimeCannotCount(String property) {
    assertThat(ask(DECAY, property).problem().orElseThrow()).contains("continuous time");
  }
}
