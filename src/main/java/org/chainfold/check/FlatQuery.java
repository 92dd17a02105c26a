package org.chainfold.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Range;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.Term;
import org.chainfold.language.WeightTerms;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Intervals;

/**
 * The only query of a property, where its conditions are plain and one solve answers it, once the
 * states that decide it are absorbing.
 *
 * @param function what is earned; for a probability, the condition that counts as success
 * @param goal where a path ends, for a kind that waits for that
 * @param isDual whether it is the chance of never reaching the goal
 * @param range the values that the function can have
 */
record FlatQuery(
    Accumulation.Kind kind,
    boolean isProbability,
    double horizon,
    Term function,
    Term goal,
    boolean isDual,
    Range range) {
  /** That of a property, if it has one. */
  static Optional<FlatQuery> of(Absorption absorption) {
    try {
      return absorption
          .query()
          .flatMap(
              query ->
                  query.isProbability()
                      ? probability(query, absorption)
                      : reward(query, absorption));
    } catch (InputException reportedWhenChecked) {
      return Optional.empty();
    }
  }

  private static FlatQuery chance(
      Accumulation.Kind kind, double horizon, Term holds, boolean isDual) {
    return new FlatQuery(
        kind,
        true,
        horizon,
        holds,
        isDual ? Term.apply(Operator.NOT, holds) : holds,
        isDual,
        new Range(0, 1));
  }

  private static Bounds bounds(Formula path, Formula.Ends ends, Absorption absorption) {
    return Bounds.of(path, ends, absorption.names(), absorption.space().type() == ChainType.DTMC);
  }

  private static Optional<FlatQuery> probability(Formula.Measured query, Absorption absorption) {
    Names names = absorption.names();
    if (query.measure() == Formula.Measure.LONG_RUN) {
      return names
          .condition(query.path())
          .map(holds -> chance(Accumulation.Kind.LONG_RUN, Double.POSITIVE_INFINITY, holds, false));
    }
    return absorption
        .barePath()
        .flatMap(
            path -> {
              Bounds bounds = bounds(path, path.ends(), absorption);
              boolean isOneSolve =
                  bounds.to() > 0
                      && (path.ends().from() == null || (path.isUnary() && path.ends().isPoint()));
              Accumulation.Kind kind =
                  Double.isFinite(bounds.to())
                      ? Accumulation.Kind.INSTANT
                      : Accumulation.Kind.UNTIL;
              return names
                  .condition(Absorption.holding(path))
                  .filter(holds -> isOneSolve)
                  .map(holds -> chance(kind, bounds.to(), holds, path.isDual()));
            });
  }

  private static Optional<FlatQuery> reward(Formula.Measured query, Absorption absorption) {
    Formula.Temporal path = absorption.barePath().orElse(null);
    Formula.Earned sum = query.path() instanceof Formula.Earned earned ? earned : null;
    Accumulation.Kind kind = sum != null ? sum.kind() : Accumulation.Kind.UNTIL;
    double horizon =
        sum != null ? bounds(sum, sum.ends(), absorption).to() : Double.POSITIVE_INFINITY;
    boolean isPlain =
        sum == null
            ? path != null
                && path.modality() == Formula.Modality.F
                && bounds(path, path.ends(), absorption).isNone()
            : horizon > 0
                && (kind == Accumulation.Kind.INSTANT
                    ? sum.ends().isPoint()
                    : sum.ends().from() == null)
                && Double.isFinite(horizon) == (kind != Accumulation.Kind.LONG_RUN);
    if (!isPlain) {
      return Optional.empty();
    }
    Term earned = Term.value(Term.Type.INT, 1);
    Range range = new Range(1, 1);
    if (query.measure() == Formula.Measure.REWARD) {
      int number = absorption.names().reward(query).number();
      Program program = absorption.space().program();
      earned =
          new WeightTerms(program)
              .earning(program.rewards().get(number - 1), kind != Accumulation.Kind.INSTANT);
      range = absorption.space().rewardRange(number, kind != Accumulation.Kind.INSTANT);
    }
    return Optional.of(
        new FlatQuery(kind, false, horizon, earned, absorption.decided(), false, range));
  }

  boolean isBounded() {
    return Double.isFinite(horizon);
  }

  boolean isSum() {
    return kind == Accumulation.Kind.CUMULATIVE;
  }

  /** The same for 1 less a probability, if {@code negated}. */
  FlatQuery negatedIf(boolean negated) {
    return negated
        ? new FlatQuery(
            kind, true, horizon, Term.apply(Operator.NOT, function), goal, !isDual, range)
        : this;
  }

  /** What is gained less what is lost, each from the part of the function that has its sign. */
  static Intervals net(boolean mayLose, IntFunction<Intervals> ofSign) {
    // A sum of items is rounded in another order than in a built model.
    UnaryOperator<Intervals> widened =
        part ->
            part.isExact()
                    && Arrays.stream(part.upper())
                        .allMatch(value -> value == 0 || Double.isInfinite(value))
                ? part
                : part.times(1 - 64 * Vectors.ROUNDOFF, 1 + 64 * Vectors.ROUNDOFF);
    Intervals gains = widened.apply(ofSign.apply(1));
    return mayLose ? Arithmetic.minus(gains, widened.apply(ofSign.apply(-1))) : gains;
  }

  /** The part of some amounts that has a sign, as sizes. */
  static double[] part(double[] amounts, int sign) {
    double[] sizes = new double[amounts.length];
    Arrays.setAll(sizes, state -> Math.max(0, sign * amounts[state]));
    return sizes;
  }
}
