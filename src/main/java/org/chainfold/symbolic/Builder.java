package org.chainfold.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.chain.Census;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.SizeLimits;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Coroutine;
import org.chainfold.language.Explorer;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Gets a program's chain, or a quotient that serves as well, by whichever way is quicker. The
 * explorer begins. Diagrams then get a share of the work that the states which either has found
 * would take it, so they go far ahead where they are small and cost little where they are not. Once
 * they have the size, lumping gets the same share, and if that fails the matrix is filled from
 * them, or the orbits of a symmetry are explored.
 */
@Internal
public final class Builder implements AutoCloseable {
  // In nominal nanoseconds: what a small model is built in, and what diagrams may take to set up.
  private static final double FIRST_SLICE = 2e7;
  private static final double SET_UP = 2e7;
  private static final double SET_UP_WITHOUT_EXPLORER = 1e9;
  private static final double SHARE = 0.08;
  // With no other way left, about a quarter of an hour.
  private static final double LAST_RESORT = 1e12;

  private static final double MOST_SEARCH = 2e9;
  private static final double MOST_BRANCHES = 1e4;

  private final ProgramSpace space;
  private final SizeLimits limits;
  private final Compute compute;
  private final Budget budget;
  // The explorer cannot pause among the initial states, nor among the successors of one.
  private final boolean isNarrow;
  private final Coroutine<Counted> counting;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Explorer explorer;
  private @Nullable Counted counted;
  private @Nullable Coroutine<Model> lumping;
  private @Nullable Model quotient;
  // The question, until its symmetry has been looked for.
  private @Nullable Observation unsearched;
  private @Nullable Orbits orbits;
  private double onOrbits;
  private @Nullable ModelParts parts;
  private @Nullable Model model;
  private @Nullable InputException refusal;
  private @Nullable InputException fault;
  private double explored;
  private double found;
  private double degree = 1;
  private double saved;

  /**
   * Does nothing yet.
   *
   * @param chosen a model whose start a quotient takes in place of the program's
   */
  public Builder(ProgramSpace space, @Nullable Model chosen, SizeLimits limits, Compute compute) {
    this.space = space;
    this.limits = limits;
    this.compute = compute;
    isNarrow = space.fewInitialStates().isPresent() && space.program().branching() <= MOST_BRANCHES;
    budget = new Budget(compute);
    counting = new Coroutine<>(budget, () -> count(chosen));
  }

  /** The whole model, or nothing if it is a finite program that is too large to be built. */
  public static Optional<Model> wholeIfItFits(LazyModel source, Compute compute) {
    if (!(source.space() instanceof ProgramSpace space) || space.mayBeInfinite()) {
      return Optional.of(source.build());
    }
    try (Builder builder = new Builder(space, null, source.limits(), compute)) {
      return builder.reach(Double.POSITIVE_INFINITY)
          ? Optional.of(builder.model().notingItsStart())
          : Optional.empty();
    }
  }

  private Counted count(@Nullable Model chosen) {
    SymbolicChain chain =
        SymbolicChain.of(
            space,
            chosen == null && space.hasChosenStart() ? space.startAlone() : chosen,
            budget,
            states -> {
              found = Math.max(found, states);
              compute.report("counting states", (long) states, 0);
            });
    return Counted.of(chain);
  }

  /** What is spent so far in nominal nanoseconds, or set aside for filling the matrix. */
  public double work() {
    return explored + budget.work() + saved + onOrbits;
  }

  /** Whether few states still wait, compared to how many have. */
  public boolean isNearItsEnd() {
    return explorer != null && explorer.isNearItsEnd();
  }

  /** Whether the whole chain is built. */
  public boolean isComplete() {
    return parts != null;
  }

  /** Whether it has proved too large to be. */
  public boolean isRefused() {
    return refusal != null;
  }

  /** Whether its initial states, or their successors, are known to be too many for a window. */
  public boolean spreadsAtOnce() {
    Counted size = counted;
    return size != null
        && !isNarrow
        && size.initial().doubleValue() * size.entries().doubleValue() / size.states().doubleValue()
            > Math.min(size.states().doubleValue(), (double) limits.maxStates()) / 16;
  }

  /** The quotient that is aimed at, if it is found. */
  public Optional<Model> quotient() {
    return Optional.ofNullable(quotient);
  }

  /** From now on it also looks for the ordinary lumping for a question. */
  public void aimAt(Observation seen) {
    aimAt(chain -> new OrdinaryQuotient(chain, seen).model(lumpingLimits()));
    unsearched = seen;
  }

