package org.chainfold.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Range;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Scheduler;
import org.chainfold.scheduler.Strategy;
import org.chainfold.solve.Excursions;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Method;
import org.chainfold.solve.Query;
import org.chainfold.solve.Solver;
import org.chainfold.solve.WindowSolver;
import org.chainfold.symbolic.Builder;
import org.chainfold.window.Frontier;
import org.chainfold.window.Projection;
import org.chainfold.window.SlidingWindow;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * The strategies for a property of a program that never build it. A window grows until it is good
 * enough. For the chance of ever reaching a goal, the mass may also be pushed forward.
 */
final class WindowStrategies {
  // A window runs much code that a new JVM has not compiled, so a small model is built sooner.
  private static final double SET_UP = 2e7;
  // The push runs the explorer's code, and a window has no rival if the model may be infinite.
  private static final double LIGHT_SET_UP = SET_UP / 10;
  // Below this, only direct steps show where the mass leaves and keep a value's digits.
  private static final double LEAST_TOLERANCE = 1e-11;
  // Lost mass can only raise a probability, so the middle of the interval is off by half of it.
  private static final double ONE_SIDED = 1.75;
  private static final double MOST_DIRECT_WORK = 2e10;
  // A threshold that is still open at so small a loss and so large a window is taken for a tie.
  private static final double NO_LOSS = 1e-17;
  private static final int PATIENCE = 1 << 16;
  // A billion states of this share of the allowed error are still negligible.
  private static final double NEGLIGIBLE = 1e-11;

  private final ProgramSpace space;
  private final Absorption absorption;
  private final @Nullable ProgramSpace withGoal;
  // The only query, if it has a horizon and a reward without a known range.
  private final @Nullable FlatQuery unranged;
  private @Nullable Excursions excursions;
  private final SizeLimits limits;
  private final BestAnswer proved;
  private final Properties properties;
  private final PropertyFile.Entry entry;
  private final Options options;
  private final Compute compute;
  private final Projection projection;

  private double wantedLoss = Double.POSITIVE_INFINITY;
  private long explored;
  private long pushed;
  private String shortfall = "";
  private String need = "";
  private boolean hasLeft;

  /** For a space in which the states that decide the property are absorbing. */
  WindowStrategies(
      ProgramSpace space,
      Absorption absorption,
      @Nullable FlatQuery flat,
      SizeLimits limits,
      BestAnswer proved) {
    unranged =
        flat != null && flat.isBounded() && Double.isInfinite(flat.range().size()) ? flat : null;
    this.space = space;
    this.absorption = absorption;
    this.limits = limits;
    this.proved = proved;
    properties = proved.properties;
    entry = proved.entry;
    options = proved.options;
    compute = options.settings().compute;
    projection = new Projection(limits);
    withGoal =
        absorption
            .goal()
            .filter(goal -> space.hasChosenStart() || space.hasOneStart())
            .map(goal -> space.of(space.program().measuring(new Program.Label("goal", goal, 1))))
            .orElse(null);
  }

  /** The window, and the push where it applies. The builder tells them the model's size. */
  List<Strategy> strategies(Builder builder) {
    ProgramSpace goal = withGoal;
    return goal != null
            && absorption.formula().parts().get(0) instanceof Formula.Temporal path
            && path.ends().to() == null
        ? List.of(pushing(goal, builder), growing(builder))
        : List.of(growing(builder));
  }

  @Planning
  private Strategy growing(Builder builder) {
    double least = compute.threshold(space.mayBeInfinite() ? LIGHT_SET_UP : SET_UP);
    return new Strategy(
            "window",
            account -> projection.outlook(account, Math.max(least, builder.firstStep()), compute),
            () -> attempt(this::search))
        .until(
            () ->
                builder.isReady()
                    && projection.size()
                        > builder.found().chain().states() / Projection.LARGEST_PART);
  }

  @Planning
  private Strategy pushing(ProgramSpace goal, Builder builder) {
    // Where mass only moves on, it meets each state once.
    Function<Strategy.Account, Outlook> outlook =
        account -> {
          double all =
              Math.max(
                  account.spent(), Frontier.work(space, builder.states(), builder.transitions()));
          double left =
              account.open(Math.max(compute.threshold(LIGHT_SET_UP), builder.firstStep())).least();
          return new Outlook(left, Math.max(all, left / Scheduler.LEAST_SHARE));
        };
    return new Strategy("push", outlook, () -> attempt(() -> push(goal, builder)))
        .until(builder::isReady);
  }

