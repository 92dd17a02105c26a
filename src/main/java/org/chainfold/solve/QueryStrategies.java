package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.exlump.LumpingEstimate;
import org.chainfold.rare.BackwardSteps;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.window.Projection;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * The strategies for a query on a built chain. The integrators are mostly quickest, but their error
 * is an absolute one. Backward steps and squaring keep every digit, at a price that is known. A
 * window or a change of measure makes a small value cheap, and a lumping any value.
 */
final class QueryStrategies {
  // For each step, most integrators round by less than the first, and none by less than the second.
  private static final double COMFORTABLE = 2e-14;
  private static final double STEP_ROUNDING = 1.5e-15;
  private static final double LEAST_TOLERANCE = 1e-13;
  private static final int SURELY_FACTORISED = 20_000;

  // The least work of an integrator from one start, and of a method that is seldom needed.
  private static final double INTEGRATOR_SET_UP = 4e4;
  private static final double SET_UP = 4e6;
  // On fewer steps, no integrator saves many products.
  private static final double FEW_STEPS = 100;
  // Ten minutes of nominal work: beyond it, digits that quicker methods missed are given up.
  private static final double TOO_SLOW = 6e11;

  private static final double MOST_BLOCKS = 0.5;
  private static final int LEAST_WINDOW = 256;
  private static final int MOST_WINDOWS = 3;
  // The flows out of a window understate its loss by about this factor.
  private static final double MARGIN = 0.03;

  private final Query query;
  private final Demand demand;
  private final Set<Abstraction.Kind> applied;
  private final Passes.Shared shared;
  private final Settings settings;
  private final Consumer<String> credit;
  private final ComponentwiseValues componentwise;
  private Intervals best;
  private boolean hasIntegrated;
  private @Nullable InputException refusal;

  /** For a query that has been through some abstractions, none of which is tried twice. */
  QueryStrategies(
      Query query,
      Set<Abstraction.Kind> applied,
      Passes.Shared shared,
      Settings settings,
      Consumer<String> credit) {
    this.query = query;
    this.applied = applied;
    this.shared = shared;
    this.settings = settings;
    this.credit = credit;
    demand = query.demand();
    componentwise = new ComponentwiseValues(query, settings);
    best = query.unknown();
  }

  /** The values as they are needed, with a guess that they lie below some size. */
  Intervals values(double guess) {
    if (query.largest() == 0) {
      return Intervals.between(0, 0);
    }
    boolean isNamed = settings.method == Method.EXLUMP || settings.method == Method.HYBRID;
    boolean lumps =
        (settings.lumps || (isNamed && !query.hasOneStart()))
            && mayApply(Abstraction.Kind.ORDINARY_LUMPING);
    boolean isSettled =
        TimeLimit.orBest(
            () ->
                ((lumps || earlierLumping() != null) && lump(1))
                    || settings.race(strategies(guess)),
            () -> true);
    if (!isSettled && refusal != null) {
      throw refusal;
    }
    return best;
  }

  private boolean mayApply(Abstraction.Kind kind) {
    return !applied.contains(kind) && kind.keeps(query.needs());
  }

  private List<Strategy> strategies(double guess) {
    Method method = settings.method;
    double steps = componentwise.stepping();
    double setUp = settings.compute.threshold(SET_UP);
    boolean isChanged = applied.contains(Abstraction.Kind.CHANGE_OF_MEASURE);
    boolean mustStep = method == Method.DIRECT && steps <= TOO_SLOW;
    List<Strategy> all = new ArrayList<>();
    // After a change of measure, these already race on the original chain.
    if (!isChanged) {
      addComponentwise(all);
    }
    if (query.steps() <= Horizon.MAX_STEPS && !(mustStep && !query.hasOneStart())) {
      double least =
          query.hasOneStart()
              ? settings.compute.threshold(INTEGRATOR_SET_UP)
              : Math.max(
                  setUp, BackwardSteps.work(query.chain(), settings.compute.threshold(FEW_STEPS)));
      all.add(
          new Strategy(
              "integrate",
              account -> account.open(least).sharedBy(shared.queries()),
              () -> integrate(guess)));
    } else {
      hasIntegrated = true;
    }
    double copying = Math.max(setUp, 2 * LumpingEstimate.work(query.chain()));
    if (settings.isAutomatic() && !settings.lumps && mayApply(Abstraction.Kind.ORDINARY_LUMPING)) {
      all.add(new Strategy("ordinary", account -> account.open(copying), () -> lump(MOST_BLOCKS)));
    }
    // These two run the same integrators, so they can gain only on a value that has proved small.
    if ((settings.isAutomatic() || method == Method.WINDOW)
        && !isChanged
        && mayApply(Abstraction.Kind.TRUNCATION)) {
      all.add(
          new Strategy("window", account -> account.open(setUp), () -> truncate(guess))
              .once(() -> hasIntegrated));
    }
    if (!mustStep && mayApply(Abstraction.Kind.CHANGE_OF_MEASURE)) {
      all.add(
          new Strategy("change-of-measure", account -> account.open(copying), this::reweigh)
              .once(() -> hasIntegrated));
    }
    return all;
  }

