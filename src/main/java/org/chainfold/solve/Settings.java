package org.chainfold.solve;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.ArnoldiIntegrator;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Need;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.scheduler.Scheduler;
import org.chainfold.scheduler.Strategy;
import org.chainfold.scheduler.TimeLimit;
import org.jspecify.annotations.Nullable;

/** What a solver or a checker was told. Only a fresh copy is ever changed. */
@Internal
public final class Settings implements Cloneable {

  /** How a program may be held. */
  public enum Mode {
    /** As the scheduler finds best. */
    AUTO,
    BUILD,
    LAZY
  }

  public Method method = Method.AUTO;
  public Mode mode = Mode.AUTO;
  public Compute compute = Compute.standard();
  public double timeLimit = Double.POSITIVE_INFINITY;
  public boolean lumps;
  // Whether the chain is a window, or races against one, so that a further one would gain nothing.
  public boolean hasWindow;
  public boolean earlyStop = true;
  // Whether further horizons will follow, so that a pass should go on from an earlier one.
  public boolean resumes;
  // By their names; tests hold single strategies so.
  public Predicate<String> allows = strategy -> true;
  Set<Need> needs = Set.of(Need.DISTRIBUTION);
  @Nullable Double tolerance;
  @Nullable Integer size;
  @Nullable Integer blocks;
  @Nullable Integer maxSize;
  @Nullable Integer stride;
  @Nullable Orthogonalizer orthogonalizer;
  @Nullable Double epsilon;
  @Nullable Normalization normalization;
  boolean respectInitial;
  boolean cumulative;
  boolean distributions = true;

  /** A copy with a change. */
  public Settings with(Consumer<Settings> change) {
    try {
      Settings copy = (Settings) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** The same with a count of products of its own. */
  Settings counting() {
    return with(copy -> copy.compute = compute.counting());
  }

  /** The same with a limit on the time. */
  public Settings within(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new InputException("the time limit must be positive");
    }
    return with(copy -> copy.timeLimit = (double) limit.getSeconds() + limit.getNano() / 1e9);
  }

  public static InputException lazyAndSymbolic() {
    return new InputException(
        "--lazy explores single states, and --method symbolic none; give one of them");
  }

  /** Does some work within the time limit. */
  public <T> T inTime(Supplier<T> work) {
    return Double.isInfinite(timeLimit)
        ? work.get()
        : TimeLimit.run(TimeLimit.after(timeLimit), work);
  }

  /** Lets those of some strategies race that are allowed. */
  public boolean race(List<Strategy> strategies) {
    return Scheduler.race(
        strategies.stream().filter(each -> allows.test(each.name())).toList(), compute);
  }

  /** Whether the integrator is left to the planner. */
  boolean isAutomatic() {
    return method == Method.AUTO
        || method == Method.EQUATIONS
        || method == Method.SYMBOLIC
        || method == Method.MATRIX_FREE;
  }

  /** Those of a pass for a query. */
  Settings forPass(double wanted, boolean isSum, boolean isBackward) {
    refuse(
        Method.reducers().contains(method),
        "--method "
            + method.id()
            + " makes a small model for reduce and solve; leave the method of a property to auto");
    return with(
        copy -> {
          copy.tolerance = Math.min(0.1, wanted);
          copy.cumulative = isSum;
          copy.needs = Set.of(isBackward ? Need.VALUES : Need.DISTRIBUTION);
          copy.method =
              method == Method.SYMBOLIC ? Method.AUTO : isBackward ? method.integrator() : method;
          // Above epsilon 0, a lumping seldom certifies the digits that a property needs.
          copy.respectInitial = copy.method == Method.EXLUMP;
          copy.epsilon = copy.respectInitial ? Double.valueOf(0) : null;
        });
  }

  /** Refuses the settings that choose an aggregation, for a model that is one already. */
  void requireNoMethod() {
    refuse(
        resolvedMethod() != Method.AUTO
            || maxSize != null
            || stride != null
            || orthogonalizer != null
            || normalizes(),
        "a reduction is solved as it is; leave out --method, its settings and --normalize");
  }

  /**
   * Those for the distributions on one stretch of a longer solve. A tolerance of 0 stands for none.
   */
  Settings forStretch(double wanted, boolean isSum) {
    return with(
        copy -> {
          copy.tolerance = wanted > 0 ? Double.valueOf(wanted) : null;
          copy.normalization = null;
          copy.distributions = true;
          copy.cumulative = isSum;
        });
  }

  ArnoldiIntegrator.Options arnoldi() {
    return new ArnoldiIntegrator.Options(maxSize, stride, orthogonalizer);
  }

  boolean isFixed() {
    return size != null || epsilon != null || blocks != null;
  }

  /** The bound to be met; infinite if none is enforced. */
  double enforcedTolerance() {
    return tolerance != null
        ? tolerance
        : isFixed() ? Double.POSITIVE_INFINITY : Solver.DEFAULT_TOLERANCE;
  }

  boolean normalizes() {
    return normalization != null && normalization != Normalization.NEVER;
  }

  /** The bound to aim for before normalising, which may double it; 0 for "as good as it gets". */
  double aim() {
    double enforced = enforcedTolerance();
    return Double.isInfinite(enforced) ? 0 : Math.min(1, normalizes() ? 0.49 * enforced : enforced);
  }

  double poissonTail() {
    return aim() == 0 ? 1e-15 : Math.max(1e-300, aim() / 100);
  }

  /** The method that the other settings imply, or an error if they contradict it. */
  Method resolvedMethod() {
    refuse(
        size != null && epsilon != null,
        "--size is for Arnoldi and --epsilon for Exlump; give one of them");
    refuse(
        size != null && maxSize != null,
        "--size fixes the size, so --max-size has no meaning; give one of them");
    Method resolved =
        method != Method.AUTO && method != Method.EQUATIONS
            ? method
            : size != null
                ? Method.ARNOLDI
                : epsilon != null ? Method.EXLUMP : blocks != null ? Method.WEIGHTED : Method.AUTO;
    boolean hasBasis =
        resolved == Method.AUTO
            || ((resolved == Method.WINDOW || resolved == Method.SYMBOLIC) && size == null)
            || resolved == Method.ARNOLDI
            || resolved == Method.HYBRID;
    refuse(
        !hasBasis
            && ((size != null && resolved != Method.POD)
                || stride != null
                || orthogonalizer != null),
        "--size, --stride and --orthogonalizer are for Arnoldi, not for --method " + resolved.id());
    refuse(
        epsilon != null && resolved != Method.EXLUMP,
        "--epsilon is for --method exlump, not " + resolved.id());
    refuse(
        blocks != null && resolved != Method.WEIGHTED,
        "--blocks is for --method weighted, not " + resolved.id());
    refuse(
        Method.reducers().contains(resolved) && normalizes(),
        "--normalize does not go with --method " + resolved.id());
    return resolved;
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
