package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.SizeLimits;
import org.chainfold.equations.LongRun;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Strategy;
import org.chainfold.symbolic.Builder;
import org.chainfold.window.Projection;
import org.chainfold.window.Window;

/**
 * The long run of a program on a window. If the window has no closed class, what leaves it is sent
 * back to its likeliest state, which gives the shares of the time within it, and {@link Excursions}
 * bound the time outside.
 */
@Internal
public final class LongRunWindow {
  /** What a chain may be like, if nothing is proved of it. */
  public static final String CAUSES =
      "may be unstable, have several closed classes, or need another Lyapunov function than a"
          + " linear or quadratic one, as rewards of a higher degree do";

  // The function is looked for once the window holds the bulk of the mass.
  private static final double WORTH_PROVING = 1e-3;
  private static final double LEAST_TOLERANCE = 1e-14;
  // A window runs much code that a new JVM has not compiled, so a small model is built sooner.
  private static final double SET_UP = 1e8;
  // Its rounds and its proof cost so much that a larger share of a chain gains nothing.
  private static final int LARGEST_PART = 64;
  // Beside the whole chain, it leaves at this size if its loss still hardly falls.
  private static final int PATIENCE = 1 << 14;

  /**
   * What one window has shown.
   *
   * @param run on its members, and on sinks after them
   * @param outside the most that the excursions cost in the long run, in a step or unit of time;
   *     for a window with closed classes, the most mass that is lost; infinite if nothing is proved
   * @param isAbsorbed whether it has closed classes
   */
  public record Found(LongRun run, double outside, boolean isAbsorbed) {
    /** The same as if nothing lay outside. */
    public Found asIfClosed() {
      return new Found(run, 0, isAbsorbed);
    }

    /**
     * The mean of a function that is not negative.
     *
     * @param scale the most that it is outside, for each unit of cost
     */
    public Intervals mean(double[] function, double scale) {
      double largest = Vectors.maxAbs(function);
      double mean = Vectors.dot(function, Arrays.copyOf(run.distribution(), function.length));
      double error =
          Math.min(run.bound() * largest, run.relativeBound() * mean + run.underflow() * largest);
      Intervals within =
          Intervals.around(
              mean,
              mean,
              8 * Vectors.ROUNDOFF,
              Double.isNaN(error) ? run.bound() * largest : error);
      double beyond = outside == 0 ? 0 : outside * (isAbsorbed ? Math.max(scale, largest) : scale);
      return Intervals.around(
          within.lower(0) / (isAbsorbed ? 1 : 1 + outside),
          within.upper(0) + (scale == 0 && !isAbsorbed ? 0 : beyond),
          4 * Vectors.ROUNDOFF,
          0);
    }
  }

  private final ProgramSpace space;
  private final Term cost;
  private final Compute compute;
  private final Window window;
  private final Excursions excursions;
  private double[] losses = {};
  private int anchor;
  private double tolerance = 1e-9;

  /**
   * With what a step or a unit of time outside costs: 1, and more for a function that has no known
   * range.
   */
  public LongRunWindow(ProgramSpace space, Term cost, SizeLimits limits, Compute compute) {
    this.space = space;
    this.cost = cost;
    this.compute = compute;
    window = Window.atStart(space, limits, compute).seeded(0);
    excursions = new Excursions(space, window, compute);
  }

  /** The strategy that grows a window with a drift condition, by a job that runs a projection. */
  @Planning
  public static Strategy strategy(
      ProgramSpace space,
      Projection projection,
      Builder builder,
      Compute compute,
      BooleanSupplier job) {
    double setUp = compute.threshold(space.mayBeInfinite() ? SET_UP / 50 : SET_UP);
    return new Strategy(
            "drift",
            account -> projection.outlook(account, Math.max(setUp, builder.firstStep()), compute),
            job)
        .until(
            () ->
                (builder.isReady() || builder.blocks() != null)
                    && projection.size()
                        > Math.min(
                            builder.states() / LARGEST_PART,
                            projection.hasEndInSight() ? Double.POSITIVE_INFINITY : PATIENCE));
  }

  public Window window() {
    return window;
  }

  /** Whether nothing leaves it, and a function is 0 in all its closed classes. */
  public boolean neverEarns(double[] function) {
    return window.isClosed()
        && new GraphSearch(window.chain(true))
            .closedClasses().stream()
                .flatMapToInt(Arrays::stream)
                .allMatch(state -> state >= window.size() || function[state] == 0);
  }

