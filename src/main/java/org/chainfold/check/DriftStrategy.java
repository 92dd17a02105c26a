package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Range;
import org.chainfold.chain.SizeLimits;
import org.chainfold.drift.LyapunovSearch;
import org.chainfold.equations.LongRun;
import org.chainfold.language.Operator;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Strategy;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Excursions;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.LongRunWindow;
import org.chainfold.solve.Method;
import org.chainfold.solve.Query;
import org.chainfold.solve.Settings;
import org.chainfold.solve.UnboundedValues;
import org.chainfold.symbolic.Builder;
import org.chainfold.window.Projection;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * The strategy for a long run or a mean time on a window. A drift condition bounds what lies
 * outside, so the program may be infinite. Without one, the window's value is given as having no
 * bound.
 */
final class DriftStrategy {
  private static final int MOST_IDLE_ROUNDS = 3;

  private final ProgramSpace space;
  private final FlatQuery query;
  private final SizeLimits limits;
  private final BestAnswer best;
  private final Compute compute;
  private final Projection projection;
  // The function is at most this, for each unit of cost.
  private final double scale;
  private final Term cost;
  private final Supplier<Model> alone;
  private double aim = 1e-3;
  private double width = Double.POSITIVE_INFINITY;
  private int idleRounds;

  private DriftStrategy(ProgramSpace space, FlatQuery query, SizeLimits limits, BestAnswer best) {
    this.space = space;
    this.query = query;
    this.limits = limits;
    this.best = best;
    compute = best.options.settings().compute;
    projection = new Projection(limits);
    boolean hasRange = Double.isFinite(query.range().size());
    scale = hasRange ? query.range().size() : 1;
    Term one = Term.value(Term.Type.INT, 1);
    cost = hasRange ? one : Term.apply(Operator.PLUS, one, LyapunovSearch.size(query.function()));
    alone = new Lazy<>(space::startAlone);
  }

  /**
   * For a space in which the states that decide the property are absorbing; none if it does not
   * apply.
   */
  static List<Strategy> of(
      ProgramSpace space, FlatQuery query, SizeLimits limits, BestAnswer best, Builder builder) {
    Settings settings = best.options.settings();
    if (query.isBounded()
        || (query.isProbability() && query.kind() == Accumulation.Kind.UNTIL)
        || settings.mode == Settings.Mode.BUILD
        || settings.method == Method.SYMBOLIC
        || !(space.hasChosenStart() || space.hasOneStart())) {
      return List.of();
    }
    DriftStrategy own = new DriftStrategy(space, query, limits, best);
    return List.of(LongRunWindow.strategy(space, own.projection, builder, own.compute, own::run));
  }

  private boolean run() {
    try {
      return query.kind() == Accumulation.Kind.LONG_RUN ? longRun() : untilTheGoal();
    } catch (InputException | ArithmeticException leftToTheExplorer) {
      return false;
    }
  }

  /** Returns whether nobody can do better. */
  @Planning
  private boolean conclude(String cause, boolean isEndless) {
    Answer found = Objects.requireNonNull(best.get());
    if (Double.isFinite(found.bound()) && !cause.isEmpty()) {
      best.blame("that much lies outside the window, and " + cause);
    }
    return found.problem().isEmpty() || isEndless;
  }

  /**
   * Offers the answer of a round, and returns whether no further one is of use.
   *
   * @param value of a function that is not negative, given whether it may be positive outside
   */
  private boolean settles(
      Window window, boolean isProved, BiFunction<double[], Boolean, Intervals> value) {
    List<int[]> states = space.unpack(window.states());
    double before = width;
    BiFunction<Boolean, Demand, Intervals> atStart =
        (negated, demand) -> {
          double[] amounts =
              states.stream().mapToDouble(query.negatedIf(negated).function().doubles()).toArray();
          if (!Double.isFinite(Vectors.maxAbs(amounts))) {
            throw new ArithmeticException();
          }
          Range range = query.range();
          Intervals found =
              query.isProbability()
                  ? value.apply(amounts, true).meet(Intervals.between(0, 1))
                  : FlatQuery.net(
                      range.low() < 0,
                      sign ->
                          value.apply(
                              FlatQuery.part(amounts, sign),
                              sign > 0 ? range.high() > 0 : range.low() < 0));
          aimAfter(found, isProved, demand);
          return found;
        };
    Answer found =
        ChainChecker.atStart(alone.get(), atStart, best.properties, best.entry, best.options, 1)
            .by("window+drift");
    if (found.kind() == Answer.Kind.ERROR) {
      throw new ArithmeticException();
    }
    String why =
        "nothing is proved of the states outside the window, so its value there has no bound; the"
            + " chain "
            + LongRunWindow.CAUSES;
    idleRounds = isProved && width > before / 2 ? idleRounds + 1 : 0;
    return best.offer(
                (isProved ? found : found.unbounded(best.properties.about(best.entry, why)))
                    .took(Answer.Effort.ofWindow(window.explored(), space.notes())))
            .isFinal()
        || window.isClosed()
        || idleRounds > MOST_IDLE_ROUNDS;
  }

