package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Range;
import org.chainfold.language.Term;
import org.junit.jupiter.api.Test;

/** Intervals and ranges against exact decimals. */
class IntervalsTest {
  private final Random random = new Random(1);

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  private static void assertHugs(Intervals found, BigDecimal least, BigDecimal most) {
    BigDecimal slack = most.multiply(exact(1e-14)).add(exact(100 * Double.MIN_VALUE));
    assertThat(exact(found.lower(0))).isBetween(least.subtract(slack), least);
    assertThat(exact(found.upper(0))).isBetween(most, most.add(slack));
  }

  @Test
  void aMeanHoldsItsExactValueDownToUnderflow() {
    for (int trial = 0; trial < 400; trial++) {
      double size = trial % 2 == 0 ? 1 : 1e-321;
      double[] weights = Distributions.random(2 + trial % 30, trial);
      double[] lower = random.doubles(weights.length).map(value -> value * size).toArray();
      double[] upper = IntStream.range(0, lower.length).mapToDouble(i -> lower[i] + size).toArray();
      BigDecimal[] means = {BigDecimal.ZERO, BigDecimal.ZERO};
      for (int i = 0; i < weights.length; i++) {
        means[0] = means[0].add(exact(weights[i]).multiply(exact(lower[i])));
        means[1] = means[1].add(exact(weights[i]).multiply(exact(upper[i])));
      }
      assertHugs(new Intervals(Term.Type.DOUBLE, lower, upper).mean(weights), means[0], means[1]);
    }
  }

  @Test
  void aMeanOfEqualOrInfiniteValuesIsExact() {
    Intervals values =
        new Intervals(
            Term.Type.DOUBLE,
            new double[] {1, 1, 1, Double.POSITIVE_INFINITY},
            new double[] {2, 2, 3, Double.POSITIVE_INFINITY});
    Intervals equal = values.mean(new double[] {0.3, 0.7, 0, 0});
    assertThat(new double[] {equal.lower(0), equal.upper(0)}).containsExactly(1, 2);
    assertThat(values.mean(new double[] {0.5, 0, 0.5, 0}).upper(0)).isBetween(2.5, 2.5001);
    assertThat(values.mean(new double[] {0.5, 0, 0, 0.5}).lower(0)).isInfinite();
  }

  @Test
  void aMarginIsRoundedOutwards() {
    for (int trial = 0; trial < 200; trial++) {
      double[] value = {1 + random.nextDouble()};
      double absolute = random.nextDouble() / 4;
      assertHugs(
          Intervals.around(value, value, 0, absolute),
          exact(value[0]).subtract(exact(absolute)),
          exact(value[0]).add(exact(absolute)));
      assertHugs(
          Intervals.around(value, value, 0.375, 0),
          exact(value[0]).multiply(exact(0.625)),
          exact(value[0]).multiply(exact(1.375)));
    }
  }

  @Test
  void truthValuesAreSureOrPossibleAcrossWords() {
    BitSet sure = new BitSet();
    random.ints(40, 0, 128).forEach(sure::set);
    BitSet other = new BitSet();
    random.ints(40, 0, 128).forEach(other::set);
    Intervals hull = Intervals.of(sure, 128).hull(Intervals.of(other, 128));
    assertThat(hull.surely(128).stream())
        .containsExactlyElementsOf(sure.stream().filter(other::get).boxed().toList());
    other.or(sure);
    assertThat(hull.possibly(128)).isEqualTo(other);
    assertThat(hull.meet(Intervals.of(sure, 128)).isExact()).isTrue();
  }

  @Test
  void aRangeHoldsAllThatItsMembersMake() {
    Range some = new Range(-2, 3);
    assertThat(some.plus(new Range(1, 5))).isEqualTo(new Range(-1, 8));
    assertThat(some.times(new Range(-4, 1))).isEqualTo(new Range(-12, 8));
    assertThat(Range.ZERO.times(Range.ANY)).isEqualTo(Range.ZERO);
    assertThat(Range.ANY.times(Range.ZERO)).isEqualTo(Range.ZERO);
    assertThat(Range.ANY.plus(Range.ANY)).isEqualTo(Range.ANY);
    assertThat(some.hull(new Range(0, 7))).isEqualTo(new Range(-2, 7));
    assertThat(some.meet(new Range(3, 7))).isEqualTo(new Range(3, 3));
    assertThat(some.meet(new Range(4, 7))).isEqualTo(Range.EMPTY);
    assertThat(new Range(-5, 3).size()).isEqualTo(5);
  }
}
