package org.chainfold.symbolic;

import java.util.Optional;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/** Builds all of a model's chain, by whichever strategy is first. */
@Internal
public final class WholeChain {
  private WholeChain() {}

  /** The whole model, or nothing if it is a finite program that is too large to be built. */
  public static Optional<Model> ifItFits(LazyModel source, Compute compute) {
    try {
      return Optional.of(of(source, compute));
    } catch (InputException fault) {
      if (fault.isTooLarge()
          && source.space() instanceof ProgramSpace space
          && !space.mayBeInfinite()) {
        return Optional.empty();
      }
      throw fault;
    }
  }

  /** The whole model. One that is too large is mostly refused before it has filled the heap. */
  public static Model of(LazyModel source, Compute compute) {
    if (!(source.space() instanceof ProgramSpace space)) {
      return source.build();
    }
    try (Builder builder = new Builder(space, null, source.limits(), compute)) {
      return builder.model().notingItsStart();
    }
  }

  /** What building a chain takes at best, which is by filling it from diagrams. */
  public static double leastWork(MarkovChain chain) {
    return Prices.VISITED_STATE * chain.states()
        + Prices.FILLED_TRANSITION * chain.weights().entries();
  }
}
