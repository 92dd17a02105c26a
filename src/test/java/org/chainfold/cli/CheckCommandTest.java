package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  @TempDir Path folder;

  private Path repairable() {
    return Fixtures.write(folder, "m.csv", "from,to,rate\nup,down,2\ndown,up,3\n");
  }

  @ParameterizedTest
  @CsvSource({
    "cluster,N=2",
    "decomposable,N=10",
    "dense,N=3",
    "gene,CAP=1",
    "lotka-volterra,N=10",
    "rsvp,M=3",
    "feedback,T=1"
  })
  void answersThePropertiesBesideEachShippedModel(String name, String size) throws IOException {
    JsonNode results =
        Run.of(
                "check",
                "models/" + name + ".prism",
                "models/" + name + ".props",
                "--const",
                size,
                "--json")
            .json()
            .get("results");
    assertThat(results)
        .hasSizeGreaterThan(2)
        .allMatch(result -> result.hasNonNull("value") && result.hasNonNull("name"));
  }

  @Test
  void printsALineForEachAndPicksByName() {
    Path file =
        Fixtures.write(
            folder,
            "m.props",
            "const double T;\n\"mttf\": T=? [ F \"down\" ]\n\"soon\": P>0.5 [ F<=T \"down\" ]\nP=? [ F \"down\" ]"
                .getBytes(StandardCharsets.UTF_16));
    assertThat(Run.of("check", repairable(), file, "--const", "T=1").out().lines())
        .satisfiesExactly(
            line -> assertThat(line).matches("mttf +0\\.50* +\\+- \\S+"),
            line -> assertThat(line).matches("soon +true"),
            line -> assertThat(line).matches("P=\\? \\[ F \"down\" ] +1 +exact"));
    assertThat(
            Run.of("check", repairable(), file, "--name", "soon", "--const", "T=0.1").out().strip())
        .matches("soon +false");
    assertThat(Run.of("check", repairable(), file, "--name", "mtf").err())
        .contains("did you mean mttf?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {"S=? [ \"up\" ] # 0", "S=? [ \"upp\" ] # 2", "S>0.6 [ \"up\" ] # 3"})
  void theExitCodeSaysWhatIsLacking(String property, int code) throws IOException {
    Run run =
        Run.of(
            "check",
            repairable(),
            "--property",
            property,
            "--property",
            "T=? [ F false ]",
            "--json");
    JsonNode results = new ObjectMapper().readTree(run.out()).get("results");
    assertThat(run.code()).isEqualTo(code);
    assertThat(results.get(0).has("error")).isEqualTo(code != 0);
    assertThat(results.get(1).get("value").asText()).isEqualTo("Infinity");
  }

  @Test
  void solvesAModelThatIsNeverBuilt() throws IOException {
    Path output = folder.resolve("p.csv");
    JsonNode json =
        Run.of(
                "solve",
                "models/racks.prism",
                "--lazy",
                "--time",
                "24",
                "--output",
                output,
                "--json")
            .json();
    assertThat(json.get("states").isNull()).isTrue();
    assertThat(json.get("explored").asInt()).isBetween(29, 5000);
    assertThat(json.at("/results/0/rewardBounds/failed_disks").asDouble())
        .isEqualTo(42 * json.at("/results/0/bound").asDouble());
    assertThat(Files.readAllLines(output).get(1)).startsWith("\"(failed1=0,powered1=false");
    assertThat(Run.of("solve", "models/racks.prism", "--time", "24", "--max-states", "1000").err())
        .contains("--lazy");
  }

  @Test
  void solveGivesTheTimeInEachState() throws IOException {
    JsonNode result =
        Run.of("solve", repairable(), "--time", "10", "--cumulative", "--top", "2", "--json")
            .json()
            .at("/results/0");
    assertThat(result.at("/mostLikely/0/probability").asDouble())
        .isCloseTo(6.08, within(result.get("bound").asDouble() + 1e-14));
    assertThat(Run.of("solve", repairable(), "--stationary", "--cumulative").code()).isEqualTo(2);
  }
}
