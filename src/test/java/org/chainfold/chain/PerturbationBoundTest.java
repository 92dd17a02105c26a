package org.chainfold.chain;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PerturbationBoundTest {
  // A counter whose rate is off by a share is the worst case: every step errs the same way.
  @ParameterizedTest
  @CsvSource({"1e5, 1e-5, 0", "1e6, 1e-6, 3", "1e6, 1e-7, 20", "4e5, 1e-4, 8", "30, 1e-6, 12"})
  void theBoundsHoldForACounter(double steps, double share, double deviations) {
    double count = Math.floor(steps + deviations * Math.sqrt(steps));
    double tail = Gamma.regularizedGammaP(count, steps);
    double moved = Gamma.regularizedGammaP(count, steps * (1 + share));
    assertThat(PerturbationBound.relative(share, steps, tail)).isGreaterThan(moved / tail - 1);
    double distance =
        2
            * (Gamma.regularizedGammaP(steps, steps * (1 + share))
                - Gamma.regularizedGammaP(steps, steps));
    assertThat(PerturbationBound.absolute(share, steps)).isBetween(distance, 1.5 * distance);
  }
}
