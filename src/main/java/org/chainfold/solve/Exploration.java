package org.chainfold.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.Observation;
import org.chainfold.window.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * Weighs building or lumping a model against exploring only a part of it. What each will take is
 * not known beforehand, so they go on in turns, and each keeps what it has gained. The better a
 * window's loss falls, the smaller is the share of the work that the {@link Builder} gets.
 */
@Internal
public final class Exploration implements AutoCloseable {
  /** What the user has forced. */
  public enum Mode {
    AUTO,
    BUILD,
    LAZY,
    SYMBOLIC;

    /** This one with a method, which may itself be a way to hold the model. */
    public Mode with(Method method) {
      if (method == Method.SYMBOLIC && this == LAZY) {
        throw new InputException(
            "--lazy explores single states, and --method symbolic none; give one of them");
      }
      return method == Method.SYMBOLIC ? SYMBOLIC : this;
    }
  }

  // The builder starts alone for so many nominal nanoseconds, as a window is slow in a cold JVM.
  private static final double HEAD_START = 2.5e8;
  private static final double HEAD_START_IF_ENDLESS = 1e7;
  // Only a built model gives its states their numbers, which a distribution is the better for.
  private static final double WORTH_OF_NUMBERS = 16;
  private static final double SECOND_TRY = 2e9;
  private static final double LEAST_SHARE = 0.25;
  private static final double MOST_SHARE = 12;

  private final ProgramSpace space;
  private final @Nullable Model chosen;
  private final SizeLimits limits;
  private final Mode mode;
  private final Compute compute;
  private final Builder whole;
  private int lastSize;
  private double lastLoss = 1;
  private double counted;

  /**
   * For a space that serves all the questions to come.
   *
   * @param chosen a model whose start a quotient takes in place of the program's
   */
  public Exploration(
      ProgramSpace space, @Nullable Model chosen, SizeLimits limits, Mode mode, Compute compute) {
    this.space = space;
    this.chosen = chosen;
    this.limits = limits;
    this.mode = mode;
    this.compute = compute.counting();
    whole = new Builder(space, chosen, limits, compute);
  }

  /** Where the work on windows must run, so that it is counted. */
  public Compute compute() {
    return compute;
  }

  SizeLimits limits() {
    return limits;
  }

  double headStart() {
    return compute.threshold(space.mayBeInfinite() ? HEAD_START_IF_ENDLESS : HEAD_START);
  }

  /**
   * Turns to a question, and returns whether a chain for it is ready in a moment, or must be.
   *
   * @param seen gives what it sees of the model, if a quotient can serve it
   */
  public boolean begin(Supplier<Optional<Observation>> seen) {
    whole.dropAim();
    if (mode == Mode.AUTO) {
      whole.measure(headStart());
    }
    if ((mode == Mode.AUTO && !whole.isComplete()) || mode == Mode.SYMBOLIC) {
      seen.get().ifPresent(whole::aimAt);
    }
    return isReadyWithin(headStart());
  }

  private boolean isReadyWithin(double work) {
    return mode == Mode.BUILD
        || mode == Mode.SYMBOLIC
        || (mode == Mode.AUTO && (whole.reach(work) || whole.spreadsAtOnce()));
  }

  /** The work that the rivals of a window have earned by its last round. */
  double earned(int size, double loss, double allowed) {
    double gain = Math.log(lastLoss / loss) / Math.log((double) size / lastSize);
    // The log of the factor by which it has yet to grow, if its loss goes on falling as it has.
    double ahead =
        loss <= allowed ? 0 : gain > 0 ? Math.log(loss / allowed) / gain : Double.POSITIVE_INFINITY;
    lastSize = size;
    lastLoss = loss;
    double spent = compute.work() - counted;
    counted = compute.work();
    double share =
        whole.isNearItsEnd() ? MOST_SHARE : Math.min(MOST_SHARE, LEAST_SHARE * Math.exp(ahead / 2));
    return spent * (space.mayBeInfinite() ? LEAST_SHARE : share);
  }

  /** Builds or lumps for so much more work, and returns whether a chain is ready. */
  boolean buildsFor(double work) {
    return mode != Mode.LAZY && whole.reach(whole.work() + work);
  }

  /** The same without building. */
  boolean lumpsFor(double work) {
    return mode != Mode.LAZY && whole.lumpsFor(work);
  }

  /**
   * A chain for one question, whose own space may have more absorbing states than that of all.
   *
   * @throws InputException if none can be had
   */
  Model build(ProgramSpace own) {
    if (own.equals(space)) {
      return whole.model();
    }
    try (Builder part = new Builder(own, null, limits, compute)) {
      // The whole one would serve the other questions too.
      boolean mayBuildAll = mode != Mode.LAZY && !space.mayBeInfinite();
      for (double work = HEAD_START_IF_ENDLESS; !part.reach(work) && !part.isRefused(); work *= 2) {
        if (mayBuildAll && whole.reach(4 * work)) {
          return whole.model();
        }
      }
      return part.isRefused() && mayBuildAll && whole.isRefused() ? whole.model() : part.model();
    }
  }

  /**
   * Distributions from a window, or nothing if they are to be had from the {@link #model}.
   *
   * @param onWindow null if no window can give them
   * @param needsNumbers whether the model is to be built if it can be
   */
  public Optional<Solution> solve(
      @Nullable Solver onWindow, List<Horizon> horizons, boolean needsNumbers) {
    double headStart = space.mayBeInfinite() ? HEAD_START : WORTH_OF_NUMBERS * HEAD_START;
    if (needsNumbers && mode == Mode.AUTO && whole.reach(Double.POSITIVE_INFINITY)) {
      return Optional.empty();
    } else if (mode == Mode.AUTO || mode == Mode.SYMBOLIC) {
      whole.aimAtDistribution(horizons.get(0).kind() == Horizon.Kind.STEPS);
    }
    if (mode == Mode.AUTO) {
      whole.measure(headStart);
    }
    if (onWindow == null
        || isReadyWithin(whole.isRefused() ? whole.work() + HEAD_START : headStart)) {
      return Optional.empty();
    }
    return onWindow
        .compute(compute)
        .solve(
            horizons,
            Tracker.Patience.atPace(
                (size, loss, allowed) -> !buildsFor(earned(size, loss, allowed))))
        .filter(solution -> solution.isCertified() || !buildsFor(Double.POSITIVE_INFINITY));
  }

  /** Uses the quotient for a question, if diagrams find one in a few seconds. */
  public <T> Optional<T> withQuotient(Observation seen, Function<Model, T> use) {
    try (Builder builder = new Builder(space, chosen, limits, compute)) {
      builder.aimAt(seen);
      return builder.lumpWithin(SECOND_TRY).map(use);
    }
  }

  /** Whether the whole model is built by now. */
  public boolean isBuilt() {
    return whole.isComplete();
  }

  /** Whether that or a quotient is. */
  public boolean isReady() {
    return whole.isComplete() || whole.quotient().isPresent();
  }

  /** The whole model, or a quotient that serves the question at hand. */
  public Model model() {
    return mode == Mode.SYMBOLIC ? whole.lump() : whole.model();
  }

  @Override
  public void close() {
    whole.close();
  }
}
