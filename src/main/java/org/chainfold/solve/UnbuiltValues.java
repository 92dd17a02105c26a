package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Range;
import org.chainfold.equations.ProductEquations;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * Values on a chain that has no matrix. Every function is given in all its states, and none is
 * negative.
 */
@Internal
public final class UnbuiltValues {
  // On fewer steps, no integrator saves many products.
  private static final double FEW_STEPS = 100;
  // For each step, an integrator rounds by less than this.
  private static final double STEP_ROUNDING = 2e-14;

  /** A distribution, or the sum of those until a horizon, and what follows from it. */
  public record Spread(double[] vector, double relative, double absolute) {
    /** The mean of a function. */
    public Intervals mean(Intervals function) {
      Intervals mean = new BoundedValues.Reached(vector, absolute, Method.DIRECT).mean(function);
      return Intervals.around(mean.lower(), mean.upper(), relative, 0);
    }
  }

  private final MarkovChain chain;
  private final Settings settings;
  private final Compute compute;
  private final Consumer<String> credit;
  private final Supplier<ProductEquations> equations;

  /** It tells {@code credit} the name of each method that it uses. */
  public UnbuiltValues(MarkovChain chain, Settings settings, Consumer<String> credit) {
    this.chain = chain;
    this.credit = credit;
    this.settings =
        settings.with(
            copy -> {
              copy.method = settings.method.integrator();
              copy.normalization = Normalization.NEVER;
            });
    compute = settings.compute;
    equations = new Lazy<>(() -> new ProductEquations(chain, compute));
  }

  /** Its graph. */
  public ProductEquations graph() {
    return equations.get();
  }

  @Planning
  private boolean takesSteps(double horizon, double tolerance) {
    double steps = horizon * chain.rate();
    return tolerance < STEP_ROUNDING * (FEW_STEPS + steps)
        || (settings.isAutomatic() && steps <= FEW_STEPS && chain.type() == ChainType.DTMC);
  }

  /**
   * From a start, within a 1-norm error for each unit of a sum; or entry by entry, if that is too
   * small for one.
   */
  public Spread forwards(double[] start, double horizon, boolean isSum, double tolerance) {
    double length = isSum ? horizon : 1;
    if (takesSteps(horizon, tolerance)) {
      credit.accept(Method.DIRECT.id());
      PositiveSteps steps =
          PositiveSteps.of(
              Propagator.forward(chain), start, horizon, isSum, tolerance / 10, compute);
      return new Spread(
          Vectors.times(length, steps.vector()), steps.relative(), length * steps.absolute());
    }
    Solution solution =
        ChainStrategies.forwards(
            chain, start, List.of(horizon), settings.forPass(tolerance, isSum, false));
    credit.accept(solution.method().id());
    return new Spread(
        solution.result().vectorOr(start.length), 0, solution.result().bound().total());
  }

  private Intervals values(Query query, double tolerance) {
    double[] start = query.demand().start();
    if (start != null) {
      return forwards(start, query.horizon(), query.isSum(), tolerance).mean(query.function());
    } else if (!takesSteps(query.horizon(), tolerance)) {
      return Passes.values(query, tolerance, new Passes.Shared(), settings, credit);
    }
    credit.accept(Method.DIRECT.id());
    PositiveSteps steps =
        PositiveSteps.of(
            new Propagator(chain, true),
            query.function().upper(),
            query.horizon(),
            query.isSum(),
            tolerance / 10,
            compute);
    double[] values = Vectors.times(query.length(), steps.vector());
    return Intervals.around(
        values,
        values,
        steps.relative(),
        steps.absolute() * Math.max(query.length(), query.largest()));
  }

  /**
   * The values of a query with an exact function, to ever smaller errors until its demand is met.
   */
  public Intervals bounded(Query query) {
    Intervals best = query.unknown();
    Demand demand = query.demand();
    double tolerance = QueryStrategies.firstTolerance(query);
    for (int pass = 0; pass < 4 && query.largest() > 0; pass++) {
      best = best.meet(values(query, tolerance));
      double least = demand.decisive(best::lower);
      // Of a value that has drowned in the error nothing is known, so the error is squared.
      double next =
          least > 0 ? 0.9 * demand.allowed(least) / query.largest() : tolerance * tolerance;
      if (demand.isMetBy(best) || !(next < tolerance)) {
        break;
      }
      tolerance = next;
    }
    return query.largest() > 0 ? best : Intervals.between(0, 0);
  }

  private Intervals intervals(ProductEquations.Solved solved, BitSet wanted, Intervals known) {
    credit.accept(Method.EQUATIONS.id());
    wanted.stream()
        .forEach(
            state -> {
              double error = solved.error().applyAsDouble(state);
              boolean isKnown = Double.isFinite(error + solved.values()[state]);
              known.lower()[state] =
                  Math.max(
                      Double.MIN_VALUE,
                      isKnown ? Math.nextDown(solved.values()[state] - error) : 0);
              known.upper()[state] =
                  isKnown ? Math.nextUp(solved.values()[state] + error) : Double.POSITIVE_INFINITY;
            });
    return known;
  }

  private BitSet not(BitSet set) {
    return GraphSearch.without(GraphSearch.all(chain.states()), set);
  }

  /**
   * The chance of ever reaching some absorbing states, or if {@code negated} that of never doing
   * so.
   */
  public Intervals chance(BitSet goals, boolean negated, Demand demand) {
    BitSet hopeless = not(graph().to(goals));
    BitSet sure = not(graph().to(hopeless));
    BitSet unknown = not(GraphSearch.or(hopeless, sure));
    BitSet ones = negated ? hopeless : sure;
    Intervals known = Intervals.between(0, 0).with(ones, 1, chain.states());
    BitSet wanted = GraphSearch.and(unknown, demand.states());
    return demand.narrowed(
        wanted.isEmpty()
            ? known
            : intervals(graph().chance(unknown, ones, wanted, demand::allowed), wanted, known)
                .meet(Intervals.between(0, 1)));
  }

  /** What is earned until some absorbing states are reached; infinite where they may be missed. */
  public Intervals until(BitSet goals, double[] earned, Demand demand) {
    BitSet endless = graph().to(not(graph().to(goals)));
    BitSet earning = GraphSearch.without(Vectors.support(earned), GraphSearch.or(goals, endless));
    BitSet unknown = GraphSearch.without(graph().to(earning), endless);
    Intervals known =
        Intervals.between(0, 0).with(endless, Double.POSITIVE_INFINITY, chain.states());
    BitSet wanted = GraphSearch.and(unknown, demand.states());
    double[] gains = new double[earned.length];
    Arrays.setAll(gains, state -> unknown.get(state) ? earned[state] / chain.rate() : 0);
    return demand.narrowed(
        wanted.isEmpty()
            ? known
            : intervals(graph().until(unknown, gains, wanted, demand::allowed), wanted, known));
  }

  /** The long-run mean in a closed class. */
  public Intervals longRun(BitSet closed, double[] function, Demand demand) {
    credit.accept(Method.EQUATIONS.id());
    if (!Vectors.support(function).intersects(closed)) {
      return Intervals.between(0, 0);
    }
    Range mean = graph().longRun(closed, function, demand::allowed);
    return Intervals.between(
        Math.max(0, mean.low()), Math.min(Vectors.maxAbs(function), mean.high()));
  }
}