  /** The same for the exact lumping; {@code keepsRate} if a CTMC's steps are asked for. */
  public void aimAtDistribution(boolean keepsRate) {
    aimAt(chain -> new ExactQuotient(chain, lumpingLimits()).model(keepsRate));
  }

  private Partition.Limits lumpingLimits() {
    return new Partition.Limits(limits.maxStates(), Partition.draws(), compute);
  }

  private void aimAt(Function<SymbolicChain, Model> lump) {
    dropAim();
    lumping = new Coroutine<>(budget, () -> lump.apply(tidied()));
  }

  /** From now on it looks for the whole chain alone. */
  public void dropAim() {
    if (lumping != null) {
      lumping.close();
    }
    lumping = null;
    quotient = null;
    unsearched = null;
    orbits = null;
  }

  /** The chain, in a store without what earlier jobs have left. */
  private SymbolicChain tidied() {
    Counted known = Objects.requireNonNull(counted);
    known.chain().diagrams.collect(known.mark(), new int[0]);
    return known.chain();
  }

  /** The work in all that the diagrams have earned. */
  private double allowance() {
    Counted size = counted;
    if (size != null) {
      // What was slow to count is slow to lump, so lumping gets that much beside its share.
      return Math.min(
          LAST_RESORT,
          2 * counting.work() + SHARE * (orbits == null ? size.inAll() : orbits.inAll()));
    }
    double explicit = Explorer.work(found, degree * found) + Counted.solving(degree * found);
    return Math.min(
        LAST_RESORT,
        (isNarrow && refusal == null ? SET_UP : SET_UP_WITHOUT_EXPLORER)
            + SHARE * Math.max(explored + saved, explicit));
  }

  /**
   * Works on the diagrams alone for at most so much more, and returns whether it has a quotient.
   */
  public boolean lumpsFor(double work) {
    double until = budget.work() + work;
    return advance(() -> Math.min(until, allowance()));
  }

  private boolean advance(DoubleSupplier until) {
    if (counted == null && parts == null) {
      counted = counting.runUntil(until).orElse(null);
      if (counted != null) {
        weigh(counted);
      }
    }
    Coroutine<Model> job = lumping;
    if (counted != null && job != null) {
      double before = budget.work() - job.work();
      if (unsearched != null
          && job.runUntil(
                  () -> Math.min(compute.threshold(FIRST_SLICE), until.getAsDouble() - before))
              .isEmpty()) {
        orbits = worthwhileOrbits(counted, unsearched);
      }
      unsearched = null;
      quotient = job.runUntil(() -> until.getAsDouble() - before).orElse(null);
    }
    return quotient != null;
  }

  // The whole chain would serve later questions too, so what earlier orbits took counts against
  // them.
  private @Nullable Orbits worthwhileOrbits(Counted size, Observation seen) {
    double search = refusal != null ? MOST_SEARCH : Math.min(MOST_SEARCH, SHARE * size.inAll());
    return Orbits.of(size, seen, search)
        .filter(found -> found.fit(limits))
        .filter(found -> refusal != null || onOrbits + found.inAll() < size.inAll() / 2)
        .orElse(null);
  }

  private void weigh(Counted size) {
    try {
      size.requireRoom(1, limits);
    } catch (InputException tooLarge) {
      refusal = space.placed(new InputException(tooLarge.getMessage() + Explorer.LAZY));
    }
    explorer = refusal != null || size.filling() < size.exploring() - explored ? null : explorer;
  }

  /**
   * Goes on until so much work is done in all, and returns whether it has the chain or a quotient.
   *
   * @throws InputException for a fault of the model, but not for its size
   */
  public boolean reach(double total) {
    measure(total);
    if (parts == null
        && !lumpsFor(total - work())
        && counted != null
        && (refusal == null || orbits != null)) {
      saved += Math.max(0, total - work());
      if (orbits != null && saved >= orbits.exploring()) {
        return exploreOrbits(orbits) || reach(total);
      } else if (orbits == null
          && saved >= Math.min(counted.filling(), counted.exploring() - explored)) {
        finish(counted);
      }
    }
    return parts != null || quotient != null;
  }

  /** Goes on until the size is known, either way, or so much work is done in all. */
  public void measure(double total) {
    if (!isNarrow) {
      lumpsFor(Double.POSITIVE_INFINITY);
    }
    while (parts == null && counted == null && refusal == null && work() < total) {
      if (total - budget.work() < Explorer.work(found, degree * found)) {
        // The explorer cannot end in time, and a rival may yet make it needless.
        lumpsFor(total - work());
        saved += counted == null ? Math.max(0, total - work()) : 0;
        return;
      }
      saved = 0;
      explore(
          explored
              + Math.min(total - work(), Math.max(compute.threshold(FIRST_SLICE), explored / 4)));
      if (refusal != null || !isNearItsEnd()) {
        lumpsFor(total - work());
      }
    }
  }

