package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Range;
import org.chainfold.chain.RewardStructure;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.Expr;
import org.chainfold.linalg.Vectors;
import org.chainfold.logic.Product;
import org.chainfold.logic.Steps;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.jspecify.annotations.Nullable;

/**
 * The operators R and T. What is gained and what is lost are worked out apart, as neither is
 * negative.
 */
final class RewardQuery {
  private final Formula.Measured query;
  private final Context context;
  private final Queries queries;
  private final Formula path;
  private final double discount;
  private final Accumulation.Kind kind;
  private final double horizon;
  private final @Nullable RewardStructure structure;
  private final double[] earned;

  RewardQuery(Formula.Measured query, Queries queries) {
    this.query = query;
    this.queries = queries;
    context = queries.context();
    Formula.Discounted discounted = query.path() instanceof Formula.Discounted sum ? sum : null;
    path = discounted != null ? discounted.path() : query.path();
    discount = discounted != null ? factor(discounted.factor()) : 1;
    kind = path instanceof Formula.Earned sum ? sum.kind() : Accumulation.Kind.UNTIL;
    horizon = path instanceof Formula.Earned sum ? horizon(sum) : Double.POSITIVE_INFINITY;
    if (discounted != null && kind != Accumulation.Kind.CUMULATIVE && goal(path) == null) {
      throw path.error("only C, C<=t and F goal can be discounted");
    }
    structure = query.measure() == Formula.Measure.TIME ? null : queries.names().reward(query);
    earned =
        structure == null
            ? DoubleStream.generate(() -> 1).limit(context.states()).toArray()
            : kind == Accumulation.Kind.INSTANT
                ? Arrays.copyOf(structure.ofStates(), context.states())
                : structure.total(context.states());
  }

  private double factor(Expr node) {
    double factor = queries.names().constant(node, "a discount");
    if (!(factor >= 0 && factor <= 1) || (factor == 0 && !context.isDiscrete())) {
      throw node.error(
          "the discount is "
              + Numbers.plain(factor)
              + "; give what a reward is worth one step or unit of time later, above 0 and at most"
              + " 1");
    }
    return factor;
  }

  private double horizon(Formula.Earned sum) {
    Formula.Ends ends = sum.ends();
    double to = queries.bounds(sum, ends).to();
    if (sum.kind() == Accumulation.Kind.INSTANT
        ? !ends.isPoint()
        : ends.from() != null
            || (sum.kind() == Accumulation.Kind.LONG_RUN && Double.isFinite(to))) {
      throw sum.error("R takes C, C<=t, I=t, S, or a formula such as F goal; mend the bound");
    }
    return to;
  }

  /** The goal of a plain F without bounds; null for any other formula. */
  private @Nullable Formula goal(Formula formula) {
    return formula instanceof Formula.Temporal eventually
            && eventually.isSimple()
            && eventually.modality() == Formula.Modality.F
            && queries.bounds(formula, eventually.ends()).isNone()
        ? eventually.b()
        : null;
  }

  /** For C and I up to a horizon, a question with the pass that it takes. */
  Query query(Demand demand) {
    double[] sizes = Arrays.stream(earned).map(Math::abs).toArray();
    return new Accumulation(context, kind, new BitSet(), horizon, sizes).query(demand);
  }

  /** What is earned, with its sign. */
  Accumulation signed() {
    Formula goal = goal(path);
    return new Accumulation(
        context,
        kind,
        goal == null ? new BitSet() : queries.conditions().decided(goal, context.all()),
        horizon,
        earned);
  }

  @Nullable RewardStructure structure() {
    return structure;
  }

  Formula path() {
    return path;
  }

  double discount() {
    return discount;
  }

  /** Its value from some states. */
  Quantity from(BitSet from) {
    if (Double.isInfinite(horizon) && discount == 1) {
      context.requireWhole(
          from, structure == null ? "a mean time" : "a reward without a bound on time");
    }
    return net(sign -> part(sign, from), mayLose(from));
  }

  /** Its value over the paths on which a condition holds. */
  Quantity given(Conditional given, BitSet from) {
    Formula first = goal(path);
    Formula second = goal(given.condition());
    if (first == null || discount != 1 || second == null) {
      throw path.error(
          "a conditional "
              + query.source().text()
              + " takes the form F a || F b, without bounds or a discount");
    }
    context.requireWhole(from, "a conditional mean");
    BitSet ahead = context.reach.from(from);
    BitSet goal = queries.conditions().decided(first, ahead);
    BitSet condition = queries.conditions().decided(second, ahead);
    double[] ofStates =
        structure == null ? earned : Arrays.copyOf(structure.ofStates(), context.states());
    SinkState sink = context.sink;
    RewardStructure onTransitions =
        structure == null ? new RewardStructure("", 0, new double[0]) : structure.withoutStates();
    Steps.Outside outside =
        sink == null ? Steps.Outside.NONE : new Steps.Outside(sink.state(), false, any -> false);
    Steps steps = new Steps(context.model, List.of(onTransitions), outside);
    IntFunction<ConditionalReward> part =
        sign ->
            new ConditionalReward(
                context, goal, condition, steps.earnings(sign), signed(ofStates, sign));
    return net(
        sign -> given.of(part.apply(sign).quantity()),
        steps.earnings(-1).entries() > 0 || Arrays.stream(ofStates).anyMatch(amount -> amount < 0));
  }

