package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.chainfold.linalg.Prices;

/**
 * A {@link Relation} times a vector. As the recursion descends, it carries what is still to be
 * added up as a list of summands: a weight, a node of the relation and one of the vector. Equal
 * summands merge, and only the leaves are ever added. Adding diagrams as the recursion returns
 * would, for n alike components, make one for every partial sum.
 */
final class Product {
  // Replaces a leaf of the relation once its weight is multiplied into the summand.
  private static final int IDENTITY = Integer.MIN_VALUE;
  private static final int FIRST_ROOM = 1 << 8;

  private final Diagrams diagrams;
  private final Relation relation;
  private final Algebra algebra;
  private final boolean isForward;
  private final long[] factors;
  // The lists of the recursion, one after another: the two nodes, and the weight.
  private long[] pairs = new long[FIRST_ROOM];
  private long[] weights = new long[FIRST_ROOM];
  // The lists that are done: their length and result, and then their summands.
  private long[] done = new long[FIRST_ROOM];
  private int doneEnd;
  // A hash table of those lists: the hash in the high half, the index into done in the low half.
  private long[] slots = new long[0];
  private int lists;
  private long[] leaves = new long[0];
  private long[] leafWeights = new long[0];

  Product(Diagrams diagrams, Relation relation, Algebra algebra, boolean isForward) {
    this.diagrams = diagrams;
    this.relation = relation;
    this.algebra = algebra;
    this.isForward = isForward;
    factors = Arrays.stream(relation.weights()).map(algebra::weight).toArray();
  }

  int of(int vector) {
    slots = new long[Math.max(FIRST_ROOM, Integer.highestOneBit(lists))];
    doneEnd = 1;
    lists = 0;
    return sum(0, push(0, relation.root, vector, 1));
  }

  private int push(int end, int node, int vector, long weight) {
    if (node == Relation.EMPTY || vector == ZERO) {
      return end;
    } else if (end == pairs.length) {
      diagrams.budget().hold(32.0 * end);
      pairs = Arrays.copyOf(pairs, 2 * end);
      weights = Arrays.copyOf(weights, 2 * end);
    }
    pairs[end] = (long) (node < 0 ? IDENTITY : node) << 32 | vector;
    weights[end] = node < 0 && node != IDENTITY ? algebra.product(weight, factors[~node]) : weight;
    return end + 1;
  }

  private int sum(int from, int to) {
    if (from == to) {
      return ZERO;
    } else if (to == from + 1 && pairs[from] < 0 && weights[from] == 1) {
      return (int) pairs[from];
    }
    int level = Integer.MAX_VALUE;
    long mixed = 0;
    for (int i = from; i < to; i++) {
      level = Math.min(level, diagrams.level((int) pairs[i]));
      level = pairs[i] < 0 ? level : Math.min(level, relation.level((int) (pairs[i] >> 32)));
      mixed = HashCommon.mix(HashCommon.mix(mixed + pairs[i]) + weights[i]);
    }
    diagrams.budget().spend(Prices.DIAGRAM_STEP + (long) Prices.DIAGRAM_STEP * (to - from));
    int hash = (int) mixed;
    int known = recall(hash, from, to);
    if (known >= 0) {
      return known;
    }
    int result =
        level == Integer.MAX_VALUE
            ? ofLeaves(from, to)
            : diagrams.node(
                level, sum(to, descend(from, to, level, 0)), sum(to, descend(from, to, level, 1)));
    remember(hash, from, to, result);
    return result;
  }

  /** Writes the list for one value of the result's bit after the given one, and returns its end. */
  private int descend(int from, int to, int level, int bit) {
    int end = to;
    for (int i = from; i < to; i++) {
      int node = (int) (pairs[i] >> 32);
      int vector = (int) pairs[i];
      for (int other = 0; other < 2; other++) {
        int part = other == 0 ? diagrams.low(vector, level) : diagrams.high(vector, level);
        int child =
            isForward
                ? relation.child(node, level, other, bit)
                : relation.child(node, level, bit, other);
        end = push(end, child, part, weights[i]);
      }
    }
    return end - to < 2 ? end : merged(to, end);
  }

  private int merged(int from, int to) {
    LongArrays.quickSort(pairs, weights, from, to);
    int last = from;
    for (int i = from + 1; i < to; i++) {
      if (pairs[i] == pairs[last]) {
        weights[last] = algebra.sum(weights[last], weights[i]);
      } else {
        pairs[++last] = pairs[i];
        weights[last] = weights[i];
      }
    }
    return last + 1;
  }

  private int ofLeaves(int from, int to) {
    leaves = LongArrays.grow(leaves, to - from);
    leafWeights = LongArrays.grow(leafWeights, to - from);
    for (int i = from; i < to; i++) {
      leaves[i - from] = diagrams.value((int) pairs[i]);
      leafWeights[i - from] = weights[i];
    }
    return diagrams.leaf(algebra.combination(leafWeights, leaves, to - from));
  }

  private int recall(int hash, int from, int to) {
    int count = to - from;
    for (int slot = hash; slots[slot & (slots.length - 1)] != 0; slot++) {
      long entry = slots[slot & (slots.length - 1)];
      int at = (int) entry + 1;
      if ((int) (entry >> 32) == hash && done[at - 1] >> 32 == count && isAt(at, from, count)) {
        return (int) done[at - 1];
      }
    }
    return -1;
  }

  private boolean isAt(int at, int from, int count) {
    for (int i = 0; i < count; i++) {
      if (done[at + 2 * i] != pairs[from + i] || done[at + 2 * i + 1] != weights[from + i]) {
        return false;
      }
    }
    return true;
  }

  private void remember(int hash, int from, int to, int result) {
    long needed = doneEnd + 1 + 2L * (to - from);
    if (needed > done.length) {
      // The slots take no more than the lists do.
      diagrams
          .budget()
          .hold(needed > 1 << 29 ? Double.POSITIVE_INFINITY : 20.0 * (2 * needed - done.length));
      done = Arrays.copyOf(done, (int) (2 * needed));
    }
    if (2 * ++lists > slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (long entry : old) {
        if (entry != 0) {
          enter(entry);
        }
      }
    }
    enter((long) hash << 32 | doneEnd);
    done[doneEnd++] = (long) (to - from) << 32 | result;
    for (int i = from; i < to; i++) {
      done[doneEnd++] = pairs[i];
      done[doneEnd++] = weights[i];
    }
  }

  private void enter(long entry) {
    int slot = (int) (entry >> 32);
    while (slots[slot & (slots.length - 1)] != 0) {
      slot++;
    }
    slots[slot & (slots.length - 1)] = entry;
  }
}
