package org.chainfold.derivative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GaussRuleTest {
  private static final MathContext DIGITS = new MathContext(50);

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 64, 901, 20_000})
  void nodesAndWeightsAreThoseOfFiftyDigits(int size) {
    GaussRule rule = GaussRule.of(size);
    for (int place : new int[] {0, 1, size / 7, size / 2, size - 1}) {
      BigDecimal x = new BigDecimal(2 * rule.nodes()[place]).subtract(BigDecimal.ONE);
      BigDecimal slope = BigDecimal.ONE;
      for (int round = 0; round < 3; round++) {
        BigDecimal value = x;
        BigDecimal before = BigDecimal.ONE;
        for (int degree = 2; degree <= size; degree++) {
          BigDecimal next =
              x.multiply(value)
                  .multiply(new BigDecimal(2 * degree - 1))
                  .subtract(before.multiply(new BigDecimal(degree - 1)))
                  .divide(new BigDecimal(degree), DIGITS);
          before = value;
          value = next;
        }
        slope =
            before
                .subtract(x.multiply(value))
                .multiply(new BigDecimal(size))
                .divide(BigDecimal.ONE.subtract(x.pow(2)), DIGITS);
        x = x.subtract(value.divide(slope, DIGITS), DIGITS);
      }
      assertThat(rule.nodes()[place])
          .isCloseTo(x.add(BigDecimal.ONE).doubleValue() / 2, within(GaussRule.ROUNDING / 4));
      assertThat(rule.weights()[place])
          .isCloseTo(
              1 / BigDecimal.ONE.subtract(x.pow(2)).multiply(slope.pow(2)).doubleValue(),
              within(GaussRule.ROUNDING / 4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100, 1e5})
  void theErrorBoundHoldsForTheFastestDecay(double steps) {
    int size = GaussRule.sizeFor(steps, 1e-7);
    GaussRule rule = GaussRule.of(size);
    double mean =
        IntStream.range(0, size)
            .mapToDouble(i -> rule.weights()[i] * Math.exp(-2 * steps * rule.nodes()[i]))
            .sum();
    assertThat(mean)
        .isCloseTo(-Math.expm1(-2 * steps) / (2 * steps), within(GaussRule.error(size, steps)));
    assertThat((double) size).isLessThan(8 + 4 * Math.sqrt(steps));
  }
}