  private void addComponentwise(List<Strategy> all) {
    double squaring = componentwise.squaring();
    double stepping = componentwise.stepping();
    boolean isCoarse = componentwise.areStepsTooCoarse();
    if (squaring <= TOO_SLOW
        && (isCoarse || settings.method != Method.DIRECT || stepping > Planner.MINUTE)) {
      all.add(priced("squares", Method.SQUARING, squaring, false, componentwise::bySquaring));
    }
    if (stepping <= TOO_SLOW && !(isCoarse && squaring < Planner.MINUTE)) {
      all.add(priced("backward-steps", Method.DIRECT, stepping, isCoarse, componentwise::bySteps));
    }
  }

  /** No strategy does better than one of these, so it settles the query whatever it finds. */
  private Strategy priced(
      String name, Method method, double work, boolean isLastResort, Supplier<Intervals> values) {
    Function<Strategy.Account, Outlook> outlook =
        account -> {
          Outlook known = Outlook.exactly(work - account.spent());
          // An integrator that the user has named goes first. Only on a tiny query may it be
          // overtaken.
          return hasIntegrated || settings.isAutomatic()
              ? known.thenLikely(isLastResort ? Double.POSITIVE_INFINITY : 0)
              : work <= 5 * SET_UP && settings.method != Method.DIRECT
                  ? new Outlook(Math.max(work, SET_UP), Double.POSITIVE_INFINITY)
                  : Outlook.WAITING;
        };
    return new Strategy(
        name,
        outlook,
        () -> {
          offer(List.of(method.id()), demand.narrowed(values.get()));
          return true;
        });
  }

  /** Narrows the answer, and returns whether it is good enough. */
  private boolean offer(List<String> methods, Intervals found) {
    methods.forEach(credit);
    best = best.meet(found);
    return demand.isMetBy(best);
  }

  private Intervals valuesOn(Abstraction other, Query lowered, double guess, List<String> methods) {
    Set<Abstraction.Kind> more = EnumSet.of(other.kind());
    more.addAll(applied);
    Settings inner =
        other.kind() == Abstraction.Kind.ORDINARY_LUMPING
            ? settings
            : settings.with(copy -> copy.hasWindow = other.kind() == Abstraction.Kind.TRUNCATION);
    Passes.Lumped earlier =
        other.kind() == Abstraction.Kind.ORDINARY_LUMPING ? earlierLumping() : null;
    return new QueryStrategies(
            lowered,
            more,
            earlier != null ? earlier.shared() : new Passes.Shared(),
            inner,
            methods::add)
        .values(guess);
  }

  private Intervals through(Substitute other, Query asked, List<String> methods) {
    methods.add(other.kind().id());
    return other.answer(asked, lowered -> valuesOn(other, lowered, lowered.largest(), methods));
  }

  /** The guess at the value that decides the error. */
  private double size() {
    double least = demand.decisive(best::lower);
    return least > 0 ? least : Query.FIRST_SIZE * demand.decisive(best::upper);
  }

  static double firstTolerance(Query query) {
    return Math.max(
        query.demand().allowed(Query.FIRST_SIZE * query.largest()) / query.largest(),
        Math.min(1e-7, COMFORTABLE * query.steps()));
  }

  /** Integrates to ever smaller errors, until the demand is met or rounding forbids more. */
  private boolean integrate(double guess) {
    double largest = query.largest();
    // Below what steps round, only shift-and-invert can certify, and its factors may not fit.
    double floor =
        applied.contains(Abstraction.Kind.CHANGE_OF_MEASURE)
                || query.chain().states() <= SURELY_FACTORISED
            ? LEAST_TOLERANCE
            : Math.max(LEAST_TOLERANCE, Math.min(1e-9, STEP_ROUNDING * query.steps()));
    double tolerance =
        guess < largest ? 0.9 * demand.allowed(guess) / largest : firstTolerance(query);
    for (int pass = 0;
        pass < 3 && (tolerance >= floor || (pass == 0 && guess >= largest));
        pass++) {
      List<String> methods = new ArrayList<>();
      try {
        if (offer(methods, Passes.values(query, tolerance, shared, settings, methods::add))) {
          return true;
        }
      } catch (InputException hopeless) {
        refusal = hopeless;
        return false;
      }
      double next = 0.9 * demand.allowed(size()) / largest;
      tolerance = next < tolerance ? next : 0;
    }
    hasIntegrated = true;
    return false;
  }

  private Passes.@Nullable Lumped earlierLumping() {
    Passes.Lumped earlier = shared.lumped;
    return earlier != null
            && Arrays.equals(earlier.function().lower(), query.function().lower())
            && Arrays.equals(earlier.function().upper(), query.function().upper())
        ? earlier
        : null;
  }

