package org.chainfold.solve;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Planner.Offer;
import org.chainfold.scheduler.TimeLimit;
import org.jspecify.annotations.Nullable;

/** Says why a tolerance is not met, and what would meet it. */
final class Shortfalls {
  private Shortfalls() {}

  static Result worst(List<Result> results) {
    return Collections.max(results, Comparator.comparingDouble(result -> result.bound().total()));
  }

  /** Null if every result meets the tolerance; the cause is a sentence, what was lost, or empty. */
  static @Nullable String of(List<Result> results, Settings settings, String cause) {
    Result worst = worst(results);
    ErrorBound bound = worst.bound();
    if (bound.total() <= settings.enforcedTolerance()
        && (bound.total() < 1 || !TimeLimit.isReached())) {
      return null;
    }
    String advice;
    if (TimeLimit.isReached()) {
      advice = "The run was stopped there; give it more time.";
    } else if (!cause.isEmpty()) {
      advice = cause.endsWith(".") ? cause : "About " + cause + ".";
    } else if (bound.rounding() * 10 >= bound.truncation() && Double.isFinite(bound.truncation())) {
      advice =
          "The allowance for rounding in double precision is too large for it. Loosen the tolerance"
              + (settings.resolvedMethod() == Method.AUTO
                  ? "."
                  : ", or leave the choice of method to auto.");
    } else if (settings.isFixed()) {
      advice =
          "The aggregation is too coarse. Leave out --size, --blocks and --epsilon to have it"
              + " chosen.";
    } else {
      advice =
          "No bound that small could be proved. Loosen the tolerance"
              + (settings.maxSize == null ? "." : ", or raise --max-size.");
    }
    String tolerance = Numbers.plain(settings.enforcedTolerance());
    return "the tolerance %s could not be certified: the bound %s %s is %s. %s"
        .formatted(
            tolerance,
            worst.horizon().kind() == Horizon.Kind.STATIONARY ? "in" : "at",
            worst.horizon(),
            Numbers.bound(bound.total()),
            advice);
  }

  /** For work that can neither meet its tolerance nor end within hours. */
  static InputException hopeless(Problem problem, Offer<Method> offer, double stepError) {
    double tolerance = problem.settings().enforcedTolerance();
    double steps = problem.furthestSteps();
    double within = Math.min(tolerance / stepError / 2, steps * Planner.HOURS / offer.work() / 3);
    String shorter =
        problem.isContinuous()
            ? "a time up to " + Numbers.significant(within / problem.chain().rate(), 1)
            : "up to " + Numbers.significant(within, 1) + " steps";
    return new InputException(
        "the chain does not settle, so this would take about %s and still miss the tolerance %s, as rounding alone may reach %s. Ask for %s"
            .formatted(
                Numbers.duration(offer.work() / 1e9),
                Numbers.plain(tolerance),
                Numbers.bound(Math.min(2, offer.estimate().leastBound())),
                (problem.settings().resolvedMethod() == Method.AUTO ? "" : "the method auto, ")
                    + shorter
                    + (problem.isStationary() ? "" : ", or the long run")));
  }
}
