package org.chainfold.language;

import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Valuations as a few longs. The first variable takes the highest bits of the first word and no
 * word uses its sign, so comparing words orders states as PRISM does.
 */
final class Packing {
  private final List<Variable> variables;
  private final int[] word;
  private final int[] shift;
  private final long[] mask;
  private final int[] low;
  private final int[] high;
  private final int words;

  Packing(List<Variable> variables) {
    this.variables = variables;
    low = variables.stream().mapToInt(Variable::low).toArray();
    high = variables.stream().mapToInt(Variable::high).toArray();
    word = new int[low.length];
    shift = new int[low.length];
    mask = new long[low.length];
    int current = 0;
    int free = Long.SIZE - 1;
    for (int i = 0; i < low.length; i++) {
      int bits = Long.SIZE - Long.numberOfLeadingZeros((long) high[i] - low[i]);
      if (bits > free) {
        current++;
        free = Long.SIZE - 1;
      }
      free -= bits;
      word[i] = current;
      shift[i] = free;
      mask[i] = (1L << bits) - 1;
    }
    words = current + 1;
  }

  int words() {
    return words;
  }

  int[] newValuation() {
    return new int[low.length];
  }

  long[] pack(int[] values) {
    long[] packed = new long[words];
    for (int i = 0; i < values.length; i++) {
      set(packed, i, values[i]);
    }
    return packed;
  }

  /** The bits that hold some variables. */
  long[] bitsOf(BitSet some) {
    long[] bits = new long[words];
    for (int i = some.nextSetBit(0); i >= 0; i = some.nextSetBit(i + 1)) {
      bits[word[i]] |= mask[i] << shift[i];
    }
    return bits;
  }

  /** The places of a variable's bits in a packed state, from its lowest. */
  int[] placesOf(int variable) {
    int first = Long.SIZE * word[variable] + shift[variable];
    return IntStream.range(first, first + Long.bitCount(mask[variable])).toArray();
  }

  /** Whether a value is within a variable's range. */
  boolean holds(int variable, int value) {
    return value >= low[variable] && value <= high[variable];
  }

  /** Writes one variable, or throws if the value is outside its range. */
  void set(long[] packed, int variable, int value) {
    if (!holds(variable, value)) {
      throw new ArithmeticException(
          "the update sets %s, outside its range [%s..%s]; widen the range or tighten the guard"
              .formatted(variables.get(variable).show(value), low[variable], high[variable]));
    }
    long cleared = packed[word[variable]] & ~(mask[variable] << shift[variable]);
    packed[word[variable]] = cleared | ((long) value - low[variable]) << shift[variable];
  }

  /** Writes the variables that a branch sets, given the values before it. */
  void update(long[] packed, Command.Branch branch, int[] values) {
    for (int i = 0; i < branch.variables().length; i++) {
      set(packed, branch.variables()[i], branch.values()[i].ints().applyAsInt(values));
    }
  }

  /** Reads the valuation of a state from an array of packed states. */
  int[] unpack(long[] states, int state, int[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (int) (((states[state * words + word[i]] >>> shift[i]) & mask[i]) + low[i]);
    }
    return values;
  }

  /** Reads only some variables of one state. */
  void unpack(long[] states, int state, int[] some, int[] values) {
    for (int i : some) {
      values[i] = (int) (((states[state * words + word[i]] >>> shift[i]) & mask[i]) + low[i]);
    }
  }

  String show(int[] values) {
    StringJoiner text = new StringJoiner(",", "(", ")");
    for (int i = 0; i < values.length; i++) {
      text.add(variables.get(i).show(values[i]));
    }
    return text.toString();
  }
}
