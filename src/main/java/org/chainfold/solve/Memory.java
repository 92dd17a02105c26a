package org.chainfold.solve;

import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;

/** How many vectors fit beside a chain. It goes by the heap's limit, so that runs repeat. */
@Internal
public final class Memory {
  private static final double USABLE_SHARE = 0.8;
  private static final double BYTES_PER_ENTRY = 44;
  private static final double BYTES_PER_STATE = 140;

  private Memory() {}

  /** The bytes of a model, the layout of its product and the work vectors of any method. */
  public static double baseBytes(MarkovChain chain) {
    return BYTES_PER_ENTRY * chain.stepMatrix().entries() + BYTES_PER_STATE * chain.states();
  }

  /** The bytes that so many vectors add. */
  public static double vectorBytes(MarkovChain chain, double vectors) {
    return vectors * (16 + 8.0 * chain.states());
  }

  /** How many more vectors of the chain's length the heap can hold. */
  public static long spareVectors(MarkovChain chain) {
    return (long)
        ((USABLE_SHARE * (double) Runtime.getRuntime().maxMemory() - baseBytes(chain))
            / vectorBytes(chain, 1));
  }

  /** Refuses work that needs more vectors than fit; the few in the base are always granted. */
  public static void require(MarkovChain chain, long vectors, String what) {
    if (vectors > Math.max(4, spareVectors(chain))) {
      throw new InputException(
          what
              + " would take "
              + Numbers.bytes(
                  (baseBytes(chain) + vectorBytes(chain, (double) vectors)) / USABLE_SHARE)
              + " of heap, and there is "
              + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
              + "; ask for less, or raise it with JAVA_OPTS=-Xmx<size>");
    }
  }
}
