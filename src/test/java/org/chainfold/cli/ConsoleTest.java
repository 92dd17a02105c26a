package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final StringWriter err = new StringWriter();
  private long seconds;
  private final Console console =
      new Console(
          new PrintWriter(new StringWriter()),
          new PrintWriter(err),
          List.of(),
          () -> seconds * 1_000_000_000);

  private void workUntil(long end) {
    for (; seconds < end; seconds++) {
      console.report("stepping", seconds, 200);
    }
  }

  @Test
  void aForecastIsShownOnlyOnceItHasHeld() {
    console.expect(1000);
    workUntil(3);
    console.expect(2);
    workUntil(10);
    assertThat(err.toString()).isEmpty();
    console.expect(9000);
    workUntil(12);
    console.expect(7200);
    workUntil(20);
    assertThat(err.toString().lines()).singleElement().asString().contains("about 120 min");
  }

  @Test
  void aLogGetsALineWheneverTheTimeHasDoubled() {
    workUntil(200);
    assertThat(err.toString().lines())
        .hasSize(3)
        .first()
        .isEqualTo("After 31 s, stepping: 31 of 200");
  }

  @Test
  void theCommandsThatWarmTheLauncherAllSucceed() {
    assertThat(Rehearsal.exitCodes("models")).isNotEmpty().containsOnly(0);
  }

  @Test
  void theVersionNamesTheProgram() {
    assertThat(Run.of("--version").out()).startsWith("chainfold ");
  }
}
