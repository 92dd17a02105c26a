package org.chainfold.diagram;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/**
 * A store of reduced, ordered decision diagrams. A diagram is the number of its root, so equal
 * functions have equal numbers. A leaf is a long, whose meaning is the caller's; a set has the
 * leaves 0 and 1. Bit i of a state has the level 2i, and that of its successor 2i + 1.
 *
 * <p>A node is younger than its children. So a loop can {@link #collect} what it has made itself,
 * and every number that its callers hold stays valid.
 */
@Internal
public final class Diagrams {
  /** The leaf 0, and the empty set. */
  public static final int ZERO = 0;

  /** The leaf 1, and the set of all. */
  public static final int ONE = 1;

  private static final int LEAF = Integer.MAX_VALUE;

  private static final int FIRST_CAPACITY = 1 << 14;
  private static final int MOST_CAPACITY = 1 << 28;
  private static final int MOST_CACHED = 1 << 22;
  // Nodes that were made together are used together. Hashing them to places near each other spares
  // most waits for memory.
  private static final int BUCKETS_NEAR_A_CHILD = 1 << 12;
  private static final int BITS_CACHED_TOGETHER = 4;
  private static final int LEAST_COLLECTED = 1 << 18;
  // A node, its bucket, its place in a listing and the listing's own arrays; and half as much while
  // it is copied.
  private static final double BYTES_PER_NODE = 56;

  private final Budget budget;
  private int operations;
  private final Operation and = new Operation(this, Operation.AND, Operation::noSet);
  private final Operation or = new Operation(this, Operation.OR, Operation::noSet);
  private final Operation without = new Operation(this, Operation.WITHOUT, Operation::noSet);
  private final Operation overwrite =
      new Operation(this, Operation.OVERWRITE, (old, fresh) -> fresh);

  // Four ints a node: its level, its children or the halves of its leaf, and the next in its
  // bucket.
  private int[] nodes = new int[0];
  private int[] buckets = new int[0];
  // Four ints an entry: the operation, its operands and its result.
  private int[] cache = new int[4 * FIRST_CAPACITY];
  private final double mostCached;
  private long untilLargerCache = FIRST_CAPACITY;
  private int[] places = new int[0];
  private int size;
  private int nextCollection = LEAST_COLLECTED;

  /** An empty store. */
  public Diagrams(Budget budget) {
    this.budget = budget;
    mostCached = Math.min(4.0 * MOST_CACHED, budget.mostBytes() / 128);
    grow();
    size = 2;
    nodes[0] = LEAF;
    nodes[4] = LEAF;
    nodes[5] = 1;
  }

  /** The budget that its work and memory are charged to. */
  public Budget budget() {
    return budget;
  }

  int newOperationId() {
    return ++operations;
  }

  /** The level of a node; that of a leaf is below all others. */
  public int level(int node) {
    return nodes[4 * node];
  }

  public boolean isLeaf(int node) {
    return nodes[4 * node] == LEAF;
  }

  /** The function where the bit of a level at or above the node's is 0. */
  public int low(int node, int level) {
    return nodes[4 * node] == level ? nodes[4 * node + 1] : node;
  }

  /** The same where it is 1. */
  public int high(int node, int level) {
    return nodes[4 * node] == level ? nodes[4 * node + 2] : node;
  }

  /** What a leaf holds. */
  public long value(int leaf) {
    return (long) nodes[4 * leaf + 2] << 32 | (nodes[4 * leaf + 1] & 0xFFFFFFFFL);
  }

  /** The constant function. */
  public int leaf(long value) {
    return value == 0 || value == 1
        ? (int) value
        : unique(LEAF, (int) value, (int) (value >>> 32), ONE);
  }

  /** The function that decides between two others at a level above theirs. */
  public int node(int level, int low, int high) {
    return low == high ? low : unique(level, low, high, Math.max(low, high));
  }

  private static int hash(int a, int b, int c) {
    return (int)
        ((((a * 0x9E3779B97F4A7C15L + b) * 0xC2B2AE3D27D4EB4FL + c) * 0x165667B19E3779F9L) >>> 33);
  }

  private int bucket(int level, int low, int high) {
    int hash = hash(level, low, high);
    return (level == LEAF ? hash : Math.max(low, high) + (hash & (BUCKETS_NEAR_A_CHILD - 1)))
        & (buckets.length - 1);
  }

  private int entry(int operation, int a, int b) {
    int tile = hash(operation, a >> BITS_CACHED_TOGETHER, b >> BITS_CACHED_TOGETHER);
    return 4 * (tile + (a << BITS_CACHED_TOGETHER) + b) & (cache.length - 1);
  }

  // A bucket lists its youngest node first, and a node is younger than its children, so the search
  // can end at the first node that is no younger than the children.
  private int unique(int level, int low, int high, int youngestChild) {
    int bucket = bucket(level, low, high);
    for (int node = buckets[bucket]; node > youngestChild; node = nodes[4 * node + 3]) {
      if (nodes[4 * node + 1] == low && nodes[4 * node + 2] == high && nodes[4 * node] == level) {
        return node;
      }
    }
    if (size == buckets.length) {
      grow();
      bucket = bucket(level, low, high);
    }
    nodes[4 * size] = level;
    nodes[4 * size + 1] = low;
    nodes[4 * size + 2] = high;
    nodes[4 * size + 3] = buckets[bucket];
    buckets[bucket] = size;
    return size++;
  }

