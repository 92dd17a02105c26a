package org.chainfold.equations;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves equations with a {@link Block} that is left from each of its states in the end.
 *
 * <p>Neither the steps that iteration needs nor the fill of elimination is known beforehand. So it
 * iterates until that has cost as much as planning an elimination and promises to cost as much
 * again, and then until it has cost as much as the elimination would. One thread uses it at a time.
 */
@Internal
public final class Equations {
  // Up to here, elimination is over before iteration has begun to pay.
  private static final int SMALL = 400;
  // Beyond this work, small components are left to the sweeps, which take them in order too.
  private static final double MOMENT = 5e8;
  // A plan is dropped once its elimination would take this many times the work so far.
  private static final double PATIENCE = 16;

  private record Checked(Side side, double[] rightSide, double[] x, Block.Residual residual) {}

  private final Block block;
  private final double mostWork;
  private final Compute compute;
  private @Nullable Fronts fronts;
  private @Nullable Factors factors;
  private double @Nullable [] times;
  private @Nullable Checked checked;
  private double work;
  private double nextPlan;

  /** It gives up after about so many nominal nanoseconds. */
  public Equations(Block block, double mostWork, Compute compute) {
    this.block = block;
    this.mostWork = mostWork;
    this.compute = compute;
    boolean hasSmallComponents =
        block.size() <= SMALL
            || (block.size() < 2L * block.components().count() && planning() < MOMENT);
    nextPlan = hasSmallComponents ? 0 : compute.onFirstUse(planning());
  }

  @Planning
  private double planning() {
    return Fronts.planning(block.size(), block.entries());
  }

  /** The matrix. */
  public Block block() {
    return block;
  }

  /** The factors, if it has come to elimination; the solutions since are theirs. */
  public @Nullable Factors factors() {
    return factors;
  }

  /**
   * Solves until the {@code excess} of the solution, its error bound over the wanted one, is at
   * most 1, or by elimination, or as well as it can.
   */
  public double[] solve(
      Side side, double[] rightSide, double[] guess, ToDoubleFunction<double[]> excess) {
    double[] iterated = iterate(new LinearSystem(side, rightSide, x -> 0, excess), guess);
    return factors != null ? factors.solve(side, rightSide) : iterated;
  }

  /** Iterates until the result is good enough, or hopeless, or there are {@link #factors}. */
  double[] iterate(LinearSystem system, double[] guess) {
    // One more solve is taken to cost what the earlier ones did.
    if (eliminates(work, false)) {
      return guess;
    }
    Halves halves = new Halves(block, compute);
    Iteration iteration =
        new Iteration(
            new Sweeps(block, system.side(), halves),
            halves,
            x -> residual(system.side(), system.rightSide(), x).values(),
            system,
            guess,
            compute);
    while (!iteration.isGood() && !iteration.isStuck() && work <= mostWork) {
      double before = iteration.work();
      iteration.round(mostWork - work);
      work += iteration.work() - before;
      compute.hasWorked(iteration.work() - before);
      if (iteration.isGood() || eliminates(iteration.workAhead(), iteration.isStuck())) {
        break;
      }
      compute.forecast(Double.isFinite(iteration.workAhead()) ? iteration.workAhead() : work);
    }
    compute.forecast(0);
    return iteration.best();
  }

  @Planning
  private boolean eliminates(double workAhead, boolean isLastResort) {
    double affordable =
        isLastResort ? mostWork : Math.min(mostWork, PATIENCE * Math.max(work, planning() + 1e6));
    if (fronts == null
        && (isLastResort || nextPlan == 0 || (work >= nextPlan && workAhead > planning()))) {
      fronts = Fronts.plan(block, Fill.within(affordable, Heap.spare()), compute);
      nextPlan = Math.max(affordable, 2 * work);
    }
    Fronts plan = fronts;
    if (factors == null
        && plan != null
        && (isLastResort || plan.fill().factorising() <= work + planning() + 1e6)) {
      compute.forecast(plan.fill().factorising());
      Meter.checkpoint();
      factors = new Factors(plan, 0, compute.forJob(plan.fill().factorising()));
    }
    return factors != null;
  }

  /**
   * For each state, a number that its mean steps within the block cannot exceed; all are infinite
   * if none could be proved. If A h is at least c > 0 everywhere, h / c will do.
   */
  public double[] times() {
    if (times == null) {
      double[] ones = new double[block.size()];
      Arrays.fill(ones, 1);
      double[] rough =
          solve(Side.COLUMN, ones, new double[ones.length], h -> 2 * shortfall(ones, h));
      // The times only scale errors, so their own are of second order, and no test can show them.
      double least =
          factors == null
              ? 1 - shortfall(ones, rough)
              : 1 - 2 * factors.relativeError() - factors.underflow() * Vectors.maxAbs(rough);
      double rounding = 1 + 4 * Vectors.ROUNDOFF;
      times = new double[rough.length];
      Arrays.setAll(times, i -> least > 0 ? rough[i] / least * rounding : Double.POSITIVE_INFINITY);
    }
    return times;
  }

  private double shortfall(double[] ones, double[] h) {
    return residual(Side.COLUMN, ones, h).largest();
  }

  /** What a vector leaves over. The last is remembered, so neither array may change afterwards. */
  @SuppressWarnings("ReferenceEquality")
  public Block.Residual residual(Side side, double[] rightSide, double[] x) {
    Checked last = checked;
    if (last == null || last.side != side || last.rightSide != rightSide || last.x != x) {
      last = new Checked(side, rightSide, x, block.residual(side, 0, rightSide, x, compute));
      checked = last;
    }
    return last.residual;
  }
}
