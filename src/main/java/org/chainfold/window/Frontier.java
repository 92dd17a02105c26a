package org.chainfold.window;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.chain.Range;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;

/**
 * Pushes the mass of the start forward, one jump at a time, and forgets the states that it has
 * left. Where mass only moves on, each state is met once, and no matrix is ever stored. It finds
 * the chance of ending in a state with the space's first label.
 */
@Internal
public final class Frontier {
  // One state in this many is remembered, to see whether the mass comes back.
  private static final int SAMPLED = 64;
  private static final int LEAST_SAMPLE = 256;
  private static final double MOST_REPEATED = 0.02;
  private static final int ENDS_AT_ONCE = 4096;
  private static final int CHECK_INTERVAL = 4096;
  private static final int CACHED_STATES = 1 << 16;

  private final StateSpace.Unbuilt space;
  private final SizeLimits limits;
  private final double negligible;
  private final Compute compute;
  private final int words;
  private final StateSpace.Generator generator;
  private final StateTable sample;
  private final LongArrayList ends = new LongArrayList();
  private final DoubleArrayList endMasses = new DoubleArrayList();
  private StateTable current;
  private StateTable next;
  private double[] masses = new double[16];
  private double[] nextMasses = new double[16];
  private long[] targets;
  private double[] weights = new double[16];
  private int offered;
  private long explored;
  private long transitions;
  private long sampled;
  private double accounted;
  private double reached;
  private double dropped;
  private boolean hasFailed;

  /**
   * A state with less than a {@code negligible} mass, which is positive, is dropped, and that mass
   * is left open.
   */
  public Frontier(StateSpace.Unbuilt space, SizeLimits limits, double negligible, Compute compute) {
    this.space = space;
    this.limits = limits;
    this.negligible = negligible;
    this.compute = compute;
    words = space.words();
    targets = new long[16 * words];
    sample = new StateTable(words);
    current = new StateTable(words);
    next = new StateTable(words);
    generator = space.generator(this::offer);
    space.start(
        (state, weight) -> {
          int number = current.number(state, 0);
          masses = DoubleArrays.grow(masses, number + 1);
          masses[number] = weight;
        });
    Vectors.divide(masses, Vectors.sum(masses));
  }

  private void offer(long[] target, double weight) {
    if (offered == weights.length) {
      weights = Arrays.copyOf(weights, 2 * offered);
      targets = Arrays.copyOf(targets, 2 * offered * words);
    }
    for (int i = 0; i < words; i++) {
      targets[offered * words + i] = target[i];
    }
    weights[offered++] = weight;
  }

  /** Takes one jump of all the mass. */
  public void advance() {
    Meter.spend(Prices.CACHE_MISS * Math.max(0, current.size() - CACHED_STATES));
    for (int state = 0; state < current.size(); state++) {
      if (masses[state] < negligible) {
        dropped += Math.max(masses[state], Double.MIN_VALUE);
      } else {
        push(state);
      }
    }
    settleEnds();
    StateTable left = current;
    current = next;
    next = left;
    next.clear();
    double[] spare = masses;
    masses = nextMasses;
    nextMasses = spare;
  }

  private void push(int state) {
    long[] states = current.states();
    offered = 0;
    generator.successors(states, state);
    explored++;
    transitions += offered;
    if (explored % CHECK_INTERVAL == 0) {
      account();
    }
    double leaving = 0;
    for (int entry = 0; entry < offered; entry++) {
      // Staying only delays the jump.
      weights[entry] = isSame(states, state, entry) ? 0 : weights[entry];
      leaving += weights[entry];
    }
    if (leaving == 0) {
      ends.addElements(ends.size(), states, state * words, words);
      endMasses.add(masses[state]);
      if (endMasses.size() == ENDS_AT_ONCE) {
        settleEnds();
      }
      return;
    }
    sample(states, state);
    for (int entry = 0; entry < offered; entry++) {
      if (weights[entry] > 0) {
        int known = next.size();
        int number = next.number(targets, entry);
        nextMasses =
            number < nextMasses.length ? nextMasses : DoubleArrays.grow(nextMasses, number + 1);
        nextMasses[number] =
            (number < known ? nextMasses[number] : 0) + masses[state] * (weights[entry] / leaving);
      }
    }
  }

  @Planning
  private void sample(long[] states, int state) {
    long hash = 0;
    for (int i = 0; i < words; i++) {
      hash = HashCommon.mix(hash + states[state * words + i]);
    }
    if (hash % SAMPLED == 0 || explored <= LEAST_SAMPLE) {
      sample.number(states, state);
      sampled++;
    }
  }

  private boolean isSame(long[] states, int state, int entry) {
    long differing = 0;
    for (int i = 0; i < words; i++) {
      differing |= states[state * words + i] ^ targets[entry * words + i];
    }
    return differing == 0;
  }

  private void settleEnds() {
    if (!endMasses.isEmpty()) {
      BitSet goals = space.labelled(ends.elements(), endMasses.size());
      reached += Vectors.sum(endMasses.elements(), goals);
      hasFailed |= goals.cardinality() < endMasses.size();
      ends.clear();
      endMasses.clear();
    }
  }

  /** Whether all mass has come to rest or been dropped. */
  public boolean isEmpty() {
    return current.size() == 0;
  }

  /** Whether it should be given up: the mass keeps coming back, or the frontier passes a limit. */
  @Planning
  public boolean isInVain() {
    return (sampled >= LEAST_SAMPLE && sampled - sample.size() > MOST_REPEATED * (double) sampled)
        || current.size() > limits.maxStates()
        || !limits.fits(current.size(), 0, 64.0 * words * (current.size() + sample.size()));
  }

  /** The chance lies within this. */
  public Range chance() {
    double open = dropped + Vectors.sum(masses, 0, current.size());
    if (isEmpty() && dropped == 0 && (reached == 0 || !hasFailed)) {
      // Every path was followed to its end.
      return reached == 0 ? Range.ZERO : new Range(1, 1);
    }
    // No path passes more roundings than there were operations, of which each transition took a
    // few.
    double relative = Math.expm1((6.0 * (double) (transitions + explored) + 16) * Vectors.ROUNDOFF);
    // Mass is dropped, and counted as open, before it underflows; so no test can show this.
    double underflow = (double) transitions * Double.MIN_VALUE;
    return new Range(
        Math.max(0, reached * (1 - relative) - underflow),
        Math.min(1, (reached + open) * (1 + relative) + underflow));
  }

  /** The states that hold the mass now. */
  public int size() {
    return current.size();
  }

  /** The states whose transitions were generated. */
  public long explored() {
    return explored;
  }

  @Planning
  private void account() {
    double all = work(space, (double) explored, (double) transitions);
    Meter.spend(all - accounted);
    accounted = all;
    compute.report("pushing the mass forward, states", explored, 0);
  }

  /** The work of pushing through so many states, in nominal nanoseconds. */
  @Planning
  public static double work(StateSpace space, double states, double transitions) {
    return (space.price() + Prices.VISITED_STATE) * states
        + Prices.VISITED_TRANSITION * transitions;
  }
}
