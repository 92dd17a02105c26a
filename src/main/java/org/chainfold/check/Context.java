package org.chainfold.check;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.chain.StateSpace;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.logic.Product;
import org.chainfold.solve.BoundedValues;
import org.chainfold.solve.Demand;
import org.chainfold.solve.ExactNumbers;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Settings;
import org.chainfold.solve.UnboundedValues;
import org.jspecify.annotations.Nullable;

/** What all properties of one chain share, and the methods that the one at hand has used. */
final class Context {
  final Model model;
  final MarkovChain chain;
  final @Nullable SinkState sink;
  final Compute compute;
  final GraphSearch reach;
  final BoundedValues bounded;
  final UnboundedValues unbounded;
  final ExactNumbers numbers;
  final Set<String> credited;

  /** What answers the queries, if the model has only the initial states; null if the chain does. */
  @Nullable BiFunction<Boolean, Demand, Intervals> elsewhere;

  final Settings settings;
  private final List<BigInteger> sizes;
  private IntFunction<Map<Integer, BigFraction>> exactRows;
  private boolean isOnePhase;

  Context(Model model, @Nullable SinkState sink, Settings settings) {
    this(model, sink, settings, new LinkedHashSet<>());
  }

  private Context(Model model, @Nullable SinkState sink, Settings settings, Set<String> credited) {
    this.model = model;
    this.settings = settings;
    this.credited = credited;
    chain = model.chain();
    Blocks blocks = model.origin().blocks();
    sizes = blocks == null ? List.of() : blocks.sizes();
    this.sink = sink;
    numbers = new ExactNumbers(model, sink == null ? -1 : sink.state());
    exactRows = numbers::row;
    compute = settings.compute;
    reach = new GraphSearch(chain);
    bounded = new BoundedValues(reach, settings, credited::add);
    unbounded = new UnboundedValues(chain, reach, compute, credited::add);
  }

  /** The context of a chain derived from this one. The methods that it uses are credited here. */
  Context on(MarkovChain derived, IntFunction<Map<Integer, BigFraction>> itsExactRows) {
    Context other =
        new Context(
            Model.of(derived, Distributions.point(derived.states(), 0)), null, settings, credited);
    other.exactRows = itsExactRows;
    return other;
  }

  /** The context of the product of this chain with a formula. */
  Context on(Product product) {
    SparseMatrix weights = product.chain().weights();
    BitSet decided = GraphSearch.or(product.decided(true), product.decided(false));
    return on(
        product.chain(),
        pair -> {
          Map<Integer, BigFraction> own =
              decided.get(pair) ? Map.of() : exactRow(product.state(pair));
          Map<Integer, BigFraction> row = new HashMap<>();
          for (int entry = weights.start(pair);
              entry < weights.start(pair + 1) && !own.isEmpty();
              entry++) {
            row.put(weights.column(entry), own.get(product.state(weights.column(entry))));
          }
          // Actions that earn differently have split a transition.
          ExactChain.require(row.size() == own.size() && !row.containsValue(null));
          return row;
        });
  }

  /** The weights out of a state, in fractions. */
  Map<Integer, BigFraction> exactRow(int state) {
    return exactRows.apply(state);
  }

  /** The context of one phase of a chain that changes. */
  Context during(Phases.Phase phase) {
    StateSpace.Unbuilt space = phase.space();
    Context one =
        new Context(
            model.during(phase),
            sink == null || space == null ? null : sink.in(space),
            settings,
            credited);
    one.isOnePhase = true;
    return one;
  }

  /**
   * Refuses a query within another on a chain that changes, as its value would change with time
   * too.
   */
  void requireLasting(Formula query) {
    if (isOnePhase) {
      throw query.error(
          "on a chain that changes over time, no operator may stand within another; use plain"
              + " conditions");
    }
  }

  int states() {
    return chain.states();
  }

  boolean isDiscrete() {
    return chain.type() == ChainType.DTMC;
  }

  BitSet all() {
    return GraphSearch.all(states());
  }

  /** The states that cannot reach a goal, if the stops are never left. */
  BitSet cutOff(BitSet goal, BitSet stops) {
    return reach.not(reach.to(goal, stops));
  }

  /** The states that reach a goal with a probability below 1. */
  BitSet mayMiss(BitSet goal) {
    return reach.to(cutOff(goal, new BitSet()), goal);
  }

  /** How many of the model's states a state stands for, which is 1 but in a quotient. */
  BigInteger size(int state) {
    return sizes.isEmpty() ? BigInteger.ONE : sizes.get(state);
  }

  /** How many of the model's states a set stands for. */
  BigInteger count(BitSet some) {
    return sizes.isEmpty()
        ? BigInteger.valueOf(some.cardinality())
        : some.stream().mapToObj(sizes::get).reduce(BigInteger.ZERO, BigInteger::add);
  }

  /** The sink of a window, if the chain has one and some states lead there. */
  @Nullable SinkState sinkFrom(BitSet from) {
    return sink != null && reach.from(from).get(sink.state()) ? sink : null;
  }

  /** Ends the work on a window that some states can leave. */
  void requireWhole(BitSet from, String what) {
    if (sinkFrom(from) != null) {
      throw new SinkState.NeedsTheWhole(what);
    }
  }

  /** Ends the work on a window whose sink is among some states. */
  void requireInside(BitSet states, String what) {
    if (sink != null && states.get(sink.state())) {
      throw new SinkState.NeedsTheWhole(what);
    }
  }
}
