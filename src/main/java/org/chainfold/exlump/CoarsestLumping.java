package org.chainfold.exlump;

import java.util.Optional;
import java.util.function.BiFunction;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** Tries falling epsilons until a partition is good enough; exact lumping is last. */
@Internal
public final class CoarsestLumping {
  private static final double SMALLEST_EPSILON = 1e-12;

  private CoarsestLumping() {}

  /** The first outcome of a trial, which gets a partition and its epsilon. */
  public static <T> Optional<T> search(
      MarkovChain chain,
      double[] start,
      Compute compute,
      BiFunction<Lumping, Double, Optional<T>> trial) {
    Lumping exact = lump(chain, start, 0, compute);
    int tried = 0;
    for (double epsilon = 1; epsilon >= SMALLEST_EPSILON && exact.blocks() > 1; epsilon /= 10) {
      Lumping lumping = lump(chain, start, epsilon, compute);
      if (lumping.blocks() >= exact.blocks()) {
        break;
      }
      Optional<T> outcome =
          lumping.blocks() == tried ? Optional.empty() : trial.apply(lumping, epsilon);
      if (outcome.isPresent()) {
        return outcome;
      }
      tried = lumping.blocks();
    }
    return trial.apply(exact, 0.0);
  }

  /** What a search has found, as a sentence. */
  public static String describe(double epsilon) {
    return "The coarsest partition found "
        + (epsilon == 0
            ? "is the exact one."
            : "that meets the tolerance has epsilon " + Numbers.plain(epsilon) + ".");
  }

  /** Lumps so that states with different initial probabilities stay apart. */
  public static Lumping lump(MarkovChain chain, double[] start, double epsilon, Compute compute) {
    Phase.BUILDING.begin(compute);
    return Exlump.lump(chain, start, epsilon, true, compute);
  }
}
