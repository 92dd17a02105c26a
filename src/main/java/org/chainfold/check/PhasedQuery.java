package org.chainfold.check;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Phases;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;

/**
 * A query on a chain that changes, as it stands at time 0. Its values are carried backwards from
 * its horizon, or from the last phase, on which it is a query like any other.
 */
final class PhasedQuery {
  // What is left of a discount when repeated phases are no longer followed.
  private static final double NEGLIGIBLE = 1e-18;
  // A first pass is good for all values above this share of the largest.
  private static final double FIRST_SIZE = 1e-2;

  // With a smaller relative error for each stretch, direct steps would round too much.
  private static final double COMFORTABLE = 5e-11;

  /** Gives the values at time 0, given how exact each stretch must be. */
  private interface Values {
    Intervals at(Demand each);
  }

  private final Formula.Measured query;
  private final boolean negated;
  private final Context whole;
  private final Phases phases;
  private final Queries queries;
  private final BitSet all;
  private final Map<Integer, Queries> parts = new HashMap<>();

  PhasedQuery(Formula.Measured query, boolean negated, Queries queries, Phases phases) {
    this.query = query;
    this.negated = negated;
    this.queries = queries;
    this.phases = phases;
    whole = queries.context();
    all = whole.all();
  }

  /** The operators on the chain of one phase. */
  private Queries part(int phase) {
    return parts.computeIfAbsent(
        phase,
        unseen -> {
          Context context = whole.during(phases.phase().apply(phase));
          Names names = queries.names().during(context);
          Evaluator evaluator = new Evaluator(context, names);
          return new Queries(
              context,
              names,
              queries.conditions().by(evaluator.onPaths(new Demand(all, null, 1, 0))));
        });
  }

  private Queries at(BigDecimal time) {
    return part(phases.between(time, time).get(0).phase());
  }

  Quantity quantity() {
    Formula path = query.path();
    if (query.measure() == Formula.Measure.PROBABILITY) {
      return queries.onBothSides(() -> probability(path, negated));
    } else if (query.measure() == Formula.Measure.LONG_RUN) {
      return queries.onBothSides(this::longRun);
    }
    RewardQuery first = rewardIn(queries);
    if (first.followsFormula()) {
      throw beyondPhases(path);
    }
    return first.net(
        this::reward,
        IntStream.range(0, phases.starts().size())
            .anyMatch(phase -> rewardIn(part(phase)).mayLose(all)));
  }

  private Quantity longRun() {
    BigDecimal last = lastStart();
    Queries part = at(last);
    Values end = lasting(inside -> part.longRun(query.path(), negated, inside), 1);
    return carried(end, last, PhasedQuery::plain);
  }

  private static InputException beyondPhases(Formula path) {
    return path.error(
        "on a chain that changes over time, a path takes one of F, G, U, W and R, or X in a DTMC,"
            + " with no reward bound and no LTL");
  }

  private BigDecimal lastStart() {
    return phases
        .lastStart()
        .orElseThrow(
            () ->
                query.error(
                    "with --period no phase is the last, so this needs a bound on time, or a"
                        + " discount"));
  }

  private static Leg plain(Queries part) {
    return new Leg(part.context(), new BitSet(), new BitSet(), new double[0], 1);
  }

  private Quantity probability(Formula formula, boolean fails) {
    if (formula instanceof Formula.Calculation not && not.isNegation()) {
      return probability(not.first(), !fails);
    } else if (!formula.isTemporal()) {
      return holdingAt(BigDecimal.ZERO, formula, fails);
    } else if (whole.isDiscrete()
        && formula instanceof Formula.NextState next
        && next.isSimple()
        && queries.bounds(next, next.ends()).contains(1)) {
      return holdingAt(BigDecimal.ONE, next.path(), fails);
    }
    if (!(formula instanceof Formula.Temporal path && path.isSimple())) {
      throw beyondPhases(formula);
    }
    Function<Queries, Until> until = part -> part.until(path, fails);
    Bounds bounds = until.apply(part(0)).bounds();
    BigDecimal from = BigDecimal.valueOf(bounds.from());
    BigDecimal to =
        Double.isInfinite(bounds.to()) ? lastStart().max(from) : BigDecimal.valueOf(bounds.to());
    Until then = until.apply(at(to));
    // A goal that comes with a change of phase at an open end comes too late.
    BitSet won = bounds.isToOpen() ? new BitSet() : then.b();
    Values end =
        Double.isInfinite(bounds.to())
            ? each ->
                new Until(then.context(), then.a(), then.b(), Bounds.NONE, then.negated())
                    .quantity()
                    .of(each)
            : each -> indicator(then.negated() ? whole.reach.not(won) : won);
    Values waiting = back(end, from, to, part -> leg(until.apply(part), true));
    // At an open beginning the goal does not count yet, and the condition before it must hold.
    BitSet lost = bounds.isFromOpen() ? whole.reach.not(until.apply(at(from)).a()) : new BitSet();
    Values atFrom = each -> waiting.at(each).with(lost, then.negated() ? 1 : 0, whole.states());
    return answered(back(atFrom, BigDecimal.ZERO, from, part -> leg(until.apply(part), false)), to);
  }

