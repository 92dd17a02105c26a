package org.chainfold.solve;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Computes a model's distributions, each with a bound that is never below its true 1-norm error.
 *
 * <pre>{@code
 * Result result = Solver.of(model).tolerance(1e-8).solve(Horizon.steps(100_000)).result();
 * }</pre>
 *
 * <p>A solver is immutable: each setting returns a new one, and any number may run at once. The
 * same model and settings give the same bits on every run.
 */
public final class Solver {
  /** The bound that is aimed for unless another is set. */
  @Internal public static final double DEFAULT_TOLERANCE = 1e-6;

  private final Model model;
  private final @Nullable LazyModel lazy;
  private final @Nullable ReducedModel reduced;
  private final Settings settings;

  private Solver(
      Model model, @Nullable LazyModel lazy, @Nullable ReducedModel reduced, Settings settings) {
    this.reduced = reduced;
    this.lazy = lazy;
    this.model = model;
    this.settings = settings;
  }

  /** A solver that chooses its own method and aims for a bound of 1e-6. */
  public static Solver of(Model model) {
    return new Solver(model, null, null, new Settings());
  }

  /**
   * A solver that works on a window, and never builds the model. The method that is set runs within
   * the window, and {@link Solution#states} says what the entries of a distribution stand for. With
   * {@link Method#SYMBOLIC} it works on the quotient instead, whose entries are blocks.
   */
  public static Solver of(LazyModel lazy) {
    Model model =
        lazy.space() instanceof StateSpace.Built built
            ? built.model()
            : Model.of(MarkovChain.still(lazy.type(), 1), new double[] {1});
    Double rate = lazy.rate();
    return new Solver(
        rate == null ? model : model.withRate(rate),
        lazy,
        null,
        new Settings().with(copy -> copy.mode = Settings.Mode.LAZY));
  }

  /** A solver that reads a reduced model as it is, with bounds against the original. */
  public static Solver of(ReducedModel reduced) {
    Model none = Model.of(MarkovChain.still(reduced.source().type(), 1), new double[] {1});
    return new Solver(none, null, reduced, new Settings());
  }

  private Model whole() {
    if (reduced != null) {
      throw new InputException(
          "this belongs to the original model, and not to its reduction; ask a solver of that");
    } else if (lazy != null) {
      throw new InputException("an aggregation needs the whole chain; build the model first");
    }
    return model;
  }

  private Solver with(Consumer<Settings> change) {
    return new Solver(model, lazy, reduced, settings.with(change));
  }

  /** Sets the method. */
  public Solver method(Method method) {
    return with(copy -> copy.method = method);
  }

  /** Sets the wanted bound. With a fixed size or epsilon there is none unless it is set. */
  public Solver tolerance(double tolerance) {
    Demand.requireTolerance(tolerance);
    return with(copy -> copy.tolerance = tolerance);
  }

  /**
   * Fixes the size of Arnoldi or pod. Alone, this is the thesis's method: stride 1, CGSIR and no
   * restart.
   */
  public Solver size(int size) {
    requireAtLeast(1, size, "size");
    return with(copy -> copy.size = size);
  }

  /** Fixes the number of blocks of {@link Method#WEIGHTED}. */
  public Solver blocks(int blocks) {
    requireAtLeast(1, blocks, "number of blocks");
    return with(copy -> copy.blocks = blocks);
  }

  /** Makes Arnoldi restart at this size; by default it restarts when memory would run short. */
  public Solver maxSize(int maxSize) {
    requireAtLeast(2, maxSize, "largest size");
    return with(copy -> copy.maxSize = maxSize);
  }

  /** Makes Arnoldi aggregate P^stride; by default a cost model chooses. */
  public Solver stride(int stride) {
    requireAtLeast(1, stride, "stride");
    return with(copy -> copy.stride = stride);
  }

  /** Sets Arnoldi's orthogonaliser; by default a cost model chooses. */
  public Solver orthogonalizer(Orthogonalizer orthogonalizer) {
    return with(copy -> copy.orthogonalizer = orthogonalizer);
  }

  /** Fixes Exlump's epsilon. */
  public Solver epsilon(double epsilon) {
    return with(copy -> copy.epsilon = epsilon);
  }

  /** With a fixed epsilon, whether to merge only states of equal initial probability. */
  public Solver respectInitial(boolean respect) {
    return with(copy -> copy.respectInitial = respect);
  }

  /** Sets when results are scaled; by default, only if a tolerance is missed anyway. */
  public Solver normalization(Normalization normalization) {
    return with(copy -> copy.normalization = normalization);
  }

  /** Sets whether stepping may end once the chain has provably settled; by default it may. */
  public Solver earlyStop(boolean earlyStop) {
    return with(copy -> copy.earlyStop = earlyStop);
  }

  /** Asks for labels and rewards alone, which makes many horizons cost about as much as one. */
  public Solver measuresOnly() {
    return with(copy -> copy.distributions = false);
  }

  /**
   * Asks for sums up to the horizon in place of distributions: the expected steps or time in each
   * state before the horizon, and the rewards that states and transitions accumulate until then.
   * The tolerance then holds for each step or unit of time.
   */
  public Solver cumulative() {
    return new Solver(
        model.withEarnings(), lazy, reduced, settings.with(copy -> copy.cumulative = true));
  }

