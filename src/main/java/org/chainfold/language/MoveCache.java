package org.chainfold.language;

import java.util.Arrays;
import java.util.List;
import org.chainfold.chain.StateSpace;

/**
 * The moves that actions have made. An action sees only some variables, so in every state that
 * agrees on those it flips the same bits with the same weights.
 */
final class MoveCache {
  /** What {@link #replay} returns for moves that are not known. */
  static final double UNKNOWN = -1;

  private static final int FIRST_SLOT_BITS = 8;
  private static final int MOST_SLOT_BITS = 16;
  private static final int MOST_MOVES = 256;
  private static final int MOVES_PER_SLOT = 4;
  // A miss costs an action 1 and a hit earns it 2. Once this credit is spent, the action reads too
  // much of the state for its moves to recur, and is no longer cached.
  private static final int CREDIT = 4096;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final int words;
  private final long[][] seenBits;
  private final long[] credit;
  private final long[] target;
  // A slot holds its action's number plus 1, the range of its moves, and then the bits seen.
  private final int stride;
  private long[] slots = new long[0];
  private long[] flips = new long[0];
  private double[] weights = new double[0];
  private int slotBits;
  private int filled;
  private int moves;
  // The slot whose moves are being recorded, or -1.
  private int openSlot = -1;
  private int firstMove;

  MoveCache(List<Program.Action> actions, Packing packing) {
    words = packing.words();
    stride = 2 + words;
    target = new long[words];
    seenBits = new long[actions.size()][];
    credit = new long[actions.size()];
    for (int action = 0; action < credit.length; action++) {
      seenBits[action] = packing.bitsOf(actions.get(action).variables());
      credit[action] = CREDIT;
    }
    clear(FIRST_SLOT_BITS);
  }

  private void clear(int bits) {
    slotBits = bits;
    slots = new long[stride << bits];
    filled = 0;
    moves = 0;
  }

  /**
   * Hands an action's transitions to a sink, and returns their total weight. If they are unknown,
   * the caller works them out, and passes them to {@link #record} and {@link #keep}.
   */
  double replay(int action, long[] source, StateSpace.Sink sink) {
    if (credit[action] < 0) {
      openSlot = -1;
      return UNKNOWN;
    }
    int slot = slotOf(action, source);
    if (slots[slot] == 0) {
      credit[action]--;
      openSlot = slot;
      firstMove = moves;
      return UNKNOWN;
    }
    credit[action] += 2;
    double total = 0;
    for (int move = (int) (slots[slot + 1] >> Integer.SIZE), end = (int) slots[slot + 1];
        move < end;
        move++) {
      for (int i = 0; i < words; i++) {
        target[i] = source[i] ^ flips[move * words + i];
      }
      total += weights[move];
      sink.accept(target, weights[move]);
    }
    return total;
  }

  private int slotOf(int action, long[] source) {
    long[] seen = seenBits[action];
    long hash = action * GOLDEN_RATIO;
    for (int i = 0; i < words; i++) {
      hash ^= source[i] & seen[i];
      hash = (hash ^ hash >>> Integer.SIZE) * GOLDEN_RATIO;
    }
    for (int place = (int) (hash >>> -slotBits); ; place = (place + 1) & ((1 << slotBits) - 1)) {
      int slot = place * stride;
      long differing = slots[slot] ^ (action + 1);
      for (int i = 0; i < words; i++) {
        differing |= slots[slot + 2 + i] ^ (source[i] & seen[i]);
      }
      if (differing == 0 || slots[slot] == 0) {
        return slot;
      }
    }
  }

  /** Notes a transition of the action that was unknown. */
  void record(long[] source, long[] reached, double weight) {
    if (openSlot < 0) {
      return;
    } else if (moves - firstMove == MOST_MOVES) {
      moves = firstMove;
      openSlot = -1;
      return;
    } else if (moves == weights.length) {
      weights = Arrays.copyOf(weights, 2 * moves + MOST_MOVES);
      flips = Arrays.copyOf(flips, weights.length * words);
    }
    for (int i = 0; i < words; i++) {
      flips[moves * words + i] = source[i] ^ reached[i];
    }
    weights[moves++] = weight;
  }

  /** Stores the noted transitions. Like {@link #record}, it does nothing unless a replay missed. */
  void keep(int action, long[] source) {
    if (openSlot < 0) {
      return;
    }
    slots[openSlot] = action + 1;
    slots[openSlot + 1] = (long) firstMove << Integer.SIZE | moves;
    for (int i = 0; i < words; i++) {
      slots[openSlot + 2 + i] = source[i] & seenBits[action][i];
    }
    openSlot = -1;
    if (++filled > 1 << (slotBits - 1) || moves > MOVES_PER_SLOT << slotBits) {
      clear(Math.min(MOST_SLOT_BITS, slotBits + 2));
    }
  }
}
