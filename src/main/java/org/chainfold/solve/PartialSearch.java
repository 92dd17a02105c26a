package org.chainfold.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Range;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Frontier;
import org.chainfold.window.Growth;
import org.chainfold.window.Tracker;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Answers one question about a model that is not built yet. A window grows until it is good enough.
 * In turn with it, the mass is pushed forward or, once that is seen to be in vain, the model is
 * built.
 */
@Internal
public final class PartialSearch<T> {
  private static final int FIRST_SIZE = 256;
  private static final double FIRST_VALUE = TransientPlanner.FIRST_SIZE;
  // Below this, only direct steps show where the mass leaves and keep a value's digits.
  private static final double LEAST_TOLERANCE = 1e-11;
  // Lost mass can only raise a probability, so the middle of the interval is off by half of it.
  private static final double ONE_SIDED = 1.75;
  private static final double MOST_DIRECT_WORK = 2e10;
  // A threshold that is still open at so small a loss and so large a window is taken for a tie.
  private static final double NO_LOSS = 1e-17;
  private static final int PATIENCE = 1 << 16;
  // A billion states of this share of the allowed error are still negligible.
  private static final double NEGLIGIBLE = 1e-11;

  /** What is asked, and how it is answered on a chain. */
  public interface Question<T> {
    /** The model, in which the states that decide the question are absorbing. */
    ProgramSpace space();

    /** The same with one label, if the label's probability at the horizon is the whole question. */
    Optional<StateSpace.Unbuilt> withGoal();

    /** The time that it looks ahead, which guides a window and bounds nothing. */
    double horizon();

    /** The error that a value of this size may have. */
    double allowed(double value);

    /** The answer on a whole chain. */
    T onWhole(Model model);

    /** That on a window, whose last state is its outside; nothing if no window can tell. */
    Optional<Verdict<T>> onWindow(Model model, boolean isClosed, boolean tightens);

    /** That from the probability of the goal, which the named method found. */
    Verdict<T> of(Intervals probability, String method);

    /** An answer as it is handed out, with what a window has lost if that is to blame. */
    T explored(T answer, long states, String loss);

    /** For a question that needs a model which cannot be built. */
    T refused(InputException cause);
  }

  /**
   * An answer, and how good it is.
   *
   * @param bound NaN if a threshold is undecided
   */
  public record Verdict<T>(T answer, boolean isFinal, double value, double bound) {}

  private final Question<T> question;
  private final Exploration exploration;
  private final Preferences preferences;
  private final Compute compute;
  private @Nullable Frontier frontier;
  private @Nullable Verdict<T> pushed;
  private boolean isOvertaken;
  private long explored;
  private String loss = "";

  /** The exploration is shared by all questions about the model. */
  public PartialSearch(Question<T> question, Exploration exploration, Preferences preferences) {
    this.question = question;
    this.exploration = exploration;
    this.preferences = preferences;
    compute = exploration.compute();
  }

  /** The answer, by whichever way gets there first. */
  public T answer() {
    Optional<Verdict<T>> found = onWindows();
    // The whole chain may decide what a window cannot.
    if (found
        .filter(verdict -> !verdict.isFinal())
        .filter(
            verdict ->
                !loss.isEmpty()
                    || (Double.isNaN(verdict.bound()) && !question.space().mayBeInfinite()))
        .isPresent()) {
      rivalsWorkFor(Double.POSITIVE_INFINITY);
    }
    Verdict<T> best = pushed != null ? pushed : isOvertaken ? null : found.orElse(null);
    if (best != null) {
      return question.explored(best.answer(), explored, best.isFinal() ? "" : loss);
    }
    Model model;
    try {
      model = isOvertaken ? exploration.model() : exploration.build(question.space());
    } catch (InputException tooLarge) {
      return question.refused(tooLarge);
    }
    return question.onWhole(model);
  }

  private Optional<Verdict<T>> onWindows() {
    Window window = Window.atStart(question.space(), exploration.limits(), compute);
    long size = (long) compute.threshold(FIRST_SIZE);
    window.grow(window.start(), size, size, 0);
    Optional<Verdict<T>> found = evaluate(window, false);
    if (found.isPresent() && !found.get().isFinal() && !window.isClosed()) {
      StateSpace.Unbuilt measured = question.withGoal().orElse(null);
      boolean isBounded = Double.isFinite(question.horizon());
      if (measured != null && !isBounded) {
        frontier =
            new Frontier(
                measured,
                exploration.limits(),
                NEGLIGIBLE * question.allowed(FIRST_VALUE),
                compute);
        rivalsWorkFor(exploration.headStart());
      }
      found = measured != null && isBounded ? following(measured) : Optional.empty();
      found = found.isPresent() || isOver() ? found : growing(window);
    }
    explored += window.explored();
    return found;
  }

  private boolean isOver() {
    return isOvertaken || pushed != null;
  }

  private boolean allows(int size, double lost, double allowed) {
    rivalsWorkFor(exploration.earned(size, lost, allowed));
    return !isOver();
  }

  private void rivalsWorkFor(double work) {
    Frontier pushing = frontier;
    if (pushing != null && exploration.lumpsFor(work)) {
      isOvertaken = true;
      return;
    } else if (pushing != null) {
      // Mass that escapes for ever would never end it.
      double most =
          Double.isInfinite(work) && question.space().mayBeInfinite() ? 0 : pushing.work() + work;
      while (frontier != null && pushing.work() < most) {
        push(pushing);
      }
    }
    if (pushed == null && (frontier == null || Double.isInfinite(work))) {
      isOvertaken = exploration.buildsFor(work);
    }
  }

