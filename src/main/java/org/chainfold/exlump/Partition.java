package org.chainfold.exlump;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A partition that can only get finer. Each block is a range of one array, with its marked states
 * in front, so that a split costs no more than the marked states and the smaller parts.
 */
final class Partition {
  private final int[] order;
  private final int[] place;
  private final int[] blockOf;
  private final int[] first;
  private final int[] end;
  private final int[] marks;
  private final IntArrayList markedBlocks = new IntArrayList();
  private final IntArrayList cuts = new IntArrayList();
  private int blocks = 1;

  Partition(int states) {
    order = IntStream.range(0, states).toArray();
    place = order.clone();
    blockOf = new int[states];
    first = new int[states];
    end = new int[states];
    marks = new int[states];
    end[0] = states;
  }

  int blocks() {
    return blocks;
  }

  int blockOf(int state) {
    return blockOf[state];
  }

  int size(int block) {
    return end[block] - first[block];
  }

  /** A state of a block; the marked ones come first. */
  int member(int block, int index) {
    return order[first[block] + index];
  }

  /** A copy of the first states of a block. */
  int[] members(int block, int count) {
    return Arrays.copyOfRange(order, first[block], first[block] + count);
  }

  int marks(int block) {
    return marks[block];
  }

  int[] markedBlocks() {
    return markedBlocks.toIntArray();
  }

  /** Marks a state, and returns whether it was unmarked. */
  boolean mark(int state) {
    int block = blockOf[state];
    int front = first[block] + marks[block];
    if (place[state] < front) {
      return false;
    }
    if (marks[block]++ == 0) {
      markedBlocks.add(block);
    }
    int other = order[front];
    order[place[state]] = other;
    place[other] = place[state];
    order[front] = state;
    place[state] = front;
    return true;
  }

  /**
   * Splits blocks wherever sorted keys leave a gap larger than the slack of both neighbours, and
   * clears the marks. Unmarked states count as key 0. Gaps, unlike rounded digits, do not separate
   * values that differ by rounding, nor depend on the numbering. The largest part keeps its number.
   */
  void splitMarked(double[] key, IntToDoubleFunction slack, IntConsumer newBlock) {
    for (int i = 0; i < markedBlocks.size(); i++) {
      int block = markedBlocks.getInt(i);
      if (size(block) > 1) {
        findCuts(block, key, slack);
        cut(block, newBlock);
      }
      marks[block] = 0;
    }
    markedBlocks.clear();
  }

  /** Splits every block by a value of its states. */
  void splitBy(double[] value, double share) {
    IntStream.range(0, value.length).forEach(this::mark);
    splitMarked(value, state -> share * Math.abs(value[state]), block -> {});
  }

  private void findCuts(int block, double[] key, IntToDoubleFunction slack) {
    int from = first[block];
    int to = from + marks[block];
    if (!isFalling(key, from, to)) {
      IntArrays.quickSort(order, from, to, (a, b) -> Double.compare(key[b], key[a]));
      for (int i = from; i < to; i++) {
        place[order[i]] = i;
      }
    }
    cuts.clear();
    cuts.add(from);
    for (int i = from + 1; i < to; i++) {
      double gap = key[order[i - 1]] - key[order[i]];
      if (gap > 0
          && gap > Math.max(slack.applyAsDouble(order[i - 1]), slack.applyAsDouble(order[i]))) {
        cuts.add(i);
      }
    }
    if (to < end[block] && key[order[to - 1]] > slack.applyAsDouble(order[to - 1])) {
      cuts.add(to);
    }
    cuts.add(end[block]);
  }

  private boolean isFalling(double[] key, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      if (key[order[i]] > key[order[i - 1]]) {
        return false;
      }
    }
    return true;
  }

  private void cut(int block, IntConsumer newBlock) {
    int[] at = cuts.elements();
    int parts = cuts.size() - 1;
    int largest = 0;
    for (int part = 1; part < parts; part++) {
      largest = at[part + 1] - at[part] > at[largest + 1] - at[largest] ? part : largest;
    }
    for (int part = 0; part < parts; part++) {
      int number = part == largest ? block : blocks++;
      first[number] = at[part];
      end[number] = at[part + 1];
      if (part != largest) {
        for (int i = at[part]; i < at[part + 1]; i++) {
          blockOf[order[i]] = number;
        }
        newBlock.accept(number);
      }
    }
  }

  /** The block of each state, numbered in the order of first states. */
  int[] numbering() {
    int[] number = new int[blocks];
    Arrays.fill(number, -1);
    int[] numbered = new int[blockOf.length];
    int next = 0;
    for (int state = 0; state < blockOf.length; state++) {
      if (number[blockOf[state]] < 0) {
        number[blockOf[state]] = next++;
      }
      numbered[state] = number[blockOf[state]];
    }
    return numbered;
  }
}
