package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.chainfold.io.ModelReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the names of a model mean. */
class SymbolsTest {
  @TempDir Path folder;

  @Test
  void aLocalParameterGivesWayToAGlobalOfItsName() {
    Network network =
        new Network(folder, 3)
            .species("A=1")
            .parameters("r1_k=7")
            .reaction("A ->", "(k + r1_k + k_local) * A")
            .edit(
                "Reactions",
                "</kineticLaw>",
                Network.list(
                        "LocalParameters",
                        "<localParameter id='k' value='2'/><localParameter id='k_local'"
                            + " value='1'/>")
                    + "</kineticLaw>");
    String time = "T=? [ F A=0 ]";
    network.assertGives(time, 1.0 / 10);
    network.assertGives(new ModelReader().constant("r1_k", "1"), time, 1.0 / 4);
    network.assertGives(new ModelReader().constant("r1_k_local", "3"), time, 1.0 / 12);
    network.assertGives(new ModelReader().constant("r1_k_local_local", "0"), time, 1.0 / 8);
    assertThat(network.notes()).anyMatch(note -> note.contains("r1_k_local_local (k in r1)"));
  }

  private Network withNamedStoichiometry() {
    return new Network(folder, 3)
        .species("A=6")
        .reaction("2 A ->", "n * A")
        .edit("Reactions", "species='A'", "species='A' id='n'");
  }

  @Test
  void theIdOfAStoichiometryIsItsValue() {
    String time = "T=? [ F A=0 ]";
    withNamedStoichiometry().assertGives(time, 1.0 / 12 + 1.0 / 8 + 1.0 / 4);
    withNamedStoichiometry().initially("n", "3").assertGives(time, 1.0 / 18 + 1.0 / 9);
    withNamedStoichiometry().rule("n", "1 + 2").assertGives(time, 1.0 / 18 + 1.0 / 9);
    withNamedStoichiometry().assertGives(new ModelReader().constant("n", "6"), time, 1.0 / 36);
    assertThatThrownBy(withNamedStoichiometry().rule("n", "A")::notes)
        .hasMessageContaining("the stoichiometry of A is a formula or changes");
  }

  @ParameterizedTest
  @CsvSource({"3, 0, size='2', 3", "3, 0, '', 6", "3, 0.0, '', 6", "2, 0, size='2', 6"})
  void withoutDimensionsOnlyASizeInLevel3MakesConcentrations(
      int level, String dimensions, String size, double rate) {
    new Network(folder, level)
        .with(
            "Compartments",
            "<compartment id='c' spatialDimensions='" + dimensions + "' " + size + "/>")
        .with("Species", "<species id='A' compartment='c' initialAmount='6'/>")
        .reaction("A ->", "A")
        .assertGives("T=? [ F A=5 ]", 1 / rate);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          Species   ~ hasOnlySubstanceUnits='true' ~ ""                 ~ the species A has no compartment
          Species   ~ initialAmount                ~ initialConcentration ~ the species A has no compartment
          Species   ~ hasOnlySubstanceUnits='true' ~ compartment='cel'  ~ no compartment cel for the species A
          Species   ~ id='A'                       ~ ""                 ~ the species has no id
          Reactions ~ id='r1'                      ~ ""                 ~ the reaction has no id
          Reactions ~ id='r2'                      ~ id='r1'            ~ r1 is defined twice
          Reactions ~ species='A'                  ~ ""                 ~ the speciesReference has no species
          Reactions ~ <ci>k</ci>                   ~ <ci/>              ~ <ci> is empty
          Reactions ~ <times/>                     ~ <ci/>              ~ <ci> is empty
          Rules     ~ variable='k'                 ~ ""                 ~ the assignmentRule has no variable
          Rules     ~ variable='q'                 ~ variable='k'       ~ k is defined twice
          Rules     ~ <cn>2</cn>                   ~ <cn/>              ~ a number is missing
          """)
  void whatIsMissingOrRepeatedIsNamed(String list, String before, String after, String message) {
    Network network =
        new Network(folder, 2)
            .species("A=3")
            .parameters("k=1 q=1")
            .rule("k", "2")
            .rule("q", "3")
            .reaction("A ->", "k * A")
            .reaction("A ->", "q * A");
    assertThatThrownBy(network.edit(list, before, after)::notes)
        .hasMessageContainingAll("m.xml", "line ", message);
  }
}