  private void grow() {
    int capacity = size == 0 ? FIRST_CAPACITY : Math.multiplyExact(size, size < 1 << 20 ? 4 : 2);

    budget.hold(
        capacity > MOST_CAPACITY ? Double.POSITIVE_INFINITY : BYTES_PER_NODE * (capacity - size));
    nodes = Arrays.copyOf(nodes, 4 * capacity);
    buckets = new int[capacity];
    rehash();
  }

  // Small diagrams can have many pairs of nodes, so the cache follows the work and not the nodes.
  private void growCache() {
    int[] old = cache;
    budget.hold(12.0 * old.length);
    cache = new int[4 * old.length];
    for (int at = 0; at < old.length; at += 4) {
      System.arraycopy(old, at, cache, entry(old[at], old[at + 1], old[at + 2]), 4);
    }
    untilLargerCache = cache.length < mostCached ? cache.length / 2 : Long.MAX_VALUE;
  }

  private void rehash() {
    for (int node = 2; node < size; node++) {
      int bucket = bucket(nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]);
      nodes[4 * node + 3] = buckets[bucket];
      buckets[bucket] = node;
    }
  }

  /** The cached result of an operation, or -1. */
  int recall(int operation, int a, int b) {
    int at = entry(operation, a, b);
    return cache[at] == operation && cache[at + 1] == a && cache[at + 2] == b ? cache[at + 3] : -1;
  }

  int remember(int operation, int a, int b, int result) {
    if (--untilLargerCache == 0) {
      growCache();
    }
    int at = entry(operation, a, b);
    cache[at] = operation;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    return result;
  }

  /** Two functions combined, state by state. */
  public int apply(Operation operation, int left, int right) {
    int known = operation.byLaw(left, right);
    if (known >= 0) {
      return known;
    }
    boolean swaps = left > right && (operation.laws & Operation.COMMUTES) != 0;
    int a = swaps ? right : left;
    int b = swaps ? left : right;
    int level = Math.min(nodes[4 * a], nodes[4 * b]);
    known = recall(operation.id, a, b);
    if (known >= 0) {
      return known;
    }
    budget.spend(Prices.DIAGRAM_STEP);
    return remember(
        operation.id,
        a,
        b,
        level == LEAF
            ? leaf(operation.ofLeaves.applyAsLong(value(a), value(b)))
            : node(
                level,
                apply(operation, low(a, level), low(b, level)),
                apply(operation, high(a, level), high(b, level))));
  }

  /** A function within a set, and 0 elsewhere. Of two sets, what they share. */
  public int and(int function, int set) {
    return apply(and, function, set);
  }

  public int or(int set, int other) {
    return apply(or, set, other);
  }

  /** A function outside a set, and 0 within it. */
  public int without(int function, int set) {
    return apply(without, function, set);
  }

  public int not(int set) {
    return without(ONE, set);
  }

  /** The second function where that is not 0, and the first elsewhere. */
  public int overwrite(int old, int fresh) {
    return apply(overwrite, old, fresh);
  }

  /** One function within a set, and another outside it. */
  public int choose(int set, int within, int outside) {
    return overwrite(and(within, set), without(outside, set));
  }

  /** The function with other leaves. */
  public int map(int function, LongUnaryOperator change) {
    return list(function).map(change);
  }

  /** The set in which a function's value passes a test. */
  public int where(int function, LongPredicate test) {
    return map(function, value -> test.test(value) ? 1 : 0);
  }

  /** The set in which a function is not 0. */
  public int support(int function) {
    return where(function, value -> value != 0);
  }

  /** The nodes of a function. The listing is good until the next one is made. */
  public Listing list(int function) {
    places = places.length < size ? new int[buckets.length] : places;
    return new Listing(this, function, places);
  }

  /** The number of the next node, from which {@link #collect} may later drop nodes. */
  public int mark() {
    return size;
  }

  /**
   * If enough has been made to be worth it, drops the nodes since a mark that some roots do not
   * need. The roots are given their new numbers; all other numbers since the mark lapse.
   */
  public void collect(int mark, int[] roots) {
    if (size >= nextCollection) {
      compact(mark, roots);
    }
  }

  /** The same, however few nodes have been made. */
  public void compact(int mark, int[] roots) {
    budget.spend((size + buckets.length / 8L) * Prices.DIAGRAM_STEP / 8);
    places = places.length < size ? new int[buckets.length] : places;
    Arrays.fill(places, mark, size, 0);
    for (int root : roots) {
      places[root] = 1;
    }
    for (int node = size - 1; node >= mark; node--) {
      if (places[node] != 0 && !isLeaf(node)) {
        places[nodes[4 * node + 1]] = 1;
        places[nodes[4 * node + 2]] = 1;
      }
    }
    int kept = mark;
    for (int node = mark; node < size; node++) {
      if (places[node] != 0) {
        System.arraycopy(nodes, 4 * node, nodes, 4 * kept, 3);
        for (int at = 4 * kept + 1; at <= 4 * kept + 2 && !isLeaf(kept); at++) {
          nodes[at] = nodes[at] < mark ? nodes[at] : places[nodes[at]];
        }
        places[node] = kept++;
      }
    }
    Arrays.setAll(roots, i -> roots[i] < mark ? roots[i] : places[roots[i]]);
    size = kept;
    nextCollection = Math.max(LEAST_COLLECTED + size, Math.max(2 * size, buckets.length / 2));
    Arrays.fill(buckets, 0);
    Arrays.fill(cache, 0);
    rehash();
  }
}
