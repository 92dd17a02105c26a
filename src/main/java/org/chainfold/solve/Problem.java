package org.chainfold.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;

/**
 * One call to a solver, checked.
 *
 * @param chain the chain that is stepped: the model's, or its lazy form for the long run
 */
record Problem(
    Model model,
    MarkovChain chain,
    List<Horizon> horizons,
    List<StepWeights> weights,
    Settings settings,
    Compute compute) {

  static Problem of(Model model, List<Horizon> horizons, Settings settings, Compute compute) {
    if (horizons.isEmpty()) {
      throw new InputException("give at least one horizon");
    }
    boolean stationary = horizons.contains(Horizon.stationary());
    if (stationary && horizons.size() > 1) {
      throw new InputException(
          "the stationary distribution needs a call of its own, without other horizons");
    }
    if (stationary && !settings.earlyStop) {
      throw new InputException(
          "the long run has no last step, so it cannot go with --no-early-stop");
    }
    MarkovChain chain = model.chain();
    List<StepWeights> weights = new ArrayList<>();
    for (Horizon horizon : horizons) {
      weights.add(StepWeights.of(horizon, chain, settings.poissonTail()));
    }
    Problem problem =
        new Problem(
            model,
            stationary && !settings.isFixed() ? chain.lazy() : chain,
            List.copyOf(horizons),
            weights,
            settings,
            compute);
    if (problem.formsVectors()) {
      Memory.require(
          chain,
          horizons.size() + 1L,
          "the distributions at " + Numbers.count(horizons.size()) + " horizons");
    }
    return problem;
  }

  boolean isStationary() {
    return horizons.get(0).kind() == Horizon.Kind.STATIONARY;
  }

  /** For a few horizons, forming the vectors is the cheaper way to their labels and rewards too. */
  boolean formsVectors() {
    return settings.distributions || settings.normalizes() || horizons.size() <= 2;
  }

  long lastStep() {
    return weights.stream().mapToLong(StepWeights::last).max().orElseThrow();
  }

  /** The first step, from the given one on, that a horizon needs. */
  long firstStepFrom(long step) {
    return weights.stream()
        .filter(each -> each.last() >= step)
        .mapToLong(each -> Math.max(step, each.first()))
        .min()
        .orElse(step);
  }

  /** The error that the method may make, once the Poisson weights have had their share. */
  double budget() {
    return settings.aim()
        - weights.stream().mapToDouble(each -> each.error().total()).max().orElseThrow();
  }

  /** A result, normalised as the settings ask. */
  Result result(Horizon horizon, int size, Approximation raw) {
    // Over a horizon too far to certify, rounding mostly shows as a drift in scale.
    boolean drifted = !settings.isFixed() && raw.bound().total() > Math.max(settings.aim(), 1e-9);
    Approximation approximation =
        raw.normalized(
            Objects.requireNonNullElse(
                settings.normalization, drifted ? Normalization.ALWAYS : Normalization.NEVER));
    OptionalDouble residual =
        isStationary() && !approximation.diverged()
            ? OptionalDouble.of(new Stepper(model.chain(), compute).change(approximation.vector()))
            : OptionalDouble.empty();
    return new Measures(model).result(horizon, size, approximation, residual);
  }
}
