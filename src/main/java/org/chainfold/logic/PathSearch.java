package org.chainfold.logic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.chainfold.chain.Components;
import org.chainfold.chain.GraphSearch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;

/**
 * Finds the paths on which a formula holds, whatever their probability. On the product that guesses
 * one clause after each state, such a path gets to true, or ends in a component in which no promise
 * (an unbounded UNTIL) stays open throughout.
 */
@Internal
public final class PathSearch {
  /**
   * A path by its states.
   *
   * @param loop the place that follows the last one, for ever; -1 if any continuation will do
   */
  public record Witness(int[] states, int loop) {}

  private final Monitor monitor;
  private final Product product;
  private final SparseMatrix graph;
  private final BitSet finished;
  private final BitSet cycling = new BitSet();
  private final int[] componentOf;

  /** From some states. */
  public PathSearch(Steps steps, Formulas formulas, int formula, BitSet from, Compute compute) {
    monitor = new Monitor(formulas, formula, steps);
    product = new Product(steps, monitor, from, true, Double.POSITIVE_INFINITY, compute);
    graph = product.chain().weights();
    finished = product.decided(true);
    componentOf = new int[graph.rows()];
    if (!formulas.isCoSafe(formula)) {
      findCycles();
    }
  }

  private void findCycles() {
    Components components = Components.of(graph, GraphSearch.all(graph.rows()));
    for (int each = 0; each < components.count(); each++) {
      int[] members = components.members(each);
      if (members.length > 1 || graph.get(members[0], members[0]) > 0) {
        int[] memories = Arrays.stream(members).map(product::memory).distinct().toArray();
        IntPredicate isKept =
            promise -> Arrays.stream(memories).anyMatch(memory -> !isOpen(promise, memory));
        boolean isGood = monitor.promises(memories[0]).allMatch(isKept);
        for (int member : members) {
          componentOf[member] = each + 1;
          cycling.set(member, isGood);
        }
      }
    }
  }

  private boolean isOpen(int promise, int memory) {
    return monitor.promises(memory).anyMatch(open -> open == promise);
  }

  /** The states from which such a path starts. */
  public BitSet possible() {
    return product.startingIn(
        new GraphSearch(product.chain()).to(GraphSearch.or(finished, cycling)));
  }

  /** A shortest path that decides the formula, or else one that ends in a loop. */
  public Optional<Witness> witness() {
    int[] starts = IntStream.range(0, product.starts()).toArray();
    IntList path = shortest(starts, place -> true, finished::get);
    int loop = -1;
    if (path.isEmpty()) {
      path = shortest(starts, place -> true, cycling::get);
      if (path.isEmpty()) {
        return Optional.empty();
      }
      loop = path.size() - 1;
      int anchor = path.getInt(loop);
      for (int promise : monitor.promises(product.memory(anchor)).toArray()) {
        IntPredicate keeps = place -> !isOpen(promise, product.memory(place));
        if (path.subList(loop, path.size()).intStream().noneMatch(keeps)) {
          extend(path, keeps);
        }
      }
      extend(path, place -> place == anchor);
      path.removeInt(path.size() - 1);
    }
    return Optional.of(tightened(path.intStream().map(product::state).toArray(), loop));
  }

  // The formula's memory may go round a loop of the chain before it settles.
  private static Witness tightened(int[] states, int loop) {
    int spare = 0;
    while (spare < loop && states[loop - 1 - spare] == states[states.length - 1 - spare]) {
      spare++;
    }
    return new Witness(Arrays.copyOf(states, states.length - spare), loop - spare);
  }

  /** Extends a path to a goal by at least one step, within its component. */
  private void extend(IntList path, IntPredicate isGoal) {
    int last = path.getInt(path.size() - 1);
    path.addAll(
        shortest(successors(last), place -> componentOf[place] == componentOf[last], isGoal));
  }

  private int[] successors(int place) {
    return Arrays.copyOfRange(graph.columnArray(), graph.start(place), graph.start(place + 1));
  }

  /** Breadth first; empty if there is none. */
  private IntList shortest(int[] starts, IntPredicate isAllowed, IntPredicate isGoal) {
    int[] before = new int[graph.rows()];
    Arrays.fill(before, -1);
    IntArrayList queue = new IntArrayList();
    for (int start : Arrays.stream(starts).filter(isAllowed).toArray()) {
      before[start] = start;
      queue.add(start);
    }
    for (int at = 0; at < queue.size(); at++) {
      int place = queue.getInt(at);
      if (isGoal.test(place)) {
        IntArrayList back = IntArrayList.of(place);
        for (int step = place; before[step] != step; step = before[step]) {
          back.add(before[step]);
        }
        return IntArrayList.wrap(IntArrays.reverse(back.toIntArray()));
      }
      for (int next : successors(place)) {
        if (before[next] < 0 && isAllowed.test(next)) {
          before[next] = place;
          queue.add(next);
        }
      }
    }
    return IntList.of();
  }
}
