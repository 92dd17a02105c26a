package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.chainfold.chain.LazyModel;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What cannot affect a question is left out, and nothing else is. */
class SliceTest {
  private static final String PARTS =
      """
      module a x : [0..2]; [] x=0 -> 0.5 : (x'=1) + 0.5 : true; [go] x=1 -> 1 : (x'=2); endmodule
      module b y : [0..1]; [go] y=1 -> 1 : true; [] y=0 -> 0.25 : (y'=1) + 0.75 : true; endmodule
      module c z : [0..9]; [tick] z<9 & x<2 -> 1 : (z'=z+1); endmodule
      rewards "ticks" [tick] true : 1; endrewards
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "ctmc; P=? [ F<=3 x=2 ]; true",
        "ctmc; T=? [ F x=2 ]; true",
        "ctmc; P=? [ X x=1 ]; false",
        "ctmc; P=? [ F<=3 \"deadlock\" ]; false",
        "ctmc; R=? [ C<=3 ]; false",
        "ctmc; filter(count, x=1); false",
        "dtmc; P=? [ F<=6 x=2 ]; false"
      })
  void aSliceHasTheValueOfTheWhole(String type, String property, boolean isSliced) {
    LazyModel model =
        new ModelReader().readLazily(Fixtures.write(folder, "parts.prism", type + "\n" + PARTS));
    Answer whole = Checker.of(model.build()).check(property);
    Answer answer = Checker.of(model).check(property);
    assertThat(answer.value())
        .as("%s", answer.problem())
        .isCloseTo(whole.value(), within(answer.bound() + whole.bound()));
    assertThat(String.join(" ", answer.effort().notes()).contains("commands that change z"))
        .isEqualTo(isSliced);
  }

  @Test
  void aPhasePastTheHorizonIsNeverExplored() {
    Path births =
        Fixtures.write(
            folder,
            "births.prism",
            "ctmc const double up; module m x : int; [] true -> up : (x'=x+1); endmodule");
    LazyModel model =
        new ModelReader()
            .schedule(Fixtures.write(folder, "late.csv", "time,up\n0,1\n50,1000\n"))
            .readLazily(births);
    Answer answer = Checker.of(model).check("P=? [ F<=2 x=1 ]");
    assertThat(answer.value()).isCloseTo(1 - Math.exp(-2), within(answer.bound() + 1e-15));
    assertThat(answer.effort().explored()).isLessThan(10);
  }
}
