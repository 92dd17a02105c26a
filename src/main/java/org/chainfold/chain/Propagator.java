package org.chainfold.chain;

import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Norm;

/**
 * All that an integrator sees of a chain: an operator, and a norm that it never expands. Forwards
 * that is x P on distributions, with the 1-norm. Backwards it is P f on functions of the state,
 * with the max norm, and gives the mean of f from every start at once.
 */
@Internal
public record Propagator(MarkovChain chain, boolean isBackward) {
  /** The forward propagator, for distributions. */
  public static Propagator forward(MarkovChain chain) {
    return new Propagator(chain, false);
  }

  /** The propagator of another chain, in the same direction. */
  public Propagator on(MarkovChain other) {
    return new Propagator(other, isBackward);
  }

  /** The length of its vectors. */
  public int states() {
    return chain.states();
  }

  /** Its norm. */
  public Norm norm() {
    return isBackward ? Norm.MAX : Norm.SUM;
  }
}
