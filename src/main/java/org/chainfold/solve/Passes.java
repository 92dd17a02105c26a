package org.chainfold.solve;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.language.Term;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Hands queries on one chain to the integrators. Those that were announced, and that differ only in
 * their function and horizon, share one pass from their start.
 */
final class Passes {
  private static final int MOST_KEPT = 8;
  private static final double RESUMED_SHARE = 0.125;

  // A record's hashCode would take 10 ms to link.
  private static List<Object> key(Query query) {
    return List.of(
        DoubleArrayList.wrap(Objects.requireNonNull(query.demand().start())),
        query.stops(),
        query.isSum());
  }

  record Lumped(Intervals function, OrdinaryLumping lumping, Shared shared) {}

  /** What the queries with one key share. */
  static final class Shared {
    private final List<Double> announced = new ArrayList<>();
    private final Map<Double, BoundedValues.Reached> known = new HashMap<>();

    // The lumping that has served a function, with the passes on it, if more horizons will follow.
    @Nullable Lumped lumped;

    /** How many queries a pass would serve. */
    int queries() {
      return Math.max(1, announced.size());
    }

    /**
     * From the latest distribution before the horizon. Each stretch takes a share of the error that
     * is left.
     */
    private BoundedValues.Reached resumed(Query query, double tolerance, Settings settings) {
      double from =
          known.entrySet().stream()
              .filter(
                  each ->
                      each.getKey() < query.horizon()
                          && each.getValue().error() < (1 - RESUMED_SHARE) * tolerance)
              .map(Map.Entry::getKey)
              .reduce(0.0, Math::max);
      BoundedValues.Reached last =
          known.getOrDefault(
              from,
              new BoundedValues.Reached(
                  Objects.requireNonNull(query.demand().start()), 0, Method.DIRECT));
      known.keySet().removeIf(time -> time != from && known.size() > MOST_KEPT);
      // No true probability is negative, and without the negligible ones a window may serve.
      double allowed = RESUMED_SHARE * (tolerance - last.error());
      double negligible = RESUMED_SHARE * allowed / last.vector().length;
      double[] start =
          Arrays.stream(last.vector()).map(mass -> mass > negligible ? mass : 0).toArray();
      double dropped =
          1.001 * Arrays.stream(last.vector()).filter(mass -> mass > 0 && mass <= negligible).sum();
      double mass = Vectors.sum(start);
      Vectors.divide(start, mass);
      double span = query.horizon() - from;
      Solution solution =
          ChainStrategies.forwards(
              query.chain(), start, List.of(span), settings.forPass(allowed, false, false));
      // The span is rounded as a time is, which the bound of its pass covers.
      return new BoundedValues.Reached(
          Vectors.times(mass, solution.result().vectorOr(start.length)),
          last.error()
              + dropped
              + mass * (solution.result().bound().total() + 8 * Vectors.ROUNDOFF),
          solution.method());
    }

    /** The distribution at the query's horizon, or the sum until then. */
    BoundedValues.Reached forwards(Query query, double tolerance, Settings settings) {
      BoundedValues.Reached before = known.get(query.horizon());
      boolean isMissing = before == null || before.error() > tolerance * query.length();
      if (isMissing && settings.resumes && !query.isSum()) {
        known.put(query.horizon(), resumed(query, tolerance, settings));
      } else if (isMissing) {
        MarkovChain chain = query.chain();
        long room = Math.max(0, Memory.spareVectors(chain) / (4 * MOST_KEPT));
        List<Double> horizons =
            Stream.concat(
                    Stream.of(query.horizon()), announced.stream().distinct().sorted().limit(room))
                .distinct()
                .toList();
        known.keySet().removeIf(unused -> known.size() > room);
        Solution solution =
            ChainStrategies.forwards(
                chain,
                Objects.requireNonNull(query.demand().start()),
                horizons,
                settings.forPass(tolerance, query.isSum(), false));
        announced.removeAll(horizons);
        for (int i = 0; i < horizons.size(); i++) {
          Result result = solution.results().get(i);
          known.merge(
              horizons.get(i),
              new BoundedValues.Reached(
                  result.vectorOr(chain.states()), result.bound().total(), solution.method()),
              (old, fresh) -> old.error() < fresh.error() ? old : fresh);
        }
      }
      return Objects.requireNonNull(known.get(query.horizon()));
    }
  }

  private final Map<List<Object>, Shared> byKey = new LinkedHashMap<>(MOST_KEPT, 1, true);

  @Planning
  void announce(Query query) {
    if (query.hasOneStart() && query.horizon() > 0 && query.steps() <= Horizon.MAX_STEPS) {
      byKey.computeIfAbsent(key(query), unseen -> new Shared()).announced.add(query.horizon());
    }
  }

  /** That of a query on the whole chain. Only the last few keep their vectors. */
  Shared of(Query query) {
    Shared shared =
        query.hasOneStart()
            ? byKey.computeIfAbsent(key(query), unseen -> new Shared())
            : new Shared();
    byKey.values().stream()
        .limit(Math.max(0, byKey.size() - MOST_KEPT))
        .forEach(old -> old.known.clear());
    byKey
        .values()
        .removeIf(old -> !old.equals(shared) && old.known.isEmpty() && old.announced.isEmpty());
    return shared;
  }

  /** The values of a query within a share of the largest. */
  static Intervals values(
      Query query, double tolerance, Shared shared, Settings settings, Consumer<String> credit) {
    Intervals function = query.function();
    if (query.hasOneStart()) {
      BoundedValues.Reached reached = shared.forwards(query, tolerance, settings);
      credit.accept(reached.method().id());
      return reached.mean(function);
    }
    // If the lower and the upper end of the function lie close, one pass serves both.
    double doubt = Norm.MAX.distance(function.lower(), function.upper()) * query.length();
    Intervals upper = backwards(query, function.upper(), tolerance, settings, credit);
    return upper.hull(
        doubt <= tolerance * query.largest() / 2
            ? Intervals.around(upper.lower(), upper.lower(), 0, doubt)
            : backwards(query, function.lower(), tolerance, settings, credit));
  }

  private static Intervals backwards(
      Query query,
      double[] function,
      double tolerance,
      Settings settings,
      Consumer<String> credit) {
    double size = Vectors.maxAbs(function);
    if (size < Double.MIN_NORMAL) {
      return Intervals.constant(Term.Type.DOUBLE, 0, size * query.length());
    }
    Solution solution =
        ChainStrategies.solve(
            List.of(
                Problem.backwards(
                    query.chain(),
                    ofSizeOne(function),
                    List.of(Horizon.of(query.chain().type(), query.horizon())),
                    settings.forPass(tolerance, query.isSum(), true))));
    credit.accept(solution.method().id());
    double[] values = Vectors.times(size, solution.result().vectorOr(function.length));
    return Intervals.around(
        values,
        values,
        0,
        (solution.result().bound().total() + 4 * Vectors.ROUNDOFF * query.length()) * size);
  }

  static double[] ofSizeOne(double[] function) {
    double[] scaled = function.clone();
    Vectors.divide(scaled, Math.max(Double.MIN_NORMAL, Vectors.maxAbs(function)));
    return scaled;
  }
}
