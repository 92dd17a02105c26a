package org.chainfold.solve;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.language.Term;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Answers the {@link Expectation}s of one chain. Those that were announced, and that differ only in
 * their function and horizon, share one pass from their start.
 */
@Internal
public final class Expectations {
  private static final int MAX_PASSES = 8;

  /** A distribution, or the sum of those on the way, within a 1-norm error. */
  public record Reached(double[] vector, double error, Method method) {
    /** The mean of a function that is not negative. */
    public Intervals mean(Intervals function) {
      // No true probability is negative, so leaving those out only brings the vector nearer.
      double[] kept = vector.clone();
      Arrays.setAll(kept, state -> Math.max(0, kept[state]));
      double low = Vectors.dot(kept, function.lower());
      return Intervals.around(
          new double[] {low},
          new double[] {function.isExact() ? low : Vectors.dot(kept, function.upper())},
          8 * Vectors.ROUNDOFF,
          error * Vectors.maxAbs(function.upper()));
    }
  }

  private record Key(DoubleArrayList start, BitSet stops, boolean isSum) {}

  private final MarkovChain chain;
  private final GraphSearch graph;

  private final TransientPlanner planner;
  private final Consumer<String> credit;
  private final Map<Key, Set<Double>> announced = new HashMap<>();
  private final Map<Key, Map<Double, Reached>> passes =
      new LinkedHashMap<>(MAX_PASSES, 1, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Key, Map<Double, Reached>> eldest) {
          return size() > MAX_PASSES;
        }
      };
  private List<BitSet> lastKey = List.of();
  private @Nullable Subchain last;

  /** It tells {@code credit} the name of each method that it uses. */
  public Expectations(
      MarkovChain chain, GraphSearch graph, Preferences preferences, Consumer<String> credit) {
    this.chain = chain;
    this.graph = graph;

    this.credit = credit;
    planner = new TransientPlanner(preferences, credit);
  }

  /** Says that a question will be asked. */
  public void announce(Expectation question, Demand demand) {
    double[] start = demand.start();
    if (start != null
        && question.horizon() > 0
        && question.horizon() * chain.rate() <= Horizon.MAX_STEPS) {
      announced
          .computeIfAbsent(
              new Key(DoubleArrayList.wrap(start), question.stops(), question.isSum()),
              unseen -> new TreeSet<>())
          .add(question.horizon());
    }
  }

  private Subchain part(BitSet starts, BitSet stops) {
    if (last == null || !lastKey.equals(List.of(starts, stops))) {
      last = Subchain.of(chain, graph, starts, stops);
      lastKey = List.of(starts, stops);
    }
    return last;
  }

  /** The first pass of the integrators that a question takes. */
  public Pass firstPass(Expectation question, Demand demand) {
    return planner.firstPass(part(demand.states(), question.stops()).restrict(question, demand));
  }

  /** Its values as they are needed. */
  public Intervals of(Expectation question, Demand demand) {
    Intervals function = question.function();
    if (question.horizon() == 0) {
      return question.isSum()
          ? Intervals.constant(Term.Type.DOUBLE, 0, 0)
          : demand.narrowed(new Intervals(Term.Type.DOUBLE, function.lower(), function.upper()));
    }
    Subchain part = part(demand.states(), question.stops());
    Transient local = part.restrict(question, demand);
    double[] start = demand.start();
    if (start == null) {
      Intervals values = planner.of(local);
      return new Intervals(
          Term.Type.DOUBLE, part.extend(values.lower()), part.extend(values.upper()));
    }
    Key key = new Key(DoubleArrayList.wrap(start), question.stops(), question.isSum());
    return planner.of(
        local,
        (tolerance, mostWork) ->
            shared(key, local, tolerance, mostWork).map(reached -> reached.mean(local.function())));
  }

  /**
   * The distribution at a horizon, to a tolerance if that can be had; none if another way is
   * quicker.
   */
  public Optional<Reached> distribution(
      double[] start, BitSet stops, double horizon, double tolerance) {
    Demand demand = new Demand(Vectors.support(start), start, 0, tolerance);
    Subchain part = part(demand.states(), stops);
    Transient local =
        part.restrict(
            new Expectation(Intervals.constant(Term.Type.DOUBLE, 1, 1), stops, horizon, false),
            demand);
    return shared(
            new Key(DoubleArrayList.wrap(start), stops, false),
            local,
            tolerance,
            planner.mostWork(local))
        .map(
            reached ->
                new Reached(part.extend(reached.vector()), reached.error(), reached.method()));
  }

  private Optional<Reached> shared(Key key, Transient question, double tolerance, double mostWork) {
    Map<Double, Reached> known = passes.computeIfAbsent(key, unseen -> new HashMap<>());
    Reached before = known.get(question.horizon());
    if (before == null || before.error() > tolerance * question.length()) {
      Set<Double> others = announced.getOrDefault(key, new TreeSet<>());
      long room = Math.max(0, Memory.spareVectors(chain) / (4 * MAX_PASSES));
      List<Double> horizons =
          Stream.concat(Stream.of(question.horizon()), others.stream().limit(room))
              .distinct()
              .toList();
      horizons.forEach(others::remove);
      known.keySet().removeIf(unused -> known.size() > room);
      List<Reached> found =
          planner.forwards(question, horizons, tolerance, mostWork * horizons.size());
      for (int i = 0; i < found.size(); i++) {
        known.merge(
            horizons.get(i),
            found.get(i),
            (old, fresh) -> old.error() < fresh.error() ? old : fresh);
      }
    }
    Optional<Reached> found = Optional.ofNullable(known.get(question.horizon()));
    found.ifPresent(reached -> credit.accept(reached.method().id()));
    return found;
  }
}