  /** What the property has that no window can answer; empty unless one has met it. */
  String need() {
    return need;
  }

  private boolean attempt(BooleanSupplier job) {
    try {
      return job.getAsBoolean();
    } catch (SinkState.NeedsTheWhole what) {
      need = String.valueOf(what.getMessage());
      return false;
    } catch (InputException fault) {
      offer(properties.unanswered(entry, Answer.Kind.ERROR, String.valueOf(fault.getMessage())));
      return true;
    } finally {
      proved.blame(shortfall);
    }
  }

  private Answer offer(Answer found) {
    return proved.offer(
        found.took(Answer.Effort.ofWindow(Math.max(explored, pushed), space.notes())));
  }

  private Answer offer(double lower, double upper, String method) {
    Intervals chance = Intervals.between(lower, Math.min(1, upper));
    String problem =
        options.isMetBy(chance) ? "" : properties.about(entry, options.shortfall(chance));
    return offer(new Answer(entry, Answer.Kind.NUMBER, chance, chance, method, problem));
  }

  private Answer best() {
    return Objects.requireNonNull(proved.get());
  }

  private boolean push(ProgramSpace goal, Builder builder) {
    Frontier frontier =
        new Frontier(goal, limits, NEGLIGIBLE * options.allowed(Query.FIRST_SIZE), compute);
    // Mass that escapes for ever would never end it, so it lasts no longer than the window.
    while (!(hasLeft && space.mayBeInfinite())) {
      frontier.advance();
      pushed = frontier.explored();
      builder.hasAtLeast((double) pushed + frontier.size());
      Range chance = frontier.chance();
      if (chance.high() - chance.low() <= 0.1 * options.allowed(chance.low())
          || frontier.isEmpty()
          || frontier.isInVain()) {
        return offer(chance.low(), chance.high(), "push").isFinal();
      }
    }
    return false;
  }

  /** Returns false where the whole chain may decide what the window could not. */
  private boolean search() {
    double horizon = Foresight.likely(absorption.formula(), absorption.names());
    Window window = Window.atStart(space, limits, compute).seeded(0);
    try {
      if (!evaluate(window, false).isFinal() && !window.isClosed()) {
        if (withGoal != null && Double.isFinite(horizon)) {
          slide(window, withGoal, horizon);
        }
        if (!best().isFinal() && shortfall.isEmpty()) {
          grow(window, horizon);
        }
      }
    } finally {
      hasLeft = true;
      explored = Math.max(explored, window.explored());
    }
    return best().isFinal()
        || (shortfall.isEmpty()
            && (best().kind() != Answer.Kind.UNDECIDED || space.mayBeInfinite()));
  }

  // Tighter rounds can help only once the loss is below the rounding of the first.
  private Answer evaluate(Window window, boolean tightens) {
    int rounds = window.isClosed() ? ChainChecker.MAX_ROUNDS : tightens ? 3 : 1;
    double cap = Double.POSITIVE_INFINITY;
    if (unranged != null && !window.isClosed()) {
      excursions = excursions != null ? excursions : new Excursions(space, window, compute);
      cap = excursions.meanSize(unranged.function(), unranged.horizon());
    }
    SinkState sink = new SinkState(window.size(), space, new Range(-cap, cap), new ArrayList<>());
    Answer found =
        ChainChecker.onWindow(window.describe(space), sink, properties, entry, options, rounds);
    explored = Math.max(explored, window.explored());
    offer(found);
    Meter.checkpoint();
    return best();
  }

  /** The error that the value may have, if it is as large as it can still be. */
  @Planning
  private double allowed() {
    return options.allowed(Math.max(best().lower(), Math.min(Query.FIRST_SIZE, best().upper())));
  }

