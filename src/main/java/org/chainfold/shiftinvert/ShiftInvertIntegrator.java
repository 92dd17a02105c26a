package org.chainfold.shiftinvert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Traversal;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.equations.Block;
import org.chainfold.equations.Factors;
import org.chainfold.equations.Fill;
import org.chainfold.equations.Fronts;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Shift-and-invert Arnoldi. Each segment factorises I + g (I - P), grows a {@link RationalBasis},
 * and ends some thirty times later than it begins. The solves that this takes hardly depend on how
 * stiff the chain is; the fill of the factors decides whether it pays.
 */
@Internal
public final class ShiftInvertIntegrator implements Integrator {
  private static final double GROWTH = 30;
  private static final double FIRST_SPAN = 100;
  private static final double SHORTEST_SPAN = 8;
  private static final double LONGEST_SPAN = 0x1p52;
  // A segment is this many times as long as its g.
  private static final double SHIFTS_PER_SPAN = 20;
  // Factors are reused while their shift is within this factor of the wanted one.
  private static final double REUSE = 3;
  private static final int MAX_SIZE = 100;
  private static final int MAX_PIECES = 400;
  private static final double USABLE = 0.9;
  // What is assumed before the first segment: its size, and the fill for each transition.
  private static final double TYPICAL_SIZE = 16;
  private static final double TYPICAL_FILL = 6;
  // In the corpus study the fill grows at least with the root of the states.
  private static final double FILL_PER_ROOT = 0.09;
  // It has far more code than the other integrators, which takes a new JVM this long to compile.
  private static final double COMPILING = 1e8;

  private final Propagator propagator;
  private final MarkovChain chain;
  private final Compute compute;
  private final int maxSize;
  private @Nullable Block block;
  private @Nullable Fronts fronts;
  private @Nullable Factors factors;
  private double shift;
  private double leastFactorising;
  private double longestSpan = Double.POSITIVE_INFINITY;
  private double size = TYPICAL_SIZE;
  private double noise;
  private int shortfalls;
  private boolean oscillates;
  private long stalledUntil;
  private double spent;

  /** How far one size of basis carries. */
  private record Reach(SmallSystem system, double span, boolean isWithinBudget) {}

  /** For one solve on a chain. */
  public ShiftInvertIntegrator(Propagator propagator, @Nullable Integer maxSize, Compute compute) {
    this.propagator = propagator;
    chain = propagator.chain();
    this.compute = compute;
    this.maxSize = Math.min(MAX_SIZE, Objects.requireNonNullElse(maxSize, MAX_SIZE));
  }

  @Override
  public boolean followsTime() {
    return true;
  }

  @Planning
  private Fill fill() {
    double entries =
        Math.min(
            Math.max(TYPICAL_FILL, FILL_PER_ROOT * Math.sqrt(chain.states())) * chain.stepEntries(),
            (double) chain.states() * chain.states());
    return fronts != null
        ? fronts.fill()
        : new Fill(entries, entries * entries / chain.states() / 3, 0);
  }

  @Planning
  private double planning() {
    return Fronts.planning(chain.states(), chain.stepEntries());
  }

  @Planning
  private double growing(double atSize) {
    return fill().solving() + 3.0 * chain.stepEntries() + (20 + 0.5 * atSize) * chain.states();
  }

  @Planning
  private double segments(Task task, double span) {
    double first = GROWTH * Math.max(FIRST_SPAN, (double) task.position());
    double ratio = span / Math.min(first, longestSpan) / 2;
    double usual = 1 + Math.max(0, Math.ceil(Math.log(ratio) / Math.log(GROWTH)));
    // Drift and cycles keep segments short, and may or may not die out.
    return Math.max(
        usual, Math.min(span / longestSpan, oscillates ? span : usual * Math.pow(3, shortfalls)));
  }

  @Override
  @Planning
  public Estimate estimate(Task task) {
    if (task.position() < stalledUntil || task.span() == 0) {
      return Estimate.NEVER;
    }
    double span = Math.min(task.span(), 4.0 * (double) task.expected() + 1);
    double segments = segments(task, span);
    double checking = 2 * SmallSystem.work(size) + 40 * SmallSystem.pieceWork(size);
    checking += oscillates ? MAX_PIECES * SmallSystem.pieceWork(size) : 0;
    double reading =
        SmallSystem.pieceWork(size)
            + (task.functions() == null ? (4 + 0.2 * size) * chain.states() : 0);
    double work =
        (fronts == null ? planning() + compute.toCompile(getClass(), COMPILING) : 0)
            + segments
                * (Math.max(leastFactorising, fill().factorising())
                    + size * growing(size / 2)
                    + checking)
            + task.within((long) span).size() * reading * (task.isAveraged() ? segments : 1);
    double least = Math.max(noise, 200 * SHIFTS_PER_SPAN * Vectors.ROUNDOFF);
    return new Estimate(work, fill().bytes() + basisBytes(size), least, (int) size, 1);
  }

  @Planning
  private double basisBytes(double vectors) {
    return Double.BYTES * (vectors + 12) * chain.states() + 28.0 * chain.stepEntries();
  }

