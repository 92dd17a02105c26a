package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditional queries, against closed forms, on every route. */
class ConditionalTest {
  // From 0: to 1 at once, or round 2. The two actions out of 2 earn differently.
  private static final String DETOUR =
      """
      dtmc module m x : [0..4];
        [] x=0 -> 0.5 : (x'=1) + 0.25 : (x'=2) + 0.25 : (x'=3);
        [on] x=2 -> (x'=1);
        [off] x=2 -> 0.5 : (x'=0) + 0.5 : (x'=4);
        [] x=1 | x>2 -> true;
      endmodule
      rewards "toll" [on] true : 8; [off] true : -2; endrewards
      rewards "stay" x=2 : 3; endrewards
      """;
  private static final String RACE =
      """
      ctmc module m x : [0..3];
        [spin] x=0 -> 2 : true;
        [win] x=0 -> 1 : (x'=1);
        [] x=0 -> 3 : (x'=2);
        [] x=1 -> 0.5 : (x'=3);
      endmodule
      rewards "spins" [spin] true : 1; endrewards
      rewards "prize" [win] true : 6; endrewards
      rewards "jumps" [spin] true : 1; [win] true : 1; [] true : 1; endrewards
      """;

  @TempDir Path folder;

  private List<Checker> routes(String program) {
    LazyModel model = new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program));
    return List.of(
        Checker.of(model),
        Checker.of(model.build()),
        Checker.of(model).lazily(),
        Checker.of(model).method(Method.SYMBOLIC));
  }

  // With h = P(F x=1): h(0) = 2/3 and h(2) = 2/3, and 0 is visited 16/15 times.
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          DTMC # P=? [ F x=2 || F x=1 ]                 # 0.25
          DTMC # 1 - P=? [ F x=2 || F x=1 ]             # 0.75
          DTMC # P=? [ F<=1 x=1 || G x!=3 & x!=4 ]      # 0.75
          DTMC # P=? [ F x=2 || F x=4 ]                 # 1
          DTMC # P>=1 [ F x=2 || F x=4 ] & P<=0 [ F x=3 || F x=4 ] & P<1 [ F x=2 || F x=1 ] # 1
          DTMC # P>=0.25 [ F x=2 || F x=1 ] & P<=0.25 [ F x=2 || F x=1 ] # 1
          DTMC # T=? [ F x=1 || F x=1 ]                 # 16/15 + 4/15
          DTMC # T=? [ F x=4 || F x=2 ]                 # 1/0
          DTMC # T=? [ F x=1 | x>2 || F x=2 ]           # 2 + (16/15 + 4/15) / 4
          DTMC # R{"stay"}=? [ F x=1 || F x=1 ]         # 3 * 4/15
          DTMC # R{"stay"}=? [ F x=2 || F x=2 ]         # 0
          DTMC # R{"toll"}=? [ F x=1 || F x=1 ]         # 4/15 * (8/2 - 2/4 * 2/3) * 3/2
          CTMC # T=? [ F x=3 || F x=1 ]                 # 1/4 + 2
          CTMC # R{"spins"}=? [ F x=3 || F x=1 ]        # 1/2
          CTMC # R{"prize"}=? [ F x=3 || F x=3 ]        # 6
          CTMC # R{"jumps"}=? [ F x=3 || F x=3 ]        # 1/2 + 2
          """)
  void aConditionalQueryHasItsClosedForm(ChainType type, String property, String truth) {
    List<Checker> routes = routes(type == ChainType.DTMC ? DETOUR : RACE);
    double value = routes.get(0).check(truth).value();
    // A quotient keeps only the mean reward of a state's transitions.
    boolean isUneven = property.matches(".*(toll|spins|prize).*");
    for (Checker checker : routes.subList(0, isUneven ? 3 : 4)) {
      Answer answer = checker.check(property);
      assertThat(answer.problem()).isEmpty();
      assertThat(answer.value()).isCloseTo(value, within(answer.bound() + 1e-15));
    }
    if (isUneven) {
      assertThatThrownBy(() -> routes.get(3).check(property))
          .hasMessageContaining("earn differently");
    }
  }

  @Test
  void aChosenStartIsConditionedAsAWhole() {
    Model model =
        new ModelReader().initial("uniform").read(Fixtures.write(folder, "m.prism", DETOUR));
    Answer answer = Checker.of(model).check("P=? [ F x=2 || F x=1 ]");
    assertThat(answer.value())
        .isCloseTo((1.0 / 6 + 2.0 / 3) / (1 + 4.0 / 3), within(answer.bound() + 1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          P=? [ F x=2 || F false ]               # probability 0 from the start
          filter(max, P=? [ F x=2 || F x=1 ])    # probability 0 in state (x=3)
          R=? [ C<=3 || F x=1 ]                  # takes the form F a || F b
          """)
  void whatHasNoValueSaysWhy(String property, String reason) {
    assertThat(routes(DETOUR).get(0).check(property).problem().orElseThrow()).contains(reason);
  }

  @ParameterizedTest
  @CsvSource({"1e-30, 1", "0, 0"})
  void aValueWithinRoundingOfOneIsToldFromIt(String slip, double isBelow) {
    String rare =
        "ctmc module m x : [0..4]; [] x=0 -> 0.3 : (x'=1) + 0.4 : (x'=4); [] x=1 -> 1 : (x'=2) + "
            + slip
            + " : (x'=3); endmodule";
    Answer answer = routes(rare).get(1).check("P<1 [ F x=2 || F x=1 ]");
    assertThat(answer.value()).isEqualTo(isBelow);
    assertThat(routes(rare).get(1).check("P=? [ F x=2 || F x=1 ]").lower() < 1)
        .isEqualTo(isBelow == 1);
  }
}
