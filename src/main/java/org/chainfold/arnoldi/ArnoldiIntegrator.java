package org.chainfold.arnoldi;

import java.util.Objects;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Traversal;
import org.chainfold.arnoldi.StrideSelection.Design;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Automatic Arnoldi: each segment grows the basis that {@link StrideSelection} designs. */
@Internal
public final class ArnoldiIntegrator implements Integrator {

  // The Hessenberg matrix of this order takes 32 MB, and a step with it half a millisecond.
  private static final int MAX_SIZE = 2000;
  // A basis costs little more for going on past the steady state, so short spans are not split.
  private static final long LONGEST_UNSPLIT_SPAN = 2_000_000;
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
    int allowed = Math.min(MAX_SIZE, Objects.requireNonNullElse(options.maxSize(), MAX_SIZE));
    return (int) Math.max(2, Math.min(allowed, costs.sizeWithin(bytes)));
  }

  private Design design(Task task) {
    long span = Math.max(LEAST_SPAN, task.expected());
    int maxSize = maxSize(Heap.spare());
    boolean isWhole = task.remaining() <= Math.max(LONGEST_UNSPLIT_SPAN, 2 * span);
    Design design = selection.design(task, isWhole ? task.remaining() : span, maxSize);
    // Squaring goes any distance for about the same work, unless rounding forbids it.
    boolean goesOn =
        design.squares()
            && design.steps() < task.remaining()
            && (double) task.remaining() * costs.stepError() < task.budget();
    return goesOn ? selection.design(task, task.remaining(), maxSize) : design;
  }

  @Override
  public Estimate estimate(Task task) {
    Design design = design(task);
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
      return Traversal.direct(propagator, task, compute)
          .next(task, SMOOTHING_STEPS, SMOOTHING_STEPS * costs.product())
          .withoutSize();
    }
    Design design = design(task);
    boolean isLast = design.steps() == task.remaining();
    // A basis far above its expected size has too small a stride and sketch, so it stops there.
    int wanted = Math.min(maxSize(Heap.spare()), Math.max(64, 3 * design.size()));
    try (Heap.Claim memory = Heap.claim(0, costs.bytes(Math.min(wanted, chain.states()) + 1.0))) {
      int limit = Math.min(wanted, wanted > chain.states() ? wanted : maxSize(memory.bytes()));
      Growth growth = grown(task, design, isLast, limit, work);
      if (!growth.isComplete()) {
        selection.learn(design, growth.aggregation().size(), growth.reach());
        return growth.follow(task, growth.reach(), work);
      } else if (growth.couldGainFromFreshStart() && freshStarts++ < MAX_FRESH_STARTS) {
        return growth.follow(task, growth.halfway(), work);
      }
      Segment segment = growth.follow(task, growth.strides() + (isLast ? 1 : 0), work);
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
    Design design =
        new StrideSelection(chain.states(), costs, fixed).design(task, task.remaining(), limit);
    return grown(task, design, true, limit, Double.POSITIVE_INFINITY).aggregation();
  }

  private Growth grown(Task task, Design design, boolean isLast, int limit, double work) {
    Phase.BUILDING.begin(compute);
    Orthogonalizer kind = design.orthogonalizer();
    Arnoldi iteration =
        new Arnoldi(propagator, task.vector(), kind, design.stride(), (limit + 2) / 2, compute);
    // A segment that another follows must move on, even if its stride is longer than its span.
    long strides = Math.max(isLast ? 0 : 1, design.steps() / design.stride());
    Growth growth = new Growth(iteration, costs, design, strides, compute);
    growth.run(limit, work);
    return growth;
  }
}
