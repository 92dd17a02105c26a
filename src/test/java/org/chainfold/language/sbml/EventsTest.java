package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Timers and delays, on molecules that decay at the rate k. */
class EventsTest {
  private static final String MEAN = "R{\"A\"}=? [ I=4 ]";

  @TempDir Path folder;

  private Network decay() {
    return new Network(folder, 3).species("A=5").parameters("k=0 q=1 d=2").reaction("A ->", "k*A");
  }

  @ParameterizedTest
  @CsvSource({
    "true, d, k := 1, false, 2",
    "d > 1, 3, k := 1, true, 1",
    "false, 1, k := 1, true, 0",
    "time >= 1, 0, k := 1, false, 3",
    "1 < time, d, k := 1, true, 1",
    "time = 1, time, k := 1, true, 2",
    "time >= 1, d, k := time, true, 1",
    "time >= 1, d, k := time, false, 3"
  })
  void anEventHappensItsDelayAfterItsTrigger(
      String trigger, String delay, String assignment, boolean fromTrigger, double exposure) {
    decay()
        .event(trigger, delay, assignment, fromTrigger)
        .assertGives(MEAN, 5 * Math.exp(-exposure));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void aValueIsTakenAtTheTriggerOrAfterTheDelay(boolean fromTrigger, double rate) {
    decay()
        .event("time >= 1", "2", "k := q", fromTrigger)
        .event("time >= 2", "", "q := 2", true)
        .assertGives(MEAN, 5 * Math.exp(-rate));
  }

  @Test
  void aCountIsNotRememberedOverADelay() {
    decay().event("time >= 1", "2", "A := A + 1", false).assertGives("P=? [ F=4 A=6 ]", 1);
    assertThatThrownBy(decay().event("time >= 1", "2", "A := A + 1", true)::notes)
        .hasMessageContaining("reads a count before its delay");
  }

  @Test
  void aTriggerMustTurnTrueAndMayHaveToStaySo() {
    Network idle =
        decay().event("true", "1", "k := 1", true).edit("Events", "initialValue='false'", "");
    idle.assertGives(MEAN, 5);
    assertThat(idle.notes()).anyMatch(note -> note.contains("never happen"));
    decay()
        .event("time = 1", "1", "k := 1", true)
        .edit("Events", "persistent='true'", "persistent='false'")
        .assertGives(MEAN, 5);
  }

  @Test
  void eventsAtOneTimeAreRefusedOnlyIfTheirOrderMatters() {
    Network independent =
        decay().event("time >= 0.1", "0.2", "k := 1", false).event("true", "0.3", "q := 3", false);
    independent.assertGives(MEAN, 5 * Math.exp(-3.7));
    assertThatThrownBy(independent.edit("Events", "<cn>1</cn>", "<ci>q</ci>")::notes)
        .hasMessageContaining("their order matters");
    assertThatThrownBy(
            decay().event("true", "1", "k := 1", true).event("time >= 1", "", "k := 2", true)
                ::notes)
        .hasMessageContaining("their order matters");
  }

  @Test
  void aNegativeDelayIsRefused() {
    assertThatThrownBy(decay().event("true", "-d", "k := 1", true)::notes)
        .hasMessageContainingAll("line ", "the delay of the event is -2");
  }
}
