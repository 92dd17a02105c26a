package org.chainfold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the examples in docs/library.md as they stand there. */
class LibraryManualTest {
  @TempDir Path folder;

  private String run(String name) throws IOException, ReflectiveOperationException {
    String source =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/library.md")))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains("class " + name))
            .findFirst()
            .orElseThrow();
    Path file = Fixtures.write(folder, name + ".java", source);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    file.toString()))
        .isZero();
    PrintStream usual = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
      loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(usual);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }

  @Test
  void fiveLinesGiveACertifiedDistribution() throws IOException, ReflectiveOperationException {
    double direct =
        Solver.of(Fixtures.shipped("rsvp"))
            .method(Method.DIRECT)
            .tolerance(1e-10)
            .solve(Horizon.time(1000))
            .result()
            .labels()
            .get("full");
    String[] words = run("Certified").strip().split(" ");
    assertThat(Double.parseDouble(words[0])).isCloseTo(direct, within(1e-8));
    assertThat(Double.parseDouble(words[2])).isBetween(0.0, 1e-8);
  }

  @Test
  void twoLinesAnswerAProperty() throws IOException, ReflectiveOperationException {
    String[] words = run("Blocked").strip().split(" ");
    assertThat(Double.parseDouble(words[0])).isBetween(0.99, 1.0);
    assertThat(Double.parseDouble(words[2])).isBetween(0.0, 1e-6);
  }

  @Test
  void aGraphIsLumpedThroughJGraphT() throws IOException, ReflectiveOperationException {
    assertThat(run("Twins")).startsWith("[[left, right], [down]] ([0, 1], [(0,1)])");
  }

  @Test
  void oneClassAddsAMethodToTheComparison() throws IOException, ReflectiveOperationException {
    List<String[]> rows =
        run("FirstStates")
            .lines()
            .filter(line -> line.startsWith("First states"))
            .map(line -> line.split("; "))
            .toList();
    assertThat(rows)
        .hasSize(2)
        .allMatch(row -> Double.parseDouble(row[2]) <= Double.parseDouble(row[3]));
    assertThat(Path.of("target/first-states-size.svg")).content().contains("First states", "Floor");
    assertThat(Double.parseDouble(rows.get(0)[2])).isGreaterThan(1e-6);
    assertThat(Double.parseDouble(rows.get(1)[2])).isLessThan(1e-12);
  }

  @Test
  void fourLinesLeadToADecision() throws IOException, ReflectiveOperationException {
    double[] printed = run("Decided").lines().mapToDouble(Double::parseDouble).toArray();
    // Erlang's formula for three servers at a load of 2.5 gives 535/89 jobs.
    assertThat(printed[3]).isCloseTo(535.0 / 89, within(1e-6));
    assertThat(printed[0]).isBetween(12.0, 12.5);
    assertThat(printed[1]).isEqualTo(5);
    assertThat(printed[2]).isBetween(5.5, printed[3]);
  }
}
