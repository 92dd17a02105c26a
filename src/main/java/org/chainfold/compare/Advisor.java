package org.chainfold.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.aggregation.Estimate;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.chain.Stepper;
import org.chainfold.compare.Advice.Prediction;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Forecast;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Solver;
import org.chainfold.solve.UnbuiltForms;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.SymbolicLumping;
import org.chainfold.symbolic.WholeChain;
import org.jspecify.annotations.Nullable;

/**
 * Recommends a method. Each runs for a moment, and the planner's estimate for the rest of the
 * horizon is then turned into seconds by the measured speed of this machine.
 *
 * @param goal what is wanted of the method
 * @param starts the number of initial distributions to solve for
 */
@Internal
public record Advisor(
    Question question, double tolerance, Advice.Goal goal, long starts, Compute compute) {
  // Each method may run for this share of the direct computation, but within these limits. All
  // work is in nominal nanoseconds.
  private static final double PILOT_SHARE = 0.003;
  private static final double LEAST_PILOT = 1e8;
  private static final double MOST_PILOT = 3e9;
  // What decision diagrams take to get going in a fresh process.
  private static final double START_UP = 2e8;

  /** What symbolic lumping found; it has no prediction if no method on the quotient has one. */
  private record Lumped(Model quotient, Optional<Prediction> prediction) {
    String sizes() {
      return "Symbolic lumping takes its "
          + Numbers.count(Blocks.statesBehind(quotient))
          + " states to "
          + Numbers.count(quotient.chain().states())
          + " blocks without listing them.";
    }
  }

  /**
   * Chooses among all methods, with symbolic lumping if the model is a program.
   *
   * @param whole the built model; null if it is too large
   */
  public Advice advise(LazyModel source, @Nullable Model whole) {
    Prediction factors =
        source.space() instanceof ProgramSpace space && goal == Advice.Goal.ANSWER
            ? question
                .horizonWithoutMatrix(space)
                .flatMap(horizon -> UnbuiltForms.ofFactors(space.program(), horizon))
                .map(
                    cost ->
                        new Prediction(
                            Method.MATRIX_FREE,
                            (double) starts * cost.work() / 1e9,
                            cost.bytes(),
                            cost.size(),
                            1,
                            0))
                .orElse(null)
            : null;
    Advice others =
        withLumping(
            source,
            whole,
            factors == null
                ? Double.POSITIVE_INFINITY
                : Math.max(START_UP, 1e9 * factors.seconds()));
    if (factors == null || (whole != null && others.chosen().isEmpty())) {
      return others;
    }
    double building = whole == null ? 0 : WholeChain.leastWork(whole.chain());
    boolean wins =
        others
            .chosen()
            .map(best -> least(List.of(best, factors), Double.POSITIVE_INFINITY, building))
            .orElse(factors)
            .equals(factors);
    return new Advice(
        wins ? Method.MATRIX_FREE : others.method(),
        wins
            ? List.of(
                "Its modules move together, so a step takes one pass for each, and no matrix is"
                    + " built.")
            : others.reasons(),
        Stream.concat(others.predictions().stream(), Stream.of(factors)).toList(),
        others.directSeconds(),
        others.tolerance());
  }

  /** If the model is too large, symbolic lumping may take so much work. */
  private Advice withLumping(LazyModel source, @Nullable Model whole, double mostWork) {
    if (whole == null) {
      Lumped lumped = lump(source, (ProgramSpace) source.space(), null, mostWork);
      if (lumped == null) {
        return unpriced(
            "The model is too large to be built, and symbolic lumping finds no quotient for this"
                + " question. Auto is left with a window on the states that hold the mass.");
      }
      List<String> reasons =
          List.of(
              "The model is too large to be built, which the other methods need.", lumped.sizes());
      return new Advice(
          Method.SYMBOLIC, reasons, lumped.prediction.stream().toList(), 0, tolerance);
    }
    Advice explicit = advise(whole);
    Prediction best = explicit.chosen().orElse(null);
    if (best == null
        || Method.reducers().contains(best.method())
        || !SymbolicLumping.suits(whole)) {
      return explicit;
    }
    ProgramSpace unbuilt = source.space() instanceof ProgramSpace space ? space : null;
    // Symbolic lumping saves the building, unless a start or a rate needs the built chain.
    double building = unbuilt == null ? 0 : WholeChain.leastWork(whole.chain());
    Lumped lumped =
        lump(
            source,
            unbuilt != null ? unbuilt : SymbolicLumping.spaceOf(whole, compute),
            unbuilt == null && whole.origin().start() == Origin.Start.CHOSEN ? whole : null,
            Math.min(MOST_PILOT, Math.max(START_UP, building + 1e9 * best.seconds())));
    List<String> reasons = new ArrayList<>(explicit.reasons());
    List<Prediction> predictions = new ArrayList<>(explicit.predictions());
    if (lumped == null) {
      reasons.add("Symbolic lumping found no quotient in its pilot run.");
    } else if (lumped.prediction.isPresent()) {
      Prediction symbolic = lumped.prediction.get();
      predictions.add(symbolic);
      if (symbolic.size() < whole.chain().states()) {
        double attainable = Math.max(explicit.tolerance(), best.leastBound());
        best = least(List.of(best, symbolic), attainable, building);
      }
      if (best.method() == Method.SYMBOLIC) {
        reasons =
            List.of(
                "With the time to build the model counted, it is expected to need the least work.",
                lumped.sizes());
      }
    }
    return new Advice(
        best.method(), reasons, predictions, explicit.directSeconds(), explicit.tolerance());
  }

  /** Chooses among the methods that need the built chain, by the first pass of the question. */
  public Advice advise(Model model) {
    Pass pass = question.pass(model, tolerance).orElse(null);
    if (pass == null) {
      return unpriced(
          "No method can be priced beforehand. The graph or linear equations answer a property"
              + " without a bound on time, and two passes one with two bounds.");
    }
    double steps = pass.horizon().meanSteps(pass.model().chain());
    double nominal = new Stepper(pass.model().chain(), compute).product().nominalNanos();
    double pilot = Math.max(LEAST_PILOT, Math.min(MOST_PILOT, PILOT_SHARE * steps * nominal));
    // Settings that cannot work are refused before any time is spent.
    pass.forecast(Method.AUTO, 0, compute);
    double product = new Stopwatch(compute).product(pass.model());
    Map<Method, Forecast> forecasts = new EnumMap<>(Method.class);
    List<Prediction> predictions = new ArrayList<>();
    for (Method method : pass.methods()) {
      if (Method.reducers().contains(method) && question instanceof Question.Property) {
        continue;
      }
      Forecast forecast = pass.forecast(method, pilot, compute);
      forecasts.put(method, forecast);
      predictions.add(predict(method, forecast, product / nominal));
    }
    Forecast lumping = forecasts.get(Method.EXLUMP);
    // An exact lumping serves every horizon, so it is preferred wherever it shrinks the chain.
    boolean lumpsWell = lumping != null && 2L * lumping.estimate().size() <= model.chain().states();
    Method reducer =
        goal == Advice.Goal.SMALL_MODEL
            ? Method.POD
            : goal == Advice.Goal.MARKOV_CHAIN && !lumpsWell ? Method.WEIGHTED : null;
    predictions.replaceAll(each -> each.method() == reducer ? triedOut(each, pass) : each);
    Prediction best =
        predictions.stream()
            .filter(each -> each.method() == reducer)
            .findFirst()
            .orElseGet(() -> least(predictions, pass.tolerance(), 0));
    return new Advice(
        best.method(),
        reasons(best, forecasts, pass),
        predictions,
        steps * product,
        pass.tolerance());
  }

  /** With the size and the bound of a real run, if that is as short as a pilot. */
  private Prediction triedOut(Prediction guess, Pass pass) {
    if (1e9 * guess.seconds() > MOST_PILOT) {
      return guess;
    }
    Solver solver =
        Solver.of(pass.model()).method(guess.method()).tolerance(tolerance).measuresOnly();
    return new Stopwatch(compute)
        .once(
            watched -> solver.compute(watched).solve(pass.horizon()).result(), 3 * MOST_PILOT / 1e9)
        .map(
            found ->
                new Prediction(
                    guess.method(),
                    guess.seconds(),
                    guess.bytes(),
                    found.size(),
                    1,
                    found.bound().total()))
        .orElse(guess);
  }

  private Advice unpriced(String reason) {
    return new Advice(Method.AUTO, List.of(reason), List.of(), 0, tolerance);
  }

  /** The fastest, preferring first those that give what is needed, then those within the bound. */
  private Prediction least(List<Prediction> predictions, double bound, double building) {
    return Collections.min(
        predictions,
        Comparator.comparing(
                (Prediction each) ->
                    goal == Advice.Goal.MARKOV_CHAIN
                        ? each.method() != Method.EXLUMP
                        : Method.reducers().contains(each.method()))
            .thenComparing(each -> each.leastBound() > bound)
            .thenComparingDouble(
                each ->
                    (each.method() == Method.SYMBOLIC || each.method() == Method.MATRIX_FREE
                            ? START_UP
                            : building)
                        + 1e9 * each.seconds()));
  }

  /** The pace is the seconds that a nominal nanosecond of sparse products takes here. */
  private Prediction predict(Method method, Forecast forecast, double pace) {
    Estimate estimate = forecast.estimate();
    // Only products gain much from more threads, but a slow machine slows everything.
    double ownPace = method == Method.DIRECT ? pace : Math.max(pace, Math.sqrt(1e-9 * pace));
    double seconds =
        Math.max(1e-9, pace) * forecast.lumpingWork()
            + (double) starts * (estimate.work() - forecast.lumpingWork()) * ownPace;
    return new Prediction(
        method,
        seconds,
        estimate.bytes(),
        estimate.size(),
        estimate.stride(),
        estimate.leastBound());
  }

  /** Prices symbolic lumping with the best method on its quotient; null if it finds none. */
  private @Nullable Lumped lump(
      LazyModel source, ProgramSpace space, @Nullable Model chosenStart, double mostWork) {
    Model quotient;
    double lumping;
    try (Builder builder = new Builder(space, chosenStart, source.limits(), compute)) {
      question.aim(builder, space);
      quotient = builder.lumpWithin(mostWork).orElse(null);
      lumping = builder.work() / 1e9;
    }
    if (quotient == null) {
      return null;
    }
    int blocks = quotient.chain().states();
    Advice onQuotient =
        new Advisor(question, tolerance, Advice.Goal.ANSWER, starts, compute).advise(quotient);
    return new Lumped(
        quotient,
        onQuotient
            .chosen()
            .map(
                rest ->
                    new Prediction(
                        Method.SYMBOLIC,
                        lumping + rest.seconds(),
                        rest.bytes(),
                        blocks,
                        rest.stride(),
                        rest.leastBound())));
  }

  private List<String> reasons(Prediction best, Map<Method, Forecast> forecasts, Pass pass) {
    Forecast chosen = Objects.requireNonNull(forecasts.get(best.method()));
    Set<String> reasons = new LinkedHashSet<>();
    reasons.add(
        best.method() == Method.POD
            ? "It gives the smallest aggregation, which is certified at every step up to the"
                + " horizon."
            : best.method() == Method.WEIGHTED
                ? "It yields a small Markov chain where Exlump merges few states, with a bound at"
                    + " the horizon."
                : goal == Advice.Goal.MARKOV_CHAIN
                    ? "Exlump yields a Markov chain that is exact at every horizon; weighted may"
                        + " give a smaller one for this horizon."
                    : chosen.isFinished()
                        ? "A pilot run of it reached the horizon, with the least work."
                        : "From a short pilot run of each method, it is expected to need the least"
                            + " work.");
    reasons.addAll(chosen.reasons());
    reasons.addAll(forecasts.getOrDefault(Method.EXLUMP, chosen).reasons());
    if (starts > 1 && !Method.reducers().contains(best.method())) {
      reasons.add(
          "For "
              + Numbers.count(starts)
              + " starts, lumping is done once and the rest once for each. The lumping serves only"
              + " starts that are constant on its blocks, as this one is.");
    }
    if (best.leastBound() > pass.tolerance()) {
      double least =
          forecasts.values().stream()
              .mapToDouble(each -> each.estimate().leastBound())
              .min()
              .orElseThrow();
      reasons.add(
          "The tolerance "
              + Numbers.plain(pass.tolerance())
              + " cannot be met: rounding alone is expected to reach "
              + Numbers.bound(Math.min(2, goal != Advice.Goal.ANSWER ? best.leastBound() : least))
              + ". Loosen it, or expect exit code 3.");
    }
    if (question instanceof Question.Property) {
      reasons.add(
          "The property takes "
              + Numbers.count(pass.model().chain().states())
              + (pass.function() == null
                  ? " states to "
                  : " states, backwards and all at once, to ")
              + pass.horizon()
              + ", within "
              + Numbers.significant(pass.tolerance(), 2)
              + ". A value below a thousandth of the largest possible takes a further, tighter"
              + " pass.");
    }
    return List.copyOf(reasons);
  }
}