  /** For a probability that is not too small, on a window that drops what lies behind the mass. */
  private void slide(Window window, ProgramSpace goal, double horizon) {
    SlidingWindow.Collector collector =
        new SlidingWindow.Collector() {
          // A tolerance of 2 accepts any round: the value is known, or too small for this method.
          @Override
          public double tolerance() {
            return best().isFinal() || allowed() < LEAST_TOLERANCE
                ? 2
                : Math.min(0.1, ONE_SIDED * allowed());
          }

          @Override
          public void glimpse(long[] states, double[] vector, ErrorBound error, double lost) {
            double found = Vectors.sum(vector, goal.labelled(states, vector.length));
            // The last factor covers the sum's own rounding, which is too little for any test to
            // show.
            double doubt = (error.total() + 12 * Vectors.ROUNDOFF) * (1 + 1e-12);
            Intervals around = Intervals.around(found + lost, found, 4 * Vectors.ROUNDOFF, doubt);
            explored = Math.max(explored, vector.length);
            offer(around.lower(0), around.upper(0), Method.WINDOW.id());
          }
        };
    boolean inSteps = space.type() == ChainType.DTMC;
    WindowSolver solver = new WindowSolver(options.settings(), inSteps, null);
    for (int pass = 0; pass < 3 && collector.tolerance() < 1 && shortfall.isEmpty(); pass++) {
      SlidingWindow.Outcome outcome =
          new SlidingWindow(window, new double[] {horizon}, inSteps, false, solver, collector)
              .run(projection);
      explored = Math.max(explored, outcome.explored());
      Optional.ofNullable(proved.get())
          .filter(known -> known.method().equals(Method.WINDOW.id()))
          .ifPresent(known -> known.took(Answer.Effort.ofWindow(explored, space.notes())));
      shortfall = outcome.shortfall();
      Meter.checkpoint();
    }
  }

  @Planning
  private void grow(Window window, double horizon) {
    double[][] losses = {{}};
    String cause =
        (Double.isFinite(horizon) ? projection.toAHorizon() : projection)
            .run(
                () -> {
                  MarkovChain chain = window.chain(false);
                  double aim = Math.min(wantedLoss, options.allowed(Query.FIRST_SIZE));
                  losses[0] = window.losses(guide(chain, window, horizon, aim));
                  double lost = Vectors.sum(losses[0]);
                  Supplier<String> enlarge =
                      () ->
                          window.growAgainst(
                              losses[0], 2L * window.size(), lost > 0 ? wantedLoss : 0);
                  return lost <= wantedLoss && settles(window, lost)
                      ? null
                      : new Projection.Round(window.size(), lost, aim, chain.rate(), enlarge);
                });
    if (!cause.isEmpty() && !settles(window, Vectors.sum(losses[0]))) {
      shortfall = window.report(losses[0], cause);
    }
  }

  /** Evaluates the property, and returns whether a larger window would be of no use. */
  @Planning
  private boolean settles(Window window, double lost) {
    Answer answer = evaluate(window, lost < 1e-3 * options.allowed(1));
    double bound = answer.bound();
    double least = Math.abs(answer.value()) - bound;
    double aim = options.allowed(least > 1e-9 * bound ? least : Query.FIRST_SIZE * bound);
    wantedLoss = lost * (Double.isFinite(bound) ? Math.min(0.1, aim / bound / 2) : 0.1);
    return answer.isFinal()
        || window.isClosed()
        || (Double.isInfinite(bound)
            ? lost <= options.allowed(1) * Query.FIRST_SIZE
            : lost < NO_LOSS * (Double.isNaN(bound) ? 1 : Math.min(1, bound))
                && window.size() >= PATIENCE);
  }

  /** The distribution at the horizon, good enough to show a loss of the wanted size. */
  @Planning
  private double[] guide(MarkovChain chain, Window window, double horizon, double wanted) {
    Solver solver =
        Solver.of(Model.of(chain, Arrays.copyOf(window.start(), chain.states())))
            .compute(compute)
            .besideAWindow();
    boolean steps =
        wanted < LEAST_TOLERANCE && horizon * chain.rate() * chain.stepEntries() < MOST_DIRECT_WORK;
    solver =
        steps
            ? solver.method(Method.DIRECT).earlyStop(false).tolerance(Math.max(1e-290, wanted))
            : solver.tolerance(Math.min(0.01, Math.max(LEAST_TOLERANCE, wanted) / 10));
    return solver.solve(Horizon.of(space.type(), horizon)).result().distribution();
  }

  @Planning
  boolean isHopeless() {
    return projection.isHopeless();
  }
}
