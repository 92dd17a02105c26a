package org.chainfold.derivative;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Arithmetic on balls holds the values at their ends, and little more. */
class BallTest {
  private static DoubleStream ends(Ball ball) {
    return DoubleStream.of(ball.middle() - ball.radius(), ball.middle() + ball.radius());
  }

  private static void assertHolds(Ball found, Ball a, Ball b, DoubleBinaryOperator exact) {
    DoubleSummaryStatistics values =
        ends(a).flatMap(x -> ends(b).map(y -> exact.applyAsDouble(x, y))).summaryStatistics();
    double reach = Math.max(values.getMax() - found.middle(), found.middle() - values.getMin());
    assertThat(found.radius()).isBetween(reach, reach + 1e-14 * found.size());
  }

  @Test
  void everyOperationHoldsItsValues() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      // Eighths, so that the ends are exact.
      Ball a = new Ball((4 + random.nextInt(20)) / 8.0, random.nextInt(4) / 8.0);
      Ball b = new Ball((random.nextInt(40) - 20) / 8.0, random.nextInt(4) / 8.0);
      assertHolds(a.plus(b), a, b, Double::sum);
      assertHolds(a.times(b), a, b, (x, y) -> x * y);
      assertHolds(a.power(b), a, b, Math::pow);
      assertHolds(a.inverse(), a, b, (x, y) -> 1 / x);
      assertThat(a.log().radius())
          .isGreaterThanOrEqualTo(a.log().middle() - Math.log(a.middle() - a.radius()));
    }
  }

  @Test
  void whatMayBeZeroHasNoInverseAndOnlyPositivePowers() {
    Ball around = new Ball(0.5, 1);
    assertThat(new Ball(1, 1).inverse().middle()).isNaN();
    assertThat(around.power(new Ball(-2, 0)).middle()).isNaN();
    assertThat(around.power(new Ball(0.5, 0)).middle()).isNaN();
    Ball square = around.power(new Ball(2, 0));
    assertThat(square.middle() - square.radius()).isNotPositive();
    assertThat(square.size()).isBetween(2.25, 2.26);
    assertThat(Ball.ZERO.power(new Ball(2, 1))).isEqualTo(Ball.ZERO);
    assertThat(Ball.ZERO.power(Ball.ZERO)).isEqualTo(Ball.ONE);
  }

  @Test
  void zeroTimesANumberIsExactAndTimesNoneIsNone() {
    assertThat(Ball.ZERO.times(Ball.ONE)).isEqualTo(Ball.ZERO);
    assertThat(Ball.ONE.times(Ball.ZERO)).isEqualTo(Ball.ZERO);
    assertThat(Ball.ZERO.times(Ball.NONE).middle()).isNaN();
    assertThat(Ball.NONE.times(Ball.ZERO).middle()).isNaN();
  }
}
