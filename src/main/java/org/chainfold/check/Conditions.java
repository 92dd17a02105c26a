package org.chainfold.check;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.chain.GraphSearch;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * The conditions within a query, with every doubt settled to one side. A threshold may be
 * undecided, and nothing is known beyond a window. Each query is monotone in its conditions, once
 * negations are pushed inwards, so its value lies between those of the two sides.
 */
final class Conditions {
  private final Function<Formula, Intervals> truth;
  private final int states;
  private final IdentityHashMap<Formula, Intervals> known = new IdentityHashMap<>();
  private final Conditions root;
  private boolean isHopeful;
  private boolean isInDoubt;

  /** The function gives the truth of a formula in every state. The root is null but in a phase. */
  Conditions(Function<Formula, Intervals> truth, int states, @Nullable Conditions root) {
    this.truth = truth;
    this.states = states;
    this.root = root != null ? root : this;
  }

  /** The conditions of another phase, whose doubts are settled to the same side. */
  Conditions by(Function<Formula, Intervals> otherTruth) {
    return new Conditions(otherTruth, states, root);
  }

  /**
   * Evaluates with every doubt settled against the query and, if there was any doubt, again with
   * all settled in its favour. Returns the hull of the two.
   */
  <T> T onBothSides(Supplier<T> reduce, BinaryOperator<T> hull) {
    isHopeful = false;
    isInDoubt = false;
    T least = reduce.get();
    isHopeful = true;
    return isInDoubt ? hull.apply(least, reduce.get()) : least;
  }

  /** The states in which a formula is taken to have a truth value. */
  BitSet where(Formula node, boolean value) {
    Intervals values = known.computeIfAbsent(node, truth);
    BitSet surely = values.surely(states);
    BitSet possibly = values.possibly(states);
    root.isInDoubt |= !surely.equals(possibly);
    BitSet found = root.isHopeful == value ? possibly : surely;
    found.flip(0, value ? 0 : states);
    return found;
  }

  /**
   * Where a formula holds, for a query that is not monotone in it, among the states that matter.
   */
  BitSet decided(Formula node, BitSet among) {
    Intervals values = known.computeIfAbsent(node, truth);
    BitSet surely = values.surely(states);
    if (GraphSearch.without(values.possibly(states), surely).intersects(among)) {
      throw new Evaluator.Undecided();
    }
    return surely;
  }

  /** Notes a doubt of another kind, and returns whether it gets the benefit. */
  boolean doubt() {
    root.isInDoubt = true;
    return root.isHopeful;
  }
}
