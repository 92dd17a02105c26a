package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.compare.study.Kind;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.rare.ChangeOfMeasure;
import org.chainfold.rare.WeightSearch;

/**
 * A change of measure for a query.
 *
 * @param factors the weight of each state, or that of the start
 * @param least what the values are known to be at least
 */
record Reweighting(ChangeOfMeasure change, double[] factors, double least) implements Substitute {
  /** The new chain may leave a value this far below its ceiling, which integrators can afford. */
  static final double MOST_RARITY = 1e4;

  /** For one end of the function; nothing if no weights are found in about so much work a solve. */
  static Optional<Reweighting> of(
      Query query, double[] function, double least, double mostWork, Compute compute) {
    Demand demand = query.demand();
    return new WeightSearch(
            query.chain(),
            function,
            query.horizon(),
            query.isSum(),
            demand.states(),
            Math.max(demand.absolute(), MOST_RARITY * least),
            compute)
        .best(mostWork)
        .map(
            change -> {
              double[] weights = weights(query, change);
              return new Reweighting(
                  change,
                  query.hasOneStart() ? new double[] {Vectors.sum(weights)} : weights,
                  least);
            });
  }

  /** The weights of the states, times their share of the start if there is one. */
  private static double[] weights(Query query, ChangeOfMeasure change) {
    double[] start = query.demand().start();
    return IntStream.range(0, query.chain().states())
        .mapToDouble(state -> (start == null ? 1 : start[state]) * change.weight(state))
        .toArray();
  }

  @Override
  public Kind kind() {
    return Kind.CHANGE_OF_MEASURE;
  }

  /** What the weights alone prove. */
  Intervals ceiling(Query query) {
    return lift(query, Intervals.between(0, 1));
  }

  @Override
  public Query lower(Query query) {
    Demand demand = query.demand();
    double[] weights = Arrays.copyOf(weights(query, change), query.chain().states() + 2);
    BitSet wanted = GraphSearch.and(Vectors.support(weights), demand.states());
    Vectors.divide(weights, query.hasOneStart() ? factors[0] : 1);
    double absolute =
        demand.allowed(demand.isOfLargest() ? least : 0) / Vectors.maxAbs(ceiling(query).upper());
    double[] lower = change.function(query.function().lower());
    Intervals function = new Intervals(lower, change.function(query.function().upper()));
    Demand changed =
        new Demand(wanted, query.hasOneStart() ? weights : null, demand.relative(), absolute);
    return new Query(
        change.chain(), function, new BitSet(), query.horizon(), false, changed.times(0.7));
  }

  @Override
  public Intervals lift(Query query, Intervals found) {
    return Intervals.around(back(found::lower), back(found::upper), change.relativeError(), 0);
  }

  private double[] back(IntToDoubleFunction found) {
    return IntStream.range(0, factors.length)
        .mapToDouble(state -> change.value(found.applyAsDouble(state), factors[state]))
        .toArray();
  }
}