  /** Whether the program is proved to have no end of states. */
  @Planning
  public boolean isEndless() {
    return excursions.isEndless();
  }

  /** Solves on the window as it is, as exactly as the last round has made worth while. */
  public Found solve() {
    MarkovChain chain = window.chain(true);
    int sink = window.size();
    BitSet closed =
        GraphSearch.setOf(
            new GraphSearch(chain)
                .closedClasses().stream()
                    .flatMapToInt(Arrays::stream)
                    .filter(state -> state != sink));

    if (!closed.isEmpty()) {
      MarkovChain apart = window.chain(false);
      LongRun run = longRun(apart, Arrays.copyOf(window.start(), apart.states()));
      losses = window.losses(run.distribution());
      double lost = window.isClosed() ? 0 : above(Vectors.sum(losses), 1, run);
      // Only if all paths come back do the closed classes show how large a function gets.
      boolean isBounded =
          lost == 0
              || cost.isValue()
              || (lost < WORTH_PROVING
                  && Double.isFinite(
                      excursions.cost(
                          Term.value(Term.Type.INT, 1), chain, closed, closed.nextSetBit(0))));
      return new Found(run, isBounded ? lost : Double.POSITIVE_INFINITY, true);
    }
    double[] exits = new double[sink];
    SparseMatrix.Builder returning = SparseMatrix.builder(sink, sink);
    chain
        .weights()
        .forEach(
            (from, to, weight) -> {
              if (from < sink) {
                returning.add(from, to == sink ? anchor : to, weight);
                exits[from] += to == sink ? weight : 0;
              }
            });
    LongRun run =
        longRun(MarkovChain.of(space.type(), returning.build()), Distributions.point(sink, anchor));
    losses = new double[sink];
    Arrays.setAll(losses, state -> Math.max(0, run.distribution()[state]) * exits[state]);
    double flow = above(Vectors.sum(losses), Vectors.maxAbs(exits), run);
    int likeliest =
        IntStream.range(0, sink)
            .reduce((a, b) -> run.distribution()[b] > run.distribution()[a] ? b : a)
            .orElseThrow();
    double leaving =
        Vectors.sum(losses)
            / Math.max(
                Double.MIN_NORMAL,
                IntStream.range(0, sink)
                    .mapToDouble(state -> run.distribution()[state] * chain.weights().rowSum(state))
                    .sum());
    double outside =
        leaving < WORTH_PROVING
            ? flow
                * excursions.cost(cost, chain, GraphSearch.setOf(IntStream.of(anchor)), likeliest)
            : Double.POSITIVE_INFINITY;
    losses = Vectors.times(leaving / Math.max(Double.MIN_NORMAL, Vectors.sum(losses)), losses);
    anchor = likeliest;
    return new Found(run, outside, false);
  }

  /** Whether excursions from the last window have a bound for another cost too. */
  boolean bounds(Term other) {
    return Double.isFinite(
        new Excursions(space, window, compute)
            .cost(other, window.chain(true), GraphSearch.setOf(IntStream.of(anchor)), anchor));
  }

  private LongRun longRun(MarkovChain chain, double[] start) {
    return LongRun.of(
        chain, start, Math.max(LEAST_TOLERANCE, tolerance), Planner.HOURS / 10, compute);
  }

  /** At least the true value of a computed mean, for a function of some size. */
  private static double above(double mean, double largest, LongRun run) {
    double relative = run.relativeBound() * mean + run.underflow() * largest;
    return 1.001 * (mean + (relative < run.bound() * largest ? relative : run.bound() * largest))
        + Double.MIN_NORMAL;
  }

  /** The round after a solve, in which the cost outside should fall to what is allowed. */
  @Planning
  public Projection.Round round(Found found, double allowed) {
    double lost = Math.max(Double.MIN_NORMAL, Vectors.sum(losses));
    double wanted =
        Double.isFinite(found.outside)
            ? lost * Math.min(0.1, allowed / found.outside)
            : Math.min(0.01 * lost, 1e-3 * allowed);
    tolerance = Double.isFinite(found.outside) ? Math.min(allowed, wanted) / 10 : 1e-7 * lost;
    return new Projection.Round(window.size(), lost, wanted, 1, () -> excursions.grow(losses));
  }
}
