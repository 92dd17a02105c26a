package org.chainfold.symbolic;

import static org.chainfold.scheduler.Strategy.preparing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Census;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Need;
import org.chainfold.chain.SizeLimits;
import org.chainfold.diagram.Budget;
import org.chainfold.language.Explorer;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Scheduler;
import org.chainfold.scheduler.Strategy;
import org.jspecify.annotations.Nullable;

/**
 * The strategies that get a program's whole chain, or a quotient that serves as well. The explorer
 * lists its states. Decision diagrams count them, and can then fill the matrix, lump it, or show
 * that the orbits of a symmetry are few. Each tells the others what it learns of the size.
 */
@Internal
public final class Builder implements AutoCloseable {
  // Nanoseconds of setting up diagrams; priced higher where they could only build the whole chain.
  private static final double SET_UP = 2e7;
  private static final double SET_UP_FOR_A_CHAIN = 1.5e8;
  // The explorer cannot pause while it lists the initial states or the successors of one state.
  // If those may be millions, that counts as this much work until diagrams have measured it.
  private static final double WIDE_STEP = 5e9;
  private static final double MOST_BRANCHES = 1e4;
  // About a quarter of an hour.
  static final double LAST_RESORT = 1e12;
  private static final double MOST_SEARCH = 2e9;

  private final ProgramSpace space;
  private final @Nullable Model chosen;
  private final SizeLimits limits;
  private final Compute compute;
  private final boolean isNarrow;
  private final Explorer explorer;
  private Budget budget;
  private List<String> notes = List.of();
  private @Nullable Counted counted;
  private @Nullable Function<SymbolicChain, Model> aim;
  private @Nullable Observation seen;
  private @Nullable Orbits orbits;
  private @Nullable Model quotient;
  private @Nullable ModelParts parts;
  private @Nullable Model model;
  private @Nullable InputException refusal;
  private String whyNoDiagrams = "";
  private boolean mayCount;
  // Lumping collects garbage, so it must wait while another strategy holds diagrams.
  private int storeTakers;
  private double found;
  private boolean isCensus;

  /**
   * Does nothing yet.
   *
   * @param chosen a model whose start a quotient takes in place of the program's
   */
  public Builder(ProgramSpace space, @Nullable Model chosen, SizeLimits limits, Compute compute) {
    this.space = space;
    this.chosen = chosen;
    this.limits = limits;
    this.compute = compute;
    isNarrow = space.fewInitialStates().isPresent() && space.program().branching() <= MOST_BRANCHES;
    mayCount = !space.mayBeInfinite();
    explorer = space.explorer(limits, compute);
    budget = new Budget(compute);
  }

  /** From now on it also looks for the ordinary lumping that keeps what a question sees. */
  public void aimAt(Observation question) {
    aimAt(question.needs(), chain -> new OrdinaryQuotient(chain, question).model(blockLimits()));
    seen = question;
  }

  /** The same for the exact lumping; {@code keepsRate} if a CTMC's steps are asked for. */
  public void aimAtDistribution(boolean keepsRate) {
    aimAt(
        Set.of(Need.DISTRIBUTION),
        chain -> new ExactQuotient(chain, blockLimits()).model(keepsRate));
  }

  private void aimAt(Set<Need> needs, Function<SymbolicChain, Model> lump) {
    aim = Abstraction.Kind.SYMBOLIC_LUMPING.keeps(needs) ? lump : null;
    quotient = null;
    orbits = null;
  }

  private Partition.Limits blockLimits() {
    return new Partition.Limits(limits.maxStates(), Partition.draws(), compute);
  }

  /**
   * The strategies that build the chain or a quotient, and last the one that solves it.
   *
   * @param questions how many the whole chain would serve
   * @param alike how many of them the quotient would serve
   */
  public List<Strategy> strategies(int questions, int alike, Runnable use) {
    tidy();
    Stream<Strategy> building =
        Stream.of(
            preparing("explore", account -> exploring().sharedBy(questions), this::explore)
                .until(() -> refusal != null),
            preparing("count", account -> account.open(setUp()).sharedBy(alike), this::count)
                .once(() -> mayCount),
            preparing("fill", account -> filling(account).sharedBy(questions), this::fill)
                .once(() -> counted != null && refusal == null),
            preparing(
                    "symbolic",
                    account -> account.open(setUp() / 4).sharedBy(alike),
                    () -> tryLumping(LAST_RESORT))
                .once(() -> counted != null && aim != null && storeTakers == 0),
            preparing("symmetry", account -> onOrbits(account).sharedBy(alike), this::exploreOrbits)
                .once(() -> counted != null && seen != null));
    LastTry lastTry = new LastTry(this, compute.threshold(SET_UP_FOR_A_CHAIN));
    BooleanSupplier solve =
        () -> {
          use.run();
          return true;
        };
    Strategy using =
        new Strategy(
            "solve",
            account ->
                lastTry
                    .noting(account)
                    .about(quotient != null && !isBuilt() ? 0 : Counted.solving(transitions())),
            solve);
    return Stream.concat(
            building.map(each -> each.until(this::isReady)),
            Stream.of(
                using.once(this::isReady),
                lastTry
                    .before(solve)
                    .once(() -> questions == 1 && seen != null && !space.mayBeInfinite())))
        .toList();
  }

