package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thresholds that no interval can decide: the fractions or the graph must. */
class TiesTest {
  private static final String WALK =
      """
      dtmc const double up = 0.5;
      module m x : [0..4] init 2; [] x>0 & x<4 -> up : (x'=x+1) + 1-up : (x'=x-1); endmodule
      rewards "place" true : x; endrewards
      rewards "inner" x>0 & x<4 : 1; endrewards
      rewards "edge" x=4 : 1; endrewards
      """;

  private static final String FORK =
      """
      dtmc const double p;
      module m s : [0..3]; [] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2); [go] s=1 -> p : (s'=2) + 1-p : (s'=3); endmodule
      rewards [go] true : p; endrewards
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
              P; x>0 U[3,4] x=3; 1/4
              P; x!=1 U[3,4] x=3; 1/8
              P; x!=1 U[1,2] x=2; 1/4
              P; G[1,3] x>=2; 3/8
              P; x>0 U>=2 x=3; 1/3
              P; G x!=3; 1/3
              P; X x=3; 1/2
          P; !(X x=3); 1/2
          P; F[2,2] x=3; 0
              P; F[1,1] x=4; 0
              P; x=2 U[2,9] x=2; 0
              P; G[2,2] x!=1; 1
              R{"inner"}; I=2; 1/2
              R{"inner"}; C<=3; 5/2
              R{"inner"}; C; 4
              R{"inner"}; F x!=2 & x!=1; 2
              R{"place"}; S; 2
              R{"edge"}; C<=2; 0
          """)
  void aFairWalkHasItsFractions(String operator, String path, String value) {
    Checker checker =
        Checker.of(new ModelReader().read(Fixtures.write(folder, "walk.prism", WALK)));
    for (String relation : new String[] {"<", "<=", ">", ">="}) {
      Answer answer = checker.check(operator + relation + value + " [ " + path + " ]");
      assertThat(answer.value())
          .as("%s %s", answer.property(), answer.problem())
          .isEqualTo(relation.endsWith("=") ? 1 : 0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          P>0 [ G<=9000 x>0 & x<4 ]
          P<1 [ F<=9000 x=0 | x=4 ]
          P<=0 [ F<=1 x=4 ]
          P<=0 [ x!=3 U<=9000 x=4 ]
          R{"inner"}<=0 [ F x=2 ]
          R{"edge"}<=0 [ F x=0 | x=4 ]
          """)
  void theGraphDecidesZeroAndOneAcrossPhases(String property) {
    Path schedule = Fixtures.write(folder, "s.csv", "time,up\n0,0.5\n3,0.25\n8000,0.5\n");
    Checker checker =
        Checker.of(
            new ModelReader().schedule(schedule).read(Fixtures.write(folder, "walk.prism", WALK)));
    assertThat(checker.check(property).value()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P>0 [ G<=9000 x<4 & x>0 ]",
        "P<1 [ F<=9000 x=0 | x=4 ]",
        "R{\"inner\"}>0 [ I=9000 ]"
      })
  void theGraphDecidesForAStartOnSeveralStatesWhatUnderflows(String property) {
    Model model =
        new ModelReader().initial("uniform").read(Fixtures.write(folder, "walk.prism", WALK));
    assertThat(Checker.of(model).check(property).value()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1.00000000001e-6;       P>0.5000005 [ F s=2 ];                      1
          1e-6;                   P>0.5000005 [ F s=2 ];                      0
          0.5000000000000001;     P>0.75 [ F s=2 ];                           1
          0.5;                    P>0.74999999999999999999 [ F s=2 ];         1
          0.5+1e-30;              P>0.75 [ (X s=2) | (X X s=2) ];             1
          0.333333333333333333;   P>=2/3 [ F<=2 s=2 ];                        0
          1/3;                    P>=2/3 [ F<=2 s=2 ];                        1
          0.999999;               P<=5e-7 [ F s=3 ] & P>=5e-7 [ F s=3 ];      1
          1e-6;                   P>=(1-0.999999)/2 [ X s=1 & (X s=2) ];      1
          pow(0.1,3);             R>=0.0005 [ C ] & R<=0.0005 [ C ];          1
          0.1+1e-25;              R>0.005 [ C{discount=0.1} ];                1
          """)
  void aTieIsDecidedOnTheNumbersOfTheFile(String p, String property, double truth) {
    LazyModel model =
        new ModelReader().constant("p", p).readLazily(Fixtures.write(folder, "m.prism", FORK));
    for (Checker checker :
        List.of(Checker.of(model), Checker.of(model).lazily(), Checker.of(model.build()))) {
      assertThat(checker.check(property).value()).isEqualTo(truth);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.5, TRUTH", "0.5000000000000001, UNDECIDED", "pow(0.25;0.5), UNDECIDED"})
  void aQuotientDecidesOnlyIfItsDoublesAreTheFilesNumbers(String p, Answer.Kind kind) {
    LazyModel model =
        new ModelReader()
            .constant("p", p.replace(';', ','))
            .readLazily(Fixtures.write(folder, "m.prism", FORK));
    assertThat(Checker.of(model).method(Method.SYMBOLIC).check("P<=0.75 [ F s=2 ]").kind())
        .isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.9, 0.55, 0",
    "1/3, 2/3, 2/3, 0",
    "0.100000000000001, 0.899999999999999, 0.55, 1",
    "0.10000000000000002, 0.9, 0.55, NaN"
  })
  void aMatrixDecidesWhereItsDoublesShowItsNumbers(
      String p, String rest, String threshold, double truth) {
    String text = "dtmc\n0 1 0.5\n0 2 0.5\n1 2 " + p + "\n1 3 " + rest + "\n2 2 1\n3 3 1\n";
    Checker checker = Checker.of(new ModelReader().read(Fixtures.write(folder, "m.tra", text)));
    assertThat((Double) checker.check("P>" + threshold + " [ F \"2\" ]").value())
        .isEqualTo((Double) truth);
  }
}