  /** The gains less any losses, each by its sign. */
  Quantity net(IntFunction<Quantity> part, boolean mayLose) {
    Quantity gains = queries.onBothSides(() -> part.apply(1));
    if (!mayLose) {
      return gains;
    }
    Quantity losses = queries.onBothSides(() -> part.apply(-1));
    return gains.combined(
        losses,
        demand -> difference(gains.of(demand), losses.of(demand), demand),
        BigFraction::subtract);
  }

  /** The range of the reward outside a window, if some states lead there. */
  private Range beyond(BitSet from) {
    SinkState sink = context.sinkFrom(from);
    if (sink == null) {
      return Range.ZERO;
    }
    return structure == null
        ? new Range(1, 1)
        : sink.rangeOf(structure, kind != Accumulation.Kind.INSTANT);
  }

  boolean mayLose(BitSet from) {
    return beyond(from).low() < 0 || Arrays.stream(earned).anyMatch(amount -> amount < 0);
  }

  private static double[] signed(double[] amounts, int sign) {
    return Arrays.stream(amounts).map(amount -> Math.max(0, sign * amount)).toArray();
  }

  /**
   * The gains or the losses. The benefit of the doubt makes goals come sooner, and so amounts
   * smaller.
   */
  Accumulation sum(int sign, BitSet from) {
    double[] amounts = signed(earned, sign);
    SinkState sink = context.sinkFrom(from);
    if (sink != null) {
      boolean isLow = queries.conditions().doubt() == (sign > 0);
      amounts[sink.state()] =
          Math.max(0, sign * (isLow ? beyond(from).low() : beyond(from).high()));
    }
    Formula goal = goal(path);
    BitSet stops = goal == null ? new BitSet() : queries.conditions().where(goal, true);
    return new Accumulation(
        context, kind, stops, horizon, amounts, state -> exactly(state, sign, amounts[state]));
  }

  private BigFraction exactly(int state, int sign, double amount) {
    if (structure == null || (context.sink != null && state == context.sink.state())) {
      return ExactChain.of(amount);
    }
    BigFraction exact =
        context.numbers.earned(structure, state, kind != Accumulation.Kind.INSTANT).multiply(sign);
    return exact.compareTo(BigFraction.ZERO) > 0 ? exact : BigFraction.ZERO;
  }

  /** Whether it ends where a formula other than F goal is proved. */
  boolean followsFormula() {
    return kind == Accumulation.Kind.UNTIL && goal(path) == null;
  }

  private Quantity part(int sign, BitSet from) {
    Accumulation sum = sum(sign, from);
    return followsFormula()
        ? untilItHolds(sum, from)
        : sum.discounted(
            discount, () -> queries.names().exactly(query.path().source().operand(0)).apply(0));
  }

  private Quantity untilItHolds(Accumulation sum, BitSet from) {
    PathFormula formula = new PathFormula(path, true, queries);
    if (!formula.isCoSafe()) {
      throw path.error(
          query.source().text()
              + " adds up until a formula is proved, and no finite path proves this one; use X, F,"
              + " U and bounded operators, without a negation in front");
    }
    Product product = formula.product(from);
    int[] stateOf = IntStream.range(0, product.chain().states()).map(product::state).toArray();
    double[] amounts = Vectors.pick(sum.earned(), stateOf);
    IntFunction<BigFraction> exact = pair -> sum.exactlyEarned().apply(product.state(pair));
    return new Accumulation(
            context.on(product), kind, product.decided(true), horizon, amounts, exact)
        .quantity()
        .from(product, from, context.states());
  }

  // Gains and losses are both infinite where a goal may be missed, or where a sum never ends.
  private Intervals difference(Intervals gains, Intervals losses, Demand demand) {
    Intervals net = Arithmetic.minus(gains, losses);
    Intervals drift = null;
    for (int state : net.isConstant() ? new int[] {0} : demand.states().stream().toArray()) {
      if (Double.isInfinite(gains.lower(state)) && Double.isInfinite(losses.lower(state))) {
        drift = drift != null ? drift : drift(demand);
        if (drift.lower(state) <= 0 && drift.upper(state) >= 0) {
          throw query.error(
              "gains and losses go on for ever and cancel in the long run, so their total has no"
                  + " certain value; bound or discount it");
        }
        net.lower()[state] = Math.copySign(Double.POSITIVE_INFINITY, drift.lower(state));
        net.upper()[state] = net.lower()[state];
      }
    }
    return net;
  }

  /** Its sign is that of an infinite total. A goal that may be missed counts as a gain. */
  private Intervals drift(Demand demand) {
    if (kind == Accumulation.Kind.UNTIL) {
      return Intervals.between(1, 1);
    }
    context.model.requireOneChain("a sum of endless gains and losses");
    return Arithmetic.minus(longRun(1, demand), longRun(-1, demand));
  }

  private Intervals longRun(int sign, Demand demand) {
    return new Accumulation(
            context, Accumulation.Kind.LONG_RUN, new BitSet(), horizon, signed(earned, sign))
        .quantity()
        .of(demand);
  }
}
