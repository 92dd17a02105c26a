package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @Test
  void aSweepTakesFractionsListsAndLargeValues() {
    Run run = Run.of("check", model, properties, "--const", "N=1,4:5,r=1/2,T=1/48:1/48:1/12,3e9");
    assertClosedForm(run.out().lines().toList(), 15);
    assertThat(run.out()).contains("\n4,0.020833333333333332,", "\n4,0.0625,", "\n5,3000000000,");
    assertThat(
            Run.of(
                    "check",
                    model,
                    "--property",
                    "const bool b; b ? N : 0",
                    "--const",
                    "b=true,false,N=3,r=min(1,2)")
                .out())
        .contains("\n1,b ? N : 0,3.0,", "\n0,b ? N : 0,0.0,");
  }

  /** Writes an explicit model, and returns the unfinished table of a sweep over it. */
  private Path explicitSweep() throws IOException {
    Fixtures.write(folder, "e.tra", "ctmc\n0 1 1\n");
    Fixtures.write(folder, "e.srew", "2 1\n0 1\n");
    Fixtures.write(folder, "e.props", "const double T; R=? [ I=T ]");
    return Fixtures.write(
        folder,
        "e.csv",
        "T,quantity,value,largest,bound,status,message\n1,R=? [ I=T ],0.25,,0.0,ok,kept\n");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMarkOfVersion3ResumesUnlessACompanionIsNewer(boolean isChanged) throws IOException {
    Path csv = explicitSweep();
    File[] inputs = {folder.resolve("e.tra").toFile(), folder.resolve("e.props").toFile()};
    Path mark =
        Fixtures.write(
            folder,
            "e.csv.resume",
            "An unfinished chainfold sweep of:\ncheck %s %s --const T= --csv %s %d@%d %d@%d \n"
                .formatted(
                    inputs[0],
                    inputs[1],
                    csv,
                    inputs[0].length(),
                    inputs[0].lastModified(),
                    inputs[1].length(),
                    inputs[1].lastModified()));
    assertThat(
            folder
                .resolve("e.srew")
                .toFile()
                .setLastModified(mark.toFile().lastModified() + (isChanged ? 5000 : 0)))
        .isTrue();
    Run run = Run.of("check", inputs[0], inputs[1], "--const", "T=1:2", "--csv", csv);
    assertThat(run.err()).contains(isChanged ? "starts anew" : "1 finished");
    assertThat(Files.readString(csv).contains("kept")).isNotEqualTo(isChanged);
  }

  @Test
  void aMarkKnowsTheContentOfEveryInput() throws IOException {
    Path csv = explicitSweep();
    CommandFiles files = new CommandFiles(folder.resolve("e.tra"), null, new ModelOptions());
    List<String> command = List.of("--const=T=1:2,k=1");
    Files.writeString(ResumeMark.beside(csv), new ResumeMark(csv, command, files).text());
    assertThat(new ResumeMark(csv, List.of("--const=T=1,3,k=1"), files).matches()).isTrue();
    assertThat(new ResumeMark(csv, List.of("--const=T=1:2,k=2"), files).matches()).isFalse();
    Fixtures.write(folder, "e.srew", "2 1\n0 2\n");
    assertThat(new ResumeMark(csv, command, files).matches()).isFalse();
  }

  @Test
  void otherHorizonsStartAnew() throws IOException {
    Path csv = folder.resolve("out.csv");
    Fixtures.write(folder, "m.prism", Files.readString(model).replace("[1..N]", "[1..3-N]"));
    Run.of("solve", model, "--const", "N=1:3,r=0.5", "--time=1:1:2", "--csv", csv);
    assertThat(Run.of("solve", model, "--const", "N=1:3,r=0.5", "--time=1:1:2", "--csv", csv).err())
        .contains("2 finished");
    assertThat(Run.of("solve", model, "--const", "N=1:2,r=0.5", "--time=3:1:5", "--csv", csv).err())
        .contains("starts anew");
    assertClosedForm(
        Files.readAllLines(csv).stream().filter(line -> !line.contains("deadlock")).toList(), 6);
  }

  @Test
  void noOutputReplacesAnInputOrAnotherOutput() throws IOException {
    explicitSweep();
    Path explicit = folder.resolve("e.tra");
    assertThat(Run.of("solve", explicit, "--time", "1", "--output", folder.resolve("e.srew")).err())
        .contains("would be lost");
    Path twice = folder.resolve("p.csv");
    assertThat(Run.of("solve", explicit, "--time", "1", "--output", twice, "--csv", twice).err())
        .contains("two outputs");
    Path named = Files.copy(properties, folder.resolve("r.csv"));
    assertThat(
            Run.of(
                    "compare",
                    model,
                    named,
                    "--const",
                    "N=1,r=1,T=1",
                    "--report",
                    folder.resolve("r.html"))
                .err())
        .contains("would be lost");
    Path reduced = folder.resolve("small");
    assertThat(Run.of("reduce", explicit, "--output", reduced).code()).isZero();
    assertThat(Run.of("reduce", reduced.resolve("quotient.tra"), "--output", reduced).err())
        .contains("would be lost");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.npy", "p.npy.gz", "p.mtx"})
  void anOutputHasTheFormatOfItsName(String name) throws IOException {
    explicitSweep();
    Path output = folder.resolve(name);
    Run.of(
        "solve",
        folder.resolve("e.tra"),
        "--time",
        "1",
        "--tolerance",
        "1e-12",
        "--output",
        output);
    assertThat(
            new ModelReader().initial(output.toString()).read(folder.resolve("e.tra")).initial()[0])
        .isCloseTo(Math.exp(-1), within(1e-12));
    if (!name.endsWith(".gz")) {
      assertThat(Files.readString(output, StandardCharsets.ISO_8859_1))
          .startsWith(name.endsWith("npy") ? "\u0093NUMPY" : "%%MatrixMarket");
    }
  }
}
