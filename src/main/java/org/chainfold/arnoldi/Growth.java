package org.chainfold.arnoldi;

import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Traversal;
import org.chainfold.aggregation.Walk;
import org.chainfold.aggregation.Weighting;
import org.chainfold.arnoldi.StrideSelection.Design;
import org.chainfold.linalg.Compute;

/** Grows one Arnoldi basis until its bound is good over a span, or until it may not grow. */
final class Growth {
  // The rest of the budget is for what a check cannot see: the last direct steps and the mixing.
  private static final double USABLE = 0.95;
  // Below this share of the rounding allowance, a larger basis cannot help any more.
  private static final double ROUNDING_SHARE = 0.1;
  // A span longer than this many strides is cut short, unless the basis is exact.
  private static final long MAX_CHECKED = 1 << 24;
  private static final double WORK_OF_A_WEIGHT = 30;
  private static final double BRIEF_WORK = 1e8;

  private final Arnoldi iteration;
  private final CostModel costs;
  private final Design design;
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
  private double checking;

  Growth(Arnoldi iteration, CostModel costs, Design design, long strides, Compute compute) {
    this.iteration = iteration;
    this.costs = costs;
    this.design = design;
    this.strides = strides;
    this.compute = compute;
    budget = design.budget();
    aggregation = iteration.snapshot(1, ArnoldiAggregation.Pace.TIGHTEST);
    walk = aggregation.walk(0, true);
  }

  /** Grows until the span is covered, the size is at its limit, or the work is spent. */
  void run(int maxSize, double work) {
    // Near the steady state, size 1 would pass each check and then step through the whole span.
    // An exact basis is far quicker there, because it can be squared.
    growTo(design.squares() && strides > MAX_CHECKED ? maxSize : 1);
    check();
    // Size 1 reaches no stride at all, so it is too early to stop there.
    while (!complete
        && walked < MAX_CHECKED
        && iteration.size() < maxSize
        && !iteration.isInvariant()
        && (reach == 0 || work() < work)) {
      // Checks come at least 4% apart, and never cost more than the growth between them.
      int size = iteration.size();
      double due = building(size) + costs.walking(size, (double) walked) + 2.0 * size * size;
      int next = design.squares() && strides > MAX_CHECKED / 16 ? maxSize : size + 1 + size / 25;
      while (next < size + 1 + size / 4 && building(next) < due) {
        next++;
      }
      growTo(Math.min(next, maxSize));
      check();
    }
  }

  private void growTo(int size) {
    Phase.BUILDING.begin(compute);
    while (iteration.size() < size && iteration.grow()) {
      compute.report("building the Arnoldi basis", iteration.size(), 0);
    }
  }

  private double building(int size) {
    return costs.building(size, design.stride(), design.orthogonalizer());
  }

  private void check() {
    Phase.CHECKING.begin(compute);
    // Squaring is far quicker than stepping, but its allowance is larger.
    boolean squares =
        iteration.isInvariant()
            && costs.squaring(iteration.size(), (double) strides)
                < costs.walking(iteration.size(), (double) strides);
    if (squares) {
      checkAt(ArnoldiAggregation.Pace.CHEAPEST);
      checking += costs.squaring(iteration.size(), (double) strides);
    }
    if (!squares || (bound.total() > USABLE * budget && !isFar())) {
      checkAt(ArnoldiAggregation.Pace.TIGHTEST);
      checking += costs.walking(aggregation.size(), (double) walked);
    }
  }

  private boolean isFar() {
    return strides > MAX_CHECKED
        || (double) strides * design.stride() * costs.stepError() >= budget;
  }

  private void checkAt(ArnoldiAggregation.Pace pace) {
    aggregation = iteration.snapshot(iteration.size(), pace);
    long end = iteration.isInvariant() ? strides : Math.min(strides, MAX_CHECKED);
    walk = aggregation.walk(iteration.isInvariant() ? strides : 0, true);
    double allowed = budget * (double) end / (double) Math.max(1, strides);
    reach = Math.min(strides, aggregation.size() - 1);
    halfway = 0;
    bound = walk.bound();
    walked = 0;
    while (walked < end && (bound.truncation() <= allowed || iteration.isInvariant())) {
      // An exact basis needs no close watch, and far off each move costs a round of squarings.
      long exactChunk = pace == ArnoldiAggregation.Pace.CHEAPEST ? end : 1 + end / 4;
      long watchedChunk = Math.max(reach - walked, 1 + walked / 24);
      long chunk = Math.min(end - walked, iteration.isInvariant() ? exactChunk : watchedChunk);
      walk.advance(chunk);
      walked += chunk;
      bound = walk.bound();
      halfway = bound.total() <= budget / 2 ? walked : halfway;
      // A segment that ends early gets its share of half the budget, so restarts never run dry.
      reach =
          bound.truncation() <= budget / 2 * (double) walked / (double) strides ? walked : reach;
    }
    complete =
        walked == strides
            && (bound.total() <= USABLE * allowed
                || iteration.isInvariant()
                || bound.truncation() <= ROUNDING_SHARE * Math.min(allowed, bound.rounding()));
  }

  AbstractAggregation aggregation() {
    return aggregation;
  }

  /** Steps along the basis for so many strides, or for fewer if their horizons cost too much. */
  Segment follow(Task task, long wanted, double work) {
    long count = affordable(task, wanted, work);
    long passed = task.position() + walked * aggregation.stride();
    // The walk of the last check is reused, unless it has passed the end or a horizon.
    boolean walksAgain =
        walked > count || Math.max(task.position(), task.weightings().get(0).first()) < passed;
    Traversal traversal =
        walksAgain
            ? new Traversal(aggregation, aggregation.walk(count, true), 0, task)
            : new Traversal(aggregation, walk, walked, task);
    return traversal.next(task, count, work() + (count < wanted ? work : 0));
  }

  // Squaring skips no step of a sum, so a long sum may cost far more than the basis did.
  private long affordable(Task task, long wanted, double work) {
    Weighting next = task.weightings().get(0);
    double each = (WORK_OF_A_WEIGHT + aggregation.size()) * aggregation.stride();
    long most = (long) Math.max(1, Math.max(BRIEF_WORK, 4 * work) / each);
    long from = Math.max(task.position(), next.first());
    return (next.last() - from) / aggregation.stride() <= most
        ? wanted
        : Math.min(wanted, (from - task.position()) / aggregation.stride() + most);
  }

  /** Whether the whole span is covered as well as rounding permits. */
  boolean isComplete() {
    return complete;
  }

  /**
   * Whether the span is covered, but rounding alone breaks a budget that direct steps would keep. A
   * basis built from a rough start cancels heavily later on; one built further along does not.
   */
  boolean couldGainFromFreshStart() {
    return complete
        && bound.total() > budget
        && budget > 1.5 * (double) (design.steps() + 1) * costs.stepError()
        && halfway > 0;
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

  /** The nominal cost so far. */
  private double work() {
    return building(iteration.size()) + checking;
  }
}