  private void explore(double total) {
    if (fault != null) {
      throw fault;
    }
    Explorer open = explorer != null ? explorer : space.explorer(limits);
    explorer = null;
    try {
      parts =
          DeepStack.run(
                  () -> Optional.of(open).filter(it -> it.reach(total)).map(it -> it.finish(notes)))
              .orElse(null);
      explorer = parts == null ? open : null;
    } catch (InputException e) {
      if (!open.isTooLarge()) {
        fault = space.placed(e);
        throw fault;
      }
      refusal = space.placed(e);
    }
    explored = open.work();
    found = Math.max(found, open.states());
    degree = open.degree();
  }

  private boolean exploreOrbits(Orbits found) {
    Model built = found.model(limits).orElse(null);
    saved = 0;
    orbits = null;
    onOrbits += found.exploring();
    if (built != null) {
      dropAim();
      quotient = built;
    }
    return built != null;
  }

  private void finish(Counted size) {
    dropAim();
    saved = 0;
    if (explorer == null) {
      parts =
          within(
                  size.exploring(),
                  () -> new Filling(tidied(), size.entries().intValueExact(), compute).parts(notes))
              .orElse(null);
    }
    if (parts == null) {
      notes.clear();
      explore(Double.POSITIVE_INFINITY);
    }
  }

  private <T> Optional<T> within(double work, Supplier<T> job) {
    try (Coroutine<T> running = new Coroutine<>(budget, job)) {
      return running.runUntil(() -> work);
    }
  }

  /** The quotient that is aimed at, unless the diagrams give up or take more than so much work. */
  public Optional<Model> lumpWithin(double work) {
    advance(() -> work);
    return quotient();
  }

  /**
   * The quotient that is aimed at, however long that takes.
   *
   * @throws InputException if the diagrams give up
   */
  public Model lump() {
    return lumpWithin(Double.POSITIVE_INFINITY)
        .orElseThrow(() -> space.placed(SymbolicLumping.failed(whyNoQuotient().orElseThrow())));
  }

  private Optional<String> whyNoQuotient() {
    return counting.givenUp().or(() -> Optional.ofNullable(lumping).flatMap(Coroutine::givenUp));
  }

  /**
   * The whole model, or the quotient if that comes first or is all that can be had.
   *
   * @throws InputException if the model has a fault or is too large
   */
  public Model model() {
    if (!reach(Double.POSITIVE_INFINITY)
        && (lumping == null || limits.isChosen() || !advance(() -> LAST_RESORT))) {
      throw Objects.requireNonNull(refusal);
    } else if (quotient != null) {
      return quotient;
    }
    model = model != null ? model : space.model(Objects.requireNonNull(parts), notes);
    return model;
  }

  /** The whole model without its start; what was mended is added to the notes. */
  public ModelParts parts(List<String> allNotes) {
    if (!reach(Double.POSITIVE_INFINITY)) {
      throw Objects.requireNonNull(refusal);
    }
    allNotes.addAll(notes);
    return Objects.requireNonNull(parts);
  }

  /** The model's size and graph. It is built only if that is quicker, or tells more. */
  public Census census() {
    measure(Double.POSITIVE_INFINITY);
    Counted size = counted;
    Optional<Census> found = Optional.empty();
    if (size != null && (refusal == null || !limits.isChosen())) {
      double share = refusal == null ? size.filling() : 2 * budget.work() + SET_UP_WITHOUT_EXPLORER;
      double most = refusal == null ? share : LAST_RESORT;
      found =
          within(most, () -> new Survey(size.chain()))
              .flatMap(
                  survey -> {
                    double exitRate =
                        space.type() == ChainType.DTMC
                            ? 1
                            : within(share, size.chain()::largestExitRate).orElse(Double.NaN);
                    Census.Classes classes = within(share, survey::closedClasses).orElse(null);
                    return refusal == null && (classes == null || Double.isNaN(exitRate))
                        ? Optional.empty()
                        : within(most, () -> survey.census(size.entries(), exitRate, classes));
                  });
    }
    return found.orElseGet(() -> Census.of(model().notingItsStart()));
  }

  @Override
  public void close() {
    dropAim();
    counting.close();
    budget.close();
  }
}
