package org.chainfold.chain;

import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;

/** How many vectors fit beside a chain. It goes by the heap's limit, so that runs repeat. */
@Internal
public final class Memory {
  private static final double BYTES_PER_ENTRY = 44;
  private static final double BYTES_PER_STATE = 140;

  private Memory() {}

  /** The bytes of a model, the layout of its product and the work vectors of any method. */
  public static double baseBytes(MarkovChain chain) {
    MatrixFree operator = chain.operator();
    return (operator != null ? operator.bytes() : BYTES_PER_ENTRY * chain.stepEntries())
        + BYTES_PER_STATE * chain.states();
  }

  /** The bytes that so many vectors add. */
  public static double vectorBytes(MarkovChain chain, double vectors) {
    return vectors * (16 + 8.0 * chain.states());
  }

  /** How many more vectors of the chain's length the heap can hold. */
  public static long spareVectors(MarkovChain chain) {
    return (long) ((Heap.usable() - baseBytes(chain)) / vectorBytes(chain, 1));
  }

  /** Refuses work that needs more vectors than fit; the few in the base are always granted. */
  public static void require(MarkovChain chain, long vectors, String what) {
    if (vectors > Math.max(4, spareVectors(chain))) {
      double needed = Heap.needed(baseBytes(chain) + vectorBytes(chain, (double) vectors));
      String heap = Numbers.bytes((double) Runtime.getRuntime().maxMemory());
      String lack =
          what + " would take " + Numbers.bytes(needed) + " of heap, and there is " + heap;
      throw new InputException(lack + "; ask for less, or raise it with JAVA_OPTS=-Xmx<size>");
    }
  }
}
