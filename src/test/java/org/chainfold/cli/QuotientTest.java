package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuotientTest {
  private static final String QUESTIONS =
      "P=? [ F<=2 \"both\" ]; R{\"cost\"}=? [ C<=2 ]; R{\"cost\"}=? [ I=2 ]";

  @TempDir Path folder;

  private Path model() {
    return Fixtures.write(
        folder,
        "m.prism",
        """
        ctmc module a x:bool; [] !x -> 1 : (x'=true); [fix1] x -> 3 : (x'=false); endmodule
        module b y:bool init true; [] !y -> 1 : (y'=true); [fix2] y -> 3 : (y'=false); endmodule
        label "both" = x & y; label "first" = x;
        rewards "cost" x : 2; y : 2; [fix1] true : 5; [fix2] true : 5; endrewards
        """);
  }

  @Test
  void anOrdinaryQuotientAnswersAsItsModelDoes() throws IOException {
    Path out = folder.resolve("out");
    JsonNode manifest =
        Run.of(
                "reduce",
                model(),
                "--lumping",
                "ordinary",
                "--keep",
                "both,cost",
                "--output",
                out,
                "--json")
            .json();
    assertThat(manifest.get("lumping").asText()).isEqualTo("ordinary");
    assertThat(manifest.get("size").asInt()).isEqualTo(3);
    Properties questions = Properties.parse(QUESTIONS, "");
    List<Answer> expected = Checker.of(new ModelReader().read(model())).check(questions);
    List<Answer> found =
        Checker.of(new ModelReader().read(out.resolve("quotient.tra"))).check(questions);
    IntStream.range(0, 3)
        .forEach(
            i ->
                assertThat(found.get(i).value())
                    .isCloseTo(expected.get(i).value(), withinPercentage(2e-4)));
    assertThat(Run.of("reduce", model(), "--lumping", "ordinary", "--output", out).out())
        .contains("size 4 with exlump, by ordinary lumping");
  }

  @Test
  void aQuotientCarriesTheLabelsThatAreConstantOnItsBlocks() throws IOException {
    Path out = folder.resolve("out");
    assertThat(
            Run.of("reduce", model(), "--epsilon", "0", "--output", out, "--json")
                .json()
                .get("lumping")
                .asText())
        .isEqualTo("exact");
    assertThat(new ModelReader().read(out.resolve("quotient.tra")).labelNames())
        .containsExactly("both");
    Run.of("reduce", model(), "--epsilon", "9", "--output", out);
    assertThat(out.resolve("quotient.tra")).content().endsWith("1 1\n0 0 1.0\n");
  }

  @Test
  void aCorpusStudyNamesWinnersAndTraits() {
    model();
    Path definition =
        Fixtures.write(
            folder,
            "c.properties",
            """
            kind = corpus
            title = Mine
            cell.1 = m.prism | | time 3
            cell.2 = ./**/m.prism | | P=? [ F<=2 x | "both" ]
            cell.3 = ${CHAINFOLD_NO_SUCH_FOLDER}/m.prism | | time 3
            expect.1 = error over bound | * | * | holds | 0 | 1
            expect.2 = trait | symmetry | 1 | the start tells x from y | 1 | 1
            """);
    assertThat(Run.of("study", definition, "--output", folder.resolve("out")).err())
        .contains("cell2", "${CHAINFOLD_NO_SUCH_FOLDER} are left out");
    assertThat(folder.resolve("out/README.md"))
        .content()
        .contains("| Mine | 2 | 2 | 0 | 0 |", "### Winners", "| m, time 3 | 4 |");
    assertThat(folder.resolve("out/results/c/plot1.svg"))
        .content()
        .contains("Performance profile", "ordinary", "shift-invert");
  }
}
