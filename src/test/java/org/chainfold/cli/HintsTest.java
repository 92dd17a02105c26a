package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HintsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve --time 1 --max-states 1000 | --max-states that | or add --lazy.",
        "solve --time 1 --method direct | --method that | or add --lazy.",
        "solve --steps 9 --max-states 1000 | --max-states that | leave it out.",
        "solve --time 1 --output target/p.csv | --output that | out, or add --lazy.",
        "solve --stationary --build | --build that | leave it out.",
        "solve --time 1 --build | --build that | leave it out.",
        "solve --time 1 --size 5 | --size that | leave it out.",
        "solve --time 1 --rate 100 | --rate that | or add --lazy.",
        "solve --time 1 --initial uniform --lazy | --initial that | leave it out.",
        "check --property S=?[true] --build | --build that | leave it out.",
        "compare --time 1 | solve and check | whole chain.",
        "reduce --size 3 --output target/never | solve and check | whole chain."
      })
  void aModelThatIsTooLargeGetsAHintThatFitsTheCommand(String command, String blame, String end) {
    Run run = Run.of((Object[]) (command + " models/racks.prism").split(" "));
    assertThat(run.code()).isEqualTo(Main.BAD_INPUT);
    assertThat(run.err()).contains("4,398,046,511,104 states", blame).endsWith(end + "\n");
  }
}
