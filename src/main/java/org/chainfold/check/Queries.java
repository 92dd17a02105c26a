package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.Phases;
import org.chainfold.logic.PathSearch;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;

/**
 * The operators P, S, R, T, E and A, reduced to what the solver and the graph answer. An instance
 * serves one operator, whose conditions it holds.
 */
record Queries(Context context, Names names, Conditions conditions) {
  /** A query from some states; if negated, 1 less a P or an S. */
  Quantity of(Formula.Measured query, boolean negated, BitSet from) {
    context.requireLasting(query);
    Phases phases = context.model.origin().phases();
    BiFunction<Boolean, Demand, Intervals> elsewhere = context.elsewhere;
    if (elsewhere != null) {
      return Quantity.inDoubles(demand -> elsewhere.apply(negated, demand));
    } else if (query.given() != null) {
      return conditional(query, query.given(), negated, from);
    } else if (phases != null) {
      return new PhasedQuery(query, negated, this, phases).quantity();
    }
    return switch (query.measure()) {
      case PROBABILITY -> chance(query.path(), negated, from);
      case LONG_RUN -> onBothSides(() -> longRun(query.path(), negated, from));
      case REWARD, TIME -> new RewardQuery(query, this).from(from);
    };
  }

  /** The hull of a quantity without the benefit of the doubt and with it. */
  Quantity onBothSides(Supplier<Quantity> reduce) {
    return conditions.onBothSides(reduce, Quantity::hull);
  }

  Bounds bounds(Formula path, Formula.Ends ends) {
    return Bounds.of(path, ends, names, context.isDiscrete());
  }

  private Quantity chance(Formula path, boolean negated, BitSet from) {
    return onBothSides(() -> probability(path, negated, from));
  }

  private Quantity conditional(
      Formula.Measured query, Formula condition, boolean negated, BitSet from) {
    context.model.requireOneChain("a conditional query");
    Conditional given = new Conditional(context, condition, chance(condition, false, from));
    if (!query.isProbability()) {
      return new RewardQuery(query, this).given(given, from);
    }
    Function<Boolean, Quantity> both =
        fails -> {
          Formula path = fails ? Formula.Calculation.of("!", query.path()) : query.path();
          return chance(Formula.Calculation.of("&", path, condition), false, from);
        };
    return given.probability(both.apply(negated), () -> both.apply(!negated));
  }

  private Quantity probability(Formula path, boolean negated, BitSet from) {
    if (path instanceof Formula.Calculation not && not.isNegation()) {
      return probability(not.first(), !negated, from);
    } else if (!path.isTemporal()) {
      return Until.eventually(context, conditions.where(path, true), Bounds.NOW, negated);
    } else if (path instanceof Formula.Temporal simple && simple.isSimple()) {
      return until(simple, negated).quantity();
    }
    if (!(path instanceof Formula.NextState next && next.isSimple())) {
      return new PathFormula(path, !negated, this).probability(from);
    }
    Bounds bounds = bounds(path, next.ends());
    SinkState sink = bounds.isNone() ? null : context.sinkFrom(from);
    BitSet goal = conditions.where(next.path(), true);
    int outside = sink == null ? -1 : sink.state();
    double unknown = sink != null && conditions.doubt() ? 1 : 0;
    return new Next(context, goal, bounds, negated, outside, unknown).quantity();
  }

  Until until(Formula.Temporal path, boolean negated) {
    Bounds bounds = bounds(path, path.ends());
    BitSet goal = conditions.where(path.b(), !path.isDual());
    BitSet stay =
        path.isUnary()
            ? context.all()
            : conditions.where(path.a(), path.modality() != Formula.Modality.R);
    if (path.modality() == Formula.Modality.W) {
      stay.and(goal);
      goal.and(conditions.where(path.a(), false));
    }
    return new Until(context, stay, goal, bounds, negated != path.isDual());
  }

  /** What an operator asks about a bounded time, if that is one query. */
  Optional<Query> single(Formula.Measured query, Demand demand) {
    if (context.model.origin().phases() != null || query.given() != null) {
      return Optional.empty();
    } else if (query.measure() == Formula.Measure.PROBABILITY
        && query.path() instanceof Formula.Temporal path
        && path.isSimple()
        && path.ends().to() != null) {
      return until(path, false).query(demand);
    }
    return query.path() instanceof Formula.Earned sum && sum.ends().to() != null
        ? Optional.of(new RewardQuery(query, this).query(demand))
        : Optional.empty();
  }

  /** The long-run probability of a condition, or of its negation. */
  Quantity longRun(Formula condition, boolean negated, BitSet from) {
    BitSet label = conditions.where(condition, !negated);
    context.requireWhole(from, "the long run");
    GraphSearch reach = context.reach;
    BitSet holds = new BitSet();
    BitSet fails = new BitSet();
    for (int[] members : reach.closedClasses()) {
      Arrays.stream(members).forEach(state -> (label.get(state) ? holds : fails).set(state));
    }
    Probabilities known = new Probabilities(context, reach.to(holds), reach.to(fails));
    Probabilities.Computation share =
        (open, complement) ->
            context.unbounded.longRun(
                Intervals.of(complement ? reach.not(label) : label, context.states()).lower(),
                open);
    return Quantity.on(
        context,
        demand -> known.complete(demand, share),
        exact -> exact.longRun(exact.indicator(label)));
  }

  /** The truth of an E or an A in some states. */
  Intervals quantified(Formula.Quantified node, BitSet from) {
    return conditions.onBothSides(
        () -> {
          BitSet found = search(node, from).possible();
          return Intervals.of(
              node.isExistential() ? found : context.reach.not(found), context.states());
        },
        Intervals::hull);
  }

  /** The search for the paths that prove an E or refute an A. */
  PathSearch search(Formula.Quantified node, BitSet from) {
    context.requireLasting(node);
    context.model.requireOneChain(node.source().text());
    return new PathFormula(node.path(), node.isExistential(), this).search(from);
  }
}
