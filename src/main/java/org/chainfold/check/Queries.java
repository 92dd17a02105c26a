package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.Phases;
import org.chainfold.logic.PathSearch;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;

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
  Quantity of(
      Formula.Measured query, boolean negated, BitSet from, Function<Formula, Intervals> truth) {
    Conditions conditions = new Conditions(truth, states);
    Formula path = query.path();
    context.requireLasting(query);
    Phases phases = context.model().origin().phases();
    if (query.given() != null) {
      return conditional(query, query.given(), negated, from, conditions);
    } else if (phases != null) {
      return new PhasedQuery(query, negated, context, phases, names, conditions).quantity();
    }
    return switch (query.measure()) {
      case PROBABILITY -> chance(path, negated, from, conditions);
      case LONG_RUN ->
          conditions.bothWays(
              () -> longRun(conditions.where(path, !negated), from), Quantity::hull);
      case REWARD, TIME -> new RewardQuery(query, context, names, conditions).from(from);
    };
  }

  private Quantity chance(Formula path, boolean negated, BitSet from, Conditions conditions) {
    return conditions.bothWays(() -> probability(path, negated, from, conditions), Quantity::hull);
  }

  private Quantity conditional(
      Formula.Measured query,
      Formula condition,
      boolean negated,
      BitSet from,
      Conditions conditions) {
    context.model().requireOneChain("a conditional query");
    Conditional given =
        new Conditional(context, condition, chance(condition, false, from, conditions));
    if (!query.isProbability()) {
      return new RewardQuery(query, context, names, conditions).given(given, from);
    }
    Function<Boolean, Quantity> both =
        fails ->
            chance(
                Formula.Calculation.of(
                    "&",
                    fails ? Formula.Calculation.of("!", query.path()) : query.path(),
                    condition),
                false,
                from,
                conditions);
    return given.probability(both.apply(negated), () -> both.apply(!negated));
  }

  private Quantity probability(Formula path, boolean negated, BitSet from, Conditions conditions) {
    if (path instanceof Formula.Calculation not && not.isNegation()) {
      return probability(not.first(), !negated, from, conditions);
    } else if (!path.isTemporal()) {
      return new Until(
              reach.not(new BitSet()), conditions.where(path, true), Bounds.closed(0, 0), negated)
          .on(context);
    } else if (path instanceof Formula.Temporal simple && simple.isSimple()) {
      return until(simple, negated, conditions).on(context);
    }
    if (!(path instanceof Formula.NextState next && next.isSimple())) {
      return new PathFormula(path, !negated, context, names, conditions).probability(from);
    }
    Bounds bounds = Bounds.of(path, next.ends(), names, context.chain().type());
    int outside = bounds.isNone() ? -1 : context.outside(from).map(SinkState::state).orElse(-1);
    return new Next(conditions.where(next.goal(), true), bounds, negated)
        .on(context, outside, outside >= 0 && conditions.doubt() ? 1 : 0);
  }

  Until until(Formula.Temporal path, boolean negated, Conditions conditions) {
    Bounds bounds = Bounds.of(path, path.ends(), names, context.chain().type());
    BitSet goal = conditions.where(path.b(), !path.isDual());
    BitSet stay =
        path.isUnary()
            ? reach.not(new BitSet())
            : conditions.where(path.a(), path.modality() != Formula.Modality.R);
    if (path.modality() == Formula.Modality.W) {
      stay.and(goal);
      goal.and(conditions.where(path.a(), false));
    }
    return new Until(stay, goal, bounds, negated != path.isDual());
  }

  /** What an operator asks about a bounded time, if that is one query. */
  Optional<Query> single(
      Formula.Measured query, Demand demand, Function<Formula, Intervals> truth) {
    Conditions conditions = new Conditions(truth, states);
    if (context.model().origin().phases() != null || query.given() != null) {
      return Optional.empty();
    } else if (query.measure() == Formula.Measure.PROBABILITY
        && query.path() instanceof Formula.Temporal path
        && path.isSimple()
        && path.ends().to() != null) {
      return until(path, false, conditions).query(context, demand);
    }
    return query.path() instanceof Formula.Earned sum && sum.ends().to() != null
        ? Optional.of(new RewardQuery(query, context, names, conditions).query(demand))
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
  Intervals quantified(Formula.Quantified node, BitSet from, Function<Formula, Intervals> truth) {
    Conditions conditions = new Conditions(truth, states);
    return conditions.bothWays(
        () -> {
          BitSet found = search(node, from, conditions).possible();
          return Intervals.of(node.isExistential() ? found : reach.not(found), states);
        },
        Intervals::hull);
  }

  /** A path that proves an E or refutes an A, whatever is in doubt. */
  Optional<PathSearch.Witness> witness(
      Formula.Quantified node, BitSet from, Function<Formula, Intervals> truth) {
    return search(node, from, new Conditions(truth, states)).witness();
  }

  private PathSearch search(Formula.Quantified node, BitSet from, Conditions conditions) {
    context.requireLasting(node);
    context.model().requireOneChain(node.source().text());
    return new PathFormula(node.path(), node.isExistential(), context, names, conditions)
        .search(from);
  }
}
