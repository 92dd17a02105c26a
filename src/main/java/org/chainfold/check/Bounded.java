package org.chainfold.check;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.exlump.LumpingEstimate;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/**
 * Means at a horizon, and sums up to it. From one start they run on the solver, and questions about
 * the same chain share one pass. Where its bound is too coarse for a small value, or several states
 * are asked about, the function is stepped {@link Backwards}.
 */
final class Bounded {
  // The first pass must show a value's size, and is enough for one above this.
  private static final double FIRST_SIZE = 1e-3;
  // Below this for each step, most methods drown in their own rounding.
  private static final double COMFORTABLE = 2e-14;
  private static final double LEAST_TOLERANCE = 1e-13;
  // Backward steps that take less than this, in nominal nanoseconds, are not worth avoiding.
  private static final double QUICK = 2e7;
  private static final double SLOW = 6e11;
  private static final double STEP_ROUNDING = 1.5e-15;
  private static final int SURELY_FACTORISED = 20_000;
  private static final int MAX_PASSES = 8;
  // Lumping is tried if the steps cost this many times more, and ends at this share of states.
  private static final double LUMPING_MARGIN = 8;
  private static final double MOST_BLOCKS = 0.8;

  /** Ends a rehearsal, which only notes the horizons that will be asked for. */
  static final class Rehearsed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** A distribution over all states, or their sums, within a 1-norm error. */
  record Reached(double[] vector, double error, Method method) {}

  private record Key(DoubleArrayList start, BitSet stops, boolean isSum) {}

