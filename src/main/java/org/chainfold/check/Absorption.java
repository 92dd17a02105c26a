package org.chainfold.check;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.symbolic.Observation;
import org.jspecify.annotations.Nullable;

/** Which states decide a property, so that the rest of a path makes no difference. */
record Absorption(Formula formula, Names names, ProgramSpace space) {
  private static Formula not(Formula condition) {
    return Formula.Calculation.of("!", condition);
  }

  private static Formula or(Formula a, Formula b) {
    return Formula.Calculation.of("|", a, b);
  }

  /** The operands that it evaluates at the start: queries, labels and plain expressions. */
  private static Stream<Formula> leaves(Formula node) {
    if (node instanceof Formula.Filter filter && filter.isAtTheStart()) {
      return leaves(filter.values());
    }
    return node instanceof Formula.Calculation
        ? node.parts().stream().flatMap(Absorption::leaves)
        : Stream.of(node);
  }

  /** Its only query, if the rest of the formula only calculates with plain expressions. */
  Optional<Formula.Measured> query() {
    List<Formula> leaves =
        leaves(formula).filter(leaf -> !(leaf instanceof Formula.Plain)).limit(2).toList();
    return leaves.size() == 1
            && leaves.get(0) instanceof Formula.Measured query
            && query.given() == null
        ? Optional.of(query)
        : Optional.empty();
  }

  // A discount or an upper bound on a reward changes nothing about which states decide a path.
  private Formula unwrapped(Formula path) {
    if (path instanceof Formula.Discounted discounted) {
      return discounted.path();
    }
    return path instanceof Formula.Budgeted bound && bound.ends().from() == null && !mayFall(bound)
        ? unwrapped(bound.path())
        : path;
  }

  // A goal that is reached over budget can be reached again within it.
  private boolean mayFall(Formula.Budgeted bound) {
    try {
      Expr reward = bound.reward();
      return reward != null
          && !(space.rewardRange(names.reward(reward, bound).number(), true).low() >= 0);
    } catch (InputException reportedWhenChecked) {
      return true;
    }
  }

  // Operands must be plain: a nested query would be evaluated on the chain with absorbing states.
  Optional<Formula.Temporal> path() {
    return query()
        .map(query -> unwrapped(query.path()) instanceof Formula.Temporal path ? path : null)
        .filter(path -> path.parts().stream().allMatch(part -> names.condition(part).isPresent()));
  }

  /** The same, if no discount or bound on a reward is put on it. */
  Optional<Formula.Temporal> barePath() {
    return path().filter(path -> query().orElseThrow().path() instanceof Formula.Temporal);
  }

  /** The decided states whose reaching is measured, if the property reads no others. */
  Optional<Observation.Goal> target() {
    Formula.Temporal path = path().filter(each -> each.ends().from() == null).orElse(null);
    if (path == null
        || leaves(formula)
            .anyMatch(
                leaf -> names.term(leaf).filter(term -> term.lastVariable() >= 0).isPresent())) {
      return Optional.empty();
    }
    Formula.Measured query = query().orElseThrow();
    boolean isBounded = !(query.path() instanceof Formula.Temporal) || path.ends().to() != null;
    boolean isProbability = query.measure() == Formula.Measure.PROBABILITY;
    if (!isProbability && (isBounded || path.isDual())) {
      return Optional.empty();
    }
    Observation.Measure measure =
        !isProbability
            ? Observation.Measure.REWARD
            : isBounded
                ? Observation.Measure.BOUNDED_PROBABILITY
                : isQualitative() ? Observation.Measure.CERTAINTY : Observation.Measure.PROBABILITY;
    return names
        .condition(path.isDual() ? not(holding(path)) : holding(path))
        .map(term -> new Observation.Goal(term, measure));
  }

  /** Where a path that has been stopped counts as true. */
  static Formula holding(Formula.Temporal path) {
    return path.modality() == Formula.Modality.W ? or(path.a(), path.b()) : path.b();
  }

  /** Whether it compares its query with 0 or 1, and does nothing else. */
  private boolean isQualitative() {
    Formula node = formula instanceof Formula.Filter filter ? filter.values() : formula;
    return node instanceof Formula.Calculation test
        && test.isThreshold()
        && names
            .term(test.last())
            .filter(
                limit ->
                    limit.isValue() && (limit.constantValue() == 0 || limit.constantValue() == 1))
            .isPresent();
  }

  /** Holds in states after which the path makes no difference. */
  Term decided() {
    return path()
        .map(Absorption::stops)
        .flatMap(names::condition)
        .orElse(Term.value(Term.Type.BOOL, 0));
  }

  private static @Nullable Formula stops(Formula.Temporal path) {
    boolean waits = path.ends().from() != null;
    return switch (path.modality()) {
      case F -> waits ? null : path.b();
      case G -> waits ? null : not(path.b());
      case U -> waits ? not(path.a()) : or(path.b(), not(path.a()));
      case W -> or(path.b(), not(path.a()));
      case R -> waits ? path.a() : or(path.a(), not(path.b()));
    };
  }

  /**
   * A condition whose probability at the horizon is the whole property, once decided states stay.
   */
  Optional<Term> goal() {
    return barePath()
        .filter(
            path ->
                formula instanceof Formula.Measured query
                    && query.measure() == Formula.Measure.PROBABILITY)
        .filter(
            path ->
                !path.ends().isToStrict()
                    && (path.ends().from() == null || (path.isUnary() && path.ends().isPoint())))
        .flatMap(path -> names.condition(holding(path)));
  }
}
