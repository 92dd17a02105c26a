package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The means of parameters that rules set, while four molecules turn from A to B. */
class ObservablesTest {
  @TempDir Path folder;

  private Network observing(String rule) {
    return new Network(folder, 3)
        .species("A=4 B=0")
        .parameters("seen=0 total=0 k=1")
        .with("Parameters", "<parameter id='open'/>")
        .rule("seen", rule)
        .rule("total", "A + B")
        .reaction("A -> B", "A");
  }

  @Test
  void aParameterWithARuleHasAMean() {
    String mean = "R{\"seen\"}=? [ I=1 ]";
    observing("2*A + B").assertGives(mean, 4 + 4 / Math.E);
    observing("A / total").assertGives(mean, 1 / Math.E);
    observing("B > 0 ? B / B : 0").assertGives(mean, 1 - Math.exp(-4));
    observing("k * A").event("time >= 0.5", "", "k := 3", true).assertGives(mean, 12 / Math.E);
    assertThat(new ModelReader().read(observing("A").file()).rewardNames())
        .containsExactly("A", "B", "seen", "total");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A / B", "B / A", "ln(A)", "1 / (4 - B)", "floor(1 / A)", "open * A"})
  void aRuleThatMayHaveNoValueStopsNoOtherQuestion(String rule) {
    Model model = new ModelReader().read(observing(rule).file());
    assertThat(model.rewardNames()).containsExactly("A", "B", "total");
    assertThat(model.notes()).anyMatch(note -> note.contains("give no reward: seen."));
  }

  @Test
  void aShareHasNoValueOnceAllMoleculesCanBeGone() {
    assertThat(observing("A / total").reaction("B ->", "B").notes())
        .anyMatch(note -> note.contains("give no reward: seen."));
  }

  @Test
  void aRuleWithoutAValueInOnePhaseIsARewardInNone() {
    ModelReader scheduled =
        new ModelReader().schedule(Fixtures.write(folder, "k.csv", "time,k\n0,1\n1,0\n"));
    Network network = observing("A / k");
    assertThat(scheduled.read(network.file()).rewardNames()).containsExactly("A", "B", "total");
    network.assertGives(scheduled, "R{3}=? [ I=2 ]", 4);
  }
}