  private final Context context;
  private final Map<Key, Set<Double>> announced = new LinkedHashMap<>();
  private final Map<Key, Map<Double, Reached>> passes =
      new LinkedHashMap<>(MAX_PASSES, 1, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Key, Map<Double, Reached>> eldest) {
          return size() > MAX_PASSES;
        }
      };
  private boolean isRehearsing;
  private double firstTolerance;

  Bounded(Context context) {
    this.context = context;
  }

  Context context() {
    return context;
  }

  void rehearse(boolean rehearsing) {
    isRehearsing = rehearsing;
  }

  /** For a function that is not negative, on the chain in which the stops are absorbing. */
  Intervals mean(Intervals function, BitSet stops, double horizon, boolean isSum, Demand demand) {
    if (horizon == 0) {
      return isSum
          ? Intervals.constant(Term.Type.DOUBLE, 0, 0)
          : demand.narrowed(new Intervals(Term.Type.DOUBLE, function.lower(), function.upper()));
    }
    Optional<Intervals> lumped =
        context.options().lumps()
            ? lumping(function, stops, horizon, isSum, demand, 1)
                .map(
                    quotient ->
                        quotient.mean(
                            context,
                            demand,
                            (on, itsFunction, itsDemand) ->
                                on.mean(itsFunction, new BitSet(), horizon, isSum, itsDemand)))
            : Optional.empty();
    if (lumped.isPresent()) {
      return lumped.get();
    }
    double[] start = demand.start();
    if (start == null) {
      return backwards(function, stops, horizon, isSum, demand);
    }
    double largest = Vectors.maxAbs(function.upper()) * (isSum ? horizon : 1);
    Intervals solved =
        refined(
            stops,
            horizon,
            demand,
            tolerance -> read(reached(start, stops, horizon, isSum, tolerance / largest), function),
            largest);
    if (isFinal(solved, stops, horizon, demand)) {
      return solved;
    }
    Method method = context.options().method();
    Optional<Intervals> confined =
        (method == Method.AUTO || method == Method.WINDOW) && work(stops, horizon, demand) > QUICK
            ? new Confined(
                    context, context.stopped(demand.states(), stops), function, horizon, isSum)
                .mean(demand, start, size(solved))
            : Optional.empty();
    return confined.orElseGet(
        () -> demand.narrowed(backwards(function, stops, horizon, isSum, demand)));
  }

  Intervals backwards(
      Intervals function, BitSet stops, double horizon, boolean isSum, Demand demand) {
    Stopped part = context.stopped(demand.states(), stops);
    Backwards steps =
        new Backwards(part, horizon, isSum, context.options().earlyStop(), context.compute());
    Options options = context.options();
    boolean pays =
        options.method() == Method.AUTO
            && steps.work() > LUMPING_MARGIN * LumpingEstimate.work(part.chain());
    // The quotient serves for the same demand, but with a value for each of its states.
    Demand each = new Demand(demand.states(), null, demand.relative(), demand.absolute());
    return (pays || options.lumps()
            ? lumping(function, stops, horizon, isSum, each, options.lumps() ? 1 : MOST_BLOCKS)
            : Optional.<Bisimulated>empty())
        .map(
            quotient ->
                quotient.mean(
                    context,
                    each,
                    (on, itsFunction, itsDemand) ->
                        on.backwards(itsFunction, new BitSet(), horizon, isSum, itsDemand)))
        .orElseGet(
            () -> {
              context.credit(Method.DIRECT.id());
              return steps.of(function, demand);
            });
  }

  private Optional<Bisimulated> lumping(
      Intervals function,
      BitSet stops,
      double horizon,
      boolean isSum,
      Demand demand,
      double mostShare) {
    return context.isQuotient() || isRehearsing
        ? Optional.empty()
        : Bisimulated.of(
            context.stopped(demand.states(), stops),
            function,
            horizon,
            isSum,
            demand,
            mostShare,
            context.compute());
  }

  private double work(BitSet stops, double horizon, Demand demand) {
    return new Backwards(
            context.stopped(demand.states(), stops), horizon, false, false, context.compute())
        .work();
  }

  private static double size(Intervals value) {
    return value.lower(0) > 0 ? value.lower(0) : FIRST_SIZE * value.upper(0);
  }

  /** Whether a value is good enough, or steps backwards would take too long to do better. */
  boolean isFinal(Intervals value, BitSet stops, double horizon, Demand demand) {
    return demand.isMetBy(value) || work(stops, horizon, demand) > SLOW;
  }

  /**
   * Solves to ever smaller absolute errors, until the demand is met or steps backwards would do
   * better.
   */
  Intervals refined(
      BitSet stops,
      double horizon,
      Demand demand,
      DoubleFunction<Intervals> solve,
      double largest) {
    double steps = horizon * context.chain().rate();
    double wanted = demand.allowed(FIRST_SIZE * largest);
    Intervals value = solve.apply(Math.max(wanted, Math.min(1e-7, COMFORTABLE * steps) * largest));
    for (int attempt = 0; attempt < 2 && !demand.isMetBy(value); attempt++) {
      double work = work(stops, horizon, demand);
      double needed = 0.9 * demand.allowed(size(value));
      // Below what steps round, only shift-and-invert can certify, and its factors may not fit.
      boolean isBeyondSteps =
          needed < STEP_ROUNDING * steps * largest
              && context.stopped(demand.states(), stops).states().length > SURELY_FACTORISED;
      if (work <= QUICK || ((needed < LEAST_TOLERANCE * largest || isBeyondSteps) && work < SLOW)) {
        break;
      }
      value = solve.apply(Math.max(needed, LEAST_TOLERANCE * largest));
    }
    return value;
  }

  /** The distribution at a horizon, to a tolerance if that can be had; of a sum, for each unit. */
  Reached reached(double[] start, BitSet stops, double horizon, boolean isSum, double tolerance) {
    Key key = new Key(DoubleArrayList.wrap(start), stops, isSum);
    if (isRehearsing) {
      firstTolerance = announced.isEmpty() ? Math.min(0.1, tolerance) : firstTolerance;
      announced.computeIfAbsent(key, unseen -> new TreeSet<>()).add(horizon);
      throw new Rehearsed();
    }
    Map<Double, Reached> known = passes.computeIfAbsent(key, unseen -> new HashMap<>());
    Reached before = known.get(horizon);
    if (before == null || before.error() > tolerance * (isSum ? horizon : 1)) {
      Set<Double> others = announced.getOrDefault(key, new TreeSet<>());
      long room = Math.max(0, Memory.spareVectors(context.chain()) / (4 * MAX_PASSES));
      List<Double> horizons =
          Stream.concat(Stream.of(horizon), others.stream().limit(room)).distinct().toList();
      horizons.forEach(others::remove);
      known.keySet().removeIf(unused -> known.size() > room);
      solve(key, horizons, tolerance, known);
    }
    Reached found = Objects.requireNonNull(known.get(horizon));
    context.credit(found.method().id());
    return found;
  }

  private Stopped part(Key key) {
    return context.stopped(Vectors.support(key.start().elements()), key.stops());
  }

  private Model model(Key key) {
    Stopped part = part(key);
    return Model.of(part.chain(), part.restrict(key.start()::getDouble));
  }

  /** The first pass that was rehearsed. */
  Optional<Pass> firstPass() {
    return announced.entrySet().stream()
        .findFirst()
        .map(
            first ->
                new Pass(
                    model(first.getKey()),
                    part(first.getKey()).horizon(Collections.max(first.getValue())),
                    firstTolerance));
  }

  private void solve(Key key, List<Double> horizons, double tolerance, Map<Double, Reached> known) {
    Stopped part = part(key);
    Solver solver =
        Solver.of(model(key))
            .method(context.options().method())
            .earlyStop(context.options().earlyStop())
            .tolerance(Math.min(0.1, tolerance))
            .compute(context.compute());
    // Above epsilon 0, a lumping seldom certifies the digits that a property needs.
    solver =
        context.options().method() == Method.EXLUMP
            ? solver.epsilon(0).respectInitial(true)
            : solver;
    Solution solution =
        (key.isSum() ? solver.cumulative() : solver)
            .solve(horizons.stream().map(part::horizon).toList());
    for (int i = 0; i < horizons.size(); i++) {
      Result result = solution.results().get(i);
      Reached reached =
          new Reached(
              part.extend(
                  result.hasDistribution()
                      ? result.distribution()
                      : new double[part.states().length]),
              result.bound().total(),
              solution.method());
      known.merge(
          horizons.get(i), reached, (old, fresh) -> old.error() < fresh.error() ? old : fresh);
    }
  }

  /** The mean of a function under a vector. */
  static Intervals read(Reached reached, Intervals function) {
    int[] states =
        IntStream.range(0, reached.vector().length)
            .filter(state -> reached.vector()[state] > 0)
            .toArray();
    // No true probability is negative, so leaving those out only brings the vector nearer.
    double low =
        Vectors.sum(
            Arrays.stream(states)
                .mapToDouble(state -> reached.vector()[state] * function.lower(state))
                .toArray());
    double high =
        Vectors.sum(
            Arrays.stream(states)
                .mapToDouble(state -> reached.vector()[state] * function.upper(state))
                .toArray());
    return Intervals.around(
        new double[] {low},
        new double[] {high},
        8 * Vectors.ROUNDOFF,
        reached.error() * Vectors.maxAbs(function.upper()));
  }
}
