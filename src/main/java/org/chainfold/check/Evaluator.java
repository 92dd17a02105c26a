package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.Term;
import org.chainfold.linalg.Meter;
import org.chainfold.logic.PathSearch;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Query;

/** Evaluates formulas to {@link Intervals}, from their leaves up. */
final class Evaluator {
  private static final int MAX_DEPTH = 10_000;
  private static final double NEAR = 1e-6;

  /** A definition as it was last asked for, so that one used many times is worked out once. */
  private record Known(Demand demand, boolean isOnPath, Intervals value, Set<String> methods) {}

  /** What a filter prints: the values in some states. */
  record Printed(int[] states, Intervals values) {}

  private final Context context;
  private final Names names;

  private final BitSet all;

  private final IdentityHashMap<Formula, Known> known = new IdentityHashMap<>();
  private final Map<Expr, Printed> printed = new LinkedHashMap<>();
  private final Set<String> expanding = new LinkedHashSet<>();
  private int depth;
  private boolean isOnPath;
  private boolean decidesTies;
  private boolean leavesTiesOpen;
  private boolean hasMetTie;
  private boolean hasMissedDemand;

  Evaluator(Context context, Names names) {
    this.context = context;
    this.names = names;

    all = context.all();
  }

  /** What a property will ask from the start about a bounded time. */
  Stream<Query> queries(Formula node, Demand demand) {
    return node instanceof Formula.Calculation
        ? node.parts().stream().flatMap(part -> queries(part, demand))
        : single(node, demand).stream();
  }

  private Optional<Query> single(Formula node, Demand demand) {
    depth = 0;
    expanding.clear();
    try {
      return node instanceof Formula.Measured query && isFlat(query.path())
          ? operator(demand).single(query, demand)
          : Optional.empty();
    } catch (InputException reportedWhenChecked) {
      return Optional.empty();
    }
  }

  /** The first pass of the integrators that a formula takes. */
  Optional<Pass> firstPass(Formula node, Demand demand) {
    Demand inner = node instanceof Formula.Calculation ? demand : demand.at(all, null);
    return single(node, demand)
        .map(context.bounded::firstPass)
        .or(
            () ->
                node.parts().stream().flatMap(part -> firstPass(part, inner).stream()).findFirst());
  }

  private static boolean isFlat(Formula node) {
    return !(node instanceof Formula.Measured || node instanceof Formula.Quantified)
        && node.parts().stream().allMatch(Evaluator::isFlat);
  }

  /** The value of a whole property. */
  Intervals property(Formula node, Demand demand) {
    hasMissedDemand = false;
    depth = 0;
    expanding.clear();
    return value(node, demand);
  }

  private Intervals value(Formula node, Demand demand) {
    if (++depth > MAX_DEPTH) {
      throw node.error(
          "with its references, the property is deeper than the limit of "
              + Numbers.count(MAX_DEPTH)
              + " operators; flatten it");
    }
    Intervals value = byShape(node, demand);
    depth--;
    return value;
  }

  private Intervals byShape(Formula node, Demand demand) {
    if (node instanceof Formula.Plain) {
      return names.values(node.source(), demand.states());
    } else if (node instanceof Formula.Named name) {
      return named(name, demand);
    } else if (node instanceof Formula.Measured query) {
      return orZero(query, query(query, false, demand), demand);
    } else if (node instanceof Formula.Quantified quantified) {
      return operator(demand).quantified(quantified, demand.states());
    } else if (node instanceof Formula.Filter filter) {
      return filter(filter, demand);
    } else if (node instanceof Formula.Calculation calculation) {
      return combined(calculation, demand);
    }
    throw node instanceof Formula.Fault fault
        ? new InputException(fault.message())
        : node.error("a temporal operator speaks of a path; put it within P[ ], E[ ] or A[ ]");
  }

  private Intervals named(Formula.Named name, Demand demand) {
    Expr node = name.source();
    Formula definition = names.definition(name);
    if (definition == null) {
      return names.states(node, isOnPath);
    }
    Known before = known.get(definition);
    if (before != null
        && before.isOnPath() == isOnPath
        && before.demand().states().equals(demand.states())
        && Arrays.equals(before.demand().start(), demand.start())
        && before.demand().relative() <= demand.relative()
        && before.demand().absolute() <= demand.absolute()) {
      before.methods().forEach(context.credited::add);
      return before.value();
    } else if (!expanding.add(node.text())) {
      throw node.error("\"" + node.text() + "\" is defined in terms of itself");
    }
    Intervals value = value(definition, demand);
    expanding.remove(node.text());
    known.put(definition, new Known(demand, isOnPath, value, Set.copyOf(context.credited)));
    return value;
  }

