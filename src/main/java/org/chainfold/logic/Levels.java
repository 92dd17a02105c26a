package org.chainfold.logic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;

/**
 * The product of a DTMC with one until under reward bounds, solved a level at a time and never
 * built. A level is a count in each dimension. As no price is negative, it needs only later ones.
 */
@Internal
public final class Levels {
  // In nominal nanoseconds.
  private static final double PER_TRANSITION = 2;
  private static final double PER_LEVEL = 300;
  private static final double MOST_WORK = 3e11;

  /** In each state, a value that is 0 only if the truth is, and is off by at most these errors. */
  public record Values(double[] values, double relativeError, double absoluteError) {}

  private final Steps steps;
  private final Steps.Rows rows;
  private final BitSet states;
  private final BitSet stay;
  private final BitSet goal;
  private final boolean isDual;
  // The one with the fewest counts changes fastest, which keeps the levels that are needed close.
  private final List<Counter> counters;
  private final int prices;
  private final Compute compute;
  private final Map<BitSet, Layer> layers = new HashMap<>();

  private Levels(
      Steps steps, Formulas formulas, Formulas.Node node, BitSet states, Compute compute) {
    this.steps = steps;
    this.states = states;
    this.compute = compute;
    rows = steps.rows();
    prices = steps.prices.size();
    isDual = node.kind() == Formulas.Kind.RELEASE;
    stay = among(formulas.get(node.left()).states());
    goal = among(formulas.get(node.right()).states());
    counters =
        node.limits().stream()
            .collect(Collectors.groupingBy(Limit::dimension, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(limits -> Counter.of(limits, steps.prices))
            .sorted(Comparator.comparingLong(Counter::last))
            .toList();
  }

  /** The levels of a formula on some states, if it is such an until and they are not too many. */
  public static Optional<Levels> of(
      Steps steps, Formulas formulas, int formula, BitSet states, Compute compute) {
    Formulas.Node node = formulas.get(formula);
    if (node.limits().isEmpty()
        || formulas.get(node.left()).kind() != Formulas.Kind.ATOM
        || formulas.get(node.right()).kind() != Formulas.Kind.ATOM
        || !node.limits().stream().allMatch(limit -> steps.onlyGrows(limit.dimension()))) {
      return Optional.empty();
    }
    return Optional.of(new Levels(steps, formulas, node, states, compute))
        .filter(Levels::areFeasible);
  }

  private BitSet among(BitSet atom) {
    BitSet found = isDual ? GraphSearch.without(states, atom) : GraphSearch.and(states, atom);
    if (steps.outside >= 0) {
      found.clear(steps.outside);
    }
    return found;
  }

  private boolean areFeasible() {
    return counters.get(0).last() >= 0
        && work() <= MOST_WORK
        && Double.BYTES * (kept() + 2.0) * steps.states() < Heap.spare() / 2
        && Arrays.stream(rows.weights()).allMatch(weight -> weight >= Layer.LEAST_WEIGHT);
  }

  private double count() {
    return counters.stream()
        .mapToDouble(counter -> counter.last() + 1.0)
        .reduce(1, (a, b) -> a * b);
  }

  /** In nominal nanoseconds. */
  public double work() {
    return count()
        * (PER_LEVEL + PER_TRANSITION * (rows.weights().length + 5.0 * prices * counters.size()));
  }

  /** How many levels are needed at once. */
  private long kept() {
    long furthest = 0;
    long stride = 1;
    for (Counter counter : counters) {
      long most = 0;
      for (long cost : counter.costs()) {
        if (cost <= counter.last() || !counter.isCapped()) {
          most = Math.max(most, Math.min(cost, counter.last()));
        }
      }
      furthest += stride * most;
      stride *= counter.last() + 1;
    }
    return furthest + 1;
  }

  /**
   * The probability of the formula, or of its negation.
   *
   * @throws TooLarge if a level cannot be solved
   */
  public Values probabilities(boolean negated) {
    double ofWinning = isDual == negated ? 1 : 0;
    double[] broken = new double[steps.states()];
    Arrays.fill(broken, 1 - ofWinning);
    double[][] ring = new double[(int) kept()][steps.states()];
    double[][] byPrice = new double[prices][];
    long[] counts = new long[counters.size()];
    double relative = 0;
    double absolute = 0;
    for (long level = (long) count() - 1; level >= 0; level--) {
      long rest = level;
      for (int i = 0; i < counts.length; i++) {
        counts[i] = rest % (counters.get(i).last() + 1);
        rest /= counters.get(i).last() + 1;
      }
      double[] values = ring[(int) (level % ring.length)];
      for (int price = 0; price < prices; price++) {
        long next = after(counts, price);
        byPrice[price] = next < 0 ? broken : ring[(int) (next % ring.length)];
      }
      Layer layer = layer(counts, level);
      layer.won.stream().forEach(state -> values[state] = ofWinning);
      for (int state : layer.lost) {
        values[state] = 1 - ofWinning;
      }
      if (steps.outside >= 0) {
        values[steps.outside] = steps.isOutsideGood != negated ? 1 : 0;
      }
      layer.solve(values, byPrice);
      relative = Math.max(relative, layer.relativeError);
      absolute = Math.max(absolute, layer.absoluteError);
      Meter.spend(work() / count());
      compute.report("solving levels of the reward bound", (long) count() - level, (long) count());
    }
    double passed = 1 + counters.stream().mapToDouble(Counter::last).sum();
    return new Values(ring[0], Math.expm1(1.01 * passed * relative), 2 * passed * absolute);
  }

  /** The level that a price leads to, or -1 if it breaks a limit. */
  private long after(long[] counts, int price) {
    long level = 0;
    for (int i = counts.length - 1; i >= 0; i--) {
      Counter counter = counters.get(i);
      long count = counter.after(counts[i], price);
      if (count > counter.last()) {
        return -1;
      }
      level = level * (counter.last() + 1) + count;
    }
    return level;
  }

  // Levels differ only in which counters have stopped, and in whether the goal counts.
  private Layer layer(long[] counts, long level) {
    BitSet kind = new BitSet();
    boolean isMet = true;
    for (int i = 0; i < counts.length; i++) {
      kind.set(i + 1, !counters.get(i).isCapped() && counts[i] == counters.get(i).last());
      isMet &= counts[i] >= counters.get(i).least();
    }
    kind.set(0, isMet);
    return layers.computeIfAbsent(
        kind,
        unseen -> {
          boolean[] isFree = new boolean[prices];
          IntStream.range(0, prices)
              .forEach(price -> isFree[price] = after(counts, price) == level);
          BitSet won = kind.get(0) ? goal : new BitSet();
          return new Layer(rows, states, won, GraphSearch.without(stay, won), isFree, compute);
        });
  }
}
