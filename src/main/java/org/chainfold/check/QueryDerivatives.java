package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.RewardStructure;
import org.chainfold.derivative.Ball;
import org.chainfold.derivative.BoundedSlopes;
import org.chainfold.derivative.Dual;
import org.chainfold.derivative.Estimated;
import org.chainfold.derivative.Parameters;
import org.chainfold.derivative.Slopes;
import org.chainfold.derivative.UnboundedSlopes;
import org.chainfold.language.Expr;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.logic.Product;
import org.chainfold.solve.BoundedValues;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Method;
import org.chainfold.solve.Query;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of one P, S, R or T from a start.
 *
 * @param plain the derivatives of an expression over constants
 * @param size about that of the value
 * @param tolerance the share of that by which the vectors may be off
 * @param isRetry whether a larger one has proved too large
 */
record QueryDerivatives(
    Queries queries,
    Parameters parameters,
    Function<Expr, Dual> plain,
    double size,
    double tolerance,
    boolean isRetry) {
  private static final Dual NOTHING = Dual.constant(Ball.ZERO);

  private Context context() {
    return queries.context();
  }

  /** Its own value is left 0. */
  Dual of(Formula.Measured query, double[] start) {
    if (query.given() != null) {
      throw query.error(
          "a conditional query has no derivatives here; write it as a quotient of two");
    }
    return queries
        .conditions()
        .onBothSides(
            () ->
                switch (query.measure()) {
                  case PROBABILITY -> probability(query.path(), false, start);
                  case LONG_RUN ->
                      sum(
                          unbounded(context())
                              .longRun(
                                  start,
                                  indicator(queries.conditions().where(query.path(), true)),
                                  size),
                          null,
                          false);
                  case REWARD, TIME -> earned(new RewardQuery(query, queries), query, start);
                },
            (least, most) -> {
              throw query.error(
                  "a threshold within it is too close to decide, and there it may jump");
            });
  }

  private double[] indicator(BitSet states) {
    return Intervals.of(states, context().states()).lower();
  }

  private UnboundedSlopes unbounded(Context on) {
    return new UnboundedSlopes(on.chain, on.reach, tolerance, on.compute);
  }

  private Dual sum(List<Slopes> all, @Nullable RewardStructure reward, boolean withTransitions) {
    return all.stream()
        .map(each -> parameters.of(each, reward, withTransitions))
        .reduce(NOTHING, Dual::plus);
  }

  private Dual end(@Nullable Expr end) {
    return end == null ? NOTHING : plain.apply(end);
  }

  private Dual probability(Formula path, boolean negated, double[] start) {
    if (path instanceof Formula.Calculation not && not.isNegation()) {
      return probability(not.first(), !negated, start);
    } else if (!path.isTemporal()) {
      return NOTHING;
    } else if (path instanceof Formula.Temporal simple && simple.isSimple()) {
      return until(queries.until(simple, negated), simple.ends(), start);
    } else if (path instanceof Formula.NextState next
        && next.isSimple()
        && queries.bounds(path, next.ends()).isNone()) {
      return sum(
          List.of(
              Slopes.ofNext(
                  context().chain.weights(),
                  start,
                  queries.conditions().where(next.path(), !negated))),
          null,
          false);
    }
    PathFormula proved = new PathFormula(path, true, queries);
    boolean isRefuted = !proved.isCoSafe();
    PathFormula formula = isRefuted ? new PathFormula(path, false, queries) : proved;
    Product product = product(formula, path, start);
    Context paired = context().on(product);
    Until reaching =
        new Until(paired, paired.all(), product.decided(true), Bounds.NONE, negated != isRefuted);
    return sum(
        List.of(
            ever(reaching, onPairs(product, start))
                .foldedOnto(context().chain.weights(), product::state, 1)),
        null,
        false);
  }

  private Product product(PathFormula formula, Formula path, double[] start) {
    if (!formula.isCoSafe() || formula.boundsRewards()) {
      throw path.error(
          "derivatives are not supported for a bound on a reward, or a formula that no finite path"
              + " decides");
    }
    return formula.product(Vectors.support(start));
  }

  private static Estimated onPairs(Product product, double[] start) {
    double[] mass = new double[product.chain().states()];
    IntStream.range(0, Vectors.support(start).cardinality())
        .forEach(pair -> mass[pair] = start[product.state(pair)]);
    return new Estimated(mass, 0);
  }

  private Slopes ever(Until until, Estimated start) {
    Context on = until.context();
    BitSet hopeless = until.hopeless();
    BitSet sure = on.cutOff(hopeless, GraphSearch.or(until.b(), hopeless));
    double[] atStops = Intervals.of(until.negated() ? hopeless : sure, on.states()).lower();
    return unbounded(on)
        .until(
            start,
            GraphSearch.or(sure, hopeless),
            new Estimated(atStops, 0),
            new double[on.states()],
            size);
  }

  /**
   * Up to its lower bound the path must stay in a, and from there it is one without a lower bound.
   */
  private Dual until(Until until, Formula.Ends ends, double[] start) {
    Bounds bounds = until.bounds();
    Estimated from = new Estimated(start, 0);
    Intervals goal =
        Intervals.of(
            until.negated() ? context().reach.not(until.b()) : until.b(), context().states());
    Dual first = NOTHING;
    if (bounds.waits() || !end(ends.from()).gradient().isEmpty()) {
      Until rest =
          new Until(
              context(),
              until.a(),
              until.b(),
              new Bounds(0, bounds.to() - bounds.from(), false, false),
              until.negated());
      Intervals later =
          bounds.to() == bounds.from()
              ? goal
              : rest.quantity().of(new Demand(context().all(), null, tolerance, tolerance * size));
      BitSet left = until.left();
      boolean takesAStep = context().isDiscrete() && bounds.from() > 0;
      Intervals then = takesAStep ? Probabilities.next(context().chain, later) : later;
      Query staying =
          query(
              context(),
              then.with(left, until.negated() ? 1 : 0, context().states()),
              left,
              bounds.from() - (takesAStep ? 1 : 0),
              false,
              from);
      first = bounded(staying, from, end(ends.from()), null);
      from = after(staying, from, left);
      if (takesAStep) {
        // A path may leave a with the step that reaches the bound.
        Query step = query(context(), later, new BitSet(), 1, false, from);
        first = first.plus(bounded(step, from, NOTHING, null));
        from = after(step, from, new BitSet());
      }
    }
    if (Double.isInfinite(bounds.to())) {
      return first.plus(sum(List.of(ever(until, from)), null, false));
    }
    Dual span = ends.isPoint() ? NOTHING : end(ends.to()).plus(end(ends.from()).negated());
    return first.plus(
        bounded(
            query(
                context(),
                goal,
                GraphSearch.or(until.b(), until.hopeless()),
                bounds.to() - bounds.from(),
                false,
                from),
            from,
            span,
            null));
  }

  private static Query query(
      Context on,
      Intervals function,
      BitSet stops,
      double horizon,
      boolean isSum,
      Estimated start) {
    double mass = Vectors.sum(start.vector());
    double[] shares =
        mass > 0 ? Vectors.times(1 / mass, start.vector()) : Distributions.point(on.states(), 0);
    return new Query(
        on.chain,
        function,
        stops,
        horizon,
        isSum,
        new Demand(Vectors.support(shares), shares, 0, 0));
  }

  /** The mass at a query's horizon, outside some states. */
  private Estimated after(Query query, Estimated start, BitSet dropped) {
    double mass = Vectors.sum(start.vector());
    Query point =
        new Query(
            query.chain(), query.function(), query.stops(), query.horizon(), false, query.demand());
    BoundedValues.Reached reached =
        query.horizon() == 0
            ? new BoundedValues.Reached(
                Objects.requireNonNull(query.demand().start()), 0, Method.DIRECT)
            : context().bounded.distribution(point, Math.max(1e-13, tolerance * Math.min(1, size)));
    double[] kept = new double[start.vector().length];
    Arrays.setAll(
        kept, state -> dropped.get(state) ? 0 : mass * Math.max(0, reached.vector()[state]));
    return new Estimated(kept, start.error() + mass * (reached.error() + 8 * Vectors.ROUNDOFF));
  }

  /** With the derivatives of its horizon. */
  private Dual bounded(
      Query query, Estimated start, Dual horizon, @Nullable RewardStructure reward) {
    Dual within =
        parameters.of(
            BoundedSlopes.of(query, start, tolerance * size, isRetry, context().settings),
            reward,
            query.isSum());
    if (horizon.gradient().isEmpty()) {
      return within;
    }
    if (context().isDiscrete() || query.horizon() == 0) {
      return within.brokenBy(List.of(horizon));
    }
    return within.plus(
        horizon.chained(Ball.ZERO, BoundedSlopes.inTime(query, after(query, start, new BitSet()))));
  }

  private Dual earned(RewardQuery query, Formula.Measured node, double[] start) {
    Accumulation sum = query.signed();
    RewardStructure reward = query.structure();
    Estimated from = new Estimated(start, 0);
    Dual horizon =
        query.path() instanceof Formula.Earned earned ? end(earned.ends().to()) : NOTHING;
    SparseMatrix weights = context().chain.weights();
    if (query.followsFormula()) {
      Product product = product(new PathFormula(query.path(), true, queries), query.path(), start);
      double[] amounts =
          Vectors.pick(
              sum.earned(),
              IntStream.range(0, product.chain().states()).map(product::state).toArray());
      return sum(
          List.of(
              untilGoal(
                      context().on(product),
                      onPairs(product, start),
                      product.decided(true),
                      amounts)
                  .foldedOnto(weights, product::state, 1)),
          reward,
          true);
    } else if (node.path() instanceof Formula.Discounted discounted) {
      Dual whole =
          query.discount() == 1
              ? undiscounted(sum, from, NOTHING, reward)
              : sum(List.of(discounted(sum, query.discount(), start)), reward, true);
      return whole.brokenBy(List.of(horizon, plain.apply(discounted.factor())));
    }
    return undiscounted(sum, from, horizon, reward);
  }

  private Dual undiscounted(
      Accumulation sum, Estimated from, Dual horizon, @Nullable RewardStructure reward) {
    if (Double.isFinite(sum.horizon())) {
      return bounded(
          query(
              context(),
              Intervals.exactly(sum.earned()),
              new BitSet(),
              sum.horizon(),
              sum.kind() == Accumulation.Kind.CUMULATIVE,
              from),
          from,
          horizon,
          reward);
    }
    return sum(
        switch (sum.kind()) {
          case LONG_RUN -> unbounded(context()).longRun(from.vector(), sum.earned(), size);
          case UNTIL -> List.of(untilGoal(context(), from, sum.goal(), sum.earned()));
          default -> List.of(unbounded(context()).total(from, sum.earned(), size));
        },
        reward,
        true);
  }

  private Slopes untilGoal(Context on, Estimated start, BitSet goal, double[] earned) {
    return unbounded(on)
        .until(start, goal, new Estimated(new double[on.states()], 0), earned, size);
  }

  private Slopes discounted(Accumulation sum, double factor, double[] start) {
    int end = context().states();
    Context leaking =
        context().on(Accumulation.leaking(context().chain, factor), state -> Map.of());
    Estimated from = new Estimated(Arrays.copyOf(start, end + 1), 0);
    double[] earned = Arrays.copyOf(sum.earned(), end + 1);
    BitSet goal = GraphSearch.or(sum.goal(), GraphSearch.setOf(IntStream.of(end)));
    Slopes slopes =
        Double.isFinite(sum.horizon())
            ? BoundedSlopes.of(
                query(leaking, Intervals.exactly(earned), goal, sum.horizon(), true, from),
                from,
                tolerance * size,
                isRetry,
                context().settings)
            : untilGoal(leaking, from, goal, earned);
    return slopes.foldedOnto(
        context().chain.weights(),
        state -> state == end ? -1 : state,
        context().isDiscrete() ? factor : 1);
  }
}
