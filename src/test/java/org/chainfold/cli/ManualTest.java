package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands of the tutorial and the README, and checks the lines that they show. */
class ManualTest {
  private static final String NUMBER = "\\d+(\\.\\d+)?([eE]-?\\d+)?";

  @TempDir Path folder;

  private static Stream<MatchResult> all(String pattern, String text) {
    return Pattern.compile(pattern, Pattern.DOTALL).matcher(text).results();
  }

  // A file that is named without a folder is the reader's own.
  private Object[] arguments(String command) {
    return all("'([^']*)'|\\S+", command)
        .map(word -> word.group(1) != null ? word.group(1) : word.group())
        .map(word -> word.matches("\\w+\\.[a-z]{3,}") ? folder.resolve(word) : word)
        .toArray();
  }

  /** Whether a printed line begins as one is shown, but for what depends on the machine. */
  private static boolean agrees(String shown, String printed) {
    // Of a row with a time, only the method is the same everywhere.
    String fixed = shown.contains("\u00b1") ? shown.replaceFirst("^(.+?)  .*", "$1") : shown;
    String[] expected = fixed.strip().split("[ ,]+");
    String[] actual = printed.strip().split("[ ,]+");
    return actual.length >= expected.length
        && IntStream.range(0, expected.length)
            .allMatch(
                i ->
                    expected[i].equals(actual[i])
                        || areClose(expected[i], actual[i], i > 0 && isBound(expected, i)));
  }

  // A bound, or a rounding error, depends on the plan and the kernels. It must only stay small.
  private static boolean isBound(String[] words, int place) {
    return List.of("+-", "most").contains(words[place - 1])
        || (words[place - 1].matches(NUMBER) && words[place].matches(".*[eE]-\\d\\d"));
  }

  private static boolean areClose(String shown, String printed, boolean isBound) {
    return shown.matches(NUMBER)
        && printed.matches(NUMBER)
        && Math.abs(Double.parseDouble(printed) / Double.parseDouble(shown) - 1)
            < (isBound ? 100 : 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md", "docs/decisions.md"})
  void everyCommandPrintsWhatIsShown(String page) throws IOException {
    String text = Files.readString(Path.of(page));
    all("Save this as `([^`]+)`:\\s*```\\w+\n(.*?)```", text)
        .forEach(file -> Fixtures.write(folder, file.group(1), file.group(2)));
    List<MatchResult> sessions =
        all("```console\n\\$ \\./chainfold ([^\n]*)\n(.*?)```", text).toList();
    assertThat(sessions).isNotEmpty().hasSize((int) all("\n\\$ ", text).count());
    for (MatchResult session : sessions) {
      Object[] arguments = arguments(session.group(1));
      Run run = Run.of(arguments);
      assertThat(run.code()).as(run.err()).isZero();
      assertThat(arguments).allMatch(word -> !(word instanceof Path file) || Files.exists(file));
      String printed = run.err() + run.out();
      for (String shown : session.group(2).lines().toList()) {
        assertThat(printed.lines()).as(shown).anyMatch(line -> agrees(shown, line));
      }
    }
  }

  @Test
  void aChangedValueOrWordIsNoticed() {
    assertThat(agrees("p  0.00991 +- 3e-13", "p 0.00991 +- 9e-13")).isTrue();
    assertThat(agrees("p  1.7e-10 +- 3e-13", "p 1.8e-10 +- 3e-13")).isFalse();
    assertThat(agrees("p  0.00991 +- 3e-13", "p 0.00991 +- 1e-3")).isFalse();
    assertThat(agrees("States  201", "Blocks  201")).isFalse();
  }
}
