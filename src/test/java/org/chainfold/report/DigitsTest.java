package org.chainfold.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DigitsTest {
  @Property(seed = "1", tries = 2000)
  void aPrintedValueLiesWithinThePrintedErrorOfTheTruth(@ForAll long seed) {
    Random random = new Random(seed);
    double size = Math.pow(10, random.nextBoolean() ? 0 : 600 * random.nextDouble() - 292);
    double error = size * Math.pow(10, -16 * random.nextDouble());
    double value = size * (2 * random.nextDouble() - 1) * Math.pow(10, -random.nextInt(3) * 6);
    Digits digits = Digits.of(error, size);
    BigDecimal worst =
        new BigDecimal(digits.value(value))
            .subtract(new BigDecimal(value))
            .abs()
            .add(new BigDecimal(error));
    assertThat(new BigDecimal(digits.error(error))).isBetween(worst, new BigDecimal(1.3 * error));
    assertThat(digits.value(value)).hasSizeLessThan(28);
  }
}
