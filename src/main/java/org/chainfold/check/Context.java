package org.chainfold.check;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Blocks;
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
import org.chainfold.solve.Settings;
import org.chainfold.solve.UnboundedValues;
import org.jspecify.annotations.Nullable;

/** What all properties of one chain share, and the methods that the one at hand has used. */
final class Context {
  private final Model model;
  private final Settings settings;
  private final MarkovChain chain;
  private final List<BigInteger> sizes;
  private final @Nullable SinkState outside;
  private final Compute compute;
  private final GraphSearch reach;
  private final BoundedValues bounded;
  private final UnboundedValues unbounded;
  private final Set<String> credited;
  private final ExactNumbers numbers;
  private IntFunction<Map<Integer, BigFraction>> exactRows;
  private boolean isOnePhase;

  Context(Model model, @Nullable SinkState outside, Settings settings) {
    this(model, outside, settings, new LinkedHashSet<>());
  }

  private Context(
      Model model, @Nullable SinkState outside, Settings settings, Set<String> credited) {
    this.model = model;
    this.settings = settings;
    this.credited = credited;
    chain = model.chain();
    Blocks blocks = model.origin().blocks();
    sizes = blocks == null ? List.of() : blocks.sizes();
    this.outside = outside;
    numbers = new ExactNumbers(model, outside == null ? -1 : outside.state());
    exactRows = numbers::row;
    compute = settings.compute;
    reach = new GraphSearch(chain);
    bounded = new BoundedValues(reach, settings, credited::add);
    unbounded = new UnboundedValues(chain, reach, compute, credited::add);
  }

  /** That of a chain which is derived from this one for a query, and shares its credit. */
  Context on(MarkovChain derived, IntFunction<Map<Integer, BigFraction>> itsExactRows) {
    Context other =
        new Context(
            Model.of(derived, Distributions.point(derived.states(), 0)), null, settings, credited);
    other.exactRows = itsExactRows;
    return other;
  }

  /** That of the product of this chain with a formula. */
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
          if (row.size() != own.size() || row.containsValue(null)) {
            throw new ExactChain.OutOfReach();
          }
          return row;
        });
  }

  ExactNumbers numbers() {
    return numbers;
  }

  /** The weights out of a state, in fractions. */
  Map<Integer, BigFraction> exactRow(int state) {
    return exactRows.apply(state);
  }

  /** That of one phase of a chain that changes. */
  Context during(Phases.Phase phase) {
    StateSpace.Unbuilt space = phase.space();
    Context one =
        new Context(
            model.during(phase),
            outside == null || space == null ? null : outside.in(space),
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

  @Nullable SinkState sink() {
    return outside;
  }

  Model model() {
    return model;
  }

  MarkovChain chain() {
    return chain;
  }

  int states() {
    return chain.states();
  }

  /** How many of the model's states a state stands for, which is 1 but in a quotient. */
  BigInteger size(int state) {
    return sizes.isEmpty() ? BigInteger.ONE : sizes.get(state);
  }

  /** How many some stand for. */
  BigInteger count(BitSet some) {
    return sizes.isEmpty()
        ? BigInteger.valueOf(some.cardinality())
        : some.stream().mapToObj(sizes::get).reduce(BigInteger.ZERO, BigInteger::add);
  }

  Compute compute() {
    return compute;
  }

  GraphSearch reach() {
    return reach;
  }

  BoundedValues bounded() {
    return bounded;
  }

  UnboundedValues unbounded() {
    return unbounded;
  }

  /** What lies outside the chain, if that is a window's and some states lead there. */
  Optional<SinkState> outside(BitSet from) {
    return Optional.ofNullable(outside)
        .filter(each -> reach.from(from, new BitSet()).get(each.state()));
  }

  /** Ends the work on a window that some states can leave. */
  void requireWhole(BitSet from, String what) {
    if (outside(from).isPresent()) {
      throw new SinkState.NeedsTheWhole(what);
    }
  }

  /** Ends the work on a window whose outside is among some states. */
  void requireInside(BitSet states, String what) {
    if (outside != null && states.get(outside.state())) {
      throw new SinkState.NeedsTheWhole(what);
    }
  }

  Set<String> credited() {
    return credited;
  }
}
