package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Filters and the next transition, on two parts that fail at rate 1, against closed forms. */
class FiltersTest {
  private static final String PARTS =
      "ctmc module l a:[0..1]; [] a=0 -> 1 : (a'=1); endmodule module r = l [a=b] endmodule";

  @TempDir Path folder;

  private Checker checker(String program) {
    return Checker.of(new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program)));
  }

  private static void assertIs(Answer answer, double truth) {
    assertThat(answer.problem()).as(answer.property()).isEmpty();
    assertThat(answer.value())
        .as(answer.property())
        .isCloseTo(truth, within(answer.bound() + 1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          filter(sum, T=? [ F a+b=2 ]); 3.5
          filter(avg, T=? [ F a+b=2 ]); 0.875
          filter(sum, T=? [ F a+b=2 ], false); 0
          filter(count, T<1.2 [ F a+b=2 ]); 3
          filter(state, T>1.2 [ F a+b=2 ], a+b=0); 1
          filter(count, filter(argmax, T=? [ F a+b=2 ]) & a+b=0); 1
          filter(count, filter(argmin, a+b, a+b>0)); 2
          filter(sum, 1+a*b, "init") / filter(count, true); 0.25
          P=? [ X filter(argmax, a*b, "init") ]; 0
          """)
  void aFilterCountsStatesAndNotBlocks(String property, double truth) {
    assertIs(checker(PARTS).check(property), truth);
    assertIs(checker(PARTS).method(Method.SYMBOLIC).check(property), truth);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          filter(count, a); needs true or false
          filter(max, a=1); needs a number
          filter(max, a, false); needs at least one state
          filter(state, a, b=0); needs exactly one state, but has 2
          """)
  void aFilterThatHasNoMeaningSaysWhy(String property, String message) {
    assertThat(checker(PARTS).check(property).problem()).get().asString().contains(message);
  }

  @Test
  void printShowsTheValueInEachState() {
    Answer all = checker(PARTS).check("filter(printall, T=? [ F a+b=2 ])");
    assertIs(all, 1.5);
    assertThat(all.printed())
        .extracting(Answer::name)
        .containsExactly("(a=0,b=0)", "(a=0,b=1)", "(a=1,b=0)", "(a=1,b=1)");
    double[] times = {1.5, 1, 1, 0};
    IntStream.range(0, 4).forEach(state -> assertIs(all.printed().get(state), times[state]));
    assertThat(checker(PARTS).check("filter(print, a=1, b=1)").printed())
        .extracting(Answer::name)
        .containsExactly("(a=1,b=1)");
    assertThat(
            checker(PARTS)
                .method(Method.SYMBOLIC)
                .check("filter(print, 1+a*b, \"init\")")
                .printed())
        .extracting(Answer::name)
        .containsExactly("(a=0,b=0)");
  }

  @Test
  void aFileCannotRedefineTheInitialStates() {
    assertThatThrownBy(() -> Properties.parse("label \"init\" = a=1;", "p.props"))
        .hasMessageContaining("p.props: line 1, column 7: the label \"init\" is built in");
  }

  @ParameterizedTest
  @CsvSource({"0.25, 1.5", "0, 1e-9"})
  void theNextTransitionComesWithinItsTimes(double from, double to) {
    String path = "X[" + from + "," + to + "] a=1";
    double chance = -Math.exp(-2 * from) * Math.expm1(-2 * (to - from)) / 2;
    assertIs(checker(PARTS).check("P=? [ " + path + " ]"), chance);
    assertIs(checker(PARTS).check("1 - P=? [ " + path + " ]"), 1 - chance);
    Checker endless =
        checker("ctmc module m a:int; [] true -> 1 : (a'=a+1) + 1 : (a'=a+2); endmodule").lazily();
    assertIs(endless.check("P=? [ " + path + " ]"), chance);
    assertIs(endless.check("1 - P=? [ " + path + " ]"), 1 - chance);
  }

  @Test
  void aSumOverBlocksIsExactOnlyForWholeNumbers() {
    for (Checker checker : List.of(checker(PARTS), checker(PARTS).method(Method.SYMBOLIC))) {
      assertThat(checker.check("filter(sum, a+b)").bound()).isZero();

      assertThat(checker.check("filter(sum, 0.1*(a+b))").value()).isCloseTo(0.4, within(1e-15));
    }
    assertThat(checker(PARTS).method(Method.SYMBOLIC).check("filter(sum, 0.1*(a+b))").bound())
        .isPositive();
  }
}