  /** Lets go of the quotient and the diagrams. */
  void dropDiagrams() {
    hasAtLeast(states());
    quotient = null;
    counted = null;
    budget.close();
  }

  double setUp() {
    return compute.threshold(
        seen != null || isCensus || counted != null ? SET_UP : SET_UP_FOR_A_CHAIN);
  }

  /** The whole model, or for so many solves a quotient that knows the block of each state. */
  public Model modelWithMembers(Predicate<String> allows, double solves) {
    Scheduler.race(
        strategies(1, 1, () -> {}).stream()
            .filter(each -> allows.test(each.name()) && !each.name().equals("symmetry"))
            .toList(),
        compute);
    double worth = solves * Counted.solving(transitions());
    if (isBuilt() && aim != null && solves > 1 && worth > SET_UP_FOR_A_CHAIN) {
      lumpWithin(worth);
    }
    return found();
  }

  /** Lets its own strategies race, and returns whether it has a chain. */
  public boolean race() {
    return isReady() || Scheduler.race(strategies(1, 1, () -> {}), compute);
  }

  /** The least number of states that it is known to have. */
  public double states() {
    return counted != null ? counted.states().doubleValue() : Math.max(found, explorer.states());
  }

  /** An estimate of the transitions out of those states. */
  public double transitions() {
    return counted != null ? counted.entries().doubleValue() : states() * explorer.degree();
  }

  /** Raises the known least number of states, to what another strategy has seen. */
  public void hasAtLeast(double states) {
    found = Math.max(found, states);
  }

  /** The work of expanding the initial states, which any search begins with. */
  public double firstStep() {
    if (counted == null) {
      return isNarrow || !mayCount ? 0 : WIDE_STEP;
    }
    return counted.exploring() * (counted.initial().doubleValue() / counted.states().doubleValue());
  }

  /** The work that exploring has left; only a lower bound until the states are counted. */
  private Outlook exploring() {
    double known = Math.max(firstStep(), explorer.work(states(), transitions()));
    double left = known - explorer.work();
    if (space.mayBeInfinite() && explorer.work() > setUp() && !explorer.isNearItsEnd()) {
      return new Outlook(left, Double.POSITIVE_INFINITY);
    }
    return new Outlook(
        left,
        (counted != null || explorer.isNearItsEnd() ? left : known)
            + Counted.solving(transitions()));
  }

  private void explore() {
    List<String> mended = new ArrayList<>();
    try {
      parts = DeepStack.run(() -> explorer.finish(mended));
      notes = mended;
    } catch (InputException fault) {
      if (!fault.isTooLarge()) {
        throw space.placed(fault);
      }
      refusal = space.placed(fault);
    }
  }

  /** Returns whether the diagrams have the size. */
  private boolean count() {
    budget.close();
    budget = new Budget(compute);
    Model start = chosen == null && space.hasChosenStart() ? space.startAlone() : chosen;
    DoubleConsumer progress =
        states -> {
          hasAtLeast(states);
          compute.report("counting states", (long) states, 0);
        };
    counted =
        within(LAST_RESORT, () -> Counted.of(SymbolicChain.of(space, start, budget, progress)))
            .orElse(null);
    mayCount = false;
    try {
      Optional.ofNullable(counted).ifPresent(size -> size.requireRoom(1, limits));
    } catch (InputException tooLarge) {
      refusal = space.placed(InputException.tooLarge(String.valueOf(tooLarge.getMessage())));
    }
    return counted != null;
  }

  private Counted size() {
    return Objects.requireNonNull(counted);
  }

  /** Frees the diagrams that earlier jobs have left. */
  private void tidy() {
    if (counted != null && quotient == null) {
      counted.chain().diagrams.collect(counted.mark(), new int[0]);
    }
  }

  /** Runs a job on diagrams; empty if they outgrow their memory or take more than this work. */
  <T> Optional<T> within(double work, Supplier<T> job) {
    double end = budget.work() + work;
    Runnable check =
        () -> {
          if (budget.work() > end) {
            throw new Budget.GivenUp("it takes too long");
          }
        };
    try {
      return Optional.of(new Meter(check, null).run(() -> DeepStack.run(job)));
    } catch (Budget.GivenUp reason) {
      whyNoDiagrams = String.valueOf(reason.getMessage());
      return Optional.empty();
    }
  }

