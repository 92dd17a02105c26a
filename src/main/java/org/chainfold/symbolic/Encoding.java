package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.diagram.Diagrams;
import org.chainfold.language.Variable;

/** Where the bits of each variable stand in the diagrams. A variable's highest bit comes first. */
final class Encoding {
  final Diagrams diagrams;
  private final List<Variable> variables;
  private final int[] order;
  private final int[] firstBit;
  private final int bits;

  /** Takes the numbers of the variables, from the top of the diagrams down. */
  Encoding(Diagrams diagrams, List<Variable> variables, int[] order) {
    this.diagrams = diagrams;
    this.variables = variables;
    this.order = order;
    firstBit = new int[order.length];
    int next = 0;
    for (int variable : order) {
      firstBit[variable] = next;
      next += width(variable);
    }
    bits = next;
  }

  int bits() {
    return bits;
  }

  /** Whether states are in PRISM's order when they are in that of their bits. */
  boolean isInOrder() {
    return IntStream.range(0, order.length).allMatch(place -> order[place] == place);
  }

  private int width(int variable) {
    return Word.width((long) variables.get(variable).high() - variables.get(variable).low());
  }

  /** The bit of the state that is a variable's bit of that place, from the least. */
  private int bit(int variable, int place) {
    return firstBit[variable] + width(variable) - 1 - place;
  }

  /** A variable, in a state or in its successor. */
  Word word(int variable, boolean ofSuccessor) {
    int[] sets = new int[width(variable)];
    Arrays.setAll(
        sets, place -> diagrams.node(2 * bit(variable, place) + (ofSuccessor ? 1 : 0), ZERO, ONE));
    return new Word(variables.get(variable).low(), sets, (1L << sets.length) - 1);
  }

  /** Where a word is within a variable's range. */
  int fits(int variable, Word value) {
    Circuits circuits = new Circuits(diagrams);
    return diagrams.not(
        diagrams.or(
            circuits.less(value, Word.constant(variables.get(variable).low())),
            circuits.less(Word.constant(variables.get(variable).high()), value)));
  }

  /** The valuations in which every variable is within its range. */
  int valid() {
    int valid = ONE;
    for (int place = order.length - 1; place >= 0; place--) {
      valid = diagrams.and(valid, fits(order[place], word(order[place], false)));
    }
    return valid;
  }

  /** The pairs of a state and a successor that agree on some variables. */
  int keeping(BitSet kept) {
    int same = ONE;
    for (int place = order.length - 1; place >= 0; place--) {
      for (int i = 0; kept.get(order[place]) && i < width(order[place]); i++) {
        int level = 2 * bit(order[place], i);
        same =
            diagrams.node(
                level, diagrams.node(level + 1, same, ZERO), diagrams.node(level + 1, ZERO, same));
      }
    }
    return same;
  }

  int[] valuation(BitSet state) {
    int[] values = new int[order.length];
    for (int variable = 0; variable < values.length; variable++) {
      values[variable] = variables.get(variable).low();
      for (int place = 0; place < width(variable); place++) {
        values[variable] += state.get(bit(variable, place)) ? 1 << place : 0;
      }
    }
    return values;
  }

  BitSet state(int[] values) {
    BitSet state = new BitSet(bits);
    for (int variable = 0; variable < values.length; variable++) {
      int code = values[variable] - variables.get(variable).low();
      for (; code != 0; code &= code - 1) {
        state.set(bit(variable, Integer.numberOfTrailingZeros(code)));
      }
    }
    return state;
  }

  /** The function that has a value in one state, and is 0 elsewhere. */
  int point(int[] values, long value) {
    BitSet state = state(values);
    int point = diagrams.leaf(value);
    for (int bit = bits - 1; bit >= 0; bit--) {
      point =
          state.get(bit)
              ? diagrams.node(2 * bit, ZERO, point)
              : diagrams.node(2 * bit, point, ZERO);
    }
    return point;
  }

  long valueAt(int function, int[] values) {
    BitSet state = state(values);
    int node = function;
    while (!diagrams.isLeaf(node)) {
      int level = diagrams.level(node);
      node = state.get(level / 2) ? diagrams.high(node, level) : diagrams.low(node, level);
    }
    return diagrams.value(node);
  }

  /** The first state of a set that is not empty, in PRISM's order. */
  int[] first(int set) {
    BitSet state = new BitSet(bits);
    int rest = set;
    for (int variable = 0; variable < order.length; variable++) {
      for (int bit = firstBit[variable]; bit < firstBit[variable] + width(variable); bit++) {
        int level = 2 * bit;
        boolean isOnTop = diagrams.level(rest) >= level;
        int low =
            isOnTop
                ? diagrams.low(rest, level)
                : diagrams.without(rest, diagrams.node(level, ZERO, ONE));
        state.set(bit, low == ZERO);
        rest = low != ZERO ? low : isOnTop ? diagrams.high(rest, level) : rest;
      }
    }
    return valuation(state);
  }

  /** The first so many, or all. */
  List<int[]> first(int set, int most) {
    List<int[]> found = new ArrayList<>();
    for (int rest = set; rest != ZERO && found.size() < most; ) {
      found.add(first(rest));
      rest = diagrams.without(rest, point(found.get(found.size() - 1), 1));
    }
    return found;
  }

  /** The number of states in a set. */
  BigInteger count(int set) {
    return set == ZERO ? BigInteger.ZERO : diagrams.list(set).counts(bits)[0];
  }
}
