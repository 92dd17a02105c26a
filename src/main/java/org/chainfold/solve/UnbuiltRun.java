package org.chainfold.solve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.SizeLimits;
import org.chainfold.drift.LyapunovSearch;
import org.chainfold.equations.ProductEquations;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.ProgramValuations;
import org.chainfold.language.Term;
import org.chainfold.language.WeightTerms;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.matrixfree.TileChain;
import org.chainfold.matrixfree.TileWindow;
import org.chainfold.matrixfree.UnbuiltChain;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.SymbolicLumping;
import org.chainfold.window.Projection;
import org.jspecify.annotations.Nullable;

/**
 * Gives the distributions of a program without its matrix: on factors, blocks or tiles, or for the
 * long run on a window.
 */
@Internal
public final class UnbuiltRun {
  private final ProgramSpace space;
  private final SizeLimits limits;
  private final List<Problem> passes;
  private final List<Horizon> horizons;
  private final Settings settings;
  private final Consumer<Solution> found;
  private final @Nullable Model built;

  /**
   * It hands over each solution that it finds.
   *
   * @param model that of the results; or if {@code isBuilt} is false, one with the program's type
   */
  UnbuiltRun(
      ProgramSpace space,
      SizeLimits limits,
      Model model,
      boolean isBuilt,
      List<Horizon> horizons,
      Settings settings,
      Consumer<Solution> found) {
    this.space = space;
    this.limits = limits;
    this.horizons = horizons;
    this.found = found;
    passes = Problem.of(model, horizons, settings);
    this.settings = passes.get(0).settings();
    built = isBuilt ? model : null;
  }

  /** The program of a built model, from that model's start. */
  public static ProgramSpace spaceOf(Model model, Compute compute) {
    if (!(model.valuations() instanceof ProgramValuations) || model.origin().phases() != null) {
      throw new InputException(
          "--method matrix-free needs a program that does not change over time, in the PRISM"
              + " language, JANI or SBML; use another method");
    }
    ProgramSpace space = SymbolicLumping.spaceOf(model, compute);
    double[] start = model.initial();
    int[] support = Vectors.support(start).stream().toArray();
    IntFunction<int[]> valuation =
        state -> {
          int[] values = new int[space.program().variables().size()];
          model.valuations().read(state, values);
          return values;
        };
    return model.origin().start() != Origin.Start.CHOSEN
        ? space
        : space.startingIn(
            Arrays.stream(support).mapToObj(valuation).toList(), Vectors.pick(start, support));
  }

  /** By {@link Method#MATRIX_FREE}, with results on the states of a model that is built. */
  static Solution onBuilt(Model model, List<Horizon> horizons, Settings settings) {
    ProgramSpace space = spaceOf(model, settings.compute);
    List<Solution> all = new ArrayList<>();
    Settings free = settings.with(copy -> copy.mode = Settings.Mode.AUTO);
    try (Builder builder = new Builder(space, null, new SizeLimits(0), settings.compute)) {
      return DeepStack.run(
          () ->
              new UnbuiltRun(space, new SizeLimits(0), model, true, horizons, free, all::add)
                  .alone(builder, all));
    }
  }

  /** The best of the solutions that these strategies add to a list, with no rivals. */
  Solution alone(Builder builder, List<Solution> all) {
    List<Strategy> own =
        Stream.concat(builder.strategies(1, 1, () -> {}).stream(), strategies(builder).stream())
            .toList();
    TimeLimit.orBest(() -> settings.race(UnbuiltForms.only(own)), () -> false);
    return Solution.best(all)
        .orElseThrow(
            () -> {
              Meter.checkpoint();
              return new InputException(
                  "--method matrix-free cannot answer this: it takes the --steps of a DTMC or the"
                      + " --time of a CTMC, on a program without faults whose vectors fit the heap;"
                      + " leave the method to auto");
            });
  }

  // The steps of a CTMC depend on the largest rate among its reachable states.
  private boolean suitsProducts() {
    return !passes.get(0).isStationary()
        && !settings.isFixed()
        && !settings.normalizes()
        && (space.type() == ChainType.DTMC || passes.stream().allMatch(Problem::isContinuous));
  }

  /** Those whose results are on all states. */
  List<Strategy> whole(Builder builder) {
    return suitsProducts()
        ? new UnbuiltForms(space, limits, settings).whole(builder, furthest(), this::onWhole)
        : List.of();
  }

  List<Strategy> strategies(Builder builder) {
    List<Strategy> all = new ArrayList<>(whole(builder));
    if (passes.get(0).isStationary() && !settings.isFixed()) {
      Projection projection = new Projection(limits);
      all.add(
          LongRunWindow.strategy(
              space, projection, builder, settings.compute, () -> longRun(projection)));
    } else if (suitsProducts() && built == null) {
      all.addAll(new UnbuiltForms(space, limits, settings).tiles(builder, this::onTiles));
    }
    return all;
  }

