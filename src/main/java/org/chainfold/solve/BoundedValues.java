package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Answers the queries with a horizon on one chain, each on the part that it can reach. */
@Internal
public final class BoundedValues {
  /** A distribution, or the sum of those until a horizon, within a 1-norm error. */
  public record Reached(double[] vector, double error, Method method) {
    /** The mean of a function that is not negative. */
    public Intervals mean(Intervals function) {
      // No true probability is negative, so leaving those out only brings the vector nearer.
      double[] kept = vector.clone();
      Arrays.setAll(kept, state -> Math.max(0, kept[state]));
      double low = Vectors.dot(kept, function.lower());
      double high = function.isExact() ? low : Vectors.dot(kept, function.upper());
      return Intervals.around(
          low, high, 8 * Vectors.ROUNDOFF, error * Vectors.maxAbs(function.upper()));
    }
  }

  private final GraphSearch graph;
  private final Settings settings;
  private final Consumer<String> credit;
  private final Passes passes = new Passes();
  private List<BitSet> lastKey = List.of();
  private @Nullable Subchain last;

  /** It tells {@code credit} the name of each method that it uses. */
  public BoundedValues(GraphSearch graph, Settings settings, Consumer<String> credit) {
    this.graph = graph;
    this.settings = settings;
    this.credit = credit;
  }

  /** Says that a query will be asked. */
  @Planning
  public void announce(Query query) {
    passes.announce(query);
  }

  private Subchain part(Query query) {
    List<BitSet> key = List.of(query.demand().states(), query.stops());
    if (last == null || !lastKey.equals(key)) {
      last = Subchain.of(query.chain(), graph, key.get(0), key.get(1));
      lastKey = key;
    }
    return last;
  }

  /** The first pass of the integrators that a query takes. */
  @Planning
  public Pass firstPass(Query query) {
    Query local = part(query).lower(query);
    MarkovChain chain = local.chain();
    double[] start = local.demand().start();
    return new Pass(
        Model.of(chain, start != null ? start : Distributions.uniform(chain.states())),
        start != null ? null : Passes.ofSizeOne(local.function().upper()),
        Horizon.of(chain.type(), local.horizon()),
        Math.min(0.1, QueryStrategies.firstTolerance(local)));
  }

  /** Its values as they are needed. */
  public Intervals of(Query query) {
    if (query.horizon() == 0) {
      Intervals atOnce = new Intervals(query.function().lower(), query.function().upper());
      return query.isSum() ? Intervals.between(0, 0) : query.demand().narrowed(atOnce);
    }
    return part(query)
        .answer(
            query,
            local ->
                new QueryStrategies(local, Set.of(), passes.of(query), settings, credit)
                    .values(local.largest()));
  }

  /** The distribution at a query's horizon, to a tolerance if that can be had. */
  public Reached distribution(Query query, double tolerance) {
    Subchain part = part(query);
    Reached reached = passes.of(query).forwards(part.lower(query), tolerance, settings);
    credit.accept(reached.method().id());
    return new Reached(part.extend(reached.vector()), reached.error(), reached.method());
  }
}
