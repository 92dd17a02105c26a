package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What formulas come to. */
class MathMlTest {
  @TempDir Path folder;

  /** Its values for X from 0 to a count. */
  private double[] values(String formula, int most) {
    Model model =
        new ModelReader()
            .read(
                new Network(folder, 3)
                    .with(
                        "FunctionDefinitions",
                        "<functionDefinition id='Both'>"
                            + Network.formula("lambda(a, b, a & b)")
                            + "</functionDefinition>")
                    .species("X=" + most + " Y=0")
                    .rule("Y", formula)
                    .reaction("X ->", "X")
                    .file());
    return model.reward("Y");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          floor(log(10, 1000))               ~ 3
          floor(log(10, 999.9999999))        ~ 2
          ceiling(log(2, 536870912))         ~ 29
          ceiling(log(10, 0.001))            ~ -3
          ceiling(log(5, 125))               ~ 3
          floor(root(3, 64))                 ~ 4
          floor(root(3, 63.99999999))        ~ 3
          ceiling(root(5, 3125))             ~ 5
          floor(pow(64, 1/3))                ~ 4
          floor(pow(1000, 2/3))              ~ 100
          pow(-2, 4/2)                       ~ 4
          root(3, -8)                        ~ -2
          root(-3, -0.125)                   ~ -2
          2 * (3 > 1) + false                ~ 2
          3 > 1                              ~ 1
          (3 > 1) = 1                        ~ 1
          -2 ? 5 : 7                         ~ 5
          !0 ? (1 < 0) : 7                   ~ 0
          Both(2, true) + Both(0, 1)         ~ 1
          xor(2, 3)                          ~ 0
          """)
  void aFormulaHasItsExactValue(String formula, double value) {
    assertThat(values(formula, 0)).containsExactly(value);
  }

  @Test
  void logarithmsAndRootsOfCountsAreWholeWhereTheyShouldBe() {
    assertThat(values("floor(log(10, X + 1))", 1000))
        .containsExactly(
            IntStream.rangeClosed(1, 1001).mapToDouble(n -> ("" + n).length() - 1).toArray());
    assertThat(values("floor(root(3, X))", 1000))
        .containsExactly(
            IntStream.rangeClosed(0, 1000)
                .mapToDouble(n -> IntStream.rangeClosed(1, 10).filter(r -> r * r * r <= n).count())
                .toArray());
  }

  @Test
  void aNegativeNumberHasNoEvenRoot() {
    assertThatThrownBy(() -> values("root(2, -4)", 0)).hasMessageContaining("NaN");
  }
}