  private Quantity holdingAt(BigDecimal time, Formula condition, boolean fails) {
    Intervals end = indicator(at(time).conditions().where(condition, !fails));
    return carried(each -> end, time, PhasedQuery::plain);
  }

  private Intervals indicator(BitSet set) {
    return Intervals.exactly(Intervals.of(set, whole.states()).lower());
  }

  private Leg leg(Until until, boolean goalCounts) {
    BitSet won = goalCounts ? until.b() : new BitSet();
    BitSet lost = GraphSearch.without(whole.reach.not(until.a()), won);
    return new Leg(
        until.context(), GraphSearch.or(won, lost), until.negated() ? lost : won, new double[0], 1);
  }

  private RewardQuery rewardIn(Queries part) {
    return new RewardQuery(query, part);
  }

  private Quantity reward(int sign) {
    Function<Queries, Accumulation> sum = part -> rewardIn(part).sum(sign, all);
    Accumulation first = sum.apply(part(0));
    double discount = rewardIn(part(0)).discount();
    Function<Queries, Leg> legs =
        first.kind() == Accumulation.Kind.INSTANT || first.kind() == Accumulation.Kind.LONG_RUN
            ? PhasedQuery::plain
            : part -> {
              Accumulation own = sum.apply(part);
              return new Leg(part.context(), own.goal(), new BitSet(), own.earned(), discount);
            };
    if (Double.isFinite(first.horizon())) {
      BigDecimal to = BigDecimal.valueOf(first.horizon());
      double[] end =
          first.kind() == Accumulation.Kind.INSTANT
              ? sum.apply(at(to)).earned()
              : new double[whole.states()];
      return carried(each -> Intervals.exactly(end), to, legs);
    } else if (discount < 1 && phases.period() != null) {
      double largest =
          IntStream.range(0, phases.starts().size())
              .mapToDouble(phase -> Vectors.maxAbs(sum.apply(part(phase)).earned()))
              .max()
              .orElseThrow();
      Intervals rest =
          Intervals.between(0, 2 * largest / (1 - discount)).with(new BitSet(), 0, whole.states());
      double horizon = Math.max(1, Math.ceil(Math.log(NEGLIGIBLE) / Math.log(discount)));
      return carried(each -> rest, BigDecimal.valueOf(horizon), legs);
    }
    BigDecimal last = lastStart();
    Accumulation own = sum.apply(at(last));
    if (discount < 1) {
      return carried(own.discounted(discount)::of, last, legs);
    }
    Function<BitSet, Quantity> total =
        inside -> {
          own.context().requireWhole(inside, "a reward without a bound on time");
          return own.quantity();
        };
    return carried(lasting(total, Double.POSITIVE_INFINITY), last, legs);
  }

  /** A quantity of the last phase in the explored states; in the sink, from 0 to {@code most}. */
  private Values lasting(Function<BitSet, Quantity> quantity, double most) {
    BitSet inside = all.get(0, phases.outside() < 0 ? whole.states() : phases.outside());
    Quantity found = quantity.apply(inside);
    return each -> {
      Intervals values =
          found.of(each.at(inside, null)).with(GraphSearch.without(all, inside), 0, whole.states());
      if (phases.outside() >= 0) {
        values.upper()[phases.outside()] = most;
      }
      return values;
    };
  }

  private Quantity carried(Values end, BigDecimal to, Function<Queries, Leg> legs) {
    return answered(back(end, BigDecimal.ZERO, to, legs), to);
  }

  // The conditions of each leg are settled at once, while the benefit of the doubt is as it was
  // asked for.
  private Values back(Values end, BigDecimal from, BigDecimal to, Function<Queries, Leg> legs) {
    Map<Integer, Leg> byPhase = new HashMap<>();
    for (Phases.Stretch stretch : phases.between(from, to)) {
      byPhase.computeIfAbsent(stretch.phase(), phase -> legs.apply(part(phase)));
    }
    return each -> {
      Intervals[] values = {end.at(each)};
      phases.cross(
          from,
          to,
          true,
          whole.compute,
          jump -> values[0] = values[0].picked(jump),
          (stretch, left) -> {
            if (stretch.length() > 0) {
              Leg leg = Objects.requireNonNull(byPhase.get(stretch.phase()));
              values[0] = leg.before(values[0], stretch.length(), each);
            }
          });
      return values[0];
    };
  }

  private Quantity answered(Values values, BigDecimal to) {
    int stretches = phases.between(BigDecimal.ZERO, to).size() + 2;
    return Quantity.inDoubles(
        demand -> {
          double relative = demand.relative() / (2 * stretches);
          double absolute = demand.isQualitative() ? 0 : demand.absolute() / (2 * stretches);
          double first = Math.max(FIRST_SIZE * relative, Math.min(relative, COMFORTABLE));
          Intervals rough =
              demand.narrowed(values.at(new Demand(all, null, first, absolute, true)));
          return demand.isMetBy(rough)
              ? rough
              : rough.meet(demand.narrowed(values.at(new Demand(all, null, relative, absolute))));
        });
  }
}
