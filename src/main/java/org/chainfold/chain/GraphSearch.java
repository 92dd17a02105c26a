package org.chainfold.chain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** What the graph of a chain alone decides: where a value is 0, 1 or infinite. */
@Internal
public final class GraphSearch {
  private static final double MOST_WORK = 2e9;

  // One formula asks for the same sets several times.
  private static final int REMEMBERED = 8;

  private final Map<List<BitSet>, BitSet> recent = new LinkedHashMap<>();
  private final MarkovChain chain;
  private final SparseMatrix outgoing;
  private final int[] start;
  private final int[] targets;
  private @Nullable SparseMatrix incoming;
  private @Nullable List<int[]> closedClasses;

  public GraphSearch(MarkovChain chain) {
    this.chain = chain;
    outgoing = chain.weights();
    start = outgoing.startArray();
    targets = outgoing.columnArray();
  }

  private SparseMatrix incoming() {
    incoming = incoming != null ? incoming : outgoing.transpose();
    return incoming;
  }

  /** The classes that are never left, each in ascending order and sorted by first state. */
  public List<int[]> closedClasses() {
    closedClasses = closedClasses != null ? closedClasses : findClosedClasses();
    return closedClasses;
  }

  /** The closed classes within a set that is itself never left. */
  public List<int[]> closedClasses(BitSet within) {
    return closedClasses().stream().filter(members -> within.get(members[0])).toList();
  }

  private List<int[]> findClosedClasses() {
    Components components = Components.of(outgoing, all(chain.states()));
    boolean[] isLater = new boolean[chain.states()];
    List<int[]> classes = new ArrayList<>();
    for (int each = components.count() - 1; each >= 0; each--) {
      int from = components.start()[each];
      int to = components.start()[each + 1];
      if (each == components.count() - 1 || !leadsTo(isLater, components.states(), from, to)) {
        classes.add(components.members(each));
      }
      for (int place = from; place < to && each > 0; place++) {
        isLater[components.states()[place]] = true;
      }
    }
    classes.sort(Comparator.comparingInt(members -> members[0]));
    return classes;
  }

  private boolean leadsTo(boolean[] isTarget, int[] states, int from, int to) {
    for (int place = from; place < to; place++) {
      for (int entry = start[states[place]]; entry < start[states[place] + 1]; entry++) {
        if (isTarget[targets[entry]]) {
          return true;
        }
      }
    }
    return false;
  }

  /** The states that are never left. */
  public BitSet absorbing() {
    BitSet states = new BitSet(chain.states());
    for (int state = 0; state < chain.states(); state++) {
      int degree = start[state + 1] - start[state];
      if (degree == 0 || (degree == 1 && targets[start[state]] == state)) {
        states.set(state);
      }
    }
    return states;
  }

  /** The states from 0 to {@code states - 1}. */
  public static BitSet all(int states) {
    BitSet all = new BitSet();
    all.set(0, states);
    return all;
  }

  public static BitSet setOf(IntStream states) {
    BitSet set = new BitSet();
    states.forEach(set::set);
    return set;
  }

  public BitSet not(BitSet states) {
    BitSet others = (BitSet) states.clone();
    others.flip(0, chain.states());
    return others;
  }

  public static BitSet and(BitSet one, BitSet other) {
    BitSet both = (BitSet) one.clone();
    both.and(other);
    return both;
  }

  public static BitSet or(BitSet one, BitSet other) {
    BitSet either = (BitSet) one.clone();
    either.or(other);
    return either;
  }

  public static BitSet without(BitSet one, BitSet other) {
    BitSet rest = (BitSet) one.clone();
    rest.andNot(other);
    return rest;
  }

  /** The states that can be reached from some. */
  public BitSet from(BitSet starts) {
    return from(starts, new BitSet());
  }

  /** The states that can be reached from some, if the stops are never left. */
  public BitSet from(BitSet starts, BitSet stops) {
    return Reachability.from(outgoing, starts, stops, new BitSet(), Long.MAX_VALUE);
  }

  /** The states from which a goal can be reached. */
  public BitSet to(BitSet goals) {
    return to(goals, new BitSet());
  }

  /** The states from which a goal can be reached, if the stops are never left. */
  public BitSet to(BitSet goals, BitSet stops) {
    BitSet found = recent.get(List.of(goals, stops));
    if (found == null) {
      found = incoming == null ? Reachability.to(outgoing, goals, stops) : null;
      found =
          found != null
              ? found
              : Reachability.from(incoming(), goals, new BitSet(), stops, Long.MAX_VALUE);
      recent.put(List.of((BitSet) goals.clone(), (BitSet) stops.clone()), found);
      if (recent.size() > REMEMBERED) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return (BitSet) found.clone();
  }

  /** The states with a transition into a set. A state without any stays where it is. */
  public BitSet before(BitSet goals) {
    BitSet found = new BitSet();
    for (int state = 0; state < chain.states(); state++) {
      boolean leads = start[state] == start[state + 1] && goals.get(state);
      for (int entry = start[state]; entry < start[state + 1] && !leads; entry++) {
        leads = goals.get(targets[entry]);
      }
      found.set(state, leads);
    }
    return found;
  }

  /** The states from which a goal can be reached before a horizon ends, and before a stop. */
  public BitSet during(BitSet goals, BitSet stops, double horizon) {
    long steps = chain.type() == ChainType.CTMC ? Long.MAX_VALUE : (long) horizon - 1;
    return horizon == 0
        ? new BitSet()
        : Reachability.from(incoming(), goals, new BitSet(), stops, steps);
  }

  /**
   * The states from which the chain can be in a goal at a horizon; null if that is too much work to
   * find out.
   */
  public @Nullable BitSet at(BitSet goals, BitSet stops, double horizon) {
    if (horizon == 0 || chain.type() == ChainType.CTMC) {
      return horizon == 0 ? goals : to(goals, stops);
    }
    BitSet current = goals;
    // The sets repeat in the end; one is kept from each power of two to notice that (Brent).
    BitSet kept = goals;
    long keptAt = 0;
    long left = (long) horizon;
    for (long step = 1; left > 0; step++, left--) {
      Meter.spend(Prices.LOOSE_ENTRY * (outgoing.entries() + chain.states()));
      Meter.checkpoint();
      BitSet next = or(without(before(current), stops), and(current, stops));
      if (without(current, next).isEmpty()) {
        return Reachability.from(incoming(), current, new BitSet(), stops, left);
      } else if ((double) step * outgoing.entries() > MOST_WORK) {
        return null;
      }
      left = next.equals(kept) ? 1 + (left - 1) % (step - keptAt) : left;
      keptAt = Long.bitCount(step) == 1 ? step : keptAt;
      kept = keptAt == step ? next : kept;
      current = next;
    }
    return current;
  }
}