  private void push(Frontier pushing) {
    pushing.advance();
    Range chance = pushing.chance();
    boolean isGood = chance.high() - chance.low() <= 0.1 * question.allowed(chance.low());
    if (isGood || pushing.isEmpty() || pushing.isInVain()) {
      Verdict<T> verdict =
          question.of(Intervals.constant(Term.Type.DOUBLE, chance.low(), chance.high()), "push");
      pushed = verdict.isFinal() ? verdict : null;
      explored += pushing.explored();
      frontier = null;
    }
  }

  private Optional<Verdict<T>> evaluate(Window window, boolean tightens) {
    return question.onWindow(window.describe(question.space()), window.isClosed(), tightens);
  }

  private Horizon horizon() {
    return Horizon.of(question.space().type(), question.horizon());
  }

  /** A probability that is not too small, on a window that can drop what lies behind the mass. */
  private Optional<Verdict<T>> following(StateSpace.Unbuilt measured) {
    Solver solver =
        Solver.of(new LazyModel(measured, exploration.limits()))
            .method(preferences.method())
            .compute(compute)
            .measuresOnly();
    double wanted = question.allowed(FIRST_VALUE);
    for (int pass = 0; pass < 2 && wanted >= LEAST_TOLERANCE; pass++) {
      Solution solution =
          solver
              .tolerance(Math.min(0.1, ONE_SIDED * wanted))
              .solve(List.of(horizon()), Tracker.Patience.atPace(this::allows))
              .orElse(null);
      if (solution == null) {
        break;
      }
      explored += solution.explored().orElse(0);
      double found = solution.result().labels().values().stream().findFirst().orElse(0.0);
      ErrorBound bound = solution.result().bound();
      // The last factor covers the sum's own rounding, which is too little for any test to show.
      Intervals around =
          Intervals.around(
              new double[] {found + solution.loss().mass()},
              new double[] {found},
              4 * Vectors.ROUNDOFF,
              (bound.truncation() + bound.rounding() + bound.poissonTail()) * (1 + 1e-12));
      Verdict<T> verdict =
          question.of(
              Intervals.constant(Term.Type.DOUBLE, around.lower(0), Math.min(1, around.upper(0))),
              Method.WINDOW.id());
      loss = solution.loss().report();
      if (verdict.isFinal() || !loss.isEmpty()) {
        return Optional.of(verdict);
      }
      wanted = question.allowed(around.lower(0));
    }
    return Optional.empty();
  }

  private Optional<Verdict<T>> growing(Window window) {
    Growth growth = new Growth();
    double wanted = Double.POSITIVE_INFINITY;
    while (true) {
      MarkovChain chain = window.chain(false);
      double aim = Math.min(wanted, question.allowed(FIRST_VALUE));
      double[] losses = window.losses(guide(chain, window, aim));
      double lost = Vectors.sum(losses);
      boolean ends = !window.isClosed() && growth.ends(window, lost, chain.rate());
      if (lost <= wanted || ends) {
        Optional<Verdict<T>> found = evaluate(window, lost < 1e-3 * question.allowed(1));
        if (found.isEmpty()
            || found.get().isFinal()
            || window.isClosed()
            || isNotForLoss(found.get(), lost, window)) {
          return found;
        } else if (ends) {
          loss = growth.report(window, losses);
          return found;
        }
        wanted = lost * narrowing(found.get());
      }
      if (!allows(window.size(), lost, aim)) {
        return Optional.empty();
      }
      window.growAgainst(losses, 2L * window.size(), lost > 0 ? wanted : 0);
    }
  }

  private boolean isNotForLoss(Verdict<T> verdict, double lost, Window window) {
    return Double.isInfinite(verdict.bound())
        ? lost <= question.allowed(1) * FIRST_VALUE
        : lost < NO_LOSS * (Double.isNaN(verdict.bound()) ? 1 : Math.min(1, verdict.bound()))
            && window.size() >= PATIENCE;
  }

  /** The share of its loss at which a window is worth another evaluation. */
  private double narrowing(Verdict<T> verdict) {
    double bound = verdict.bound();
    double least = Math.abs(verdict.value()) - bound;
    return Double.isFinite(bound)
        ? Math.min(
            0.1, question.allowed(least > 1e-9 * bound ? least : FIRST_VALUE * bound) / bound / 2)
        : 0.1;
  }

  /** The distribution at the horizon, good enough to show a loss of the wanted size. */
  private double[] guide(MarkovChain chain, Window window, double wanted) {
    Solver solver =
        Solver.of(Model.of(chain, Arrays.copyOf(window.start(), chain.states()))).compute(compute);
    boolean steps =
        wanted < LEAST_TOLERANCE
            && question.horizon() * chain.rate() * chain.stepEntries() < MOST_DIRECT_WORK;
    solver =
        steps
            ? solver.method(Method.DIRECT).earlyStop(false).tolerance(Math.max(1e-290, wanted))
            : solver.tolerance(Math.min(0.01, Math.max(LEAST_TOLERANCE, wanted) / 10));
    return solver.solve(horizon()).result().distribution();
  }
}
