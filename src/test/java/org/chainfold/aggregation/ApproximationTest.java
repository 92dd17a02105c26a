package org.chainfold.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** What a bound becomes when its vector is far off, or is scaled. */
class ApproximationTest {
  @Test
  void noErrorExceedsOnePlusTheNorm() {
    // In doubles this sum rounds down, so the ceiling must lie above it.
    Approximation far = new Approximation(new double[] {0, -0x1p-54}, ErrorBound.of(7, 0));
    assertThat(far.bound().total()).isGreaterThan(1).isCloseTo(1, within(1e-14));
    assertThat(far.diverged()).isFalse();
    assertThat(new Approximation(new double[] {1000}, ErrorBound.ZERO).diverged()).isTrue();
  }

  @Test
  void scalingCostsWhatItMovesUnlessThatIsSafe() {
    // The truth may be (0.5, 0.5).
    Approximation scaled =
        new Approximation(new double[] {0.5, 0.125}, ErrorBound.of(0.5, 0))
            .normalized(Normalization.ALWAYS);
    assertThat(scaled.vector()).containsExactly(0.8, 0.2);
    assertThat(scaled.bound().total()).isCloseTo(0.5 + 0.375, within(1e-14));
    Approximation safely =
        new Approximation(new double[] {2, 0}, ErrorBound.of(1.5, 0))
            .normalized(Normalization.SAFE);
    assertThat(safely.bound().total()).isCloseTo(1.5, within(1e-14));
    assertThat(
            new Approximation(new double[2], ErrorBound.of(1, 0))
                .normalized(Normalization.ALWAYS)
                .vector())
        .containsOnly(0);
  }
}
