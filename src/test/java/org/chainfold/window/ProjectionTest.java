package org.chainfold.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.chainfold.chain.SizeLimits;
import org.junit.jupiter.api.Test;

class ProjectionTest {
  /** Doubles a made-up window until it loses 1e-9, and returns why it gave up. */
  private static String run(
      Projection projection, IntToDoubleFunction loss, IntToDoubleFunction rate) {
    int[] size = {16};
    return projection.run(
        () ->
            loss.applyAsDouble(size[0]) <= 1e-9
                ? null
                : new Projection.Round(
                    size[0],
                    loss.applyAsDouble(size[0]),
                    1e-9,
                    rate.applyAsDouble(size[0]),
                    () -> (size[0] *= 2) > 1 << 24 ? "full" : ""));
  }

  @Test
  void aLossThatFallsIsFollowedToTheEnd() {
    Projection projection = new Projection(new SizeLimits(0));
    assertThat(run(projection, size -> Math.exp(-size / 1e5), size -> 1)).isEmpty();
    assertThat(projection.size()).isEqualTo(1 << 20);
  }

  @Test
  void aLossThatStaysEndsTheGrowthUnlessTheUserSetALimit() {
    assertThat(run(new Projection(new SizeLimits(0)), size -> 0.3, size -> 1))
        .contains("262,144 states")
        .doesNotContain("explode");
    assertThat(run(new Projection(new SizeLimits(0)), size -> 0.3, size -> (double) size * size))
        .contains("8,192 states", "explode");
    assertThat(run(new Projection(new SizeLimits(Integer.MAX_VALUE)), size -> 0.3, size -> 1))
        .isEqualTo("full");
  }

  @Test
  void aLossThatWouldFallOnlyBeyondTheLimitHasNoEndInSight() {
    for (int limit : new int[] {5000, 100_000}) {
      Projection projection = new Projection(new SizeLimits(limit));
      int[] size = {1024};
      projection.run(
          () ->
              new Projection.Round(
                  size[0],
                  Math.exp(-size[0] / 1e3),
                  1e-9,
                  1,
                  () -> (size[0] *= 2) > 2048 ? "full" : ""));
      assertThat(projection.hasEndInSight()).isEqualTo(limit > 5000);
    }
  }

  @Test
  void aLossThatFallsOnlyLateIsWaitedForUpToAHorizon() {
    IntToDoubleFunction late = size -> size < 1 << 22 ? 1 : 0;
    assertThat(run(new Projection(new SizeLimits(0)).toAHorizon(), late, size -> 1)).isEmpty();
    assertThat(run(new Projection(new SizeLimits(0)).toAHorizon(), late, size -> size))
        .contains("262,144 states");
    assertThat(run(new Projection(new SizeLimits(0)), late, size -> 1)).contains("262,144 states");
  }
}
