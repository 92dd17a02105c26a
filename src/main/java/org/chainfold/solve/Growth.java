package org.chainfold.solve;

import java.util.function.Predicate;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Walk;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Strider;
import org.chainfold.linalg.Compute;

/** Grows one Arnoldi basis until its bound is good over a stretch, or until it may not grow. */
final class Growth {
  // The rest is kept for what a leg cannot see: the last direct steps and the mixing.
  private static final double USABLE = 0.95;
  // Below this share of the rounding allowance, a larger basis cannot help any more.
  private static final double ROUNDING_SHARE = 0.1;
  // A stretch longer than this many strides is judged by its beginning.
  private static final long MAX_CHECKED = 1 << 24;
  private static final double FAR_OFF = 0.1;
  private static final double READING_STRIDES = 8;

  private final Arnoldi iteration;
  private final Strider strider;
  private final CostModel costs;
  private final LegDesigner.Design design;
  private final Compute compute;
  private final long strides;
  private final double budget;
  private AbstractAggregation aggregation;
  private Walk walk;
  private long reach;
  private long walked;
  private long halfway;
  private boolean complete;
  private ErrorBound bound = ErrorBound.ZERO;
  private double roundingInReach;
  private double checking;

  Growth(
      Arnoldi iteration,
      Strider strider,
      CostModel costs,
      LegDesigner.Design design,
      Compute compute) {
    this.iteration = iteration;
    this.strider = strider;
    this.costs = costs;
    this.design = design;
    budget = design.stage().budget();
    this.compute = compute;
    // A leg that another follows must move on, even if its stride is longer than its stage.
    strides = Math.max(design.stage().isLast() ? 0 : 1, design.stage().steps() / design.stride());
    aggregation = iteration.tightAggregation();
    walk = aggregation.walk(0, true);
  }

  /** Grows until the stretch is covered, the size is at its limit, or the caller has had enough. */
  void run(int maxSize, Predicate<Growth> enough) {
    check(maxSize);
    // Size 1 reaches no stride at all, so it is too early to stop there.
    while (!complete
        && iteration.size() < maxSize
        && !iteration.isInvariant()
        && !lastRowIsIdle(maxSize)
        && (reach == 0 || !enough.test(this))) {
      Phase.BUILDING.begin(compute);
      // Checks come at least 4% apart, and never cost more than the growth between them.
      int size = iteration.size();
      double due = building(size) + costs.walking(size, (double) walked);
      int next = size + 1 + size / 25;
      while (next < size + 1 + size / 4 && building(next) < due) {
        next++;
      }
      while (iteration.size() < Math.min(next, maxSize)
          && !lastRowIsIdle(maxSize)
          && iteration.grow()) {
        compute.report("building the Arnoldi basis", iteration.size(), 0);
      }
      check(maxSize);
    }
  }

  private double building(int size) {
    return costs.building(size, design.strideNanos(), design.orthogonalizer());
  }

  // With a vector for each stride, the last is never stepped from; a long stride is worth saving.
  private boolean lastRowIsIdle(int maxSize) {
    return design.series() != null
        && !design.readsTerms()
        && iteration.size() == strides
        && strides < maxSize;
  }

  private void check(int maxSize) {
    Phase.CHECKING.begin(compute);
    aggregation =
        lastRowIsIdle(maxSize) ? iteration.openEndedAggregation() : iteration.tightAggregation();
    walk = aggregation.walk(strides, true);
    long end = iteration.isInvariant() ? strides : Math.min(strides, MAX_CHECKED);
    double allowed = budget * (double) end / (double) Math.max(1, strides);
    reach = Math.min(strides, aggregation.size() - 1);
    halfway = 0;
    roundingInReach = 0;
    bound = walk.bound();
    walked = 0;
    while (walked < end && bound.truncation() <= allowed) {
      // An exact basis needs no close watch, and far off each move costs a round of squarings.
      long chunk =
          Math.min(
              end - walked,
              iteration.isInvariant() ? 1 + end / 4 : Math.max(reach - walked, 1 + walked / 24));
      walk.advance(chunk);
      walked += chunk;
      bound = walk.bound();
      halfway = bound.total() <= budget / 2 ? walked : halfway;
      // A leg that ends early may spend its share of half the budget, so that restarts never run
      // dry.
      if (bound.truncation() <= budget / 2 * (double) walked / (double) strides) {
        reach = walked;
        roundingInReach = bound.rounding();
      }
    }
    checking += costs.walking(aggregation.size(), (double) walked);
    double noise =
        iteration.isInvariant()
            ? 8 * bound.rounding()
            : ROUNDING_SHARE * Math.min(allowed, bound.rounding());
    complete =
        walked == end
            && (bound.total() + reserve() <= USABLE * allowed || bound.truncation() <= noise);
  }

  // Reading within a stride rounds a few times as much as the stride does, which shows if they are
  // few.
  private double reserve() {
    return design.readsTerms()
        ? READING_STRIDES * bound.rounding() / (double) Math.max(1, walked)
        : 0;
  }

  Strider strider() {
    return strider;
  }

  AbstractAggregation aggregation() {
    return aggregation;
  }

  /** The walk of the last check, which a leg may take over. */
  Walk walk() {
    return walk;
  }

  /** The strides that it has taken. */
  long walked() {
    return walked;
  }

  /** Whether the whole stretch is covered as well as rounding permits. */
  boolean isComplete() {
    return complete;
  }

  /** Whether the bound over the whole stretch has not begun to fall. */
  boolean isFarOff() {
    Walk whole = aggregation.walk(strides, true);
    whole.advance(Math.min(strides, MAX_CHECKED));
    return whole.bound().truncation() > FAR_OFF;
  }

  /** Whether it is covered, but rounding alone breaks the budget. */
  boolean isSpoiltByRounding() {
    return complete && bound.total() > budget;
  }

  /** Whether rounding breaks the budget, or would at its present rate. */
  boolean roundsTooMuch() {
    return complete
        ? bound.total() + reserve() > budget
        : roundingInReach * (double) strides / (double) reach() > budget / 2;
  }

  /** The strides after which half the budget is spent, rounding included. */
  long halfway() {
    return halfway;
  }

  long strides() {
    return strides;
  }

  /** The strides covered within their share of the budget; never 0, so restarts always end. */
  long reach() {
    return Math.max(1, reach);
  }

  /** The nominal cost so far, less that of stepping as far as this basis reaches. */
  double loss() {
    return building(iteration.size())
        + checking
        - (double) reach * design.stride() * costs.product();
  }
}