  @Override
  public Segment advance(Task task, double work) {
    Phase.BUILDING.begin(compute);
    Fronts plan = fronts;
    if (plan == null) {
      return plan(task, work);
    }
    if (task.position() == 0 && task.within((long) FIRST_SPAN).isEmpty()) {
      return leadIn(task);
    }
    spent = 0;
    double grown = Math.max(FIRST_SPAN, GROWTH * (double) task.position());
    double span = Math.min(longestSpan, Math.min(LONGEST_SPAN, grown));
    double target = 2 * span >= task.span() ? task.span() : Math.floor(span);
    double least = plan.fill().bytes() + basisBytes(SHORTEST_SPAN);
    try (Heap.Claim memory = Heap.claim(least, plan.fill().bytes() + basisBytes(maxSize))) {
      double further = (memory.bytes() - least) / Double.BYTES / chain.states();
      int limit = (int) Math.min(maxSize, SHORTEST_SPAN + further + 0.5);
      Factors inverse = factors(plan, SHIFTS_PER_SPAN / target);
      RationalBasis basis =
          new RationalBasis(
              propagator, Objects.requireNonNull(block), inverse, shift, task.vector(), compute);
      Reach reach = grow(task, basis, target, limit, work);
      learn(task, reach, target, limit);
      return reach.span() == 0 ? Segment.empty(spent) : follow(task, basis, reach, target);
    }
  }

  // A few direct steps damp the roughest part of a start, which would take a segment of its own.
  private Segment leadIn(Task task) {
    long steps = (long) FIRST_SPAN;
    Weighting end =
        task.isContinuous()
            ? Weighting.time(FIRST_SPAN).uniformised(0, Vectors.ROUNDOFF)
            : Weighting.step(steps);
    Task part = new Task(task.vector(), 0, end.last(), end.last(), false, List.of(end), null, 0, 0);
    Traversal direct = Traversal.direct(propagator, part, compute);
    Segment.Share share = direct.next(part, end.last() + 1, 0).shares().get(0);
    ErrorBound error =
        share.error().plus(end.error()).plus(ErrorBound.of(0, 100 * Vectors.ROUNDOFF));
    double work = 0.4 * (double) end.last() * chain.stepEntries();
    return new Segment(steps, share.value(), error, List.of(), work, 0, 1);
  }

  // The fill is counted before anything is factorised, so the planner can choose again.
  @Planning
  private Segment plan(Task task, double work) {
    compute.hasUsed(getClass());
    BitSet all = new BitSet();
    all.set(0, chain.states());
    block = block != null ? block : new Block(chain, all);
    double affordable = Math.max(2 * leastFactorising, work / segments(task, task.span()));
    double spare = Heap.spare() - basisBytes(SHORTEST_SPAN);
    fronts = Fronts.plan(block, Fill.within(affordable, spare), compute);
    if (fronts == null && Double.isInfinite(work)) {
      throw new InputException(
          "the factors that shift-invert needs would not fit the heap of "
              + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
              + "; choose another method, or raise it with JAVA_OPTS=-Xmx<size>");
    }
    leastFactorising = fronts == null ? 4 * affordable : 0;
    return Segment.empty(planning());
  }

  private Factors factors(Fronts plan, double wanted) {
    if (factors == null || Math.max(wanted / shift, shift / wanted) > REUSE) {
      // The old ones are dropped first, as both might not fit.
      factors = null;
      shift = Math.min(wanted, 1e100);
      factors = new Factors(plan, shift, compute);
      spent += plan.fill().factorising();
    }
    return factors;
  }

  /** The error that a span may add. Spans grow geometrically, so shares are on a log scale. */
  @Planning
  private static double allowed(Task task, double span) {
    double scale = Math.max(FIRST_SPAN / GROWTH, (double) task.position());
    double free = Math.max(0, task.budget() - task.reserve() * task.span());
    return USABLE
        * (task.reserve() * span
            + free * Math.log1p(span / scale) / Math.log1p(task.span() / scale));
  }

  @Planning
  private Reach grow(Task task, RationalBasis basis, double target, int limit, double work) {
    Reach best = null;
    while (true) {
      Phase.BUILDING.begin(compute);
      // Checks never cost much more than the growth between them.
      int from = basis.size();
      double due = (SmallSystem.work(from) + 15 * SmallSystem.pieceWork(from)) / growing(from);
      double more = Math.max(from == 0 ? 3 : 2 + from / 10.0, Math.min(due, 2 + from / 2.0));
      int next = (int) Math.min(limit, from + more);
      while (basis.size() < next && !basis.isInvariant()) {
        spent += growing(basis.size());
        basis.grow();
        // Each vector has its share of the small dense system.
        Meter.spend(100 * Prices.FLOP * basis.size() * basis.size());
        compute.report("building the shift-and-invert basis", basis.size(), 0);
      }
      Phase.CHECKING.begin(compute);
      Reach reach = reach(task, basis.system(task.isContinuous()), target);
      best = best == null || reach.span() >= best.span() ? reach : best;
      if (reach.span() >= target
          || basis.size() >= limit
          || basis.isInvariant()
          || spent > work
          || oscillates) {
        return best;
      }
    }
  }

