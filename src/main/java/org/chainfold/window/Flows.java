package org.chainfold.window;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.BitSet;

/** The flows into states outside a window, handed out by their size. */
final class Flows {
  private double[] flows = new double[0];
  private final BitSet taken = new BitSet();
  private final IntArrayList waiting = new IntArrayList();
  // A flow's negated exponent above its state's number. A flow that grows is entered again.
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();

  void add(int state, double more) {
    flows = DoubleArrays.grow(flows, state + 1);
    double before = flows[state];
    flows[state] += Math.max(more, Double.MIN_NORMAL);
    if (before == 0) {
      waiting.add(state);
    }
    if (Math.getExponent(flows[state]) != Math.getExponent(before)) {
      queue.enqueue((long) -Math.getExponent(flows[state]) << Integer.SIZE | state);
    }
  }

  double of(int state) {
    return state < flows.length ? flows[state] : 0;
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  /** All within the largest power of two, so that a symmetric chain gets a symmetric window. */
  IntArrayList takeLargest() {
    IntArrayList states = new IntArrayList();
    for (long size = queue.firstLong() >> Integer.SIZE;
        !queue.isEmpty() && queue.firstLong() >> Integer.SIZE == size; ) {
      int state = (int) queue.dequeueLong();
      if (!taken.get(state)) {
        taken.set(state);
        states.add(state);
      }
    }
    return states;
  }

  /** The sum of those not taken. A running sum would drown in the rounding of the first flows. */
  double left() {
    waiting.removeIf((int state) -> taken.get(state));
    return waiting.intStream().mapToDouble(state -> flows[state]).sum();
  }
}
