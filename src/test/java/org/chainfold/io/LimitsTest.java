package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An input past a limit is refused with the limit, and one within it is read. */
class LimitsTest {
  @TempDir Path folder;

  private static String repeated(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }

  private static void assertRefused(ModelReader reader, Path model, String... words) {
    assertThatThrownBy(() -> reader.read(model))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aScheduleHasALimitOfRows() {
    Path model =
        Fixtures.write(
            folder,
            "m.prism",
            "ctmc const double up; module m b:bool; [] !b -> up : (b'=true); endmodule");
    Path rows =
        Fixtures.write(folder, "s.csv", "time,up\n" + repeated(100_001, row -> row + ",1\n"));
    assertRefused(
        new ModelReader().schedule(rows),
        model,
        "s.csv",
        "100,001 rows",
        "limit is 100,000",
        "--period");
  }

  @Test
  void aTableOfStatesHasALimitOfColumns() {
    Path model = Fixtures.write(folder, "m.csv", "from,to,probability\nwell,well,1\n");
    IntFunction<ModelReader> wide =
        columns ->
            new ModelReader()
                .states(
                    Fixtures.write(
                        folder,
                        "t.csv",
                        "state"
                            + repeated(columns - 1, i -> ",c" + i)
                            + "\nwell"
                            + repeated(columns - 1, i -> "," + i)));
    assertThat(wide.apply(5000).read(model).reward("c4998")).containsExactly(4998);
    assertRefused(wide.apply(5001), model, "t.csv", "line 1", "limit is 5,000");
  }

  @ParameterizedTest
  @CsvSource({
    "Species, species, '5,000'",
    "Reactions, reaction, '20,000'",
    "Events, event, '100,000'"
  })
  void aNetworkHasLimitsOfItsParts(String list, String element, String limit) {
    String parts =
        repeated(Integer.parseInt(limit.replace(",", "")) + 1, i -> "<" + element + "/>");
    Path model =
        Fixtures.write(
            folder,
            "m.xml",
            "<sbml level='3'><model><listOf%1$s>%2$s</listOf%1$s></model></sbml>"
                .formatted(list, parts));
    assertRefused(new ModelReader(), model, "m.xml", "line 1", "limit is " + limit);
  }

  @Test
  void thousandsOfVariablesOverflowNoStack() {
    String program =
        "dtmc module m "
            + repeated(5000, i -> "b" + i + ":bool; ")
            + "[] true -> (b7'=!b7); endmodule";
    assertThat(new ModelReader().read(Fixtures.write(folder, "m.prism", program)).chain().states())
        .isEqualTo(2);
  }
}
