package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The transitions out of a run of states. It only reads the table of states, so several can work at
 * once. Their new states are then numbered in turn, just as one thread would number them.
 */
final class Expansion implements StateSpace.Sink {
  private static final int FIRST_ROOM = 1024;

  private final StateTable table;
  private final SizeLimits limits;
  private final boolean discrete;
  private final int words;
  private final Successors successors;
  private final Earnings earnings;
  private final @Nullable ObjIntConsumer<long[]> representing;
  private final IntArrayList deadlocks = new IntArrayList();
  private long[] reached;
  private int[] targets = new int[FIRST_ROOM];
  private double[] weights = new double[FIRST_ROOM];
  private int[] ends = new int[0];
  private int states;
  private int size;
  private @Nullable RuntimeException fault;

  Expansion(
      Program program,
      Packing packing,
      StateTable table,
      SizeLimits limits,
      @Nullable Symmetry symmetry) {
    representing = symmetry == null ? null : symmetry.representing();
    this.table = table;
    this.limits = limits;
    discrete = program.type() == ChainType.DTMC;
    words = packing.words();
    reached = new long[FIRST_ROOM * words];
    successors = new Successors(program, packing, this);
    earnings = new Earnings(program);
  }

  /**
   * Finds the transitions. A fault is kept for {@link #addTo}, so that the one in the earliest
   * state is reported.
   *
   * @param looksUp whether to find the known targets now, which pays only if threads share the work
   */
  void expand(int from, int to, boolean looksUp) {
    size = 0;
    states = to - from;
    ends = IntArrays.grow(ends, states);
    deadlocks.clear();
    try {
      for (int state = from; state < to; state++) {
        expand(state);
        ends[state - from] = size;
      }
    } catch (InputException e) {
      fault = e;
    }
    if (looksUp) {
      table.findAll(reached, size, targets);
    } else {
      Arrays.fill(targets, 0, size, -1);
    }
  }

  private void expand(int state) {
    int first = size;
    successors.moveTo(table.states(), state);
    boolean isAbsorbing = !successors.generate();
    earnings.add(successors);
    if (size == first) {
      if (!isAbsorbing) {
        deadlocks.add(state);
      }
      accept(successors.source(), 1);
    } else if (discrete) {
      double choices = Successors.choices(Vectors.sum(weights, first, size));
      for (int i = first; i < size; i++) {
        weights[i] /= choices;
      }
    }
  }

  @Override
  public void accept(long[] target, double weight) {
    if (size == weights.length) {
      grow();
    }
    for (int i = 0; i < words; i++) {
      reached[size * words + i] = target[i];
    }
    if (representing != null) {
      representing.accept(reached, size);
    }
    weights[size++] = weight;
  }

  private void grow() {
    try {
      limits.require(table.size(), size, 24.0 * words * size);
    } catch (InputException e) {
      throw InputException.tooLarge(String.valueOf(e.getMessage()));
    }
    reached = Arrays.copyOf(reached, Math.multiplyExact(2 * size, words));
    targets = Arrays.copyOf(targets, 2 * size);
    weights = Arrays.copyOf(weights, 2 * size);
  }

  /** Numbers the new targets, and hands everything over. */
  void addTo(Rows rows, Earnings allEarnings, BitSet allDeadlocks) {
    if (fault != null) {
      throw fault;
    }
    table.numberRest(reached, size, targets);
    rows.add(ends, states, targets, weights);
    allEarnings.take(earnings);
    for (int i = 0; i < deadlocks.size(); i++) {
      allDeadlocks.set(deadlocks.getInt(i));
    }
  }

  /** The first command whose probabilities were rescaled. */
  @Nullable Command rescaled() {
    return successors.rescaled();
  }
}