  // A probability that the time limit has cut short still lies between 0 and 1.
  private Intervals query(Formula.Measured node, boolean negated, Demand demand) {
    Supplier<Intervals> value =
        () -> {
          Meter.checkpoint();
          return operator(demand).of(node, negated, demand.states()).of(demand);
        };
    return node.isProbability()
        ? TimeLimit.orBest(value, () -> Intervals.between(0, 1))
        : value.get();
  }

  /** A reduction for one operator, with conditions of its own. */
  Queries operator(Demand demand) {
    return new Queries(context, names, new Conditions(onPaths(demand), context.states(), null));
  }

  /** Gives the truth in every state of a formula within an operator. */
  Function<Formula, Intervals> onPaths(Demand demand) {
    return part -> {
      boolean before = isOnPath;
      isOnPath = true;
      try {
        return truth(part, demand);
      } finally {
        isOnPath = before;
      }
    };
  }

  /** A path from a demanded state that proves an E or refutes an A, whatever is in doubt. */
  Optional<PathSearch.Witness> witness(Formula.Quantified quantifier, Demand demand) {
    return operator(demand).search(quantifier, demand.states()).witness();
  }

  /** Whether fractions could settle something that the last property has left open. */
  boolean hasMetTie() {
    return hasMetTie;
  }

  /** Whether a value that the last property has compared was less exact than was asked. */
  boolean hasMissedDemand() {
    return hasMissedDemand;
  }

  /** From now on it does, or does not, turn to fractions for a tie. */
  void decideTies(boolean inFractions) {
    decidesTies = inFractions;
    leavesTiesOpen = false;
    hasMetTie = false;
    known.clear();
    printed.clear();
  }

  /**
   * Until {@link #decideTies}, a comparison is in doubt wherever a nearby model could change it.
   */
  void leaveTiesOpen() {
    decideTies(false);
    leavesTiesOpen = true;
  }

  /** What the filters of the last property have printed. */
  List<Printed> printed() {
    return List.copyOf(printed.values());
  }

  private BitSet tiedAmong(Demand demand, IntPredicate isTied) {
    BitSet tied = GraphSearch.setOf(demand.states().stream().filter(isTied));
    hasMetTie |= !tied.isEmpty();
    return decidesTies ? tied : new BitSet();
  }

  private ExactValues exactly(Demand demand, BitSet tied) {
    return new ExactValues(
        names, demand.onlyAt(tied), (query, from) -> operator(demand).of(query, false, from));
  }

  // Gains and losses that cancel leave no digit for a relative tolerance.
  private Intervals orZero(Formula.Measured query, Intervals value, Demand demand) {
    BitSet tied =
        query.measure() == Formula.Measure.REWARD
            ? tiedAmong(demand, state -> value.lower(state) < 0 && value.upper(state) > 0)
            : new BitSet();
    return tied.isEmpty()
        ? value
        : exactly(demand, tied).settled(value, query, tied, sign -> sign == 0 ? 0 : Double.NaN);
  }

  private Intervals compared(
      Formula.Calculation calculation, List<Intervals> operands, boolean isByGraph, Demand demand) {
    Expr node = calculation.source();
    Intervals truth = Arithmetic.apply(node, operands);
    if (!node.text().matches("[<>]=?|!?=") || operands.get(0).type() == Term.Type.BOOL) {
      return truth;
    } else if (leavesTiesOpen && !isByGraph) {
      Intervals one = operands.get(0);
      Intervals other = operands.get(1);
      BitSet touching =
          GraphSearch.setOf(
              demand.states().stream()
                  .filter(
                      state ->
                          one.lower(state) <= other.upper(state)
                              && other.lower(state) <= one.upper(state)));
      return truth
          .with(touching, 0, context.states())
          .hull(truth.with(touching, 1, context.states()));
    }
    BitSet tied = tiedAmong(demand, state -> truth.lower(state) != truth.upper(state));
    // The doubles may lie apart where the file's numbers do not.
    Intervals both = operands.get(0).hull(operands.get(1));
    IntPredicate isNear =
        state ->
            truth.lower(state) == truth.upper(state)
                && operands.stream().anyMatch(each -> each.lower(state) != each.upper(state))
                && both.upper(state) - both.lower(state) < NEAR * Math.abs(both.lower(state));
    BitSet near = GraphSearch.setOf(demand.states().stream().filter(isNear));
    if (!near.isEmpty()
        && (calculation.parts().stream().anyMatch(names::hasLostDigits)
            || !context.numbers.isMeant())) {
      tied.or(near);
    }
    if (tied.isEmpty()) {
      return truth;
    }
    Intervals zero = Intervals.between(0, 0);
    IntToDoubleFunction bySign =
        sign -> Arithmetic.apply(node, List.of(Intervals.between(sign, sign), zero)).lower(0);
    Formula difference = Formula.Calculation.of("-", calculation.first(), calculation.last());
    return exactly(demand, tied).settled(truth, difference, tied, bySign);
  }

