package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on programs that are too large to be built, and on one that is not. */
class SymbolicCommandsTest {
  private static final Path BROADCAST = Path.of("models", "broadcast.prism");
  private static final String IN_FIVE = "P=? [ F<=5 \"informed\" ]";

  @TempDir Path folder;

  private Path pair() {
    return Fixtures.write(
        folder,
        "pair.prism",
        """
        ctmc
        module a x : [0..3]; [] x<3 -> 1 : (x'=x+1); [] x>0 -> 2 : (x'=x-1); endmodule
        module b = a [ x=y ] endmodule
        label "full" = x+y=6;
        label "first" = x=3;
        """);
  }

  @Test
  void autoLumpsAProgramThatItCouldAlsoBuild() throws IOException {
    JsonNode answer =
        Run.of(
                "check",
                "models/sensors.prism",
                "--const",
                "N=11",
                "--property",
                "R=? [ I=100 ]",
                "--json")
            .json()
            .get("results")
            .get(0);
    assertThat(answer.get("method").asText()).startsWith("symbolic");
    assertThat(answer.get("value").asDouble()).isCloseTo(11 * 0.18701451580993636, within(3e-6));
  }

  @Test
  void infoCountsPastTheRangeOfALong() throws IOException {
    JsonNode info = Run.of("info", BROADCAST, "--json").json();
    assertThat(info.get("states").bigIntegerValue()).isEqualTo(BigInteger.TWO.pow(42));
    assertThat(info.get("transitions").bigIntegerValue()).isEqualTo(BigInteger.valueOf(3).pow(42));
    assertThat(info.get("deadlocks").asInt(-1)).isZero();
    assertThat(info.get("labelStates").get("informed").asInt()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "ordinary"})
  void theQuotientOfAnUnbuiltProgramIsWrittenOut(String kind) throws IOException {
    Path out = folder.resolve("out");
    JsonNode manifest =
        Run.of("reduce", BROADCAST, "--lumping", kind, "--output", out, "--json").json();
    assertThat(manifest.get("method").asText()).isEqualTo("symbolic");
    assertThat(manifest.get("states").asLong()).isEqualTo(1L << 42);
    assertThat(
            Files.readAllLines(out.resolve("representatives.csv")).stream()
                .skip(1)
                .mapToLong(row -> Long.parseLong(row.substring(row.lastIndexOf(',') + 1))))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(0, 42)
                .mapToObj(k -> CombinatoricsUtils.binomialCoefficient(42, k))
                .toList());
    assertThat(
            Checker.of(new ModelReader().read(out.resolve("quotient.tra")))
                .tolerance(1e-10)
                .check(IN_FIVE)
                .value())
        .isCloseTo(Math.pow(1 - Math.pow(0.3, 5), 42), within(1e-10));
  }

  @Test
  void aLabelThatSplitsBlocksIsNotWritten() {
    Path out = folder.resolve("out");
    assertThat(
            Run.of("reduce", pair(), "--method", "symbolic", "--max-states", "12", "--output", out)
                .out())
        .contains("16 states to size 10", "representatives.csv")
        .doesNotContain("A.mtx");
    assertThat(new ModelReader().read(out.resolve("quotient.tra")).labelNames())
        .containsExactly("full");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "ordinary"})
  void aBuiltModelGetsExlumpsFiles(String kind) throws IOException {
    Path pair = pair();
    for (String method : List.of("exlump", "symbolic")) {
      assertThat(
              Run.of(
                      "reduce",
                      pair,
                      "--lumping",
                      kind,
                      "--method",
                      method,
                      "--output",
                      folder.resolve(method))
                  .out())
          .contains("with " + method);
    }
    for (String file : List.of("blocks.csv", "quotient.tra", "quotient.lab", "Pi.mtx")) {
      assertThat(folder.resolve("symbolic").resolve(file))
          .hasSameTextualContentAs(folder.resolve("exlump").resolve(file));
    }
  }

  @Test
  void adviceSetsItBesideTheOthersOrNamesItAlone() throws IOException {
    JsonNode beside = Run.of("advise", pair(), "--time", "3", "--json").json();
    assertThat(beside.get("predictions").findValuesAsText("method"))
        .contains("arnoldi", "exlump", "symbolic");
    assertThat(beside.get("method").asText()).isNotEqualTo("symbolic");
    assertThat(Run.of("advise", BROADCAST, "--steps", "5").out())
        .contains("Use symbolic.", "to 43 blocks", "--method symbolic");
    assertThat(Run.of("advise", BROADCAST, "--property", IN_FIVE).out()).contains("Use symbolic.");
  }

  @Test
  void aComparisonHasItsRow() {
    assertThat(Run.of("compare", pair(), "--property", "P=? [ F<=3 \"full\" ]").out())
        .contains("Symbolic lumping", "Automatic Arnoldi");
  }

  @Test
  void aLabelThatSumsManyPartsIsCountedExactly() throws IOException {
    int parts = 201;
    String program =
        "ctmc module m0 x0 : [0..1]; [] x0=0 -> 1 : (x0'=1); endmodule\n"
            + IntStream.range(1, parts)
                .mapToObj(i -> "module m" + i + " = m0 [ x0=x" + i + " ] endmodule\n")
                .collect(Collectors.joining())
            + IntStream.range(0, parts)
                .mapToObj(i -> "x" + i)
                .collect(Collectors.joining("+", "label \"most\" = ", ">100;"));
    JsonNode info = Run.of("info", Fixtures.write(folder, "sum.prism", program), "--json").json();
    assertThat(info.at("/labelStates/most").bigIntegerValue())
        .isEqualTo(BigInteger.TWO.pow(parts - 1));
  }

  @Test
  void aSearchThatIsTooDeepIsGivenUp() {
    Path counter =
        Fixtures.write(
            folder,
            "counter.prism",
            "dtmc module m x : [0..2000000000]; [] x<2000000000 -> (x'=x+1); endmodule");
    Run run = Run.of("solve", counter, "--method", "symbolic", "--steps", "10");
    assertThat(run.code()).isEqualTo(Main.BAD_INPUT);
    assertThat(run.err()).contains("transitions from the start", "auto");
  }
}
