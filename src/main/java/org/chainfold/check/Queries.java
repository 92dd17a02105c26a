package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.Phases;
import org.chainfold.language.Expr;
import org.chainfold.logic.PathSearch;
import org.chainfold.solve.Expectation;
import org.chainfold.solve.Intervals;

/** The operators P, S, R, T, E and A, reduced to what the solver and the graph answer. */
final class Queries {
  private final Context context;
  private final GraphSearch reach;
  private final Names names;
  private final int states;

  Queries(Context context, Names names) {
    this.context = context;
    this.names = names;
    reach = context.reach();
    states = context.states();
  }

  /**
   * A query from some states, or 1 less a P or an S.
   *
   * @param truth gives the truth of a formula within it, in every state
   */
  Quantity of(Expr query, boolean negated, BitSet from, Function<Expr, Intervals> truth) {
    Conditions conditions = new Conditions(truth, states);
    Expr path = query.operand(0);
    context.requireLasting(query);
    Phases phases = context.model().origin().phases();
    if (path.kind() == Expr.Kind.CONDITIONAL) {
      return conditional(query, negated, from, conditions);
    } else if (phases != null) {
      return new PhasedQuery(query, negated, context, phases, names, conditions).quantity();
    }
    return switch (query.text()) {
      case "P" -> chance(path, negated, from, conditions);
      case "S" ->
          conditions.bothWays(
              () -> longRun(conditions.where(path, !negated), from), Quantity::hull);
      default -> new RewardQuery(query, context, names, conditions).from(from);
    };
  }

  private Quantity chance(Expr path, boolean negated, BitSet from, Conditions conditions) {
    return conditions.bothWays(() -> probability(path, negated, from, conditions), Quantity::hull);
  }

  private Quantity conditional(Expr query, boolean negated, BitSet from, Conditions conditions) {
    context.model().requireOneChain("a conditional query");
    Expr path = query.operand(0).operand(0);
    Expr condition = query.operand(0).operand(1);
    Conditional given =
        new Conditional(context, condition, chance(condition, false, from, conditions));
    if (!query.text().equals("P")) {
      Expr plain =
          new Expr(
              query.kind(),
              query.text(),
              List.of(path, query.operand(1)),
              query.line(),
              query.column());
      return new RewardQuery(plain, context, names, conditions).given(given, from);
    }
    Function<Boolean, Quantity> both =
        fails ->
            chance(
                Expr.operator("&", fails ? Expr.operator("!", path) : path, condition),
                false,
                from,
                conditions);
    return given.probability(both.apply(negated), () -> both.apply(!negated));
  }

  /**
   * Whether a path has one temporal operator at its top, with at most a bound on time, and no
   * other.
   */
  static boolean isSimple(Expr path) {
    return path.kind() == Expr.Kind.TEMPORAL && PathFormula.temporalParts(path).size() == 1;
  }

  private Quantity probability(Expr path, boolean negated, BitSet from, Conditions conditions) {
    if (path.kind() == Expr.Kind.OPERATOR && path.text().equals("!")) {
      return probability(path.operand(0), !negated, from, conditions);
    } else if (PathFormula.temporalParts(path).isEmpty()) {
      return new Until(
              reach.not(new BitSet()), conditions.where(path, true), Bounds.closed(0, 0), negated)
          .on(context);
    } else if (!isSimple(path)) {
      return new PathFormula(path, !negated, context, names, conditions).probability(from);
    } else if (!path.text().equals("X")) {
      return until(path, negated, conditions).on(context);
    }
    Bounds bounds = Bounds.of(path, names, context.chain().type());
    int outside = bounds.isNone() ? -1 : context.outside(from).map(SinkState::state).orElse(-1);
    return new Next(conditions.where(path.operand(2), true), bounds, negated)
        .on(context, outside, outside >= 0 && conditions.doubt() ? 1 : 0);
  }

  Until until(Expr path, boolean negated, Conditions conditions) {
    Bounds bounds = Bounds.of(path, names, context.chain().type());
    boolean isDual = path.text().matches("[GWR]");
    Expr a = path.operand(2);
    BitSet goal = conditions.where(path.operand(path.operands().size() - 1), !isDual);
    BitSet stay =
        path.operands().size() == 3
            ? reach.not(new BitSet())
            : conditions.where(a, !path.text().equals("R"));
    if (path.text().equals("W")) {
      stay.and(goal);
      goal.and(conditions.where(a, false));
    }
    return new Until(stay, goal, bounds, negated != isDual);
  }

  /** What a query asks about a bounded time, if that is one question. */
  Optional<Expectation> expectation(Expr query, Function<Expr, Intervals> truth) {
    Expr path = query.operand(0);
    Conditions conditions = new Conditions(truth, states);
    if (context.model().origin().phases() != null
        || !isSimple(path)
        || path.operand(1).kind() == Expr.Kind.ABSENT) {
      return Optional.empty();
    } else if (query.text().equals("P") && path.text().matches("[FGUWR]")) {
      return until(path, false, conditions).expectation(context);
    }
    return query.text().equals("R") && path.text().matches("[CI]")
        ? Optional.of(new RewardQuery(query, context, names, conditions).expectation())
        : Optional.empty();
  }

  Quantity longRun(BitSet label, BitSet from) {
    context.requireWhole(from, "the long run");
    BitSet holds = new BitSet();
    BitSet fails = new BitSet();
    reach
        .closedClasses()
        .forEach(
            members ->
                Arrays.stream(members)
                    .forEach(state -> (label.get(state) ? holds : fails).set(state)));
    Probabilities known =
        new Probabilities(context, reach.to(holds, new BitSet()), reach.to(fails, new BitSet()));
    return Quantity.on(
        context,
        demand ->
            known.complete(
                demand,
                (open, complement) ->
                    context
                        .unbounded()
                        .longRun(
                            Intervals.of(complement ? reach.not(label) : label, states).lower(),
                            open)),
        exact -> exact.longRun(exact.indicator(label)));
  }

  /** The truth of an E or an A in some states. */
  Intervals quantified(Expr node, BitSet from, Function<Expr, Intervals> truth) {
    Conditions conditions = new Conditions(truth, states);
    return conditions.bothWays(
        () -> {
          BitSet found = search(node, from, conditions).possible();
          return Intervals.of(node.text().equals("E") ? found : reach.not(found), states);
        },
        Intervals::hull);
  }

  /** A path that proves an E or refutes an A, whatever is in doubt. */
  Optional<PathSearch.Witness> witness(Expr node, BitSet from, Function<Expr, Intervals> truth) {
    return search(node, from, new Conditions(truth, states)).witness();
  }

  private PathSearch search(Expr node, BitSet from, Conditions conditions) {
    context.requireLasting(node);
    context.model().requireOneChain(node.text());
    return new PathFormula(node.operand(0), node.text().equals("E"), context, names, conditions)
        .search(from);
  }
}