  @Planning
  private double furthest() {
    return horizons.stream().mapToDouble(Horizon::length).max().orElseThrow();
  }

  private Solution solve(UnbuiltChain chain, List<Horizon> some, double tolerance, boolean isSum) {
    Settings own = settings.forStretch(tolerance, isSum);
    own.method = settings.method.integrator();
    own.normalization = Normalization.NEVER;
    return ChainStrategies.solve(
        Problem.of(Model.of(chain.chain(), chain.start(space.startAlone())), some, own));
  }

  private boolean onWhole(UnbuiltChain chain) {
    BitSet reached =
        chain.isAllReachable()
            ? GraphSearch.all(chain.chain().states())
            : new ProductEquations(chain.chain(), settings.compute)
                .from(Vectors.support(chain.start(space.startAlone())));
    if (reached.intersects(chain.faults())) {
      return false;
    }
    Solution inner = solve(chain, horizons, 0.99 * settings.aim(), settings.cumulative);
    String reason =
        "No matrix was stored: the products ran on "
            + chain.name()
            + ", and the method was "
            + inner.method().id()
            + ".";
    Model model = built;
    if (model == null) {
      WindowResults results = results(chain, reached, inner);
      return offer(
          new Solution(
                  Method.MATRIX_FREE,
                  results.results(inner.result().size()),
                  List.of(reason),
                  settings,
                  inner.stride(),
                  inner.restarts(),
                  "")
              .by(inner.inner())
              .on(Objects.requireNonNull(results.described()).noting(notes(chain))));
    }
    List<Result> results = new ArrayList<>();
    // From a chosen start, some of the model's states may not be reached.
    int[] places = chain.places(model);
    for (Result result : inner.results()) {
      Timeline.Tally tally = new Timeline.Tally(results.size(), Weighting.step(0));
      double[] vector = average(result, chain);
      tally.add(
          Arrays.stream(places).mapToDouble(place -> place < 0 ? 0 : vector[place]).toArray(),
          bound(result));
      results.add(passes.get(0).on(model).result(tally).withSize(result.size()));
    }
    return offer(
        new Solution(
                Method.MATRIX_FREE,
                results,
                List.of(reason),
                settings,
                inner.stride(),
                inner.restarts(),
                "")
            .by(inner.inner()));
  }

  private List<String> notes(UnbuiltChain chain) {
    int starts = Vectors.support(chain.start(space.startAlone())).cardinality();
    return Stream.concat(
            chain.notes().stream(),
            starts > 1 && !space.hasChosenStart()
                ? Stream.of(Origin.uniformNote(BigInteger.valueOf(starts)))
                : Stream.empty())
        .toList();
  }

  private boolean offer(Solution solution) {
    found.accept(solution);
    return solution.isCertified();
  }

  private double length(Result result) {
    return settings.cumulative && result.horizon().length() > 0 ? result.horizon().length() : 1;
  }

  private double[] average(Result result, UnbuiltChain chain) {
    return Vectors.times(1 / length(result), result.vectorOr(chain.chain().states()));
  }

  private ErrorBound bound(Result result) {
    return result.bound().times(1 / length(result)).plus(ErrorBound.of(0, 4 * Vectors.ROUNDOFF));
  }

  /** The results on some states. What lies on the others counts as lost. */
  private WindowResults results(UnbuiltChain chain, BitSet kept, Solution inner) {
    WindowResults results = new WindowResults(space, passes.get(0));
    long[] states = chain.states(kept);
    int[] places = kept.stream().toArray();
    for (Problem pass : passes) {
      for (int i = 0; i < pass.places().size(); i++) {
        Result result = inner.results().get(pass.places().get(i));
        double[] vector = average(result, chain);
        double[] share = Vectors.pick(vector, places);
        kept.stream().forEach(state -> vector[state] = 0);
        results
            .collector(pass)
            .add(
                i,
                states,
                share,
                bound(result).plus(ErrorBound.of(1.001 * Vectors.norm1(vector), 0)));
      }
    }
    return results;
  }

