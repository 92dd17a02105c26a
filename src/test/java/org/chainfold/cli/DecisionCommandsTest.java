package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionCommandsTest {
  private static final String UNIT =
      "ctmc const double fail; const double mend = 2; module m up : bool init true; [] up -> fail :"
          + " (up' = false); [] !up -> mend : (up' = true); endmodule label \"up\" = up;";

  @TempDir Path folder;

  private Run check(String property, Object... more) {
    return Run.of(
        Stream.concat(
                Stream.of("check", Fixtures.write(folder, "m.prism", UNIT), "--property", property),
                Stream.of(more))
            .toArray());
  }

  @Test
  void derivativesAreRankedAndDrawn() throws IOException {
    Path plot = folder.resolve("r.svg");
    JsonNode all =
        check("T=? [ F !up ]", "--const", "fail=0.25", "--sensitivity", "--json", "--plot", plot)
            .json()
            .at("/results/0/derivatives");
    assertThat(all.fieldNames()).toIterable().containsExactly("fail", "mend");
    assertThat(all.at("/fail/value").asDouble())
        .isCloseTo(-16, within(all.at("/fail/bound").asDouble()));
    assertThat(all.at("/fail/elasticity").asDouble()).isCloseTo(-1, within(1e-12));
    assertThat(plot).content().contains(">fail<", "elasticity");
    assertThat(check("S>0.5 [ up ]", "--const", "fail=1", "--sensitivity", "mend").code())
        .isEqualTo(Main.NOT_CERTIFIED);
  }

  @Test
  void aSearchNeedsNoValueOfItsConstantAndMayBeSwept() throws IOException {
    JsonNode found =
        check("S>=0.8 [ up ]", "--find", "fail=0:9", "--json").json().at("/results/0/found");
    assertThat(found.get("value").asDouble()).isCloseTo(0.5, within(found.get("bound").asDouble()));
    assertThat(check("S>=0.1 [ up ]", "--find", "fail=0:9").out()).contains("No change was found");
    JsonNode rows =
        check("S>=0.8 [ up ]", "--find", "fail=0:9", "--const", "mend=4,8", "--json")
            .json()
            .get("rows");
    assertThat(rows.get(3).get("value").asDouble()).isCloseTo(2, within(1e-5));
  }

  @Test
  void samplesAreWrittenAndDrawn() throws IOException {
    Path csv = folder.resolve("s.csv");
    Path plot = folder.resolve("s.html");
    Run run =
        check(
            "T=? [ F !up ]",
            "--vary",
            "fail=uniform(1,2),mend=gamma(2,1)",
            "--samples",
            "400",
            "--json",
            "--csv",
            csv,
            "--plot",
            plot);
    assertThat(run.json().at("/results/0/spread/mean").asDouble())
        .isCloseTo(Math.log(2), within(0.03));
    assertThat(Files.readAllLines(csv)).hasSize(401).startsWith("sample,fail,mend,T=? [ F !up ]");
    assertThat(plot).content().contains("97.5%").doesNotContain("Bound");
  }

  @Test
  void aValueFromCountsPointsToTheirSpread() {
    Path counts = Fixtures.write(folder, "c.csv", "from,to,count\na,a,30\na,b,3\nb,b,1\n");
    assertThat(Run.of("check", counts, "--property", "T=? [ F \"b\" ]").err())
        .contains("--vary counts");
    assertThat(Run.of("check", counts, "--property", "T=? [ F \"b\" ]", "--vary", "counts").out())
        .contains("samples of the counts");
  }

  @Test
  void everyStateGetsItsValue() throws IOException {
    Path csv = folder.resolve("v.csv");
    assertThat(check("T=? [ F up ]", "--const", "fail=1", "--output", csv).code()).isZero();
    String[] down = Files.readAllLines(csv).get(1).split(",", -1);
    assertThat(down[0]).isEqualTo("(up=false)");
    assertThat(Double.parseDouble(down[1])).isCloseTo(0.5, within(Double.parseDouble(down[2])));
  }

  @Test
  void aSweepOfSolveKeepsItsLabels() throws IOException {
    JsonNode rows =
        Run.of(
                "solve",
                Fixtures.write(folder, "m.prism", UNIT),
                "--stationary",
                "--const",
                "fail=0:3",
                "--json")
            .json()
            .get("rows");
    for (JsonNode row : rows) {
      assertThat(row.get("value").asDouble())
          .isCloseTo(2 / (2 + row.get("fail").asDouble()), within(1e-6));
    }
    // Only without failures is there a deadlock, whose label has a row too.
    assertThat(rows).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--find fail | as in T=0:100",
        "--find fail=2:1 | larger one",
        "--find fial=0:1 | no constant fial",
        "--vary fail=poisson(1,2) | no distribution",
        "--vary fail=beta(0,1) | both above 0",
        "--vary counts | no table of counts",
        "--samples 5 | is for --vary",
        "--sensitivity mned | mend",
        "--sensitivity --find fail=0:1 | only one",
        "--output target/v.csv --lazy | cannot go with"
      })
  void wrongUseGetsAdvice(String options, String advice) {
    Run run = check("S>0.5 [ up ]", (Object[]) (options + " --const fail=1").split(" ", -1));
    assertThat(run.code()).isEqualTo(Main.BAD_INPUT);
    assertThat(run.err()).contains(advice);
  }
}
