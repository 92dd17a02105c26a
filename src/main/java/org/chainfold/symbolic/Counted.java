package org.chainfold.symbolic;

import java.math.BigInteger;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Explorer;
import org.chainfold.linalg.Prices;

/**
 * A chain whose size is known, and the nominal nanoseconds of each method that builds it.
 *
 * @param mark the age of the store's nodes when it was counted
 */
record Counted(
    SymbolicChain chain, BigInteger states, BigInteger entries, BigInteger initial, int mark) {
  private static final double SOLVING_PER_TRANSITION = 65;

  static Counted of(SymbolicChain chain) {
    return new Counted(
        chain,
        chain.encoding.count(chain.states),
        chain.entries(),
        chain.encoding.count(chain.initial),
        chain.diagrams.mark());
  }

  /** A built chain is still to be solved. */
  static double solving(double entries) {
    return SOLVING_PER_TRANSITION * entries;
  }

  double exploring() {
    return (chain.space.price() + Prices.EXPLORED_STATE) * states.doubleValue()
        + Prices.EXPLORED_TRANSITION * entries.doubleValue();
  }

  double filling() {
    return (chain.encoding.isInOrder() ? 1 : 2.5)
        * (Prices.VISITED_STATE * states.doubleValue()
            + Prices.FILLED_TRANSITION * entries.doubleValue());
  }

  /** Building and solving. */
  double inAll() {
    return Math.min(filling(), exploring()) + solving(entries.doubleValue());
  }

  /** Throws unless a chain that is smaller by a factor can be built. */
  void requireRoom(int factor, SizeLimits limits) {
    BigInteger divisor = BigInteger.valueOf(factor);
    limits.requireExactly(
        states.divide(divisor),
        entries.divide(divisor),
        Explorer.bytesPerState(chain.space.program(), chain.space.words()));
  }
}
