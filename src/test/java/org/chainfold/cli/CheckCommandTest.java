package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      value = {
        "S=? [ \"up\" ] # 0",
        "S=? [ \"upp\" ] # 2",
        "S>0.6 [ \"up\" ] # 0",
        "P>1-pow(2.718281828459045,-2) [ F<=1 \"down\" ] # 3"
      })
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

  @Test
  void aValueBelowItsBoundIsShownAsAnInterval() throws IOException {
    Path queue =
        Fixtures.write(
            folder,
            "q.prism",
            "ctmc module m x : [0..3000]; [] x<3000 -> 1 : (x'=x+1); [] x>0 -> 2 : (x'=x-1);"
                + " endmodule");
    String property = "P=? [ F<=1e5 x=3000 ]";
    Run run = Run.of("check", queue, "--absolute", "--property", property);
    assertThat(run.out().strip()).matches(".* within \\[0, \\S+e-\\d+]");
    assertThat(run.code()).isZero();
    assertThat(
            Run.of("check", queue, "--absolute", "--property", property, "--json")
                .json()
                .at("/results/0/interval/1")
                .asDouble())
        .isBetween(Double.MIN_VALUE, 2e-6);
  }

  @Test
  void buildingAndExploringCanBeForcedAndAgree() throws IOException {
    List<JsonNode> runs = new ArrayList<>();
    for (String flag : List.of("--build", "--lazy")) {
      runs.add(
          Run.of(
                  "check",
                  "models/cluster.prism",
                  "--const",
                  "N=4",
                  "--property",
                  "P=? [ F<=9 !\"premium\" ]",
                  flag,
                  "--json")
              .json());
    }
    assertThat(runs.get(0).get("states").asInt()).isPositive();
    assertThat(runs.get(1).get("states").isNull()).isTrue();
    assertThat(runs.get(1).at("/results/0/value").asDouble())
        .isCloseTo(runs.get(0).at("/results/0/value").asDouble(), within(3e-9));
    assertThat(Run.of("solve", "models/cluster.prism", "--time", "1", "--lazy", "--build").err())
        .contains("give one");
  }

  @Test
  void aLazyModelTakesAStartAndARate() throws IOException {
    Path counter =
        Fixtures.write(
            folder,
            "n.prism",
            "ctmc module m n : int init 0; [] true -> 1 : (n'=n+1); endmodule label \"seven\" ="
                + " n=7;");
    JsonNode result =
        Run.of(
                "solve",
                counter,
                "--lazy",
                "--initial",
                "state:(n=5)",
                "--rate",
                "4",
                "--steps",
                "3",
                "--json")
            .json()
            .at("/results/0");
    assertThat(result.at("/labels/seven").asDouble())
        .isCloseTo(3 * 0.25 * 0.25 * 0.75, within(result.get("bound").asDouble()));
    assertThat(
            Run.of(
                    "check",
                    counter,
                    "--lazy",
                    "--initial",
                    "state:(n=5)",
                    "--property",
                    "T=? [ F n=7 ]",
                    "--json")
                .json()
                .at("/results/0/value")
                .asDouble())
        .isCloseTo(2, within(1e-9));
    assertThat(Run.of("solve", counter, "--lazy", "--rate", "0.5", "--steps", "3").code())
        .isEqualTo(2);
  }

  @Test
  void adviceOnAllStartsPricesTheIntegratorsBackwards() throws IOException {
    JsonNode advice =
        Run.of(
                "advise",
                "models/rsvp.prism",
                "--property",
                "filter(min, P=? [ F=100 \"full\" ])",
                "--json")
            .json();
    assertThat(advice.get("reasons").toString()).contains("backwards");
    assertThat(advice.get("predictions").findValuesAsText("method"))
        .contains("arnoldi", "shift-invert")
        .doesNotContain("window");
  }

  @Test
  void aWitnessIsShownByItsEndsAndItsLoop() {
    Path model =
        Fixtures.write(
            folder,
            "ring.prism",
            "dtmc module m x:[0..99]; [] true -> (x'=mod(x+1,100)); endmodule");
    assertThat(
            Run.of("check", model, "--property", "E [ F x=99 ]", "--property", "A [ F G x>0 ]")
                .out())
        .contains(
            "A witness of E [ F x=99 ]",
            "--json has them all",
            "x=99",
            "A counterexample to A [ F G x>0 ]",
            ", for ever")
        .doesNotContain("x=50");
  }
}
