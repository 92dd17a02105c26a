package org.chainfold.language;

import java.util.BitSet;
import java.util.List;

/**
 * Rules out most actions in a packed state without unpacking it. Where all guards of a module fix a
 * variable to one value, the action needs those bits.
 */
final class ActionSieve {
  // By word, and then by action.
  private final long[][] tested;
  private final long[][] needed;
  private final long[] differing;
  private final int[] candidates;

  ActionSieve(List<Program.Action> actions, Packing packing) {
    tested = new long[packing.words()][actions.size()];
    needed = new long[packing.words()][actions.size()];
    differing = new long[actions.size()];
    candidates = new int[actions.size()];
    for (int action = 0; action < actions.size(); action++) {
      long[] values = new long[packing.words()];
      BitSet fixed = new BitSet();
      for (ModuleCommands module : actions.get(action).modules()) {
        for (Guard.Bound bound : sharedBounds(module.guards())) {
          if (bound.low() == bound.high() && packing.holds(bound.variable(), bound.low())) {
            fixed.set(bound.variable());
            packing.set(values, bound.variable(), bound.low());
          }
        }
      }
      long[] bits = packing.bitsOf(fixed);
      for (int word = 0; word < bits.length; word++) {
        tested[word][action] = bits[word];
        needed[word][action] = values[word];
      }
    }
  }

  private static List<Guard.Bound> sharedBounds(Guard[] guards) {
    List<Guard.Bound> shared = guards.length == 0 ? List.of() : guards[0].bounds();
    for (int i = 1; i < guards.length && !shared.isEmpty(); i++) {
      List<Guard.Bound> others = guards[i].bounds();
      shared.removeIf(bound -> others.stream().noneMatch(bound::isSameAs));
    }
    return shared;
  }

  /** Counts the {@link #candidate}s of a state, by arithmetic to avoid mispredicted branches. */
  int sift(long[] state) {
    for (int word = 0; word < state.length; word++) {
      long[] bits = tested[word];
      long[] values = needed[word];
      long held = state[word];
      long earlier = word == 0 ? 0 : -1;
      for (int action = 0; action < differing.length; action++) {
        differing[action] =
            (differing[action] & earlier) | ((held & bits[action]) ^ values[action]);
      }
    }
    int count = 0;
    for (int action = 0; action < differing.length; action++) {
      candidates[count] = action;
      count += (int) ((differing[action] - 1) >>> (Long.SIZE - 1));
    }
    return count;
  }

  /** An action that may be enabled in the last state; they come in rising order. */
  int candidate(int index) {
    return candidates[index];
  }
}
