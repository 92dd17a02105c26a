package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The choice between building, a window and pushing the mass forward. */
class ExplorationTest {
  @TempDir Path folder;

  private Checker checker(String program) {
    return Checker.of(new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program)));
  }

  @Test
  void massThatOnlyMovesOnIsPushedForward() {
    Answer answer =
        checker(
                "dtmc module m n : [0..900]; k : [0..900]; [] n<900 -> 0.3 : (n'=n+1)&(k'=k+1) +"
                    + " 0.7 : (n'=n+1); endmodule")
            .lazily()
            .check("P=? [ F n=900 & k<=250 ]");
    assertThat(answer.method()).isEqualTo("push");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value())
        .isCloseTo(
            new BinomialDistribution(900, 0.3).cumulativeProbability(250),
            within(answer.bound() + 1e-13));
  }

  @Test
  void aChainThatIsQuickToBuildIsStillQuickerToPush() {
    Answer answer =
        checker(
                "dtmc module m n : [0..900]; k : [0..900]; [] n<900 -> 0.5 : (n'=n+1)&(k'=k+1) +"
                    + " 0.5 : (n'=n+1); endmodule")
            .check("P=? [ F n=899 & k<450 ]");
    assertThat(answer.method()).isEqualTo("push");
    assertThat(answer.value()).isCloseTo(0.5, within(answer.bound()));
  }

  @Test
  void massThatComesBackIsNotPushed() {
    Answer answer =
        checker(
                "dtmc module m x : [0..2000] init 500; [] x>0 & x<2000 -> 0.5 : (x'=x+1) + 0.5 :"
                    + " (x'=x-1); endmodule")
            .lazily()
            .check("P=? [ F x=2000 ]");
    assertThat(answer.method()).isNotEqualTo("push");
    assertThat(answer.value()).isCloseTo(0.25, within(Math.min(2.5e-7, answer.bound())));
  }

  @Test
  void statesPastThoseThatDecideAreNeverBuilt() {
    Checker checker =
        checker("ctmc module m n : int init 0; [] true -> 2 : (n'=n+1); endmodule").building();
    Answer answer = checker.check("T=? [ F n=70 ]");
    assertThat(answer.value()).isCloseTo(35, within(answer.bound()));
    assertThat(answer.effort().all()).isEqualTo(71);
  }

  @Test
  void aStateThatDecidesOnePropertyIsStillLeftForAnother() {
    List<Answer> answers =
        checker("ctmc module m n : [0..9]; [] n<9 -> 2 : (n'=n+1); endmodule")
            .check(Properties.parse("T=? [ F n=3 ]\nT=? [ F n=8 ]", "p.props"));
    assertThat(answers.get(0).value()).isCloseTo(1.5, within(1e-9));
    assertThat(answers.get(1).value()).isCloseTo(4, within(1e-9));
  }

  @Test
  void aChainThatIsQuickToBuildAndSlowToSolveIsLumpedAfterAll() {
    String copies =
        IntStream.range(1, 15)
            .mapToObj(i -> "module m%d = m0 [x0 = x%d] endmodule ".formatted(i, i))
            .collect(Collectors.joining());
    String down = IntStream.range(0, 15).mapToObj(i -> "x" + i).collect(Collectors.joining(" + "));
    Checker checker =
        checker(
            "ctmc const double fail = 0.1; module m0 x0 : [0..1]; [] x0 = 0 -> fail : (x0' = 1); []"
                + " x0 = 1 -> 1 : (x0' = 0); endmodule "
                + copies);
    String allDown = "S=? [ " + down + " = 15 ]";
    // Without the count, which the other way to a quotient waits for.
    Answer answer = checker.only(name -> !name.equals("count")).check(allDown);
    assertThat(answer.method()).contains("symbolic");
    assertThat(answer.value()).isCloseTo(Math.pow(11, -15), within(1e-25));
    assertThat(checker.method(Method.SYMBOLIC).sensitivity(allDown).gradient()[0])
        .isCloseTo(15 * Math.pow(11, -14) / 1.21, within(1e-20));
  }
}
