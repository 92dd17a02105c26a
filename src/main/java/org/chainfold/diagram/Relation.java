package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/**
 * A matrix over states, laid out for products. A node has four children, one for each pair of a bit
 * and its successor. A bit without a node keeps its value, so a product never looks at the
 * variables below the last that a transition touches.
 */
@Internal
public final class Relation {
  /** The node of no transitions. A weight is a negative node. */
  static final int EMPTY = 0;

  private static final int WIDTH = 5;

  private final Diagrams diagrams;
  private final int bits;
  // The level of the bit, and then the children from 0 to 0, 0 to 1, 1 to 0 and 1 to 1.
  private int[] nodes = new int[16 * WIDTH];
  private int size = 1;
  private final LongArrayList weights = new LongArrayList();
  final int root;

  /** Takes a diagram of {@link Fractions} over so many bits and their successors. */
  public Relation(Diagrams diagrams, int matrix, int bits) {
    this.diagrams = diagrams;
    this.bits = bits;
    root = layOut(matrix, 0, new Long2IntOpenHashMap());
  }

  private int layOut(int matrix, int bit, Long2IntMap done) {
    long key = (long) bit << 32 | matrix;
    if (matrix == ZERO || done.containsKey(key)) {
      return done.getOrDefault(key, EMPTY);
    }
    diagrams.budget().spend(2 * Prices.DIAGRAM_STEP);
    diagrams.budget().hold(64);
    int node;
    if (bit == bits) {
      weights.add(diagrams.value(matrix));
      node = -weights.size();
    } else {
      int low = diagrams.low(matrix, 2 * bit);
      int high = diagrams.high(matrix, 2 * bit);
      int[] children = {
        layOut(diagrams.low(low, 2 * bit + 1), bit + 1, done),
        layOut(diagrams.high(low, 2 * bit + 1), bit + 1, done),
        layOut(diagrams.low(high, 2 * bit + 1), bit + 1, done),
        layOut(diagrams.high(high, 2 * bit + 1), bit + 1, done)
      };
      boolean keepsBit = children[1] == EMPTY && children[2] == EMPTY && children[0] == children[3];
      node = keepsBit ? children[0] : add(2 * bit, children);
    }
    done.put(key, node);
    return node;
  }

  private int add(int level, int[] children) {
    nodes = IntArrays.grow(nodes, WIDTH * (size + 1));
    nodes[WIDTH * size] = level;
    System.arraycopy(children, 0, nodes, WIDTH * size + 1, children.length);
    return size++;
  }

  /** The part of a node for a bit at or above its own, from one value to another. */
  int child(int node, int level, int from, int to) {
    return node > 0 && nodes[WIDTH * node] == level
        ? nodes[WIDTH * node + 1 + 2 * from + to]
        : from == to ? node : EMPTY;
  }

  /** Its weights as doubles, in the order of {@link #weights}. */
  public double[] rounded(Fractions fractions) {
    return Arrays.stream(weights()).mapToDouble(fractions::rounded).toArray();
  }

  /** The numbers of the fractions; node -1 has the first. */
  long[] weights() {
    return weights.toLongArray();
  }

  /** Each state's weight to itself. */
  public int diagonal() {
    int[] diagonals = new int[size];
    IntUnaryOperator ofChild =
        child -> child < 0 ? diagrams.leaf(weights.getLong(~child)) : diagonals[child];
    for (int node = 1; node < size; node++) {
      diagonals[node] =
          diagrams.node(
              nodes[WIDTH * node],
              ofChild.applyAsInt(nodes[WIDTH * node + 1]),
              ofChild.applyAsInt(nodes[WIDTH * node + 4]));
    }
    return ofChild.applyAsInt(root);
  }

  /** The level of a node that is no weight. */
  int level(int node) {
    return nodes[WIDTH * node];
  }

  /**
   * For each state, the sum of a vector over its successors, or forwards over its predecessors, by
   * weight.
   */
  public IntUnaryOperator product(Algebra algebra, boolean isForward) {
    return new Product(diagrams, this, algebra, isForward)::of;
  }

  /** The successors of a set, or backwards its predecessors. */
  public IntUnaryOperator image(boolean isForward) {
    int id = diagrams.newOperationId();
    return set -> image(id, isForward ? 1 : 0, root, set);
  }

  // With turn 1 the two mixed children change places, which transposes the relation.
  private int image(int id, int turn, int node, int set) {
    if (node == EMPTY || set == ZERO) {
      return ZERO;
    } else if (node < 0) {
      return set;
    }
    int known = diagrams.recall(id, node, set);
    if (known >= 0) {
      return known;
    }
    diagrams.budget().spend(Prices.DIAGRAM_STEP);
    int at = WIDTH * node;
    int level = Math.min(nodes[at], diagrams.level(set));
    int low = diagrams.low(set, level);
    int high = diagrams.high(set, level);
    int result =
        level < nodes[at]
            ? diagrams.node(level, image(id, turn, node, low), image(id, turn, node, high))
            : diagrams.node(
                level,
                diagrams.or(
                    image(id, turn, nodes[at + 1], low),
                    image(id, turn, nodes[at + 2 + turn], high)),
                diagrams.or(
                    image(id, turn, nodes[at + 3 - turn], low),
                    image(id, turn, nodes[at + 4], high)));
    return diagrams.remember(id, node, set, result);
  }
}
