package org.chainfold.arnoldi;

import java.util.Objects;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.IdentityAggregation;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Traversal;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Automatic Arnoldi: each segment grows a basis as it was designed, and follows it. */
@Internal
public final class ArnoldiIntegrator implements Integrator {
  private static final double WORK_OF_A_WEIGHT = 30;
  private static final double BRIEF_WORK = 1e8;
  // The Hessenberg matrix of this order takes 32 MB, and a step with it half a millisecond.
  private static final int MAX_SIZE = 2000;
  // A basis costs little more for going on past the steady state, so short ways are taken whole.
  private static final long LONGEST_WHOLE_WAY = 2_000_000;
  private static final long LEAST_SPAN = 250_000;
  // Direct steps after a span damp the noise that would hide that the chain has settled.
  private static final int SMOOTHING_STEPS = 64;
  private static final int MAX_FRESH_STARTS = 3;

  /** What the user has fixed; null leaves it to the cost model. */
  public record Options(
      @Nullable Integer maxSize,
      @Nullable Integer stride,
      @Nullable Orthogonalizer orthogonalizer) {}

  private final Propagator propagator;
  private final MarkovChain chain;
  private final Compute compute;
  private final Options options;
  private final CostModel costs;
  private final StrideSelection selection;
  private long smoothFrom = -1;
  private int freshStarts;

  /** For one solve on a chain. */
  public ArnoldiIntegrator(Propagator propagator, Options options, Compute compute) {
    this.propagator = propagator;
    chain = propagator.chain();
    this.compute = compute;
    this.options = options;
    costs = new CostModel(propagator, compute);
    selection = new StrideSelection(chain.states(), costs, options);
  }

  private int maxSize(double bytes) {
    return (int)
        Math.max(
            2,
            Math.min(
                Math.min(MAX_SIZE, costs.sizeWithin(bytes)),
                Objects.requireNonNullElse(options.maxSize(), MAX_SIZE)));
  }

  private StrideSelection.Design design(Task task) {
    long span = Math.max(LEAST_SPAN, task.expected());
    int maxSize = maxSize(Heap.spare());
    StrideSelection.Design design =
        selection.design(
            task,
            task.remaining() <= Math.max(LONGEST_WHOLE_WAY, 2 * span) ? task.remaining() : span,
            maxSize);
    // Squaring goes any distance for about the same work, unless rounding forbids it.
    boolean goesOn =
        design.squares()
            && design.steps() < task.remaining()
            && (double) task.remaining() * costs.stepError() < task.budget();
    return goesOn ? selection.design(task, task.remaining(), maxSize) : design;
  }

  @Override
  public Estimate estimate(Task task) {
    StrideSelection.Design design = design(task);
    return new Estimate(
        design.work(),
        costs.bytes(design.size()),
        (double) (design.steps() + 1) * costs.stepError(),
        design.size(),
        design.stride());
  }

  @Override
  public Segment advance(Task task, double work) {
    if (task.position() == smoothFrom && task.remaining() > SMOOTHING_STEPS) {
      AbstractAggregation steps = new IdentityAggregation(propagator, task.vector(), compute);
      Segment smoothed =
          new Traversal(steps, steps.walk(SMOOTHING_STEPS, false), 0, task)
              .next(task, SMOOTHING_STEPS, SMOOTHING_STEPS * costs.product());
      return new Segment(
          smoothed.steps(),
          smoothed.vector(),
          smoothed.error(),
          smoothed.shares(),
          smoothed.work(),
          0,
          1);
    }
    StrideSelection.Design design = design(task);
    boolean isLast = design.steps() == task.remaining();
    // Far past the expected size the stride was too small, and the sketch is too.
    int wanted = Math.min(maxSize(Heap.spare()), Math.max(64, 3 * design.size()));
    try (Heap.Claim memory = Heap.claim(0, costs.bytes(Math.min(wanted, chain.states()) + 1.0))) {
      int limit = Math.min(wanted, wanted > chain.states() ? wanted : maxSize(memory.bytes()));
      Growth growth = grown(task, design, isLast, limit, work);
      if (!growth.isComplete()) {
        selection.learn(design, growth.aggregation().size(), growth.reach());
        return follow(task, growth, growth.reach(), work);
      } else if (deservesFreshStart(growth, design)) {
        return follow(task, growth, growth.halfway(), work);
      }
      Segment segment = follow(task, growth, growth.strides() + (isLast ? 1 : 0), work);
      smoothFrom = task.position() + segment.steps();
      return segment;
    }
  }