  private Reach reach(Task task, SmallSystem system, double target) {
    Trajectory trajectory = new Trajectory(system, target, allowed(task, target));
    double end = Math.min(LONGEST_SPAN, task.span());
    Reach reach = new Reach(system, 0, true);
    while (trajectory.position() < end && isWorthFollowing(task, trajectory, target)) {
      trajectory.advance(trajectory.position() < target ? target : end);
      double span = trajectory.position();
      ErrorBound error = trajectory.error();
      boolean isWithinBudget = error.total() <= allowed(task, span);
      if ((span == Math.floor(span) || span == end)
          && (isWithinBudget || (span == target && isAtFloor(error, 4)))) {
        reach = new Reach(system, span, isWithinBudget);
      }
    }
    // A solution that oscillates needs many pieces, and a larger basis does not change that.
    oscillates = trajectory.pieces() >= MAX_PIECES && trajectory.position() < target;
    spent +=
        SmallSystem.work(system.size())
            + trajectory.pieces() * SmallSystem.pieceWork(system.size());
    return reach;
  }

  @Planning
  private static boolean isWorthFollowing(Task task, Trajectory trajectory, double target) {
    double position = trajectory.position();
    ErrorBound error = trajectory.error();
    return trajectory.pieces() < MAX_PIECES
        && (error.total() <= allowed(task, Math.max(target, position))
            || (position < target && isAtFloor(error, 1)));
  }

  // Where rounding alone breaks the budget, a larger basis cannot help.
  @Planning
  private static boolean isAtFloor(ErrorBound error, double margin) {
    return margin * error.truncation() <= error.rounding() && error.rounding() < 0.1;
  }

  @Planning
  private void learn(Task task, Reach reach, double target, int limit) {
    size = Math.max(TYPICAL_SIZE / 2, reach.span() == 0 ? limit : reach.system().size());
    shortfalls =
        reach.span() < target || target < Math.min(task.span(), (double) task.position())
            ? shortfalls + 1
            : 0;
    if (reach.span() >= target) {
      longestSpan =
          2 * reach.system().size() <= limit ? GROWTH * GROWTH * reach.span() : 4 * reach.span();
    } else {
      longestSpan = Math.max(reach.span(), target / 8);
    }
    if (longestSpan < SHORTEST_SPAN && reach.span() < target) {
      stalledUntil = 2 * task.position() + (long) FIRST_SPAN;
      longestSpan = SHORTEST_SPAN;
    }
  }

  private Segment follow(Task task, RationalBasis basis, Reach reach, double target) {
    Phase.EVALUATING.begin(compute);
    SmallSystem system = reach.system();
    Trajectory trajectory = new Trajectory(system, target, allowed(task, target));
    long steps = reach.span() == task.span() ? task.remaining() + 1 : (long) reach.span();
    List<Weighting> horizons = task.within(steps - 1);
    double[][] functions = task.functions();
    double[][] projected =
        functions == null || functions.length == 0 || horizons.isEmpty()
            ? new double[0][]
            : basis.project(functions);
    List<Segment.Share> shares = new ArrayList<>();
    for (Weighting horizon : horizons) {
      double offset = Math.min(reach.span(), horizon.offsetFrom(task.position()));
      moveTo(trajectory, offset, target);
      double mass = horizon.massOf(offset);
      double[] coordinates =
          Vectors.times(
              mass, horizon.isAverage() ? trajectory.meanCoordinates() : trajectory.coordinates());
      ErrorBound error = horizon.isAverage() ? trajectory.meanError() : trajectory.error();

      double dots =
          functions == null
              ? 0
              : (Dense.dotDepth(chain.states()) + 4)
                  * Vectors.ROUNDOFF
                  * system.magnitude(coordinates);
      double[] value =
          functions == null
              ? basis.expand(coordinates)
              : Arrays.stream(projected)
                  .mapToDouble(row -> Vectors.dot(Arrays.copyOf(coordinates, row.length), row))
                  .toArray();
      shares.add(
          new Segment.Share(horizon, value, mass, error.times(mass).plus(ErrorBound.of(0, dots))));
      compute.report("reading the horizons", shares.size(), horizons.size());
    }
    moveTo(trajectory, reach.span(), target);
    noise = reach.isWithinBudget() ? 0 : trajectory.error().total();
    double[] end =
        steps > task.remaining() ? new double[0] : basis.expand(trajectory.coordinates());
    double work = spent + trajectory.pieces() * SmallSystem.pieceWork(system.size());
    return new Segment(steps, end, trajectory.error(), shares, work, system.size(), 1);
  }

  // Without horizons, this repeats the pieces that were checked.
  private void moveTo(Trajectory trajectory, double offset, double target) {
    while (trajectory.position() < offset) {
      trajectory.advance(trajectory.position() < target ? Math.min(target, offset) : offset);
      Meter.checkpoint();
    }
  }
}
