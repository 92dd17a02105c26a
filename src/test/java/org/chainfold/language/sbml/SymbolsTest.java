package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the names of a model mean. */
class SymbolsTest {
  @TempDir Path folder;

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