  private <T> Optional<T> takingTheStore(double work, Supplier<T> job) {
    storeTakers++;
    try {
      return within(work, job);
    } finally {
      storeTakers--;
    }
  }

  /**
   * Its chain in blocks, once its states are counted, and if its vectors fit the heap; otherwise
   * null.
   */
  public @Nullable BlockForm blocks() {
    return counted == null || !BlockForm.fits(counted, limits)
        ? null
        : new BlockForm(counted, this::runOnTheStore, compute);
  }

  private void runOnTheStore(Runnable job) {
    Supplier<Boolean> ran =
        () -> {
          job.run();
          return true;
        };
    if (takingTheStore(LAST_RESORT, ran).isEmpty()) {
      throw new OutOfMemoryError(whyNoDiagrams);
    }
  }

  private Outlook filling(Strategy.Account account) {
    return Outlook.exactly(size().filling() - account.spent())
        .thenLikely(Counted.solving(transitions()));
  }

  private void fill() {
    List<String> mended = new ArrayList<>();
    Filling filling = new Filling(size().chain(), size().entries().intValueExact(), compute);
    parts = takingTheStore(size().exploring(), () -> filling.parts(mended)).orElse(null);
    notes = mended;
  }

  private void tryLumping(double mostWork) {
    quotient =
        within(mostWork, () -> Objects.requireNonNull(aim).apply(size().chain())).orElse(null);
    tidy();
  }

  private Outlook onOrbits(Strategy.Account account) {
    return orbits == null
        ? account.open(setUp())
        : Outlook.exactly(orbits.exploring() - account.spent()).thenLikely(orbits.solving());
  }

  private void exploreOrbits() {
    double search = Math.min(MOST_SEARCH, Math.max(SET_UP, Scheduler.LEAST_SHARE * size().inAll()));
    orbits =
        takingTheStore(LAST_RESORT, () -> Orbits.of(size(), Objects.requireNonNull(seen), search))
            .flatMap(symmetric -> symmetric.filter(each -> each.fit(limits)))
            .orElse(null);
    quotient = orbits == null ? null : orbits.model(limits).orElse(null);
  }

  /** Whether the whole chain is built. */
  public boolean isBuilt() {
    return parts != null;
  }

  /** Whether the whole chain or the quotient is built. */
  public boolean isReady() {
    return parts != null || quotient != null;
  }

  /** Why the whole chain cannot be built, after a race that nobody has won. */
  public InputException refusal() {
    return Objects.requireNonNull(refusal);
  }

  /** The work on diagrams so far. */
  public double work() {
    return budget.work();
  }

  /** The quotient that is aimed at, unless the diagrams give up or take more than so much work. */
  public Optional<Model> lumpWithin(double work) {
    if (counted == null) {
      within(work, this::count);
    }
    if (counted != null && aim != null) {
      tidy();
      tryLumping(work - budget.work());
    }
    return Optional.ofNullable(quotient);
  }

  /**
   * The quotient that is aimed at, however long that takes.
   *
   * @throws InputException if the diagrams give up
   */
  public Model lump() {
    return lumpWithin(Double.POSITIVE_INFINITY)
        .orElseThrow(() -> space.placed(SymbolicLumping.failed(whyNoDiagrams)));
  }

  /**
   * The whole model, or the quotient if that comes first.
   *
   * @throws InputException if the model has a fault or is too large
   */
  public Model model() {
    race();
    return found();
  }

  /** The same after a race. */
  public Model found() {
    if (quotient != null) {
      return quotient;
    }
    model = model != null ? model : space.model(whole(), notes);
    return model;
  }

  private ModelParts whole() {
    if (parts == null) {
      throw refusal();
    }
    return parts;
  }

  /** The whole model without its start; what was mended is added to the notes. */
  public ModelParts parts(List<String> allNotes) {
    race();
    allNotes.addAll(notes);
    return whole();
  }

  /** The model's size and graph. It is built only if that is quicker, or tells more. */
  public Census census() {
    isCensus = true;
    Scheduler.race(
        strategies(1, 1, () -> {}).stream().map(each -> each.until(() -> counted != null)).toList(),
        compute);
    boolean surveys = parts == null && counted != null && (refusal == null || !limits.isChosen());
    return (surveys
            ? new TimedSurvey(this, size(), space.type(), refusal == null).census()
            : Optional.<Census>empty())
        .orElseGet(() -> Census.of(model().notingItsStart()));
  }

  @Override
  public void close() {
    budget.close();
  }
}