  @Planning
  private void aimAfter(Intervals found, boolean isProved, Demand demand) {
    double least = Math.max(found.lower(0), -found.upper(0));
    width = isProved ? found.upper(0) - found.lower(0) : Double.POSITIVE_INFINITY;
    double size =
        least > 0
            ? least
            : Query.FIRST_SIZE * Math.min(scale, Math.max(found.upper(0), -found.lower(0)));
    aim =
        Math.min(demand.isQualitative() ? size : demand.allowed(size), width / 4)
            / 4
            / Math.max(scale, size);
  }

  private boolean longRun() {
    LongRunWindow part = new LongRunWindow(space, cost, limits, compute);

    String cause =
        projection.run(
            () -> {
              LongRunWindow.Found found = part.solve();
              boolean isProved = Double.isFinite(found.outside());
              LongRunWindow.Found shown = isProved ? found : found.asIfClosed();
              boolean isDone =
                  settles(
                      part.window(),
                      isProved,
                      (function, mayBeOutside) ->
                          part.neverEarns(function)
                              ? Intervals.between(0, 0)
                              : shown.mean(function, mayBeOutside ? scale : 0));
              return isDone ? null : part.round(found, aim);
            });
    return conclude(cause, !cause.isEmpty() && part.isEndless());
  }

  private boolean untilTheGoal() {
    Window window = Window.atStart(space, limits, compute).seeded(0);
    Excursions excursions = new Excursions(space, window, compute);
    String cause = projection.run(() -> round(window, excursions));
    return conclude(cause, !cause.isEmpty() && excursions.isEndless());
  }

  private void offerNever(Window window) {
    Intervals never = Intervals.between(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    best.offer(
        ChainChecker.atStart(
                alone.get(),
                (negated, demand) -> never,
                best.properties,
                best.entry,
                best.options,
                1)
            .took(Answer.Effort.ofWindow(window.explored(), space.notes())));
  }

  private Projection.@Nullable Round round(Window window, Excursions excursions) {
    MarkovChain chain = window.chain(true);
    GraphSearch graph = new GraphSearch(chain);
    List<int[]> states = space.unpack(window.states());
    BitSet goals =
        GraphSearch.setOf(
            IntStream.range(0, window.size())
                .filter(state -> query.goal().bools().test(states.get(state))));
    BitSet sink = GraphSearch.setOf(IntStream.of(window.size()));
    BitSet stops = GraphSearch.or(goals, sink);
    if (!graph.not(graph.to(stops)).isEmpty()) {
      // Every member is reached, and one of them never leads to the goal.
      offerNever(window);
      return null;
    }
    double[] start = Arrays.copyOf(window.start(), chain.states());
    Demand demand = new Demand(Vectors.support(start), start, best.options.tolerance() / 8, 0);
    UnboundedValues equations = new UnboundedValues(chain, graph, compute, method -> {});
    MarkovChain apart = window.chain(false);
    double[] losses =
        window.losses(
            LongRun.of(
                    apart,
                    Arrays.copyOf(start, apart.states()),
                    Math.max(1e-14, 1e-4 * aim),
                    Planner.HOURS / 10,
                    compute)
                .distribution());
    double lost =
        window.isClosed()
            ? 0
            : demand
                .narrowed(
                    equations.until(
                        stops,
                        Intervals.of(sink, chain.states()),
                        new double[0],
                        demand.within(0.1, 1e-6 * aim)))
                .upper(0);
    double beyond =
        lost == 0
            ? 0
            : lost < 0.5
                ? lost * excursions.cost(cost, chain, goals, Math.max(0, goals.nextSetBit(0)))
                : Double.POSITIVE_INFINITY;
    boolean isProved = Double.isFinite(beyond);
    boolean isDone =
        settles(
            window,
            isProved,
            (function, mayBeOutside) -> {
              Intervals within =
                  demand.narrowed(
                      equations.until(
                          stops,
                          Intervals.between(0, 0),
                          Arrays.copyOf(function, chain.states()),
                          demand));
              return mayBeOutside && isProved && beyond > 0
                  ? Intervals.between(
                      within.lower(0), Math.nextUp(within.upper(0) + 1.001 * beyond * scale))
                  : within.at(0);
            });
    return isDone
        ? null
        : new Projection.Round(
            window.size(), lost, wantedLoss(lost, beyond), 1, () -> excursions.grow(losses));
  }

  @Planning
  private double wantedLoss(double lost, double beyond) {
    double size = Math.max(1, Math.abs(Objects.requireNonNull(best.get()).value()));
    return Double.isFinite(beyond)
        ? lost * Math.min(0.1, aim * size / beyond)
        : Math.min(0.01 * lost, 1e-3 * aim);
  }
}
