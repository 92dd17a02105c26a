package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/** The nodes of one diagram, children first, for passes that visit each node once. */
@Internal
public final class Listing {
  private static final int STEP = Prices.DIAGRAM_STEP / 2;

  private final Diagrams diagrams;
  // Each node's index in nodes. It is never cleared, so an entry is valid only if it points back.
  private final int[] places;
  private int[] nodes = new int[64];
  private int size;

  Listing(Diagrams diagrams, int root, int[] places) {
    this.diagrams = diagrams;
    this.places = places;
    add(root);
  }

  private void add(int node) {
    if (places[node] < size && nodes[places[node]] == node) {
      return;
    } else if (!diagrams.isLeaf(node)) {
      add(diagrams.low(node, diagrams.level(node)));
      add(diagrams.high(node, diagrams.level(node)));
    }
    diagrams.budget().spend(STEP);
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * size);
    }
    places[node] = size;
    nodes[size++] = node;
  }

  private boolean isLeaf(int place) {
    return diagrams.isLeaf(nodes[place]);
  }

  private int low(int place) {
    return places[diagrams.low(nodes[place], diagrams.level(nodes[place]))];
  }

  private int high(int place) {
    return places[diagrams.high(nodes[place], diagrams.level(nodes[place]))];
  }

  private IntStream leafPlaces() {
    IntArrayList found = new IntArrayList();
    for (int place = 0; place < size; place++) {
      if (isLeaf(place) && nodes[place] != ZERO) {
        found.add(place);
      }
    }
    return found.intStream();
  }

  /** The leaves but 0, in the order of their first states. */
  public long[] values() {
    return leafPlaces().mapToLong(place -> diagrams.value(nodes[place])).toArray();
  }

  /** The diagram with other leaves. */
  public int map(LongUnaryOperator change) {
    diagrams.budget().spend((long) STEP * size);
    int[] images = new int[size];
    for (int place = 0; place < size; place++) {
      images[place] =
          isLeaf(place)
              ? diagrams.leaf(change.applyAsLong(diagrams.value(nodes[place])))
              : diagrams.node(
                  diagrams.level(nodes[place]), images[low(place)], images[high(place)]);
    }
    return images[size - 1];
  }

  /** For each of the {@link #values}, about how many states of so many bits have it. */
  public double[] roughCounts(int bits) {
    double[] counts = new double[size];
    // Starting at the largest exponent, about 2,000 halvings fit before a count underflows.
    int scale = Math.min(bits, Double.MAX_EXPONENT);
    counts[size - 1] = Math.scalb(1.0, scale);
    for (int place = size - 1; place >= 0; place--) {
      if (!isLeaf(place)) {
        counts[low(place)] += counts[place] / 2;
        counts[high(place)] += counts[place] / 2;
      }
    }
    return leafPlaces().mapToDouble(place -> Math.scalb(counts[place], bits - scale)).toArray();
  }

  /** For each of the values, its share of all valuations as one of the {@link Residues}. */
  public long[] shares() {
    long[] shares = new long[size];
    shares[size - 1] = 1;
    for (int place = size - 1; place >= 0; place--) {
      if (!isLeaf(place)) {
        long half = Residues.half(shares[place]);
        shares[low(place)] = Residues.plus(shares[low(place)], half);
        shares[high(place)] = Residues.plus(shares[high(place)], half);
      }
    }
    return leafPlaces().mapToLong(place -> shares[place]).toArray();
  }

  /** For each of the values, exactly how many states of so many bits have it. */
  public BigInteger[] counts(int bits) {
    diagrams.budget().spend(2L * Prices.DIAGRAM_STEP * size);
    BigInteger[] counts = new BigInteger[size];
    Arrays.fill(counts, BigInteger.ZERO);
    counts[size - 1] = BigInteger.ONE.shiftLeft(bits);
    for (int place = size - 1; place >= 0; place--) {
      if (!isLeaf(place)) {
        BigInteger half = counts[place].shiftRight(1);
        counts[low(place)] = counts[low(place)].add(half);
        counts[high(place)] = counts[high(place)].add(half);
        counts[place] = BigInteger.ZERO;
      }
    }
    return leafPlaces().mapToObj(place -> counts[place]).toArray(BigInteger[]::new);
  }

  /** For each of the values, the bits of its first state. */
  public List<BitSet> firstStates() {
    List<BitSet> found = new ArrayList<>();
    findFirst(size - 1, new BitSet(), new BitSet(size), found);
    return found;
  }

  private void findFirst(int place, BitSet path, BitSet seen, List<BitSet> found) {
    if (seen.get(place) || nodes[place] == ZERO) {
      return;
    }
    seen.set(place);
    if (isLeaf(place)) {
      found.add((BitSet) path.clone());
      return;
    }
    int bit = diagrams.level(nodes[place]) / 2;
    findFirst(low(place), path, seen, found);
    path.set(bit);
    findFirst(high(place), path, seen, found);
    path.clear(bit);
  }
}