  private boolean lump(double mostBlocks) {
    List<String> methods = new ArrayList<>();
    Passes.Lumped earlier = earlierLumping();
    Optional<Bisimulation> lumping =
        earlier != null
            ? Bisimulation.of(earlier.lumping(), query)
            : Bisimulation.of(query, mostBlocks, settings.compute);
    if (settings.resumes && earlier == null) {
      shared.lumped =
          lumping
              .map(
                  found ->
                      new Passes.Lumped(query.function(), found.lumping(), new Passes.Shared()))
              .orElse(null);
    }
    lumping.ifPresent(found -> offer(methods, through(found, query, methods)));
    return lumping.isPresent();
  }

  private boolean truncate(double guess) {
    MarkovChain chain = query.chain();
    double[] start = Objects.requireNonNull(demand.start());
    double size = Math.min(guess, size());
    double leaving =
        demand.states().stream()
            .mapToDouble(state -> start[state] * (1 - chain.stepMatrix().get(state, state)))
            .sum();
    double departures = 1 + query.steps() * leaving;
    double[] negligible = {MARGIN * demand.allowed(size) / (query.largest() * departures)};
    StateSpace space = new StateSpace.Built(Model.of(chain, start));
    int least = (int) settings.compute.threshold(LEAST_WINDOW);
    int most = chain.states() / Projection.LARGEST_PART;
    int[] windows = {0};
    Supplier<String> enlarge = () -> ++windows[0] < MOST_WINDOWS ? "" : "no more are tried";
    new Projection(new SizeLimits(Integer.MAX_VALUE))
        .run(
            () -> {
              Window window = Window.atStart(space, new SizeLimits(0), settings.compute);
              if (most <= least
                  || !(negligible[0] > 0)
                  || !window.grow(window.start(), least, most, negligible[0])) {
                return null;
              }
              List<String> methods = new ArrayList<>(List.of(Method.WINDOW.id()));
              Truncation part = new Truncation(window, window.chain(true), 1);
              Query lowered = part.lower(query);
              Intervals inside = valuesOn(part, lowered, size, methods);
              double allowed =
                  demand.allowed(inside.lower(0) > 0 ? inside.lower(0) : size) / query.largest();
              double lost = valuesOn(part, part.loss(lowered, allowed), allowed, methods).upper(0);
              // If no goal is in the window yet, the size of the value is unknown, so the cut-off
              // is squared.
              negligible[0] *=
                  inside.lower(0) > 0 ? Math.min(MARGIN, MARGIN * allowed / lost) : negligible[0];
              return offer(methods, new Truncation(window, part.chain(), lost).lift(query, inside))
                  ? null
                  : new Projection.Round(window.size(), lost, allowed, chain.rate(), enlarge);
            });
    return demand.isMetBy(best);
  }

  private boolean reweigh() {
    List<String> methods = new ArrayList<>();
    Query smooth = smoothed(methods);
    double least = demand.decisive(best::lower);
    double mostWork =
        Math.min(TOO_SLOW / 10, Math.min(componentwise.stepping(), componentwise.squaring()));
    // A sum's function becomes a part of the new chain, so each of its ends needs its own.
    Intervals found = null;
    for (double[] function : query.isSum() ? smooth.ends() : List.of(smooth.function().upper())) {
      Intervals end =
          Reweighting.of(smooth, function, least, mostWork, settings.compute)
              .map(change -> changed(smooth, change, methods))
              .orElseGet(query::unknown);
      found = found == null ? end : found.hull(end);
    }
    return offer(methods, Objects.requireNonNull(found));
  }

  private Intervals changed(Query smooth, Reweighting change, List<String> methods) {
    methods.add(change.kind().id());
    return demand.isMetBy(change.ceiling(smooth))
        ? change.ceiling(smooth)
        : through(change, smooth, methods);
  }

  /**
   * States that are left quickly hold little mass under any measure. So a function that sits on
   * such states is first spread, by the last short part of the horizon.
   */
  private Query smoothed(List<String> methods) {
    MarkovChain chain = query.chain();
    double leaving =
        query.function().possibly(chain.states()).stream()
            .mapToDouble(state -> 1 - chain.stepMatrix().get(state, state))
            .max()
            .orElse(0);
    if (query.isSum() || leaving * query.steps() <= Reweighting.MOST_RARITY) {
      return query;
    }
    // The two parts add up exactly.
    double lastSteps = Math.max(200, Math.ceil(query.steps() / Reweighting.MOST_RARITY));
    double rest = query.horizon() - lastSteps / chain.rate();
    BitSet all = GraphSearch.all(chain.states());
    Demand everywhere = new Demand(all, null, demand.relative() / 8, 0);
    Query last =
        new Query(
            chain, query.function(), query.stops(), query.horizon() - rest, false, everywhere);
    Intervals spread =
        new QueryStrategies(last, applied, new Passes.Shared(), settings, methods::add)
            .values(last.largest());
    return new Query(
        chain, spread.picked(all.stream().toArray()), query.stops(), rest, false, demand);
  }
}
