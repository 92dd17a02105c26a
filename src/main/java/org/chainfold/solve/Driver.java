package org.chainfold.solve;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Distributions;
import org.chainfold.equations.SteadyState;
import org.chainfold.exlump.LumpingEstimate;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Planner.Choice;
import org.chainfold.scheduler.Planner.Offer;
import org.chainfold.scheduler.TimeLimit;
import org.jspecify.annotations.Nullable;

/**
 * Takes a solve from its start to its last horizon. It alone holds the position, the vector and the
 * bound. In turn it asks the integrators for estimates, lets the {@link Planner} choose, joins the
 * segments that come back, and tests for a steady state.
 *
 * <p>Integrators that only know steps get a timeline of their own, in which times are Poisson
 * mixtures. It lapses when one that follows time moves on.
 */
final class Driver {
  // Until this much work is done, the chain may yet settle, so nothing is refused or announced.
  private static final double MOMENT = 5e8;
  // Near the end, a test for a steady state costs more than it can save.
  private static final int LEAST_AHEAD = 16;
  private static final int PROBE_STEPS = 32;

  private final Problem problem;
  private final Settings settings;
  private final Compute compute;
  private final RunStatistics statistics;
  private final SteadyState steady;
  // For each method that has rounded more than it estimated, its true error in one step.
  private final Map<Method, Double> measuredRounding = new EnumMap<>(Method.class);
  private final Timeline timeline;
  private @Nullable Timeline uniformised;
  private Workspace space;
  // The share of states that lumping is expected to leave; NaN until that is looked at.
  private double lumpedShare;
  private final boolean isAutomatic;

  /** Starts on a workspace; the automatic method may move to a lumped one and back. */
  Driver(Problem problem, Workspace space, RunStatistics statistics) {
    this.problem = problem;
    this.space = space;
    this.statistics = statistics;
    settings = problem.settings();
    compute = problem.compute();
    isAutomatic = space.methods().equals(Method.integrators(problem.chain()));
    lumpedShare =
        Abstraction.Kind.EXACT_LUMPING.keeps(settings.needs)
                && settings.method != Method.SYMBOLIC
                && problem.chain().hasMatrix()
            ? Double.NaN
            : 1;
    double[] start = problem.start();
    steady = new SteadyState(problem.propagator(), start, compute);
    timeline =
        new Timeline(
            problem.tallies(),
            problem.isContinuous(),
            0,
            space.reduced().reduce(start),
            ErrorBound.of(0, Distributions.STORAGE_ERROR).plus(space.reduced().errorAfter(0)));
  }

  /**
   * Goes on to the end, unless the bound or the work passes a limit; returns whether it got there.
   */
  boolean run(double mostError, double mostWork) {
    return TimeLimit.orBest(() -> advance(mostError, mostWork), this::conclude);
  }

  /** Gives every horizon ahead the vector at hand, with the most that it can yet move. */
  boolean conclude() {
    if (timeline.open.isEmpty()) {
      return true;
    }
    Timeline on = furthest();
    space.observe(on, steady);
    standStill(
        on,
        step ->
            Collections.min(
                List.of(errorIfSettled(on, step), on.bound.plus(ErrorBound.of(2, 0))),
                Comparator.comparingDouble(ErrorBound::total)));
    return true;
  }

  private boolean advance(double mostError, double mostWork) {
    while (!timeline.open.isEmpty()) {
      Choice<Method> choice = plan();

      statistics.expect(choice.offer(), space);
      if (statistics.work() >= mostWork || furthest().bound.total() > mostError) {
        return false;
      } else if (LumpingEstimate.pays(problem.chain(), choice.offer().work(), lumpedShare)
          && canAffordLumping()) {
        lumpedShare = 1;
        moveTo(Workspace.lumped(problem, space.methods(), statistics));
      } else if (isAutomatic && space.isLumped() && !canAffordLumping()) {
        moveTo(Workspace.whole(problem, space.methods()));
      } else {
        announce(choice.offer(), mostWork);
        pursue(
            choice,
            Math.min(choice.work(), Math.max(mostWork - statistics.work(), mostWork / 4)),
            mostError);
      }
    }
    compute.forecast(0);
    return true;
  }

  private Timeline furthest() {
    return uniformised != null ? uniformised : timeline;
  }

  private Timeline timelineOf(Method method) {
    if (!timeline.isContinuous || space.integrator(method).followsTime()) {
      return timeline;
    }
    uniformised = uniformised != null ? uniformised : timeline.uniformised(settings.poissonTail());
    return uniformised;
  }

  @Planning
  private long expectedSteps(Timeline on) {
    long ahead = furthest().position - on.position;
    long forecast =
        steady.expectedSteps(Math.max(0, on.remaining() - ahead), unspent(on), hasSeenEnough());
    return settings.earlyStop ? Math.min(on.remaining(), ahead + forecast) : on.remaining();
  }

