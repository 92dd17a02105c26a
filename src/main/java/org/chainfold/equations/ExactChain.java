package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Components;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Rationals;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;

/**
 * A small chain in the fractions that its file holds. Vectors have a value in the states that some
 * starts can reach.
 */
@Internal
public final class ExactChain {
  private static final int MOST_STATES = 20_000;
  // In nominal nanoseconds.
  private static final double MOST_WORK = 2e9;

  /** Thrown where a value is no simple fraction, or too much work. */
  public static final class OutOfReach extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final MarkovChain chain;
  private final IntFunction<Map<Integer, BigFraction>> weights;
  private final GraphSearch reach;
  private final BitSet within;
  private final Map<Integer, Map<Integer, BigFraction>> rows = new HashMap<>();
  private double work;

  /** The part of a chain that some states lead to, with the weights out of each state. */
  public ExactChain(
      MarkovChain chain,
      IntFunction<Map<Integer, BigFraction>> weights,
      GraphSearch reach,
      BitSet starts) {
    this.weights = weights;
    this.chain = chain;
    this.reach = reach;
    within = reach.from(starts);
    require(within.cardinality() <= MOST_STATES);
  }

  /** Throws {@link OutOfReach} unless a condition holds. */
  public static void require(boolean isInReach) {
    if (!isInReach) {
      throw new OutOfReach();
    }
  }

  /** The fraction of a number that was read, and not calculated. */
  public static BigFraction of(double value) {
    return Rationals.held(value).orElseThrow(OutOfReach::new);
  }

  /** The values of a function. */
  public BigFraction[] vector(IntFunction<BigFraction> function) {
    BigFraction[] values = new BigFraction[chain.states()];
    Arrays.fill(values, BigFraction.ZERO);
    within.stream().forEach(state -> values[state] = function.apply(state));
    return values;
  }

  /** 1 in a set, and 0 elsewhere. */
  public BigFraction[] indicator(BitSet set) {
    return vector(state -> set.get(state) ? BigFraction.ONE : BigFraction.ZERO);
  }

  /** The rates of a CTMC as they are, and the probabilities of a DTMC from its weights. */
  public static Map<Integer, BigFraction> scaled(
      Map<Integer, BigFraction> weights, ChainType type) {
    Map<Integer, BigFraction> row = new HashMap<>(weights);
    if (type == ChainType.DTMC) {
      BigFraction total = row.values().stream().reduce(BigFraction.ZERO, BigFraction::add);
      row.replaceAll((target, weight) -> weight.divide(total));
    }
    return row;
  }

  private Map<Integer, BigFraction> row(int state) {
    return rows.computeIfAbsent(
        state,
        unseen -> {
          Map<Integer, BigFraction> row = scaled(weights.apply(state), chain.type());
          SparseMatrix stored = chain.weights();
          Set<Integer> targets = new HashSet<>(Set.of(state));
          IntStream.range(stored.start(state), stored.start(state + 1))
              .forEach(entry -> targets.add(stored.column(entry)));
          // The graph was searched in doubles, where 1 - p - q may miss 0.
          require(targets.containsAll(row.keySet()));
          require(targets.size() == row.size() + (row.containsKey(state) ? 0 : 1));
          work += 4 * Prices.FRACTION * (double) row.size();
          return row.isEmpty() ? Map.of(state, BigFraction.ONE) : row;
        });
  }

  private BigFraction plus(BigFraction a, BigFraction b) {
    BigFraction sum = a.add(b);
    double words = (sum.getNumerator().bitLength() + sum.getDenominator().bitLength()) / 64.0;
    work += 1000 + 100 * words * words;
    require(work <= MOST_WORK);
    return sum;
  }

  private BigFraction total(Map<Integer, BigFraction> row) {
    return row.values().stream().reduce(BigFraction.ZERO, this::plus);
  }

  private BigFraction weighted(Map<Integer, BigFraction> row, BigFraction[] values) {
    return row.entrySet().stream()
        .map(each -> each.getValue().multiply(values[each.getKey()]))
        .reduce(BigFraction.ZERO, this::plus);
  }

  /** The mean of a function after the next transition. */
  public BigFraction[] next(BigFraction[] function) {
    return vector(state -> weighted(row(state), function).divide(total(row(state))));
  }

  /** What is earned in some steps or until a stop, plus a function's value where that ends. */
  public BigFraction[] steps(
      BigFraction[] function, BitSet stops, BigFraction[] earned, double count) {
    require(count <= 0 || chain.type() == ChainType.DTMC);
    BigFraction[] values = function;
    for (long step = 0; step < count; step++) {
      BigFraction[] later = values;
      values =
          vector(
              state ->
                  stops.get(state)
                      ? later[state]
                      : plus(earned[state], weighted(row(state), later)));
      if (Arrays.equals(values, later)) {
        break;
      }
    }
    return values;
  }

  /** What is earned until a stop, plus its value. The stops must be reached for sure. */
  public BigFraction[] until(BitSet stops, BigFraction[] atStops, BigFraction[] earned) {
    BigFraction[] values = atStops.clone();
    Components components = Components.of(chain.weights(), GraphSearch.without(within, stops));

    for (int each = components.count() - 1; each >= 0; each--) {
      eliminate(components.members(each), earned, values);
    }
    return values;
  }

  /** Solves for one component, given the values of all that it leads to. */
  private void eliminate(int[] members, BigFraction[] earned, BigFraction[] values) {
    // Each member's value, as a constant plus shares of states that come later or lie beyond.
    Map<Integer, Map<Integer, BigFraction>> shares = new HashMap<>();
    for (int state : members) {
      TreeMap<Integer, BigFraction> row = new TreeMap<>(row(state));
      BigFraction constant = earned[state];
      for (Integer before = row.firstKey();
          before != null && before < state;
          before = row.higherKey(before)) {
        Map<Integer, BigFraction> known = shares.get(before);
        if (known != null) {
          BigFraction weight = Objects.requireNonNull(row.remove(before));
          constant = plus(constant, weight.multiply(values[before]));
          known.forEach((target, share) -> row.merge(target, weight.multiply(share), this::plus));
        }
      }
      row.remove(state);
      BigFraction leaving = total(row);
      row.replaceAll((target, weight) -> weight.divide(leaving));
      shares.put(state, row);
      values[state] = constant.divide(leaving);
    }
    for (int i = members.length - 1; i >= 0; i--) {
      int state = members[i];
      values[state] =
          plus(values[state], weighted(Objects.requireNonNull(shares.get(state)), values));
    }
  }

  /** The long-run mean: in a closed class, what a round trip earns over the time that it takes. */
  public BigFraction[] longRun(BigFraction[] function) {
    BitSet homes =
        GraphSearch.setOf(reach.closedClasses(within).stream().mapToInt(members -> members[0]));
    BigFraction[] none = indicator(new BitSet());
    BigFraction[] earned = until(homes, none, function);
    BigFraction[] time = until(homes, none, indicator(within));
    BigFraction[] means = none.clone();
    for (int home : homes.stream().toArray()) {
      BigFraction perTrip = function[home].add(weighted(row(home), earned));
      means[home] = perTrip.divide(weighted(row(home), time).add(1));
    }
    return until(homes, means, none);
  }
}
