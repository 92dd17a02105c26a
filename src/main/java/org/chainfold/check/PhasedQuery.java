package org.chainfold.check;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Phases;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.Term;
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

  // Below this for each stretch, plain steps round too much.
  private static final double COMFORTABLE = 5e-11;

  private record Part(Context context, Names names, Conditions conditions) {}

  /** Gives the values at time 0, given how exact each stretch must be. */
  private interface Values {
    Intervals at(Demand each);
  }

  private final Formula.Measured query;
  private final boolean negated;
  private final Context whole;
  private final Phases phases;
  private final Names names;
  private final Conditions conditions;
  private final BitSet all;
  private final Map<Integer, Part> parts = new HashMap<>();

  PhasedQuery(
      Formula.Measured query,
      boolean negated,
      Context whole,
      Phases phases,
      Names names,
      Conditions conditions) {
    this.query = query;
    this.negated = negated;
    this.whole = whole;
    this.phases = phases;
    this.names = names;
    this.conditions = conditions;
    all = whole.reach().not(new BitSet());
  }

  private Part part(int phase) {
    Part known = parts.get(phase);
    if (known == null) {
      Phases.Phase own = phases.phase().apply(phase);
      Context context = whole.during(own);
      Names itsNames = names.during(context);
      known =
          new Part(
              context,
              itsNames,
              conditions.by(new Evaluator(context, itsNames).onPaths(new Demand(all, null, 1, 0))));
      parts.put(phase, known);
    }
    return known;
  }

  private Part at(BigDecimal time) {
    return part(phases.between(time, time).get(0).phase());
  }

  Quantity quantity() {
    Formula path = query.path();
    if (query.measure() == Formula.Measure.PROBABILITY) {
      return conditions.bothWays(() -> probability(path, negated), Quantity::hull);
    } else if (query.measure() == Formula.Measure.LONG_RUN) {
      return conditions.bothWays(
          () -> {
            BigDecimal last = lastStart();
            Part part = at(last);
            return carried(
                lasting(
                    inside ->
                        new Queries(part.context, part.names)
                            .longRun(part.conditions.where(path, !negated), inside),
                    1),
                last,
                PhasedQuery::plain);
          },
          Quantity::hull);
    }
    RewardQuery first = new RewardQuery(query, whole, names, conditions);
    if (first.followsFormula()) {
      throw beyondPhases(path);
    }
    return first.net(
        this::reward,
        IntStream.range(0, phases.starts().size())
            .anyMatch(phase -> rewardIn(part(phase)).mayLose(all)));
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

  private static Leg plain(Part part) {
    return new Leg(part.context, new BitSet(), new BitSet(), new double[0], 1);
  }

  private Quantity probability(Formula formula, boolean fails) {
    if (formula instanceof Formula.Calculation not && not.isNegation()) {
      return probability(not.first(), !fails);
    } else if (!formula.isTemporal()) {
      return holdingAt(BigDecimal.ZERO, formula, fails);
    } else if (whole.chain().type() == ChainType.DTMC
        && formula instanceof Formula.NextState next
        && next.isSimple()
        && Bounds.of(next, next.ends(), names, ChainType.DTMC).contains(1)) {
      return holdingAt(BigDecimal.ONE, next.goal(), fails);
    }
    if (!(formula instanceof Formula.Temporal path && path.isSimple())) {
      throw beyondPhases(formula);
    }
    Function<Part, Until> until =
        part -> new Queries(part.context, part.names).until(path, fails, part.conditions);
    Bounds bounds = until.apply(part(0)).bounds();
    BigDecimal from = BigDecimal.valueOf(bounds.from());
    BigDecimal to =
        Double.isInfinite(bounds.to()) ? lastStart().max(from) : BigDecimal.valueOf(bounds.to());
    Part last = at(to);
    Until then = until.apply(last);
    // A goal that comes with a change of phase at an open end comes too late.
    BitSet won = bounds.isToOpen() ? new BitSet() : then.b();
    Values end =
        Double.isInfinite(bounds.to())
            ? each ->
                new Until(then.a(), then.b(), Bounds.NONE, then.negated()).on(last.context).of(each)
            : each -> indicator(then.negated() ? whole.reach().not(won) : won);
    Values waiting = back(end, from, to, part -> leg(part, until.apply(part), true));
    // At an open beginning the goal does not count yet, and the condition before it must hold.
    BitSet lost = bounds.isFromOpen() ? whole.reach().not(until.apply(at(from)).a()) : new BitSet();
    return answered(
        back(
            each -> waiting.at(each).with(lost, then.negated() ? 1 : 0, whole.states()),
            BigDecimal.ZERO,
            from,
            part -> leg(part, until.apply(part), false)),
        to);
  }

  private Quantity holdingAt(BigDecimal time, Formula condition, boolean fails) {
    Intervals end = indicator(at(time).conditions.where(condition, !fails));
    return carried(each -> end, time, PhasedQuery::plain);
  }

  private Intervals indicator(BitSet set) {
    double[] values = Intervals.of(set, whole.states()).lower();
    return Intervals.exactly(Term.Type.DOUBLE, values);
  }

  private Leg leg(Part part, Until until, boolean goalCounts) {
    BitSet won = goalCounts ? until.b() : new BitSet();
    BitSet lost = GraphSearch.without(whole.reach().not(until.a()), won);
    return new Leg(
        part.context, GraphSearch.or(won, lost), until.negated() ? lost : won, new double[0], 1);
  }

  private RewardQuery rewardIn(Part part) {
    return new RewardQuery(query, part.context, part.names, part.conditions);
  }

  private Quantity reward(int sign) {
    Function<Part, Accumulation> sum = part -> rewardIn(part).sum(sign, all);
    Accumulation first = sum.apply(part(0));
    double discount = rewardIn(part(0)).discount();
    Function<Part, Leg> legs =
        first.kind() == Accumulation.Kind.INSTANT || first.kind() == Accumulation.Kind.LONG_RUN
            ? PhasedQuery::plain
            : part -> {
              Accumulation own = sum.apply(part);
              return new Leg(part.context, own.goal(), new BitSet(), own.earned(), discount);
            };
    if (Double.isFinite(first.horizon())) {
      BigDecimal to = BigDecimal.valueOf(first.horizon());
      Intervals end =
          Intervals.exactly(
              Term.Type.DOUBLE,
              first.kind() == Accumulation.Kind.INSTANT
                  ? sum.apply(at(to)).earned()
                  : new double[whole.states()]);
      return carried(each -> end, to, legs);
    } else if (discount < 1 && phases.period() != null) {
      double largest =
          IntStream.range(0, phases.starts().size())
              .mapToDouble(phase -> Vectors.maxAbs(sum.apply(part(phase)).earned()))
              .max()
              .orElseThrow();
      Intervals rest =
          Intervals.constant(Term.Type.DOUBLE, 0, 2 * largest / (1 - discount))
              .with(new BitSet(), 0, whole.states());
      return carried(
          each -> rest,
          BigDecimal.valueOf(Math.max(1, Math.ceil(Math.log(NEGLIGIBLE) / Math.log(discount)))),
          legs);
    }
    BigDecimal last = lastStart();
    Accumulation own = sum.apply(at(last));
    return carried(
        discount < 1
            ? own.discounted(discount)::of
            : lasting(
                inside -> {
                  own.context().requireWhole(inside, "a reward without a bound on time");
                  return own.quantity();
                },
                Double.POSITIVE_INFINITY),
        last,
        legs);
  }

  /**
   * A quantity of the last phase in the states that were explored, and up to some size beyond them.
   */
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

  private Quantity carried(Values end, BigDecimal to, Function<Part, Leg> legs) {
    return answered(back(end, BigDecimal.ZERO, to, legs), to);
  }

  // The conditions of each leg are settled at once, while the benefit of the doubt is as it was
  // asked for.
  private Values back(Values end, BigDecimal from, BigDecimal to, Function<Part, Leg> legs) {
    Map<Integer, Leg> byPhase = new HashMap<>();
    phases
        .between(from, to)
        .forEach(
            stretch -> byPhase.computeIfAbsent(stretch.phase(), phase -> legs.apply(part(phase))));
    return each -> {
      Intervals[] values = {end.at(each)};
      phases.cross(
          from,
          to,
          true,
          whole.compute(),
          jump -> values[0] = values[0].picked(jump),
          (stretch, left) -> {
            if (stretch.length() > 0) {
              values[0] =
                  Objects.requireNonNull(byPhase.get(stretch.phase()))
                      .before(values[0], stretch.length(), each);
            }
          });
      return values[0];
    };
  }

  private Quantity answered(Values values, BigDecimal to) {
    int stretches = phases.between(BigDecimal.ZERO, to).size() + 2;
    return new Quantity(
        demand -> {
          double relative = demand.relative() / (2 * stretches);
          double absolute = demand.isQualitative() ? 0 : demand.absolute() / (2 * stretches);
          Intervals rough =
              demand.narrowed(
                  values.at(
                      new Demand(
                          all,
                          null,
                          Math.max(FIRST_SIZE * relative, Math.min(relative, COMFORTABLE)),
                          absolute,
                          true)));
          return demand.isMetBy(rough)
              ? rough
              : rough.meet(demand.narrowed(values.at(new Demand(all, null, relative, absolute))));
        },
        states -> {
          throw new ExactChain.OutOfReach();
        });
  }
}
