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
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.Term;
import org.chainfold.linalg.Meter;
import org.chainfold.logic.PathSearch;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Expectation;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Pass;

/** Evaluates formulas to {@link Intervals}, from their leaves up. */
final class Evaluator {
  private static final int MAX_DEPTH = 10_000;
  private static final double NEAR = 1e-6;
  private static final Set<String> THRESHOLDS = Set.of("<", "<=", ">", ">=");

  /** A definition as it was last asked for, so that one used many times is worked out once. */
  private record Known(Demand demand, boolean isOnPath, Intervals value, Set<String> methods) {}

  /** What a filter prints: the values in some states. */
  record Printed(int[] states, Intervals values) {}

  private final Context context;
  private final Names names;

  private final Queries queries;
  private final BitSet all;
  private final IdentityHashMap<Expr, Boolean> plain = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, Known> known = new IdentityHashMap<>();
  private final Map<Expr, Printed> printed = new LinkedHashMap<>();
  private final Set<String> expanding = new LinkedHashSet<>();
  private int depth;
  private boolean isOnPath;
  private boolean decidesTies;
  private boolean hasMetTie;

  Evaluator(Context context, Names names) {
    this.context = context;
    this.names = names;

    queries = new Queries(context, names);
    all = context.reach().not(new BitSet());
  }

  /** Adds what a property will ask from the start about a bounded time. */
  void collect(Expr node, Demand demand, List<Expectation> questions) {
    if (node.kind() == Expr.Kind.OPERATOR && node.operands().size() == 2) {
      node.operands().forEach(operand -> collect(operand, demand, questions));
    } else {
      question(node, demand).ifPresent(questions::add);
    }
  }

  private Optional<Expectation> question(Expr node, Demand demand) {
    if (node.kind() != Expr.Kind.QUERY || !isFlat(node.operand(0))) {
      return Optional.empty();
    }
    depth = 0;
    expanding.clear();
    try {
      return queries.expectation(node, onPaths(demand));
    } catch (InputException reportedWhenChecked) {
      return Optional.empty();
    }
  }

  /** The first pass of the integrators that a formula takes. */
  Optional<Pass> firstPass(Expr node, Demand demand) {
    Optional<Expectation> own = question(node, demand);
    if (own.isPresent()) {
      return own.map(question -> context.bounded().firstPass(question, demand));
    }
    boolean isEverywhere =
        Set.of(Expr.Kind.QUERY, Expr.Kind.QUANTIFIER, Expr.Kind.FILTER).contains(node.kind());
    return node.operands().stream()
        .flatMap(
            operand -> firstPass(operand, isEverywhere ? demand.at(all, null) : demand).stream())
        .findFirst();
  }

  private static boolean isFlat(Expr node) {
    return node.kind() != Expr.Kind.QUERY
        && node.kind() != Expr.Kind.QUANTIFIER
        && node.operands().stream().allMatch(Evaluator::isFlat);
  }

  /** The value of a whole property. */
  Intervals property(Expr node, Demand demand) {
    depth = 0;
    expanding.clear();
    return value(node, demand);
  }

  private boolean isPlain(Expr node, int level) {
    Boolean answer = plain.get(node);
    if (answer == null) {
      if (level > MAX_DEPTH) {
        throw tooDeep(node);
      }
      answer = node.kind().compareTo(Expr.Kind.LABEL) < 0;
      for (Expr operand : answer ? node.operands() : List.<Expr>of()) {
        answer &= isPlain(operand, level + 1);
      }
      plain.put(node, answer);
    }
    return answer;
  }

  private static InputException tooDeep(Expr node) {
    return node.error(
        "with its references, the property is deeper than the limit of "
            + Numbers.count(MAX_DEPTH)
            + " operators; flatten it");
  }