  @Planning
  private double unspent(Timeline on) {
    return settings.aim() - on.weightingError - on.bound.total() - Problem.READING_ERROR;
  }

  Task task(Method method, boolean ignoresSettling) {
    Timeline on = timelineOf(method);
    long expected = ignoresSettling ? on.remaining() : expectedSteps(on);
    // A lumped chain is left before its error takes more than half.
    double budget =
        unspent(on) - Math.min(unspent(on) / 2, space.reductionError(on.remaining()).total());
    double reserve =
        space.methods().size() > 1 && (double) (on.remaining() + 1) * space.stepError() < budget
            ? space.stepError()
            : 0;
    return new Task(
        on.vector,
        on.position,
        on.remaining(),
        expected,
        on.isContinuous,
        List.copyOf(on.open.keySet()),
        space.functions(),
        budget,
        reserve);
  }

  @Planning
  private Offer<Method> offer(Method method, boolean ignoresSettling) {
    Task task = task(method, ignoresSettling);
    Estimate own = space.integrator(method).estimate(task);
    double least =
        Math.max(
            own.leastBound(),
            measuredRounding.getOrDefault(method, 0.0) * (double) (task.expected() + 1));
    return new Offer<>(
        method,
        new Estimate(own.work(), own.bytes(), least, own.size(), own.stride()),
        task.budgetFor(task.expected()));
  }

  @Planning
  private List<Offer<Method>> offers(boolean ignoresSettling) {
    return space.methods().stream().map(method -> offer(method, ignoresSettling)).toList();
  }

  @Planning
  private Choice<Method> plan() {
    if (!isAutomatic) {
      Offer<Method> wanted = offer(space.methods().get(0), false);
      return space.methods().size() == 1
          ? new Choice<>(wanted, Double.POSITIVE_INFINITY)
          : Planner.insist(wanted, offer(Method.DIRECT, false), () -> offers(false));
    }
    Choice<Method> choice = Planner.choose(offers(false));
    double work = choice.offer().work();
    // A probe says nothing of the work ahead, so the scheduler hears of the choice behind it.
    Optional.ofNullable(Meter.forecasts()).ifPresent(scheduler -> scheduler.accept(work));
    double compiling = compute.toCompile(Method.EXLUMP, LumpingEstimate.COMPILING);
    // The first direct steps show how fast the chain settles, and whether it would lump.
    // A method that follows time cannot go on from them, so they must weigh less beside it.
    boolean isProbeLost =
        timeline.isContinuous && space.integrator(choice.offer().method()).followsTime();
    if (furthest().position < PROBE_STEPS
        && work > (isProbeLost ? 8 : 4) * PROBE_STEPS * space.productWork()) {
      return new Choice<>(offer(Method.DIRECT, false), PROBE_STEPS * space.productWork());
    } else if (work > Planner.MINUTE && !hasSeenEnough()) {
      return new Choice<>(offer(Method.DIRECT, false), MOMENT / 8);
    } else if (Double.isNaN(lumpedShare)
        && furthest().position >= PROBE_STEPS
        && LumpingEstimate.pays(problem.chain(), work - compiling, 0)) {
      lumpedShare = LumpingEstimate.distinctShare(furthest().vector);
    }
    return choice;
  }

  @Planning
  private boolean hasSeenEnough() {
    return !settings.earlyStop || (statistics.work() > MOMENT && steady.hasTrend());
  }

  @Planning
  private void announce(Offer<Method> offer, double mostWork) {
    boolean isKnown =
        hasSeenEnough()
            || (!isAutomatic && offer.method() != Method.DIRECT && statistics.work() == 0);
    if (isKnown
        && Double.isInfinite(mostWork)
        && offer.work() > Planner.HOURS
        && !offer.canCertify()
        && settings.aim() > 0) {
      throw Shortfalls.hopeless(problem, offer, space.stepError());
    }
    if (Meter.forecasts() != null ? !isAutomatic : isKnown && Double.isInfinite(mostWork)) {
      compute.forecast(offer.work());
    }
  }

  @Planning
  private boolean canAffordLumping() {
    Timeline on = furthest();
    return LumpingEstimate.ERROR_PER_STEP
            * Math.min((double) on.remaining(), 30.0 * (double) expectedSteps(on))
        < unspent(on) / 4;
  }

  // The distribution so far is constant on the blocks, so nothing has to be done again.
  private void moveTo(Workspace next) {
    for (Timeline each : uniformised == null ? List.of(timeline) : List.of(timeline, uniformised)) {
      each.vector = next.reduced().reduce(space.reduced().expand(each.vector));
      each.bound = each.bound.plus(next.reduced().errorAfter(each.position).times(2));
    }
    space = next;
  }

