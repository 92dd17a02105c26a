package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  @TempDir Path folder;
  private Path model;
  private Path properties;

  @BeforeEach
  void write() {
    model =
        Fixtures.write(
            folder,
            "m.prism",
            """
            ctmc const int N; const double r;
            module m x:[1..N] init 1; done:bool; [] !done -> N*r : (done'=true); endmodule
            label "done" = done;
            """);
    properties = Fixtures.write(folder, "m.props", "const double T; \"<b>\": P=? [ F<=T done ];");
  }

  /** Each row has N, a time, and the chance that a rate of N / 2 has fired by then. */
  private static void assertClosedForm(List<String> csv, int rows) {
    assertThat(csv.subList(1, csv.size()))
        .hasSize(rows)
        .allSatisfy(
            line -> {
              String[] cells = line.split(",");
              double truth =
                  -Math.expm1(-0.5 * Double.parseDouble(cells[0]) * Double.parseDouble(cells[1]));
              assertThat(Double.parseDouble(cells[3]))
                  .isCloseTo(truth, within(Double.parseDouble(cells[5]) + 1e-15));
            });
  }

  @Test
  void checkAndSolveRunEveryCombination() throws IOException {
    Run check =
        Run.of(
            "check",
            model,
            properties,
            "--const",
            "N=1:2:5,r=0.5,T=0:0.1:0.3",
            "--plot",
            folder.resolve("p.html"));
    assertThat(check.out()).startsWith("N,T,quantity,value,largest,bound,status,message\n1,0,<b>,");
    assertClosedForm(check.out().lines().toList(), 12);
    assertThat(folder.resolve("p.html"))
        .content()
        .contains("N=5", "&lt;b&gt;", "against T")
        .doesNotContain("<b>", "NaN");
    Run solve =
        Run.of(
            "solve",
            model,
            "--const",
            "N=1:3,r=0.5",
            "--time",
            "1,2",
            "--plot",
            folder.resolve("p.svg"));
    assertClosedForm(solve.out().lines().filter(line -> !line.contains("deadlock")).toList(), 6);
    assertThat(folder.resolve("p.svg"))
        .content()
        .startsWith("<svg")
        .contains("P(done)", "time=2", "Bound: at most");
  }

  @Test
  void aStoppedSweepKeepsItsRowsAndResumes() throws IOException {
    Path csv = folder.resolve("out.csv");
    // The model has no states for N=3, which is reached last.
    Fixtures.write(folder, "m.prism", Files.readString(model).replace("[1..N]", "[1..3-N]"));
    Run stopped = Run.of("check", model, properties, "--const", "N=1:3,r=0.5,T=1:2", "--csv", csv);
    assertThat(stopped.err()).contains("with N=3", "is empty");
    assertClosedForm(Files.readAllLines(csv), 4);
    Files.writeString(csv, Files.readString(csv).replaceFirst(",ok,", ",ok,kept"));
    Run resumed = Run.of("check", model, properties, "--const", "N=1:2,r=0.5,T=1:3", "--csv", csv);
    assertThat(resumed.code()).isZero();
    assertThat(resumed.err()).contains("4 finished combinations");
    assertClosedForm(Files.readAllLines(csv), 6);
    assertThat(csv).content().contains("kept");
    assertThat(folder.resolve("out.csv.resume")).doesNotExist();

    Run.of("check", model, properties, "--const", "N=1:3,r=9,T=1:2", "--csv", csv);
    assertThat(
            Run.of("check", model, properties, "--const", "N=1:2,r=0.5,T=1:2", "--csv", csv).err())
        .contains("starts anew");
    assertClosedForm(Files.readAllLines(csv), 4);
  }

  @Test
  void aJaniModelSweepsTheConstantsOfItsProperties() throws IOException {
    JsonNode rows =
        Run.of(
                "check",
                "src/test/resources/repair.jani",
                "--name",
                "rest",
                "--const",
                "T=0:2,fail=1:2",
                "--json")
            .json()
            .get("rows");
    assertThat(rows).hasSize(6);
    JsonNode alone =
        Run.of(
                "check",
                "src/test/resources/repair.jani",
                "--name",
                "rest",
                "--const",
                "T=2,fail=2",
                "--json")
            .json();
    assertThat(rows.get(5).get("value").asDouble())
        .isCloseTo(alone.at("/results/0/value").asDouble(), within(2e-6));
  }

  @Test
  void refusesWhatCannotBeSweptOrDrawn() {
    assertThat(Run.of("info", model, "--const", "N=1:3,r=1").err())
        .contains("only check and solve");
    assertThat(
            Run.of("check", model, properties, "--const", "N=1,r=1,T=1", "--plot", "p.svg").err())
        .contains("give a constant a range");
    assertThat(
            Run.of("check", model, properties, "--const", "N=1,r=1,T=1:2", "--csv", properties)
                .err())
        .contains("would be lost");
  }
}
