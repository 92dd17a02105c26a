package org.chainfold.chain;

import java.math.BigInteger;
import org.chainfold.linalg.Internal;

/** How large a model may get while it is read, so that reading never runs out of memory. */
@Internal
public final class SizeLimits {
  // The peak while a chain is built, with room to lay out its product afterwards.
  private static final double BYTES_PER_STATE = 130;
  private static final double BYTES_PER_TRANSITION = 64;
  // Arrays are indexed by int, and a hash table needs twice the room.
  private static final long MAX_STATES = 1 << 29;
  private static final long MAX_TRANSITIONS = 1 << 29;

  private static final String MORE_HEAP = "JAVA_OPTS=-Xmx<size>";
  private final double heap = (double) Runtime.getRuntime().maxMemory();
  private final double usable = 0.9 * heap - 16e6;
  private final long maxStates;
  private final boolean chosen;

  /** Limits from the heap, and from the user's own limit on states unless that is 0. */
  public SizeLimits(long maxStates) {
    chosen = maxStates > 0;
    this.maxStates =
        Math.min(
            MAX_STATES,
            chosen ? maxStates : (long) (usable / (BYTES_PER_STATE + BYTES_PER_TRANSITION)));
  }

  /** The most states. */
  public long maxStates() {
    return maxStates;
  }

  /** Whether the heap holds a chain of this size, and so many more bytes. */
  public boolean fits(long states, long transitions, double extraBytes) {
    return transitions <= MAX_TRANSITIONS
        && BYTES_PER_STATE * (double) states
                + BYTES_PER_TRANSITION * (double) transitions
                + extraBytes
            <= usable;
  }

  /** Whether the user set the limit on states. */
  public boolean isChosen() {
    return chosen;
  }

  /** Refuses a size past the limits; {@code extraBytes} is what labels and the like take. */
  public void require(long states, long transitions, double extraBytes) {
    require("at least ", BigInteger.valueOf(states), transitions, extraBytes);
  }

  /** The same for a size that is known in full. */
  public void requireExactly(BigInteger states, BigInteger transitions, double bytesPerState) {
    require("", states, (long) transitions.doubleValue(), bytesPerState * states.doubleValue());
  }

  private void require(String howMany, BigInteger count, long transitions, double extraBytes) {
    long states = (long) count.doubleValue();
    if (states > maxStates) {
      String size = howMany + Numbers.count(count) + " states";
      String advice =
          chosen
              ? "raise --max-states"
              : "that default for --max-states follows the heap, so raise it with " + MORE_HEAP;
      String limit = ", and the limit is " + Numbers.count(maxStates);
      throw new InputException("the model has " + size + limit + "; " + advice);
    }
    if (!fits(states, transitions, extraBytes)) {
      String size = Numbers.count(states) + " states and " + Numbers.count(transitions);
      String advice = "; make the model smaller, or raise the heap with " + MORE_HEAP;
      throw new InputException(
          size + " transitions do not fit the heap of " + Numbers.bytes(heap) + advice);
    }
  }
}
