package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.jspecify.annotations.Nullable;

/**
 * What a path earns, by the operator that says until when, for amounts that are not negative.
 *
 * @param goal the states in which the path ends
 * @param exactlyEarned the same amounts in fractions
 */
record Accumulation(
    Context context,
    Kind kind,
    BitSet goal,
    double horizon,
    double[] earned,
    IntFunction<BigFraction> exactlyEarned) {
  /** Until a goal, until the horizon, at it, or in the long run. */
  enum Kind {
    UNTIL,
    CUMULATIVE,
    INSTANT,
    LONG_RUN
  }

  private static final BitSet NONE = new BitSet();
  // After so many times its mean, a discount has shrunk the largest double below the least.
  private static final double LONGEST = 1500;

  /** Without the amounts in fractions, so that it decides no tie. */
  Accumulation(Context context, Kind kind, BitSet goal, double horizon, double[] earned) {
    this(
        context,
        kind,
        goal,
        horizon,
        earned,
        state -> {
          throw new ExactChain.OutOfReach();
        });
  }

  Quantity quantity() {
    BitSet endless = endless();
    BitSet stops = GraphSearch.or(goal, endless);
    Quantity finite =
        Quantity.on(
            context, demand -> values(stops, endless, demand), exact -> exactly(stops, exact));
    return new Quantity(
        finite.values(),
        states -> {
          IntFunction<@Nullable BigFraction> found = finite.exactly(states);
          return state -> endless.get(state) ? null : found.apply(state);
        });
  }

  private BitSet earning() {
    return Vectors.support(earned);
  }

  /** Where it is infinite. */
  private BitSet endless() {
    if (kind == Kind.UNTIL) {
      return context.mayMiss(goal);
    } else if (kind != Kind.CUMULATIVE || Double.isFinite(horizon)) {
      return NONE;
    }
    IntStream closed = context.reach.closedClasses().stream().flatMapToInt(Arrays::stream);
    return context.reach.to(GraphSearch.setOf(closed.filter(state -> earned[state] > 0)));
  }

  private Intervals values(BitSet stops, BitSet endless, Demand given) {
    Demand demand = given.isQualitative() ? given.within(given.relative(), 0) : given;
    Intervals zero = Intervals.between(0, 0);
    GraphSearch reach = context.reach;
    if (kind == Kind.LONG_RUN) {
      return earning().isEmpty() ? zero : context.unbounded.longRun(earned, demand);
    } else if (Double.isInfinite(horizon)) {
      Intervals finite = context.unbounded.until(stops, zero, earned, demand);
      return demand.narrowed(finite.with(endless, Double.POSITIVE_INFINITY, context.states()));
    }
    BitSet possible =
        kind == Kind.CUMULATIVE
            ? reach.during(earning(), goal, horizon)
            : reach.at(earning(), NONE, horizon);
    BitSet open = possible == null ? demand.states() : GraphSearch.and(demand.states(), possible);
    if (open.isEmpty()) {
      return zero;
    }
    Intervals value = context.bounded.of(query(demand.onlyAt(open)));
    // What the graph shows to be positive is so, even where it underflows.
    if (possible != null) {
      value = value.meet(Intervals.between(Double.MIN_VALUE, Double.POSITIVE_INFINITY));
    }
    return demand.start() != null ? value : value.with(reach.not(open), 0, context.states());
  }

  Query query(Demand demand) {
    Intervals amounts = Intervals.exactly(earned);
    return new Query(context.chain, amounts, goal, horizon, kind == Kind.CUMULATIVE, demand);
  }

  private BigFraction[] exactly(BitSet stops, ExactChain exact) {
    BigFraction[] amounts =
        exact.vector(
            state -> {
              BigFraction amount = exactlyEarned.apply(state);
              // The graph was searched by the doubles.
              ExactChain.require(amount.getNumerator().signum() == Math.signum(earned[state]));
              return amount;
            });
    BigFraction[] none = exact.indicator(NONE);
    if (kind == Kind.LONG_RUN) {
      return exact.longRun(amounts);
    } else if (Double.isFinite(horizon)) {
      return kind == Kind.CUMULATIVE
          ? exact.steps(none, NONE, amounts, horizon)
          : exact.steps(amounts, NONE, none, horizon);
    }
    return exact.until(GraphSearch.or(stops, context.cutOff(earning(), stops)), none, amounts);
  }

  /**
   * The same if each step or unit of time makes what follows worth a factor less: a leak ends the
   * path.
   */
  Quantity discounted(double factor) {
    return discounted(factor, () -> ExactChain.of(factor));
  }

  /** The same with the factor in fractions. */
  Quantity discounted(double factor, Supplier<BigFraction> exactFactor) {
    if (factor == 1) {
      return quantity();
    }
    int end = context.states();
    boolean isDiscrete = context.isDiscrete();
    BitSet goals = (BitSet) goal.clone();
    goals.set(end);
    Context derived =
        context.on(
            leaking(context.chain, factor),
            state -> state == end ? Map.of() : leaking(state, exactFactor.get()));
    IntFunction<BigFraction> exact =
        state -> state == end ? BigFraction.ZERO : exactlyEarned.apply(state);
    Quantity leaking =
        new Accumulation(derived, kind, goals, horizon, Arrays.copyOf(earned, end + 1), exact)
            .quantity();
    double rounding =
        4 * Vectors.ROUNDOFF
            + (isDiscrete ? roundingOfSteps(factor) : 2 * LONGEST * Vectors.ROUNDOFF);
    Function<Demand, Intervals> widened =
        demand -> leaking.of(demand).times(1 - rounding, 1 + rounding);
    return new Quantity(widened, leaking.fractions())
        .from(end + 1, IntStream.range(0, end).toArray());
  }

  /** A chain with one more state, into which a discount leaks. */
  static MarkovChain leaking(MarkovChain chain, double factor) {
    int end = chain.states();
    boolean isDiscrete = chain.type() == ChainType.DTMC;
    SparseMatrix.Builder weights = SparseMatrix.builder(end + 1, end + 1);
    chain
        .weights()
        .forEach(
            (from, to, weight) -> weights.add(from, to, isDiscrete ? factor * weight : weight));
    IntStream.range(0, end)
        .forEach(state -> weights.add(state, end, isDiscrete ? 1 - factor : -Math.log(factor)));
    return MarkovChain.of(chain.type(), weights.build());
  }

  private Map<Integer, BigFraction> leaking(int state, BigFraction factor) {
    ExactChain.require(context.isDiscrete());
    Map<Integer, BigFraction> own = context.exactRow(state);
    Map<Integer, BigFraction> row =
        ExactChain.scaled(own.isEmpty() ? Map.of(state, BigFraction.ONE) : own, ChainType.DTMC);
    row.replaceAll((target, weight) -> weight.multiply(factor));
    row.put(context.states(), BigFraction.ONE.subtract(factor));
    row.values().removeIf(BigFraction.ZERO::equals);
    return row;
  }

  // The scaled weights are rounded. Without a horizon, a value is a ratio of sums of products of
  // one weight from each state.
  private double roundingOfSteps(double factor) {
    double bySteps =
        PerturbationBound.relative(
            PerturbationBound.STORED, Math.min(horizon, LONGEST / (1 - factor)), 0);
    return Double.isFinite(horizon)
        ? bySteps
        : Math.min(bySteps, Math.expm1(2.02 * PerturbationBound.STORED * context.states()));
  }
}