  /** Stays with a choice for one segment, or for short ones until the position has doubled. */
  private void pursue(Choice<Method> choice, double work, double mostError) {
    Method method = choice.offer().method();
    Timeline on = timelineOf(method);
    long until = Math.max(PROBE_STEPS, on.position + on.position / 2);
    double limit = statistics.work() + work;
    Segment segment;
    do {
      Task task = task(method, false);
      segment = space.integrator(method).advance(task, work);
      if (overspends(method, task, segment)) {
        segment = Segment.empty(segment.work());
      }
      statistics.add(method, segment, space);
      if (segment.steps() > 0) {
        join(on, segment);
        compute.report(
            "stepping", Math.min(on.position, on.last), problem.isStationary() ? 0 : on.last);
      }
    } while (segment.steps() > 0
        && !timeline.open.isEmpty()
        && !settles(on, choice.offer())
        && method == Method.DIRECT
        && on.position < until
        && statistics.work() < limit
        && on.bound.total() <= mostError);
  }

  // Such a segment is dropped, and its method is from then on expected to round as much.
  @Planning
  private boolean overspends(Method method, Task task, Segment segment) {
    double worst =
        segment.shares().stream().mapToDouble(share -> share.error().total()).max().orElse(0);
    double left = task.reserve() * (double) Math.max(0, task.remaining() - segment.steps());
    double error = Math.max(worst, segment.error().total() + left);
    if (space.methods().size() == 1
        || method == Method.DIRECT
        || error <= task.budget()
        || measuredRounding.containsKey(method)
        || task.budget() <= 0) {
      return false;
    }
    measuredRounding.put(
        method,
        Math.max(
            error / (double) Math.max(1, segment.steps()),
            2 * task.budget() / (double) (task.expected() + 1)));
    return plan().offer().method() != method && plan().offer().canCertify();
  }

  private void join(Timeline on, Segment segment) {
    for (Segment.Share share : segment.shares()) {
      long steps = Math.min(segment.steps(), share.weighting().last() + 1 - on.position);
      ErrorBound before = on.bound.plus(space.reductionError(steps));
      double[] value =
          space.functions() == null ? space.reduced().expand(share.value()) : share.value();
      ErrorBound error = share.error().plus(before.times(share.mass()));
      // The last step that can be counted is not yet the long run.
      error =
          problem.isStationary()
              ? SteadyState.verify(problem.chain(), problem.start(), value, error, compute)
              : error;
      Objects.requireNonNull(on.open.get(share.weighting()))
          .add(value == segment.vector() ? value.clone() : value, error);
    }
    on.position += segment.steps();
    on.vector = segment.vector();
    on.bound = on.bound.plus(segment.error()).plus(space.reductionError(segment.steps()));
    finish(on);
  }

  private void finish(Timeline on) {
    Set<Integer> done = new HashSet<>();
    for (Timeline.Tally tally : on.takeFinished()) {
      statistics.finish(problem, tally);
      done.add(tally.horizon);
    }
    if (on == timeline) {
      uniformised = null;
    } else if (!done.isEmpty()) {
      timeline.open.values().removeIf(tally -> done.contains(tally.horizon));
    }
  }

  /** Gives every horizon ahead the vector at hand, if that keeps the tolerance or nothing would. */
  private boolean settles(Timeline on, Offer<Method> offer) {
    if (!settings.earlyStop || on.remaining() <= LEAST_AHEAD) {
      return false;
    }
    space.observe(on, steady);
    double budget = 0.99 * (unspent(on) + on.bound.total());
    boolean isFutile = false;
    if (errorIfSettled(on, on.last).total() > budget && steady.isPromising(budget)) {
      // Where rounding forbids standing still for so long, the bound on mixing saves every step.
      boolean needsMixing =
          steady.isAtRest() || (double) on.remaining() * space.stepError() > budget;
      Offer<Method> rest = needsMixing ? Planner.choose(offers(true)).offer() : offer;
      isFutile = steady.isAtRest() && on.remaining() / 8 > on.position && !rest.canCertify();
      steady.boundTheMixing(
          () -> space.reduced().expand(on.vector),
          rest.canCertify() ? rest.work() / 2 : Double.POSITIVE_INFINITY);
    }

    if (errorIfSettled(on, on.last).total() > budget && !isFutile) {
      return false;
    }
    statistics.settle(on.position);
    standStill(on, step -> errorIfSettled(on, step));
    return true;
  }

  private void standStill(Timeline on, LongFunction<ErrorBound> errorAt) {
    double[] value = space.read(on.vector);
    for (Timeline.Tally tally : on.open.values()) {
      double mass = tally.weighting.massFrom(on.position);
      tally.add(Vectors.times(mass, value), errorAt.apply(tally.weighting.last()).times(mass));
    }
    on.position = on.last + 1;
    finish(on);
  }

  private ErrorBound errorIfSettled(Timeline on, long step) {
    return problem.isStationary()
        ? steady.fromTheLongRun(space.reduced().expand(on.vector), on.bound)
        : steady.drift((double) (step - on.position + (on.isContinuous ? 1 : 0))).plus(on.bound);
  }
}