  /** A basis of a fixed size; without options it is the thesis's. */
  public Aggregation ofSize(int size, double[] start) {
    Phase.BUILDING.begin(compute);
    int most = Math.min(size, chain.states());
    Memory.require(
        chain,
        (long) (costs.bytes(most) / Memory.vectorBytes(chain, 1)),
        "an Arnoldi basis of size " + Numbers.count(most));
    int stride = Objects.requireNonNullElse(options.stride(), 1);
    Orthogonalizer kind =
        Objects.requireNonNullElse(options.orthogonalizer(), Orthogonalizer.CGSIR);
    compute.forecast(costs.building(most, stride, kind));
    return new Arnoldi(propagator, start, kind, stride, most, compute).growTo(most).aggregation();
  }

  /** One basis for the whole task, with stride 1 unless another is set. */
  public Aggregation single(Task task) {
    int limit = maxSize(Heap.spare());
    Options fixed =
        new Options(
            limit, Objects.requireNonNullElse(options.stride(), 1), options.orthogonalizer());
    return grown(
            task,
            new StrideSelection(chain.states(), costs, fixed).design(task, task.remaining(), limit),
            true,
            limit,
            Double.POSITIVE_INFINITY)
        .aggregation();
  }

  private Growth grown(
      Task task, StrideSelection.Design design, boolean isLast, int limit, double work) {
    Phase.BUILDING.begin(compute);
    Arnoldi iteration =
        new Arnoldi(
            propagator,
            task.vector(),
            design.orthogonalizer(),
            design.stride(),
            (limit + 2) / 2,
            compute);
    // A segment that another follows must move on, even if its stride is longer than its span.
    Growth growth =
        new Growth(
            iteration,
            costs,
            design,
            Math.max(isLast ? 0 : 1, design.steps() / design.stride()),
            compute);
    growth.run(limit, work);
    return growth;
  }

  // Squaring skips no step of a sum, so a long sum may cost far more than the basis did.
  private static long affordable(Task task, Growth growth, long strides, double work) {
    AbstractAggregation aggregation = growth.aggregation();
    Weighting next = task.weightings().get(0);
    double each = (WORK_OF_A_WEIGHT + aggregation.size()) * aggregation.stride();
    long most = (long) Math.max(1, Math.max(BRIEF_WORK, 4 * work) / each);
    long from = Math.max(task.position(), next.first());
    return (next.last() - from) / aggregation.stride() <= most
        ? strides
        : Math.min(strides, (from - task.position()) / aggregation.stride() + most);
  }

  // The walk of the last check is repeated only if it has passed the end or a horizon.
  private Segment follow(Task task, Growth growth, long wanted, double work) {
    long strides = affordable(task, growth, wanted, work);
    AbstractAggregation aggregation = growth.aggregation();
    long passed = task.position() + growth.walked() * aggregation.stride();
    boolean walksAgain =
        growth.walked() > strides
            || Math.max(task.position(), task.weightings().get(0).first()) < passed;
    Traversal traversal =
        new Traversal(
            aggregation,
            walksAgain ? aggregation.walk(strides, true) : growth.walk(),
            walksAgain ? 0 : growth.walked(),
            task);
    return traversal.next(task, strides, growth.work() + (strides < wanted ? work : 0));
  }

  // A basis built from a rough start cancels heavily later on. One built further along does not.
  private boolean deservesFreshStart(Growth growth, StrideSelection.Design design) {
    boolean couldHelp =
        growth.isSpoiltByRounding()
            && design.budget() > 1.5 * (double) (design.steps() + 1) * costs.stepError();
    return couldHelp && growth.halfway() > 0 && freshStarts++ < MAX_FRESH_STARTS;
  }
}
