package org.chainfold.language;

import java.lang.ref.SoftReference;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.chain.RadixSort;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Builds the phases of a program that changes, on the states that any of its stages leads to. Of an
 * infinite model it takes those that are few steps from the start, or from a jump.
 */
@Internal
public final class StagedExplorer {
  /** The number of states to begin with, for a model that is not built whole. */
  public static final int FIRST_SIZE = 512;

  private static final int MOST_IF_ENDLESS = 5_000_000;
  private static final int CHECK_INTERVAL = 1 << 14;

  private final List<Stage> stages;
  private final @Nullable BigDecimal period;
  private final SizeLimits limits;
  private final Compute compute;
  private final long size;
  private final ProgramSpace first;
  private final Packing packing;
  private final StateTable table;
  private final Map<ProgramSpace, SoftReference<Model>> models = new ConcurrentHashMap<>();
  private boolean hasOutside;

  /** With at most so many new states for the start and for each jump. */
  public StagedExplorer(
      List<Stage> stages,
      @Nullable BigDecimal period,
      long size,
      SizeLimits limits,
      Compute compute) {
    this.stages = Stage.withSharedRewards(stages);
    this.period = period;
    this.limits = limits;
    this.compute = compute;
    first = this.stages.get(0).space();
    this.size =
        Math.min(
            size,
            first.mayBeInfinite() && !limits.isChosen()
                ? Math.min(MOST_IF_ENDLESS, limits.maxStates())
                : limits.maxStates());
    packing = new Packing(first.program().variables());
    for (Stage stage : stages) {
      if (!stage.space().program().variables().equals(first.program().variables())) {
        throw first.placed(
            new InputException(
                "the ranges of the variables change at "
                    + stage.start().toPlainString()
                    + "; let them be wide enough for all phases"));
      }
    }
    table = new StateTable(packing.words());
  }

  /** Explores, and gives the model from the start of its first stage. */
  public Model model() {
    StateTable initial = new StateTable(packing.words());
    first.start((state, share) -> initial.number(state, 0));
    explore(initial);
    List<Stage> jumping = stages.stream().filter(stage -> stage.jump() != null).toList();
    for (Stage stage : jumping) {
      StateTable landed = new StateTable(packing.words());
      IntStream.range(0, table.size()).forEach(state -> landed.number(jumped(stage, state), 0));
      explore(landed);
    }
    hasOutside |= jumping.stream().anyMatch(this::jumpsOutside);
    long[] found = Arrays.copyOf(table.states(), table.size() * packing.words());
    int[] order = RadixSort.order(found, packing.words(), table.size());
    table.clear();
    Arrays.stream(order).forEach(state -> table.number(found, state));

    int outside = hasOutside ? table.size() : -1;
    List<BigDecimal> starts = stages.stream().map(Stage::start).toList();
    Phases phases =
        new Phases(starts, period, place -> phase(stages.get(place)), outside, this::larger);
    Model own = modelOf(first);
    Map<String, BitSet> labels = new LinkedHashMap<>();
    own.labelNames().forEach(name -> labels.put(name, own.label(name)));
    Map<String, RewardStructure> rewards = new LinkedHashMap<>();
    own.rewardStructures().forEach(reward -> rewards.put(reward.name(), reward));
    return new Model(
            own.chain(),
            own.initial(),
            state -> state == outside ? "(outside)" : own.stateName(state),
            own.valuations(),
            labels,
            rewards,
            own.origin())
        .changing(phases)
        .notingItsStart();
  }

  // Stages that begin after the horizon are left out, as their states are not reached by then.
  private Optional<Model> larger(double horizon) {
    List<Stage> due =
        stages.stream().filter(stage -> stage.start().doubleValue() <= horizon).toList();
    StagedExplorer next =
        new StagedExplorer(
            due, due.size() < stages.size() ? null : period, 4 * size, limits, compute);
    return hasOutside
            && next.size > size
            && limits.fits(4L * table.size(), 4L * modelOf(first).chain().weights().entries(), 0)
        ? Optional.of(next.model())
        : Optional.empty();
  }

  /** Breadth first from some states, which it adds to. */
  private void explore(StateTable waiting) {
    long most = Math.max(size, waiting.size());
    StateSpace.Sink sink =
        (state, weight) -> {
          if (waiting.size() < most) {
            waiting.number(state, 0);
          } else {
            hasOutside |= waiting.find(state, 0) < 0;
          }
        };
    List<StateSpace.Generator> generators =
        stages.stream().map(Stage::space).distinct().map(space -> space.generator(sink)).toList();
    for (int state = 0; state < waiting.size(); state++) {
      table.number(waiting.states(), state);
      for (StateSpace.Generator generator : generators) {
        generator.successors(waiting.states(), state);
      }
      if (state % CHECK_INTERVAL == 0) {
        compute.report("exploring states", table.size(), 0);
      }
    }
  }

  private long[] jumped(Stage stage, int state) {
    int[] values = packing.unpack(table.states(), state, packing.newValuation());
    long[] target = packing.pack(values);
    try {
      packing.update(target, Objects.requireNonNull(stage.jump()), values);
    } catch (ArithmeticException e) {
      throw first.placed(
          new InputException(
              "the event at %s, in state %s: %s"
                  .formatted(stage.start().toPlainString(), packing.show(values), e.getMessage())));
    }
    return target;
  }

  private boolean jumpsOutside(Stage stage) {
    return IntStream.range(0, table.size())
        .anyMatch(state -> table.find(jumped(stage, state), 0) < 0);
  }

  private int placeOf(long[] state) {
    int place = table.find(state, 0);
    return place < 0 ? table.size() : place;
  }

  private Phases.Phase phase(Stage stage) {
    Model model = modelOf(stage.space());
    int[] jump = new int[stage.jump() == null ? 0 : model.chain().states()];
    Arrays.setAll(jump, state -> state == table.size() ? state : placeOf(jumped(stage, state)));
    return new Phases.Phase(model, jump, stage.space());
  }

  // A thousand phases of a large model need not fit the heap at once.
  private Model modelOf(ProgramSpace space) {
    Model known = Optional.ofNullable(models.get(space)).map(SoftReference::get).orElse(null);
    if (known == null) {
      known = built(space);
      models.put(space, new SoftReference<>(known));
    }
    return known;
  }

  private Model built(ProgramSpace space) {
    int count = table.size() + (hasOutside ? 1 : 0);
    SparseMatrix.Builder weights = SparseMatrix.builder(count, count);
    int[] source = {0};
    StateSpace.Generator generator =
        space.generator((state, weight) -> weights.add(source[0], placeOf(state), weight));
    for (; source[0] < table.size(); source[0]++) {
      generator.successors(table.states(), source[0]);
    }
    // The sink for all unexplored states has no valuation, so it repeats that of the first state.
    long[] states = new long[count * packing.words()];
    Arrays.setAll(states, at -> table.states()[at % (table.size() * packing.words())]);
    double[] start = new double[count];
    first.start((state, share) -> start[placeOf(state)] = share);
    Vectors.divide(start, Vectors.sum(start));
    return space.describe(states, MarkovChain.of(space.type(), weights.build()), start);
  }
}