  private Intervals truth(Formula node, Demand outer) {
    Intervals value = value(node, new Demand(all, null, outer.relative(), 0));
    if (value.type() != Term.Type.BOOL) {
      throw node.error("this must be true or false, but is a number; compare it with one");
    }
    return value;
  }

  private Intervals combined(Formula.Calculation node, Demand demand) {
    Formula last = node.last();
    if (node.source().text().equals("-")
        && node.first() instanceof Formula.Plain one
        && one.source().text().matches("1(\\.0*)?")
        && last instanceof Formula.Measured query
        && query.isProbability()) {
      return query(query, true, demand);
    } else if (node.isThreshold()
        && node.first() instanceof Formula.Measured query
        && query.isProbability()
        && last instanceof Formula.Plain) {
      Intervals threshold = value(last, demand);
      double distance =
          threshold.isConstant()
              ? Math.min(threshold.lower(0), 1 - threshold.lower(0))
              : Double.NaN;
      if (distance < 0) {
        String given = Numbers.plain(threshold.lower(0));
        throw last.error("a probability is compared with " + given + ", which is not from 0 to 1");
      }
      // Values far from the threshold need few digits, and for 0 and 1 the graph decides.
      double absolute =
          distance == 0
              ? Double.POSITIVE_INFINITY
              : distance > 0 ? distance * demand.relative() : 0;
      Demand needed = demand.within(demand.relative(), absolute);
      Intervals chance = value(query, needed);
      hasMissedDemand |= !needed.isMetBy(chance);
      return compared(node, List.of(chance, threshold), distance == 0, demand);
    }
    return compared(
        node, node.parts().stream().map(operand -> value(operand, demand)).toList(), false, demand);
  }

  /** The states of a filter. */
  BitSet among(Formula.Filter filter, Demand demand) {
    Intervals states = truth(filter.states(), demand);
    BitSet possibly = states.possibly(context.states());
    context.requireInside(possibly, "a filter");
    if (!states.surely(context.states()).equals(possibly)) {
      throw new Undecided();
    }
    return possibly;
  }

  private Intervals filter(Formula.Filter node, Demand demand) {
    Filters.Kind name = node.kind();
    if (name.prints()) {
      BitSet among = among(node, demand);
      Demand inEach = new Demand(among.isEmpty() ? all : among, null, demand.relative(), 0);
      Intervals values = value(node.values(), inEach);
      IntPredicate isShown =
          state ->
              name == Filters.Kind.PRINTALL || values.lower(state) != 0 || values.upper(state) != 0;
      printed.put(node.source(), new Printed(among.stream().filter(isShown).toArray(), values));
      return value(node.values(), demand);
    } else if (name == Filters.Kind.RANGE) {
      throw node.error("a range within another formula is not supported; use min and max");
    }
    BitSet among = among(node, demand);
    BitSet needed =
        name == Filters.Kind.FIRST && !among.isEmpty()
            ? among.get(0, among.nextSetBit(0) + 1)
            : among;
    double absolute = demand.isQualitative() ? 0 : demand.absolute();
    boolean isOfLargest =
        node.values() instanceof Formula.Measured
            && (name == Filters.Kind.MAX || name == Filters.Kind.ARGMAX);
    BitSet asked = needed.isEmpty() ? all : needed;
    Demand inner = Demand.of(asked, context.states(), demand.relative(), absolute, isOfLargest);
    Intervals values = value(node.values(), inner);
    return Filters.apply(node, name, values, needed, context);
  }

  /** Thrown where a threshold must be decided before anything can be said. */
  static final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
