package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bands of ages. The n-th band of a list has a death rate of n percent. */
class BandsTest {
  @TempDir Path folder;

  private Path list(String bands) {
    StringBuilder text = new StringBuilder("age,from,to,rate\n");
    int percent = 1;
    for (String band : bands.split("\\|", -1)) {
      text.append("\"" + band + "\",alive,dead,0.0" + percent++ + "\n");
    }
    return Fixtures.write(folder, "m.csv", text.toString());
  }

  private Model read(String text) {
    return new ModelReader()
        .phases("age")
        .read(Fixtures.write(folder, "m.csv", text.replace('|', '\n')));
  }

  private static double alive(Model model, double time) {
    return Solver.of(model).tolerance(1e-11).solve(Horizon.time(time)).result().distribution()[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          60-69|70-79|80+                            # 10 # 10
          60\u201369|70 \u2013 79|\u226580           # 10 # 10
          60 to 69|70 to 74|75 and over              # 10 # 5
          Age 60-69|70-79 years|80 years or older    # 10 # 10
          60-70|70-80|>=80                           # 10 # 10
          60-70|70-80|>80                            # 10 # 10
          60-69|70-79|>79                            # 10 # 10
          [60,70)|[70, 75)|[75,Inf)                  # 10 # 5
          [60,70]|(70,80]|(80,1e+03]                 # 10 # 10
          [60,69]|[70,79]|[80,99]                    # 10 # 10
          <1|1-4|5-99                                # 1  # 4
          0|1-4|5+                                   # 1  # 4
          <=4|5-<7.5|7.5+                            # 5  # 2.5
          0-0.4|0.5-1.9|2+                           # 0.5 # 1.5
          """)
  void aBandHoldsUntilTheNext(String bands, double first, double second) {
    assertThat(alive(new ModelReader().phases("age").read(list(bands)), 30))
        .isCloseTo(
            Math.exp(-0.01 * first - 0.02 * second - 0.03 * (30 - first - second)), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          60-69|75-79|80+       # line 3: .*'75-79' after '60-69' in line 2.* from 70 until 75
          60-69|70-79|>80       # line 4: .* from 80 until 81
          [60,69)|[70,80)       # line 3: .* from 69 until 70
          60-69|65-79|80+       # line 3: .*overlap
          60-69|70-79|79+       # line 4: .*overlap
          60-69|60-64           # line 3: .*overlap
          60+|70+               # line 3: .*overlap
          60-69|65              # line 3: .*overlap
          60-69|>69             # line 3: '>69' may begin at 69 or at 70
          69-60|70+             # line 2: the band '69-60' holds no time
          <1 month|1-4 years    # line 2: '<1 month' is no time
          0|01-Apr              # line 3: '01-Apr' is no time
          """)
  void aGapOrAnOverlapIsRefused(String bands, String pattern) {
    assertThatThrownBy(() -> new ModelReader().phases("age").read(list(bands)))
        .hasMessageFindingMatch(pattern);
  }

  @Test
  void eachStateHasBandsOfItsOwn() {
    String list = "age,from,to,rate|70+,a,b,0.2|60-69,a,b,0.1|60-64,b,c,1|65-74,b,c,2|75+,b,c,3";
    assertThat(alive(read(list), 12)).isCloseTo(Math.exp(-1.4), within(1e-10));
    assertThatThrownBy(() -> read(list.replace("|65-74,b,c,2", "")))
        .hasMessageContaining("the state 'b' has '75+' after '60-64'");
  }

  @Test
  void whatTheBandsLeaveOpenIsNoted() {
    Path list = list("<65|65-69");
    assertThat(String.join(" ", new ModelReader().phases("age").read(list).notes()))
        .contains("'<65' at 0", "no other follows: '65-69'");
    assertThat(new ModelReader().phases("age").period(70).read(list).notes())
        .noneMatch(note -> note.contains("no other follows"));
    assertThat(read("age,from,to,rate|0-4,a,b,1|5+,a,b,2|5+,b,a,1").notes())
        .anyMatch(note -> note.contains("not left until then"));
    assertThatThrownBy(() -> new ModelReader().read(list("0-4|5+")))
        .hasMessageContaining("--phases age");
    assertThatThrownBy(() -> read("age,from,to,rate|[0,5),a,b,1"))
        .hasMessageContaining("quotation marks");
  }
}
