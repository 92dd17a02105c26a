package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Model;
import org.chainfold.compare.Comparison;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Row;
import org.chainfold.compare.Starts;
import org.chainfold.compare.Timing;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir static Path folder;
  private static JsonNode json;

  @BeforeAll
  static void compare() throws IOException {
    Path model =
        Files.copy(Path.of("models/rsvp.prism"), folder.resolve("<script>alert(1) a\"b.prism"));
    json =
        Run.of(
                "compare",
                model,
                "--steps",
                "2e4",
                "--samples",
                "2",
                "--sizes",
                "5,10,20,50,220",
                "--epsilons",
                "0.1,0",
                "--json",
                "--report",
                folder.resolve("r.html"))
            .json();
  }

  @Test
  void everyErrorIsWithinItsBoundAndDivergedRunsStay() throws IOException {
    assertThat(json.get("rows")).hasSize(34).anyMatch(row -> row.get("diverged").asBoolean());
    assertThat(json.get("rows"))
        .filteredOn(row -> row.get("error").isNumber() && row.get("bound").isNumber())
        .hasSizeGreaterThan(10)
        .allMatch(row -> row.get("largestError").asDouble() <= row.get("bound").asDouble() + 1e-12);
    assertThat(Files.readAllLines(folder.resolve("r.csv"))).hasSize(35);
    assertThat(new ObjectMapper().readTree(folder.resolve("r.json").toFile())).isEqualTo(json);
    assertThat(folder.resolve("r.html"))
        .content()
        .contains("diverged", "&lt;script&gt;alert")
        .doesNotContain("<script>", "NaN");
  }

  @Test
  void theHeadlineSpeedUpIsOverTheFasterDirectComputation() {
    JsonNode rows = json.get("rows");
    double direct =
        Math.min(rows.get(0).get("seconds").asDouble(), rows.get(1).get("seconds").asDouble());
    assertThat(rows)
        .allMatch(
            row ->
                row.get("speedUpOverFastestDirect").asDouble()
                    == direct / row.get("seconds").asDouble());
  }

  @Test
  void aPropertyStandsInPlaceOfAHorizon() throws IOException {
    Path model = Fixtures.write(folder, "m.csv", "from,to,rate\nup,down,2\ndown,up,3\n");
    String property = "P=? [ F<=1 \"down\" ]";
    JsonNode rows = Run.of("compare", model, "--property", property, "--json").json().get("rows");
    assertThat(rows)
        .hasSize(9)
        .allMatch(
            row ->
                Math.abs(row.get("value").asDouble() / -Math.expm1(-2) - 1)
                    <= row.get("bound").asDouble() + 1e-15);
    assertThat(rows.get(8).get("method").asText()).isEqualTo("Ordinary lumping");
    assertThat(Run.of("advise", model, "--property", property).out())
        .contains("chainfold check", "2 states to time 1");
    assertThat(Run.of("compare", model, "--property", "S=? [ \"up\" ]").err())
        .contains("whatever the method");
  }

  @Test
  void timesWithinNoiseAreTies() {
    assertThat(new Timing(1, 0.1, 5).ties(new Timing(1.15, 0.1, 5))).isTrue();
    assertThat(new Timing(1, 0.1, 5).ties(new Timing(1.25, 0.1, 5))).isFalse();
  }

  @Test
  void thePageIsCleanInABrowserAtDesktopAndPhoneWidth() throws IOException, InterruptedException {
    Optional<Path> browser =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(entry -> Path.of(entry, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    Assumptions.assumeTrue(
        browser.isPresent() || Boolean.getBoolean("browser.required"),
        "Chromium is not on the PATH");
    String page =
        new ObjectMapper()
            .writeValueAsString(Files.readString(folder.resolve("r.html")))
            .replace("<", "\\u003c");
    Path harness =
        Fixtures.write(
            folder,
            "harness.html",
            Files.readString(Path.of("src/test/resources/layout.html")).replace("PAGE", page));
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.orElseThrow().toString(), "--headless", "--disable-gpu", "--no-first-run"));
    Collections.addAll(
        command,
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    command.addAll(
        System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of());
    Collections.addAll(
        command,
        "--user-data-dir=" + folder.resolve("profile"),
        "--enable-logging=stderr",
        "--dump-dom",
        harness.toUri().toString());
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("dom").toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    boolean ended = process.waitFor(90, TimeUnit.SECONDS);
    process.destroyForcibly();
    assertThat(ended).isTrue();
    assertThat(
            Files.readAllLines(folder.resolve("dom")).stream()
                .filter(line -> line.startsWith("width ")))
        .containsExactlyInAnyOrder("width 1200: 6 plots, no fault", "width 360: 6 plots, no fault");
    assertThat(folder.resolve("log")).content().doesNotContain("CONSOLE");
  }

  @Test
  void timesFromForksReplaceTheQuickOnes() {
    Model model = Model.of(Fixtures.queue(5, 1, 2), Distributions.point(5, 0));
    Findings quick =
        new Comparison(
                model,
                Horizon.steps(10),
                new Comparison.Scope(
                    1e-6, List.of(3), List.of(0.0), Starts.OWN, 1, 1, true, List.of()),
                Compute.plain())
            .run(seconds -> {});
    Timing forked = new Timing(1e-12, 0, 9);
    Row fastest = quick.retimed(Map.of("lumped=1e-6", forked)).fastest().orElseThrow();
    assertThat(fastest.timing()).isEqualTo(forked);
    assertThat(fastest.method()).isEqualTo("Exact lumping");
  }

  @Test
  void eachFigureIsAFileAndSizeIsThatOfTheAggregation() {
    assertThat(Stream.of("size", "time", "steps", "others-size", "others-time", "phases"))
        .allSatisfy(
            name -> assertThat(folder.resolve("r-" + name + ".svg")).content().startsWith("<svg"));
    assertThat(json.get("rows"))
        .filteredOn(row -> row.get("method").asText().equals("Chebyshev"))
        .isNotEmpty()
        .allMatch(row -> row.get("size").asInt() == 842);
  }

  private static Path twins() {
    return Fixtures.write(
        folder,
        "t.prism",
        "ctmc module a x : [0..4]; [] x < 4 -> 1 : (x' = x + 1); [] x > 0 -> 2 : (x' = x - 1);"
            + " endmodule module b = a [ x = y ] endmodule");
  }

  private static List<String> onTwins(String... options) {
    Stream<Object> words =
        Stream.of("compare", twins(), "--time", "50", "--sizes", "3", "--epsilons", "0");
    return Run.of(Stream.concat(words, Stream.of(options)).toArray()).out().lines().toList();
  }

  @Test
  void theLeadCountsOnlyMeasuredRunsThatMeetTheTolerance() {
    assertThat(onTwins("--tolerance", "1e-15").get(1))
        .endsWith("direct computation does not get there.");
    List<String> estimated = onTwins("--bounds-only");
    assertThat(estimated.get(1)).contains("direct computation takes");
    assertThat(estimated)
        .filteredOn(line -> line.contains("fastest way"))
        .singleElement()
        .asString()
        .doesNotContain("all steps");
  }

  @Test
  void theCurveOfAFixedSizeIsThatOfTheTable() {
    assertThat(json.get("courses").findValuesAsText("method")).contains("Thesis Arnoldi, size 220");
  }

  @Test
  void solveMeansBySizeWhatCompareDoes() {
    assertThat(Run.of("solve", twins(), "--time", "50", "--method", "symbolic").out())
        .contains("Method symbolic, size 15");
    assertThat(Run.of("solve", "models/rsvp.prism", "--time", "100", "--method", "chebyshev").out())
        .containsPattern("Method chebyshev, \\d+ terms");
  }

  @Test
  void aLumpingThatMergesNothingHasTheSizeOfTheChain() throws IOException {
    Path queue =
        Fixtures.write(
            folder,
            "q.prism",
            "ctmc module a x : [0..299]; [] x < 299 -> 1 : (x' = x + 1); [] x > 0 -> 1.1 : (x' = x"
                + " - 1); endmodule");
    JsonNode rows =
        Run.of("compare", queue, "--time", "1e4", "--sizes", "3", "--epsilons", "0", "--json")
            .json()
            .get("rows");
    assertThat(rows)
        .filteredOn(row -> row.get("method").asText().equals("Symbolic lumping"))
        .isNotEmpty()
        .allMatch(row -> row.get("size").asInt() == 300);
  }

  @Test
  void theTextLeadsWithArnoldiAgainstExlump() {
    List<String> lines = onTwins();
    assertThat(lines.get(1))
        .containsSubsequence("Arnoldi takes", "Exlump takes", "direct computation");
    assertThat(String.join("\n", lines))
        .containsSubsequence(
            "the floor",
            "Thesis Arnoldi",
            "Start-aware Exlump",
            "Direct",
            "fastest way",
            "smallest model",
            "smallest Markov chain",
            "The other methods",
            "Hybrid");
    // The pairs of two like queues, without their order.
    assertThat(lines)
        .filteredOn(line -> line.startsWith("Symbolic lumping"))
        .singleElement()
        .asString()
        .matches(".*  15  .*");
  }
}
