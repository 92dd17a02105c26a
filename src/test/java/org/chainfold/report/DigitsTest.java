package org.chainfold.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.Example;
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

  @Example
  void smallNumbersHaveExponentsAndSwampedOnesAreIntervals() {
    assertThat(Digits.of(1e-14, 1).value(8.438e-12)).isEqualTo("8.438e-12");
    assertThat(Digits.of(1e-6, 1).value(0.00123)).isEqualTo("0.0012300");
    assertThat(Digits.of(1e-6, 1).share(2e-7, 1e-6)).isEqualTo("[0, 1.3e-6]");
    assertThat(Digits.interval(0, 1)).isEqualTo("[0, 1]");
    assertThat(Digits.interval(0.123456, 0.123789)).isEqualTo("[0.1234, 0.1238]");
    assertThat(Digits.of(1, 1).share(0, 1)).isEqualTo("[0, 1]");
    assertThat(Digits.interval(-1.01e-9, 3.21e-9)).isEqualTo("[-1.1e-9, 3.3e-9]");
  }

  @Example
  void plainDigitsEndWhereAnExponentIsShorter() {
    assertThat(Digits.of(1e-6, 1).value(1e-4)).isEqualTo("0.0001000");
    assertThat(Digits.of(1e-6, 1).value(9e-5)).isEqualTo("9.00e-5");
    assertThat(Digits.of(10, 1e12).value(999_999_999_999.0)).isEqualTo("999999999999");
    assertThat(Digits.of(10, 1e12).value(1e12)).isEqualTo("1.000000000000e12");
    assertThat(Digits.of(0, 1).value(0.5)).isEqualTo("0.500000000000000000");
    assertThat(Digits.of(1, 0).value(0)).isEqualTo("0.0000");
    assertThat(Digits.of(1, 1).value(Double.POSITIVE_INFINITY)).isEqualTo("overflow");
  }

  @Example
  void onlyASmallErrorThatExceedsItsValueMakesAnInterval() {
    assertThat(Digits.of(1e-6, 1).share(1e-6, 1e-6)).isEqualTo("1.0e-6");
    assertThat(Digits.of(0.01, 1).share(0.001, 0.01)).isEqualTo("0.0010");
    assertThat(Digits.of(0.5, 100).share(0.125, 0.5)).isEqualTo("[0, 0.63]");
    assertThat(Digits.of(1e-6, 1).share(0, 0)).isEqualTo("0.0000000");
    assertThat(Digits.interval(0.5, 100)).isEqualTo("[0, 100]");
    assertThat(Digits.interval(1, 100)).isEqualTo("[1, 100]");
  }
}