  /** Sets the kernels, threads and progress listener. */
  public Solver compute(Compute where) {
    return with(copy -> copy.compute = where);
  }

  /**
   * Lets a solver of a lazy model build it or lump it instead, where that is quicker than a window.
   * {@link Solution#states} then gives the chain that was solved.
   */
  public Solver buildingIfQuicker() {
    return holding(Settings.Mode.AUTO, false);
  }

  /**
   * Sets how a program is held, and whether it is built if it can be, for the numbers of its
   * states.
   */
  @Internal
  public Solver holding(Settings.Mode mode, boolean wantsNumbers) {
    return with(
        copy -> {
          copy.mode = mode;
          copy.needs =
              wantsNumbers ? Set.of(Need.DISTRIBUTION, Need.ORDER) : Set.of(Need.DISTRIBUTION);
        });
  }

  /** Says that a window on this chain would gain nothing. */
  @Internal
  public Solver besideAWindow() {
    return with(copy -> copy.hasWindow = true);
  }

  /**
   * Ends each solve after this long, with the best that is proved by then.
   *
   * <p>If a lazy model has no result at all yet, the solve throws a {@link
   * java.util.concurrent.CancellationException}.
   */
  public Solver timeLimit(Duration limit) {
    return new Solver(model, lazy, reduced, settings.within(limit));
  }

  private static void requireAtLeast(int least, int value, String name) {
    if (value < least) {
      throw new InputException("the " + name + " must be at least " + least + ", not " + value);
    }
  }

  /** Solves for one horizon. */
  public Solution solve(Horizon horizon) {
    return solve(List.of(horizon));
  }

  /** Solves for horizons in any order. They share their work, and the results keep their order. */
  public Solution solve(List<Horizon> horizons) {
    if (reduced != null) {
      settings.requireNoMethod();
      return settings.inTime(() -> new ReducedRun(reduced, settings.counting()).solve(horizons));
    }
    return settings.inTime(
        () ->
            lazy == null
                ? onChain(model, horizons, settings)
                : DeepStack.run(
                    () -> new ProgramStrategies(lazy, model, horizons, settings).solve()));
  }

  static Solution onChain(Model model, List<Horizon> horizons, Settings settings) {
    Blocks blocks = model.origin().blocks();
    if (model.origin().phases() != null
        && !settings.normalizes()
        && settings.method != Method.MATRIX_FREE) {
      return PhasedRun.solve(model, horizons, settings.counting());
    } else if (settings.method == Method.MATRIX_FREE) {
      return UnbuiltRun.onBuilt(model, horizons, settings);
    } else if (blocks == null) {
      return ChainStrategies.solve(Problem.of(model, horizons, settings));
    }
    Settings onQuotient =
        settings.resolvedMethod() == Method.SYMBOLIC
            ? settings.with(copy -> copy.method = Method.AUTO)
            : settings;
    return ChainStrategies.solve(Problem.of(model, horizons, onQuotient)).onQuotient(model, blocks);
  }

  /**
   * Reads the results off an aggregation of this model's chain and start, as it is. The solution's
   * method is Exlump if the aggregation is a Markov chain, and Arnoldi otherwise.
   *
   * @throws InputException if it was made for another chain or start, for which its bound does not
   *     hold
   */
  public Solution evaluate(Aggregation aggregation, List<Horizon> horizons) {
    AbstractAggregation.of(aggregation).requireMadeFor(whole());
    Settings fixed = settings.with(copy -> copy.size = aggregation.size());
    if (aggregation.isMarkovChain()
        && !settings.normalizes()
        && !AbstractAggregation.of(aggregation).system().measured().isEmpty()) {
      return new ReducedRun(
              ReducedModel.of(model, aggregation, Method.EXLUMP, Horizon.steps(0)),
              fixed.counting())
          .solve(horizons);
    }
    return new Reducer(Problem.of(model, horizons, fixed)).along(aggregation);
  }

  /** One aggregation, without restarts: of the fixed size or epsilon, or good up to the horizon. */
  public Reduction reduce(Horizon horizon) {
    return reduce(horizon, List.of());
  }

  /**
   * The same by {@link Method#POD}, which then also serves further starts and all their mixtures.
   */
  public Reduction reduce(Horizon horizon, List<double[]> furtherStarts) {
    return upTo(horizon).reduction(furtherStarts);
  }

  /** Arnoldi's aggregation at the {@link #smallestExactSize}, unless that is too large for it. */
  public Reduction reduceExactly() {
    return upTo(Horizon.steps(0)).exactArnoldi();
  }

  private SmallModels upTo(Horizon horizon) {
    return new SmallModels(Problem.of(whole(), List.of(horizon), settings));
  }

  /**
   * The least size of an exact aggregation from the model's start. With names of labels or rewards,
   * that of any linear model of those alone. A size d takes 2d sparse products in exact arithmetic.
   */
  public ExactSize smallestExactSize(String... kept) {
    return settings.inTime(
        () ->
            new ExactSizeSearch(whole(), settings.compute).find(List.of(kept), Integer.MAX_VALUE));
  }

  /** The floor up to a horizon, for tolerances down to the one that is set. */
  public Floor floor(Horizon horizon) {
    return settings.inTime(() -> upTo(horizon).floor());
  }
}
