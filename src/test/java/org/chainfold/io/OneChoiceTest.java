package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.chainfold.chain.ChainType;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An MDP in which no state has a choice is a DTMC, in each format. */
class OneChoiceTest {
  private static final String PROGRAM =
      """
      mdp module m x : [0..3]; [go] x=0 -> 0.25 : true + 0.75 : (x'=1); [] x=1 -> (x'=2); %s endmodule
      module n [go] true -> true; endmodule
      rewards [go] true : 3; endrewards label "end" = x=2;
      """;
  private static final String JANI =
      """
      {"jani-version": 1, "name": "m", "type": "mdp",
       "variables": [{"name": "x", "type": "bool", "initial-value": false}],
       "automata": [{"name": "a", "locations": [{"name": "l"}], "initial-locations": ["l"], "edges": [
         {"location": "l", "destinations": [{"location": "l", "probability": {"exp": 0.75}},
           {"location": "l", "probability": {"exp": 0.25}, "assignments": [{"ref": "x", "value": true}]}]} %s]}],
       "system": {"elements": [{"automaton": "a"}]}}
      """;
  private static final ModelReader AS_DTMC = new ModelReader().type(ChainType.DTMC);

  @TempDir Path folder;

  private static void assertIs(Checker checker, String property, double truth) {
    Answer answer = checker.check(property);
    assertThat(answer.value())
        .as("%s", answer.problem())
        .isCloseTo(truth, within(answer.bound() + 1e-15));
  }

  @Test
  void aProgramIsReadWhileItsChoicesAreNotReached() {
    Path file =
        Fixtures.write(folder, "m.nm", PROGRAM.formatted("[] x=3 -> true; [] x=3 -> (x'=0);"));
    assertIs(Checker.of(AS_DTMC.read(file)), "Rmax=? [ F \"end\" ]", 4);
    assertIs(
        Checker.of(AS_DTMC.readLazily(file)).method(Method.SYMBOLIC), "Rmin=? [ F \"end\" ]", 4);
    assertThatThrownBy(() -> new ModelReader().read(file)).hasMessageContaining("--type dtmc");
    assertIs(
        Checker.of(AS_DTMC.read(Fixtures.write(folder, "m.jani", JANI.formatted("")))),
        "T=? [ F x ]",
        4);
  }

  @Test
  void aChoiceIsRefusedWithItsState() {
    Path file = Fixtures.write(folder, "m.nm", PROGRAM.formatted("[] x=1 -> true;"));
    String fault = "in state (x=1), the MDP has a choice";
    assertThatThrownBy(() -> AS_DTMC.read(file)).hasMessageContaining(fault);
    assertThatThrownBy(
            () ->
                Checker.of(AS_DTMC.readLazily(file)).method(Method.SYMBOLIC).check("T=? [ F x=2 ]"))
        .hasMessageContaining(fault);
    Path jani =
        Fixtures.write(
            folder,
            "m.jani",
            JANI.formatted(", {\"location\": \"l\", \"destinations\": [{\"location\": \"l\"}]}"));
    assertThatThrownBy(() -> AS_DTMC.read(jani)).hasMessageContaining("has a choice");
  }

  @ParameterizedTest
  @CsvSource({"2 2 3, 2 2 2", "mdp, #", "'# Transitions (MDP)|2 2 3', 2 2 2"})
  void anExplicitFileLosesItsColumnOfChoices(String head, String rewardHead) {
    Path file =
        Fixtures.write(
            folder, "m.tra", (head + "|0 0 0 0.25 go|0 0 1 0.75 go|1 0 1 1|").replace('|', '\n'));
    Fixtures.write(folder, "m.trew", rewardHead + "\n0 0 0 3\n0 0 1 3\n");
    assertIs(Checker.of(AS_DTMC.read(file)), "R=? [ F \"1\" ]", 4);
    Path two =
        Fixtures.write(folder, "two.tra", (head + "|0 0 1 1|0 1 0 1|1 0 1 1|").replace('|', '\n'));
    assertThatThrownBy(() -> AS_DTMC.read(two))
        .hasMessageContaining("expected choice 0 of state 0");
  }

  @Test
  void soDoesStormsFormat() {
    String text =
        "@type: MDP|@nr_states|2|@model|state 0 init|action 0|0 : 0.25|1 : 0.75|state 1 end|action"
            + " 0|1 : 1|";
    assertIs(
        Checker.of(AS_DTMC.read(Fixtures.write(folder, "m.drn", text.replace('|', '\n')))),
        "T=? [ F \"end\" ]",
        4.0 / 3);
  }
}
