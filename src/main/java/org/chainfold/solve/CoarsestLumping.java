package org.chainfold.solve;

import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;

/** Tries falling epsilons until a partition's bound meets the tolerance; exact lumping is last. */
final class CoarsestLumping {
  private static final double SMALLEST_EPSILON = 1e-12;

  /** A partition and the finished journey along it. */
  record Found(Lumping lumping, Journey journey) {}

  private CoarsestLumping() {}

  static Found search(Problem problem) {
    Lumping exact = lump(problem, 0);
    int tried = 0;
    for (double epsilon = 1; epsilon >= SMALLEST_EPSILON && exact.blocks() > 1; ) {
      Lumping lumping = lump(problem, epsilon);
      if (lumping.blocks() >= exact.blocks()) {
        break;
      }
      Journey journey = new Journey(problem, null);
      if (lumping.blocks() != tried) {
        tried = lumping.blocks();
        journey.stepAlong(
            AbstractAggregation.of(lumping.aggregation()), Long.MAX_VALUE, problem.budget());
        if (journey.isFinished() && meetsTolerance(problem, journey)) {
          journey
              .itinerary()
              .note(
                  "The coarsest partition found that meets the tolerance has epsilon "
                      + Numbers.plain(epsilon)
                      + ".");
          return new Found(lumping, journey);
        }
      }
      // The bound grows about as epsilon times the steps, so a very early failure skips ahead.
      epsilon /=
          journey.position() > 0 && journey.position() < problem.lastStep() / 1000 ? 100 : 10;
    }
    Journey journey = new Journey(problem, null);
    journey
        .itinerary()
        .note("No partition tried that is coarser than the exact one meets the tolerance.");
    journey.stepAlong(
        AbstractAggregation.of(exact.aggregation()), Long.MAX_VALUE, Double.POSITIVE_INFINITY);
    return new Found(exact, journey);
  }

  private static boolean meetsTolerance(Problem problem, Journey journey) {
    return journey.results().stream()
        .allMatch(result -> result.bound().total() <= problem.settings().enforcedTolerance());
  }

  /** Lumps without blurring the start. */
  static Lumping lump(Problem problem, double epsilon) {
    Phase.BUILDING.begin(problem.compute());
    return Exlump.lump(
        problem.chain(), problem.model().initial(), epsilon, true, problem.compute());
  }
}