  private boolean onTiles(TileWindow window, Projection projection) {
    double allowed = settings.aim() / 2;
    double[] lost = {1};
    String cause =
        projection.run(
            () -> {
              TileChain chain = window.chain();
              double[] vector =
                  solve(
                          chain,
                          List.of(Horizon.time(furthest())),
                          Math.max(allowed / 10, 1e-4 * lost[0]),
                          false)
                      .result()
                      .vectorOr(chain.states());
              Projection.Round round = window.round(chain, vector, allowed);
              boolean isSure = 1e-4 * lost[0] < allowed;
              lost[0] = round.loss();
              return (round.loss() <= allowed && isSure) || window.isClosed() ? null : round;
            });
    TileChain chain = window.chain();
    Solution inner = solve(chain, horizons, 0.4 * settings.aim(), settings.cumulative);
    // The states that hold next to nothing are not worth listing.
    double negligible = 0.05 * settings.aim() / chain.states();
    BitSet kept = Vectors.support(chain.start(space.startAlone()));
    for (Result result : inner.results()) {
      double[] vector = average(result, chain);
      if (chain.faults().stream().anyMatch(state -> vector[state] != 0)) {
        return false;
      }
      IntStream.range(0, vector.length)
          .filter(state -> Math.abs(vector[state]) > negligible)
          .forEach(kept::set);
    }
    kept.andNot(chain.sinks());
    WindowResults results = results(chain, kept, inner);
    return offer(
        onWindow(
            results,
            window.states(),
            "A window of "
                + Numbers.count(window.states())
                + " states in tiles lost "
                + Numbers.significant(lost[0], 2)
                + " of the mass; the method on it was "
                + inner.method().id()
                + ".",
            cause.isEmpty()
                ? ""
                : Numbers.significant(lost[0], 2) + " of the mass was lost, and " + cause));
  }

  private Solution onWindow(WindowResults results, int size, String reason, String cause) {
    return new Solution(
            Method.WINDOW, results.results(size), List.of(reason), settings, 1, 0, cause)
        .onWindow(size, results.described(), space);
  }

  /** Of the rewards that have no known range, those get a bound that a Lyapunov function serves. */
  private boolean longRun(Projection projection) {
    LongRunWindow part =
        new LongRunWindow(space, costWith(Stream.empty()), limits, settings.compute);
    Solution plain = longRun(projection, part, Map.of());
    WeightTerms terms = new WeightTerms(space.program());
    Map<Integer, Term> sizes = new LinkedHashMap<>();
    Supplier<Solution> withRewards =
        () -> {
          for (Program.Reward reward : space.program().rewards()) {
            Term size = LyapunovSearch.size(terms.earning(reward, false));
            if (Double.isInfinite(space.rewardRange(reward.number(), false).size())
                && (part.window().isClosed() || part.bounds(costWith(Stream.of(size))))) {
              sizes.put(reward.number(), size);
            }
          }
          return sizes.isEmpty()
              ? plain
              : longRun(
                  projection,
                  new LongRunWindow(
                      space, costWith(sizes.values().stream()), limits, settings.compute),
                  sizes);
        };
    Solution fuller = plain.isCertified() ? TimeLimit.orBest(withRewards, () -> plain) : plain;
    return offer(fuller.isCertified() ? fuller : plain) || part.isEndless();
  }

  private static Term costWith(Stream<Term> sizes) {
    return Term.apply(
        Operator.PLUS, Term.value(Term.Type.INT, 1), Term.joined(Operator.PLUS, sizes.toList()));
  }

  private Solution longRun(Projection projection, LongRunWindow part, Map<Integer, Term> sizes) {
    double allowed = settings.aim() / 4;

    List<LongRunWindow.Found> rounds = new ArrayList<>();
    String cause =
        projection.run(
            () -> {
              rounds.clear();
              rounds.add(part.solve());
              LongRunWindow.Found last = rounds.get(0);
              return (last.outside() <= allowed
                          && last.run().bound() <= Math.max(2 * allowed, 1e-12))
                      || part.window().isClosed()
                  ? null
                  : part.round(last, allowed);
            });
    LongRunWindow.Found last = rounds.get(0);
    int size = part.window().size();
    WindowResults results = new WindowResults(space, passes.get(0));
    results
        .collector(passes.get(0))
        .add(
            0,
            part.window().states(),
            Arrays.copyOf(last.run().distribution(), size),
            ErrorBound.of(Math.min(2, 2 * last.outside()), last.run().bound()));
    boolean isProved = Double.isFinite(last.outside());
    String reason =
        "A window of "
            + Numbers.count(size)
            + " states; "
            + (isProved
                ? "a drift condition bounds the time outside it."
                : "nothing is proved of the time outside it.");
    String why =
        !isProved
            ? "The chain " + LongRunWindow.CAUSES + "."
            : cause.isEmpty() ? "" : "that much lies outside the window, and " + cause;
    Solution solution = onWindow(results, size, reason, why);
    Model states = solution.states().orElseThrow();
    Map<String, Double> largest = new LinkedHashMap<>();
    for (RewardStructure reward :
        isProved && !sizes.isEmpty() ? states.rewardStructures() : List.<RewardStructure>of()) {
      double range = space.rewardRange(reward.number(), false).size();
      largest.put(
          reward.name(),
          !sizes.containsKey(reward.number())
              ? range
              : Math.max(1, Vectors.maxAbs(reward.ofStates())));
    }
    largest.keySet().retainAll(states.rewardNames());
    return solution.withRewardSizes(largest);
  }
}
