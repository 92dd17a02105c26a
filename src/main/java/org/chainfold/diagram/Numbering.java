package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.linalg.Internal;

/** The states of a set, numbered in the order of their bits, for going from diagrams to arrays. */
@Internal
public final class Numbering {
  /** The part with no state. */
  static final int NONE = 0;

  private static final int END = 1;

  private final Diagrams diagrams;
  private final int bits;
  // A part is what remains of the set after some first bits. Unlike a node it skips no bit.
  private final IntArrayList lows = IntArrayList.of(NONE, NONE);
  private final IntArrayList highs = IntArrayList.of(NONE, NONE);
  private final IntArrayList sizes = IntArrayList.of(0, 1);
  final int root;

  /** The set must have fewer than 2^31 states. */
  public Numbering(Diagrams diagrams, int set, int bits) {
    this.diagrams = diagrams;
    this.bits = bits;
    root = part(set, 0, new Long2IntOpenHashMap());
  }

  private int part(int set, int bit, Long2IntMap done) {
    if (set == ZERO || bit == bits) {
      return set == ZERO ? NONE : END;
    }
    long key = (long) bit << 32 | set;
    if (!done.containsKey(key)) {
      int low = part(diagrams.low(set, 2 * bit), bit + 1, done);
      int high = part(diagrams.high(set, 2 * bit), bit + 1, done);
      done.put(key, sizes.size());
      lows.add(low);
      highs.add(high);
      sizes.add(Math.addExact(size(low), size(high)));
    }
    return done.get(key);
  }

  int child(int part, int value) {
    return (value == 0 ? lows : highs).getInt(part);
  }

  /** How many states of a part come before those with a value of its first bit. */
  int offset(int part, int value) {
    return value == 0 ? 0 : size(lows.getInt(part));
  }

  int size(int part) {
    return sizes.getInt(part);
  }

  /** The number of states. */
  public int size() {
    return size(root);
  }

  /** The number of a state, given its bits; -1 if it is not in the set. */
  public int numberOf(BitSet state) {
    int number = 0;
    int part = root;
    for (int bit = 0; bit < bits; part = child(part, state.get(bit++) ? 1 : 0)) {
      number += offset(part, state.get(bit) ? 1 : 0);
    }
    return part == NONE ? -1 : number;
  }

  /** Receives the states from one number up to another, which share a leaf. */
  public interface Runs {
    void accept(int from, int to, long value);
  }

  /** Hands over where a function is not 0. */
  public void forEach(int function, Runs runs) {
    forEach(function, root, 0, 0, runs);
  }

  private void forEach(int function, int part, int bit, int first, Runs runs) {
    if (part == NONE || function == ZERO) {
      return;
    } else if (diagrams.isLeaf(function)) {
      runs.accept(first, first + size(part), diagrams.value(function));
      return;
    }
    forEach(diagrams.low(function, 2 * bit), child(part, 0), bit + 1, first, runs);
    forEach(
        diagrams.high(function, 2 * bit), child(part, 1), bit + 1, first + offset(part, 1), runs);
  }

  /** The numbers of the states in a set. */
  public BitSet members(int set) {
    BitSet members = new BitSet();
    forEach(set, (from, to, value) -> members.set(from, to));
    return members;
  }

  /**
   * All states packed one after another, given the packed state with no bit set, and for each bit
   * the one with only that bit set.
   */
  public long[] states(long[] ofNoBit, long[][] ofBit) {
    int words = ofNoBit.length;
    long[] states = new long[Math.multiplyExact(size(), words)];
    int[] firstAt = new int[sizes.size()];
    Arrays.fill(firstAt, -1);
    long[][] fromBit = new long[bits + 1][words];
    for (int bit = bits - 1; bit >= 0; bit--) {
      for (int word = 0; word < words; word++) {
        fromBit[bit][word] = fromBit[bit + 1][word] | (ofBit[bit][word] ^ ofNoBit[word]);
      }
    }
    write(root, 0, 0, ofNoBit, fromBit, firstAt, states);
    return states;
  }

  // A part that comes again is copied from its first place, under the new first bits.
  private void write(
      int part, int bit, int first, long[] prefix, long[][] fromBit, int[] firstAt, long[] states) {
    int words = prefix.length;
    if (part == END || firstAt[part] >= 0) {
      int distance = part == END ? 0 : (first - firstAt[part]) * words;
      for (int word = 0; word < words; word++) {
        for (int at = first * words + word; at < (first + size(part)) * words; at += words) {
          states[at] = prefix[word] | (states[at - distance] & fromBit[bit][word]);
        }
      }
    } else if (part != NONE) {
      firstAt[part] = first;
      write(child(part, 0), bit + 1, first, prefix, fromBit, firstAt, states);
      long[] withBit = prefix.clone();
      Arrays.setAll(withBit, word -> prefix[word] | (fromBit[bit][word] ^ fromBit[bit + 1][word]));
      write(child(part, 1), bit + 1, first + offset(part, 1), withBit, fromBit, firstAt, states);
    }
  }
}
