package org.chainfold.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Weights;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Starts;
import org.chainfold.io.ModelSource;
import org.chainfold.io.PropertySource;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Flags;
import org.chainfold.solve.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaseTest {
  private static void assertSurvives(Case sent) {
    assertThat(sent.encode()).doesNotContain(" ").matches(Case::isEncoded);
    assertThat(Case.decode(sent.encode())).isEqualTo(sent);
  }

  @Test
  void everySettingReachesTheFork() {
    Additions more =
        new Additions(List.of("a&b.csv", "!"), List.of("sex=f m"), "", "s.csv", "2.5", true);
    Flags flags =
        new Flags(
            ChainType.CTMC, Weights.RATES, List.of("from", "to", "1+%"), true, false, "!", more);
    ModelSource source =
        new ModelSource(
            Path.of("my models/a&b.csv"), Map.of("N", "4", "p", ""), flags, "state:3", 0.1, 7);
    assertSurvives(new Case(Inquiry.of(source, Horizon.time(0.1 + 0.2)), Starts.EXACT, -5));
    assertSurvives(
        new Case(Inquiry.of(source, Horizon.steps(Horizon.MAX_STEPS - 1)), Starts.OWN, 0));
    PropertySource property =
        new PropertySource(null, List.of(), List.of("P=? [ F<=T a & !b ]"), Map.of("T", "3"));
    assertSurvives(new Case(Inquiry.of(source, property), Starts.OWN, 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gene@1e5", "gene@t300", "rsvp#blocked", "cluster:N=80@10"})
  void soDoesAShippedCase(String name) {
    assertSurvives(Case.decode(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "size=50",
        "epsilon=0.01",
        "all-steps=1e-8",
        "lumped=1e-6",
        "ordinary=1e-6",
        "shift-invert=1e-8",
        "auto=1e-6"
      })
  void candidatesKeepTheirIds(String id) {
    assertThat(Candidate.parse(id).id()).isEqualTo(id);
  }
}
