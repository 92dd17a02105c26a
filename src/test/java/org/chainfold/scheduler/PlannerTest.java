package org.chainfold.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.chainfold.aggregation.Estimate;
import org.chainfold.scheduler.Planner.Choice;
import org.chainfold.scheduler.Planner.Offer;
import org.junit.jupiter.api.Test;

class PlannerTest {
  private static Offer<String> offer(String name, double work, double leastBound) {
    return new Offer<>(name, new Estimate(work, 0, leastBound, 0, 1), 1e-6);
  }

  @Test
  void theCheapestThatCanCertifyGetsTheWorkOfTheRunnerUp() {
    Choice<String> choice =
        Planner.choose(
            List.of(offer("rough", 1, 1e-3), offer("slow", 50, 0), offer("quick", 10, 0)));
    assertThat(choice.offer().method()).isEqualTo("quick");
    assertThat(choice.work()).isEqualTo(50);
  }

  @Test
  void anEstimateThatIsFarTooLowIsSoonAskedForAgain() {
    assertThat(Planner.choose(List.of(offer("sure", 1e9, 0), offer("rash", 10, 0))).work())
        .isEqualTo(80);
  }

  @Test
  void aToleranceOutOfReachGetsNearlyTheBestBoundInGoodTime() {
    assertThat(
            Planner.choose(
                    List.of(
                        offer("endless", 1e20, 0),
                        offer("best", 9, 1e-5),
                        offer("near", 5, 1e-4),
                        offer("far", 1, 0.1)))
                .offer()
                .method())
        .isEqualTo("near");
  }

  @Test
  void aWishStandsUnlessItFails() {
    Offer<String> direct = offer("direct", 5, 0);
    assertThat(
            Stream.of(
                    offer("wish", 1e9, 0),
                    offer("wish", 1, 1),
                    offer("wish", Double.POSITIVE_INFINITY, 0))
                .map(wish -> Planner.insist(wish, direct, List::of).offer().method()))
        .containsExactly("wish", "direct", "direct");
  }
}
