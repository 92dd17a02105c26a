package org.chainfold.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Expr;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.window.Growth;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/** Answers each property on a window that grows until the tolerance is met. */
final class LazyAnswering {
  private static final int FIRST_SIZE = 256;
  // The first pass must show a value's size, and is enough for one above this.
  private static final double FIRST_VALUE = 1e-2;
  // Below this, only direct steps show where the mass leaves and keep a value's digits.
  private static final double LEAST_TOLERANCE = 1e-11;
  // Lost mass can only raise a probability, so the middle of the interval is off by half of it.
  private static final double ONE_SIDED = 1.75;
  private static final double MOST_DIRECT_WORK = 2e10;
  // A threshold that is still open at so small a loss and so large a window is taken for a tie.
  private static final double NO_LOSS = 1e-17;
  private static final int PATIENCE = 1 << 16;

  private final ProgramSpace space;
  private final SizeLimits limits;
  private final Properties properties;
  private final Options options;
  private @Nullable Answering whole;
  private @Nullable InputException refusal;
  private long explored;

  LazyAnswering(ProgramSpace space, SizeLimits limits, Properties properties, Options options) {
    this.space = space;
    this.limits = limits;
    this.properties = properties;
    this.options = options;
  }

  List<Answer> all() {
    Window start =
        Window.atStart(space.stoppedAt(Term.value(Term.Type.BOOL, 1)), limits, options.compute());
    Names names =
        new Names(
            model(space.stoppedAt(Term.value(Term.Type.BOOL, 1)), start),
            null,
            properties.file(),
            options.constants());
    return properties.asked().stream()
        .map(entry -> whole != null ? whole.of(entry) : answer(entry, names, start.size() == 1))
        .toList();
  }

  private static Model model(ProgramSpace space, Window window) {
    long[] members = window.states();
    // The outside borrows a valuation, of which nothing is believed.
    long[] states = Arrays.copyOf(members, members.length + space.words());
    System.arraycopy(members, 0, states, members.length, space.words());
    return space.describe(
        states, window.chain(true), Arrays.copyOf(window.start(), window.size() + 1));
  }

  private Answer answer(PropertyFile.Entry entry, Names names, boolean hasOneStart) {
    Expr formula = entry.formula();
    if (formula == null) {
      return error(entry, entry.fault());
    }
    explored = 0;
    try {
      Outlook outlook = new Outlook(formula, names);
      ProgramSpace stopped = outlook.decided().map(space::stoppedAt).orElse(space);
      return onWindow(entry, stopped, outlook, hasOneStart).took(new Answer.Effort(0, explored));
    } catch (InputException fault) {
      return error(entry, String.valueOf(fault.getMessage()));
    } catch (Outside.NeedsTheWhole need) {
      return onTheWhole(entry, String.valueOf(need.getMessage()));
    }
  }

  private Answer error(PropertyFile.Entry entry, String message) {
    return Answer.none(entry, Answer.Kind.ERROR, properties.about(entry, message));
  }

  private Answer onTheWhole(PropertyFile.Entry entry, String what) {
    try {
      if (refusal == null) {
        whole = new Answering(space.build(limits), null, properties, options);
        return whole.of(entry);
      }
    } catch (InputException tooLarge) {
      refusal = tooLarge;
    }
    return error(
        entry, what + " needs the whole chain, which cannot be built: " + refusal.getMessage());
  }

  private Answer onWindow(
      PropertyFile.Entry entry, ProgramSpace stopped, Outlook outlook, boolean hasOneStart) {
    Window window = Window.atStart(stopped, limits, options.compute());
    window.grow(window.start(), FIRST_SIZE, FIRST_SIZE, 0);
    Answer first;
    try {
      first = evaluate(entry, stopped, window, 0);
    } catch (Outside.NeedsTheWhole need) {
      return onceClosed(entry, stopped, window, outlook.decided().isPresent(), need);
    }
    Optional<Answer> answer =
        Optional.of(first)
            .filter(
                each ->
                    each.kind() == Answer.Kind.ERROR
                        || each.problem().isEmpty()
                        || window.isClosed());
    if (answer.isEmpty() && hasOneStart) {
      answer =
          outlook
              .goal()
              .flatMap(
                  goal ->
                      following(
                          entry,
                          stopped.measuring(new Program.Label("goal", goal, 1)),
                          outlook.horizon()));
    }
    Answer found = answer.orElseGet(() -> growing(entry, stopped, window, outlook.horizon()));
    explored += window.explored();
    return found;
  }

  // The states that decide a property may enclose few others.
  private Answer onceClosed(
      PropertyFile.Entry entry,
      ProgramSpace stopped,
      Window window,
      boolean hasStops,
      Outside.NeedsTheWhole need) {
    Growth growth = new Growth();
    while (hasStops && !window.isClosed() && !growth.ends(window, 1, 1)) {
      window.grow(new double[0], 2L * window.size(), 2L * window.size(), 0);
    }
    if (!hasStops || !window.isClosed()) {
      throw need;
    }
    explored += window.explored();
    return evaluate(entry, stopped, window, 0);
  }

