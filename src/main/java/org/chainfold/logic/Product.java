package org.chainfold.logic;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;

/**
 * The chain of pairs of a state and what remains of a formula after it, with the weights of the
 * chain itself. Pairs that decide the formula are absorbing, and those of the starts come first.
 */
@Internal
public final class Product {
  private static final int MOST_TRANSITIONS = 20_000_000;
  // A large model may have more.
  private static final int MOST_GROWTH = 16;
  private static final int CHECK_INTERVAL = 1 << 14;

  private final Monitor monitor;
  private final boolean guesses;
  private final StateTable pairs = new StateTable(1);
  private final long[] pair = new long[1];
  private final IntArrayList columns = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final int starts;
  private final MarkovChain chain;

  /**
   * From some states.
   *
   * @param guesses whether each clause has a pair of its own, so that only its graph means anything
   * @param worth the caller's own limit on transitions
   */
  Product(
      Steps steps, Monitor monitor, BitSet from, boolean guesses, double worth, Compute compute) {
    this.monitor = monitor;
    this.guesses = guesses;
    from.stream().forEach(state -> add(state, monitor.first(state), 1));
    starts = pairs.size();
    columns.clear();
    weights.clear();
    IntArrayList rows = IntArrayList.of(0);
    SizeLimits heap = new SizeLimits(0);
    long most =
        (long) Math.min(worth, Math.max(MOST_TRANSITIONS, (double) MOST_GROWTH * steps.entries()));
    for (int place = 0; place < pairs.size(); place++) {
      int memory = memory(place);
      if (memory > Monitor.TRUE) {
        steps.forEach(
            state(place),
            (target, weight, price) -> add(target, monitor.next(memory, price, target), weight));
      }
      rows.add(columns.size());
      if (place % CHECK_INTERVAL == 0 || columns.size() > most) {
        Meter.spend(2 * Prices.EXPLORED_STATE * CHECK_INTERVAL);
        compute.report("pairing states with the formula", place, 0);
        if (columns.size() > most || !heap.fits(pairs.size(), columns.size(), 0)) {
          String excess =
              columns.size() > most
                  ? "than " + Numbers.count(most) + " transitions"
                  : "states than the heap holds";
          throw monitor.tooLarge("its product with the model has more " + excess);
        }
      }
    }
    chain =
        MarkovChain.of(
            guesses ? ChainType.CTMC : steps.type(),
            SparseMatrix.ofUnsortedRows(
                pairs.size(), rows.toIntArray(), columns.elements(), weights.elements()));
  }

  /** The product with a formula from some states, each of which has one pair. */
  public static Product of(
      Steps steps, Formulas formulas, int formula, BitSet from, Compute compute) {
    return within(Double.POSITIVE_INFINITY, steps, formulas, formula, from, compute);
  }

  /** The same, which is {@link TooLarge} past so many transitions. */
  public static Product within(
      double worth, Steps steps, Formulas formulas, int formula, BitSet from, Compute compute) {
    return new Product(steps, new Monitor(formulas, formula, steps), from, false, worth, compute);
  }

  private void add(int state, int memory, double weight) {
    if (guesses) {
      Arrays.stream(monitor.choices(memory)).forEach(choice -> addPair(state, choice, weight));
    } else {
      addPair(state, memory, weight);
    }
  }

  private void addPair(int state, int memory, double weight) {
    pair[0] = (long) memory << Integer.SIZE | state;
    columns.add(pairs.number(pair, 0));
    weights.add(weight);
  }

  public MarkovChain chain() {
    return chain;
  }

  int starts() {
    return starts;
  }

  /** The chain's state in a pair. */
  public int state(int place) {
    return (int) pairs.states()[place];
  }

  int memory(int place) {
    return (int) (pairs.states()[place] >> Integer.SIZE);
  }

  /** The pairs in which the formula has turned out true, or false. */
  public BitSet decided(boolean truth) {
    int wanted = truth ? Monitor.TRUE : Monitor.FALSE;
    return GraphSearch.setOf(IntStream.range(0, pairs.size()).filter(at -> memory(at) == wanted));
  }

  /** The chain's states whose first pairs lie in a set. */
  BitSet startingIn(BitSet places) {
    return GraphSearch.setOf(places.get(0, starts).stream().map(this::state));
  }
}