  private Intervals value(Expr node, Demand demand) {
    if (isPlain(node, depth)) {
      return names.values(node, demand.states());
    } else if (++depth > MAX_DEPTH) {
      throw tooDeep(node);
    }
    Meter.checkpoint();
    Intervals value =
        switch (node.kind()) {
          case LABEL -> named(node, demand);
          case QUERY -> orZero(node, query(node, false, demand), demand);
          case QUANTIFIER -> queries.quantified(node, demand.states(), onPaths(demand));
          case FILTER -> filter(node, demand);
          case OPERATOR, CALL -> combined(node, demand);
          default ->
              throw node.error(
                  "a temporal operator speaks of a path; put it within P[ ], E[ ] or A[ ]");
        };
    depth--;
    return value;
  }

  private Intervals named(Expr node, Demand demand) {
    Expr definition = names.definition(node);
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
      before.methods().forEach(context.credited()::add);
      return before.value();
    } else if (!expanding.add(node.text())) {
      throw node.error("\"" + node.text() + "\" is defined in terms of itself");
    }
    Intervals value = value(definition, demand);
    expanding.remove(node.text());
    known.put(definition, new Known(demand, isOnPath, value, Set.copyOf(context.credited())));
    return value;
  }

  private Intervals query(Expr node, boolean negated, Demand demand) {
    return queries.of(node, negated, demand.states(), onPaths(demand)).of(demand);
  }

  Function<Expr, Intervals> onPaths(Demand demand) {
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

  /** A path from one of some states that proves an E or refutes an A. */
  Optional<PathSearch.Witness> witness(Expr quantifier, Demand demand) {
    return queries.witness(quantifier, demand.states(), onPaths(demand));
  }

  /** Whether fractions could settle something that the last property has left open. */
  boolean hasMetTie() {
    return hasMetTie;
  }

  /** From now on it does, or does not, turn to fractions for a tie. */
  void decideTies(boolean inFractions) {
    decidesTies = inFractions;
    hasMetTie = false;
    known.clear();
    printed.clear();
  }

  /** What the filters of the last property have printed. */
  List<Printed> printed() {
    return List.copyOf(printed.values());
  }

  private BitSet tiedAmong(Demand demand, IntPredicate isTied) {
    BitSet tied = new BitSet();
    demand.states().stream().filter(isTied).forEach(tied::set);
    hasMetTie |= !tied.isEmpty();
    return decidesTies ? tied : new BitSet();
  }

  private ExactValues exactly(Demand demand, BitSet tied) {
    return new ExactValues(
        names,
        demand.start() != null ? demand : demand.at(tied, null),
        node -> isPlain(node, depth),
        (query, from) -> queries.of(query, false, from, onPaths(demand)));
  }

  // Gains and losses that cancel leave no digit for a relative tolerance.
  private Intervals orZero(Expr query, Intervals value, Demand demand) {
    BitSet tied =
        query.text().equals("R")
            ? tiedAmong(demand, state -> value.lower(state) < 0 && value.upper(state) > 0)
            : new BitSet();
    return tied.isEmpty()
        ? value
        : exactly(demand, tied).settled(value, query, tied, sign -> sign == 0 ? 0 : Double.NaN);
  }

  private Intervals compared(Expr node, List<Intervals> operands, Demand demand) {
    Intervals truth = Arithmetic.apply(node, operands);
    if (!node.text().matches("[<>]=?|!?=") || operands.get(0).type() == Term.Type.BOOL) {
      return truth;
    }
    BitSet tied = tiedAmong(demand, state -> truth.lower(state) != truth.upper(state));
    // The doubles may lie apart where the file's numbers do not.
    Intervals both = operands.get(0).hull(operands.get(1));
    int[] near =
        demand.states().stream()
            .filter(
                state ->
                    truth.lower(state) == truth.upper(state)
                        && !operands.stream()
                            .allMatch(each -> each.lower(state) == each.upper(state)))
            .filter(
                state -> both.upper(state) - both.lower(state) < NEAR * Math.abs(both.lower(state)))
            .toArray();
    if (near.length > 0
        && (node.operands().stream().anyMatch(names::hasLostDigits)
            || !context.numbers().isMeant())) {
      Arrays.stream(near).forEach(tied::set);
    }
    Intervals zero = Intervals.constant(Term.Type.DOUBLE, 0, 0);
    return tied.isEmpty()
        ? truth
        : exactly(demand, tied)
            .settled(
                truth,
                Expr.operator("-", node.operand(0), node.operand(1)),
                tied,
                sign ->
                    Arithmetic.apply(
                            node, List.of(Intervals.constant(Term.Type.DOUBLE, sign, sign), zero))
                        .lower(0));
  }

  private Intervals truth(Expr node, Demand outer) {
    Intervals value = value(node, new Demand(all, null, outer.relative(), 0));
    if (value.type() != Term.Type.BOOL) {
      throw node.error("this must be true or false, but is a number; compare it with one");
    }
    return value;
  }

  private Intervals combined(Expr node, Demand demand) {
    Expr last = node.operand(node.operands().size() - 1);
    boolean isBinary = node.operands().size() == 2;
    if (isBinary
        && node.text().equals("-")
        && node.operand(0).text().matches("1(\\.0*)?")
        && isPlain(node.operand(0), 0)
        && isProbability(last)) {
      return query(last, true, demand);
    } else if (isBinary
        && THRESHOLDS.contains(node.text())
        && isProbability(node.operand(0))
        && isPlain(last, 0)) {
      Intervals threshold = value(last, demand);
      double distance =
          threshold.isConstant()
              ? Math.min(threshold.lower(0), 1 - threshold.lower(0))
              : Double.NaN;
      if (distance < 0) {
        throw last.error(
            "a probability is compared with "
                + Numbers.plain(threshold.lower(0))
                + ", which is not from 0 to 1");
      }
      // Values far from the threshold need few digits, and for 0 and 1 the graph decides.
      double absolute =
          distance == 0
              ? Double.POSITIVE_INFINITY
              : distance > 0 ? distance * demand.relative() : 0;
      return compared(
          node,
          List.of(value(node.operand(0), demand.within(demand.relative(), absolute)), threshold),
          demand);
    }
    return compared(
        node, node.operands().stream().map(operand -> value(operand, demand)).toList(), demand);
  }

  private static boolean isProbability(Expr node) {
    return node.kind() == Expr.Kind.QUERY && (node.text().equals("P") || node.text().equals("S"));
  }

  /** The states of a filter. */
  BitSet among(Expr filter, Demand demand) {
    Intervals states = truth(filter.operand(1), demand);
    context.requireInside(states.possibly(context.states()), "a filter");
    if (!states.surely(context.states()).equals(states.possibly(context.states()))) {
      throw new Undecided();
    }
    return states.surely(context.states());
  }

  private Intervals filter(Expr node, Demand demand) {
    String name = Filters.name(node);
    if (name.startsWith("print")) {
      BitSet among = among(node, demand);
      Intervals values =
          value(
              node.operand(0),
              new Demand(among.isEmpty() ? all : among, null, demand.relative(), 0));
      IntPredicate isShown =
          state -> name.equals("printall") || values.lower(state) != 0 || values.upper(state) != 0;
      printed.put(node, new Printed(among.stream().filter(isShown).toArray(), values));
      return value(node.operand(0), demand);
    } else if (name.equals("range")) {
      throw node.error("a range within another formula is not supported; use min and max");
    }
    BitSet among = among(node, demand);
    BitSet needed =
        name.equals("first") && !among.isEmpty() ? among.get(0, among.nextSetBit(0) + 1) : among;
    Intervals values =
        value(
            node.operand(0),
            Demand.of(
                needed.isEmpty() ? all : needed,
                context.states(),
                demand.relative(),
                demand.isQualitative() ? 0 : demand.absolute(),
                node.operand(0).kind() == Expr.Kind.QUERY && name.matches("max|argmax")));
    return Filters.apply(node, name, values, needed, context);
  }

  /** Thrown where a threshold must be decided before anything can be said. */
  static final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