  /** Tighter rounds can help only once the loss is below the rounding of the first. */
  private Answer evaluate(
      PropertyFile.Entry entry, ProgramSpace stopped, Window window, int moreRounds) {
    Outside outside = new Outside(window.size(), stopped);
    Answer answer =
        new Answering(model(stopped, window), outside, properties, options)
            .of(entry, window.isClosed() ? Answering.MAX_ROUNDS : 1 + moreRounds);
    return answer.kind() == Answer.Kind.ERROR
        ? answer
        : outside
            .unboundedReward()
            .map(
                name ->
                    answer.unbounded(
                        properties.about(
                            entry,
                            "the range of the reward \""
                                + name
                                + "\" is not known, so its value within the window has no bound;"
                                + " give its variables ranges, or cap it with min and max")))
            .orElseGet(() -> answer.ofWindow(answer.problem().orElse("")));
  }

  private Horizon horizon(double length) {
    return Double.isInfinite(length)
        ? Horizon.stationary()
        : space.type() == ChainType.CTMC ? Horizon.time(length) : Horizon.steps((long) length);
  }

  /** A probability that is not too small, on a window that can drop what lies behind the mass. */
  private Optional<Answer> following(
      PropertyFile.Entry entry, ProgramSpace measured, double horizon) {
    Solver solver =
        Solver.of(new LazyModel(measured, limits))
            .method(options.method())
            .compute(options.compute())
            .measuresOnly();
    double wanted = options.allowed(FIRST_VALUE);
    for (int pass = 0; pass < 2 && wanted >= LEAST_TOLERANCE; pass++) {
      Solution solution =
          solver.tolerance(Math.min(0.1, ONE_SIDED * wanted)).solve(horizon(horizon));
      explored += solution.explored().orElse(0);
      double found = solution.result().labels().getOrDefault("goal", 0.0);
      ErrorBound bound = solution.result().bound();
      Intervals around =
          Intervals.around(
              new double[] {found + solution.loss().mass()},
              new double[] {found},
              4 * Vectors.ROUNDOFF,
              (bound.truncation() + bound.rounding() + bound.poissonTail()) * (1 + 1e-12));
      Intervals value =
          Intervals.constant(Term.Type.DOUBLE, around.lower(0), Math.min(1, around.upper(0)));
      if (options.isMetBy(value) || !solution.loss().report().isEmpty()) {
        String problem = options.isMetBy(value) ? "" : lostTooMuch(entry, solution.loss().report());
        return Optional.of(
            new Answer(entry, Answer.Kind.NUMBER, value, value, Method.WINDOW.id(), problem));
      }
      wanted = options.allowed(value.lower(0));
    }
    return Optional.empty();
  }

  private Answer growing(
      PropertyFile.Entry entry, ProgramSpace stopped, Window window, double horizon) {
    Growth growth = new Growth();
    double wanted = Double.POSITIVE_INFINITY;
    while (true) {
      MarkovChain chain = window.chain(false);
      double[] losses =
          window.losses(
              guide(chain, window, horizon, Math.min(wanted, options.allowed(FIRST_VALUE))));
      double loss = Vectors.sum(losses);
      boolean ends = !window.isClosed() && growth.ends(window, loss, chain.rate());
      if (loss <= wanted || ends) {
        Answer answer = evaluate(entry, stopped, window, loss < options.tolerance() * 1e-3 ? 2 : 0);
        if (answer.problem().isEmpty()
            || answer.kind() == Answer.Kind.ERROR
            || window.isClosed()
            || isNotForLoss(answer, loss, window)) {
          return answer;
        } else if (ends) {
          return answer.ofWindow(lostTooMuch(entry, growth.report(window, losses)));
        }
        wanted = loss * narrowing(answer);
      }
      window.growAgainst(losses, 2L * window.size(), loss > 0 ? wanted : 0);
    }
  }

  private String lostTooMuch(PropertyFile.Entry entry, String report) {
    return properties.about(entry, "the tolerance could not be certified: about " + report);
  }

  private boolean isNotForLoss(Answer answer, double loss, Window window) {
    return Double.isInfinite(answer.bound())
        ? loss <= options.tolerance() * FIRST_VALUE
        : loss
                < NO_LOSS
                    * (answer.kind() == Answer.Kind.UNDECIDED ? 1 : Math.min(1, answer.bound()))
            && window.size() >= PATIENCE;
  }

  /** The share of its loss at which a window is worth another evaluation. */
  private double narrowing(Answer answer) {
    double least = Math.abs(answer.value()) - answer.bound();
    if (!Double.isFinite(answer.bound())) {
      return 0.1;
    }
    return Math.min(
        0.1,
        options.allowed(least > 1e-9 * answer.bound() ? least : FIRST_VALUE * answer.bound())
            / answer.bound()
            / 2);
  }

  /** The distribution at the horizon, good enough to show a loss of the wanted size. */
  private double[] guide(MarkovChain chain, Window window, double horizon, double wanted) {
    Solver solver =
        Solver.of(Model.of(chain, Arrays.copyOf(window.start(), chain.states())))
            .compute(options.compute());
    boolean steps =
        wanted < LEAST_TOLERANCE && horizon * chain.rate() * chain.stepEntries() < MOST_DIRECT_WORK;
    solver =
        steps
            ? solver.method(Method.DIRECT).earlyStop(false).tolerance(Math.max(1e-290, wanted))
            : solver.tolerance(Math.min(0.01, Math.max(LEAST_TOLERANCE, wanted) / 10));
    return solver.solve(horizon(horizon)).result().distribution();
  }
}
