package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Reads horizons off a {@link ReducedSystem} that is a Markov chain, by the solver. The step-wise
 * bound is then a reward that this chain accumulates, from the last horizon that was measured.
 */
final class ChainReading {
  /** Coordinates, the scale of their product with A, and its bound. */
  record Reached(double[] coordinates, double magnitude, ErrorBound bound) {}

  private final ReducedSystem system;
  private final double rate;
  private final Compute compute;
  private final SparseMatrix step;
  // How far a row of Pi is from the exactly stochastic one that the solver takes it for.
  private final double defect;

  ChainReading(ReducedSystem system, double rate, Compute compute) {
    this.system = system;
    this.rate = rate;
    this.compute = compute;
    step = SparseMatrix.copyOf(system.step());
    defect =
        6 * Vectors.ROUNDOFF
            + IntStream.range(0, step.rows())
                .mapToDouble(row -> Math.abs(step.rowSum(row) - 1))
                .max()
                .orElseThrow();
  }

  private double steps(Horizon horizon) {
    return horizon.length() * (horizon.kind() == Horizon.Kind.TIME ? rate : 1);
  }

  /** The small chain's own distributions or their averages, at horizons of one kind. */
  List<Reached> alone(List<Horizon> horizons, double tolerance, boolean averaged) {
    MarkovChain chain =
        horizons.get(0).kind() == Horizon.Kind.TIME
            ? MarkovChain.ofSteps(step, rate)
            : MarkovChain.dtmc(step);
    Settings settings = new Settings();
    settings.compute = compute;
    Model model = Model.of(chain, system.initial());
    double scaling =
        1.01 * Vectors.distance(model.initial(), system.initial()) + Distributions.STORAGE_ERROR;
    return ChainStrategies.solve(
            Problem.of(model, horizons, settings.forStretch(tolerance, averaged)))
        .results()
        .stream()
        .map(
            result -> {
              double share =
                  averaged && result.horizon().length() > 0 ? 1 / result.horizon().length() : 1;
              double[] vector = Vectors.times(share, result.vectorOr(system.size()));
              ErrorBound rounding =
                  ErrorBound.of(0, scaling + defect * (1 + steps(result.horizon())));
              return new Reached(
                  vector, Vectors.norm1(vector), result.bound().times(share).plus(rounding));
            })
        .toList();
  }

  /** The same with the bound against the chain that was reduced. */
  List<Reached> read(List<Horizon> horizons, double tolerance, boolean averaged) {
    double[] charges =
        IntStream.range(0, system.size())
            .mapToDouble(row -> system.residuals()[row] + system.allowances()[row])
            .toArray();
    double largest = Vectors.maxAbs(charges);
    double accuracy =
        tolerance
            * (Vectors.maxAbs(system.residuals()) < 1e-13 && system.measured().isEmpty()
                ? 0.5
                : 0.01);
    List<Reached> own = alone(horizons, accuracy, averaged);
    List<ReducedSystem.Measurement> origins =
        horizons.stream().map(horizon -> origin(horizon, averaged)).toList();
    List<Horizon> ends = new ArrayList<>();
    for (int i = 0; i < horizons.size(); i++) {
      if (largest * (steps(horizons.get(i)) - steps(ReducedModel.horizonOf(origins.get(i))))
              > accuracy
          && largest > 1e-13) {
        Collections.addAll(ends, ReducedModel.horizonOf(origins.get(i)), horizons.get(i));
      }
    }
    List<Horizon> distinct = ends.stream().distinct().toList();
    Map<Horizon, Reached> means = new HashMap<>();
    if (!distinct.isEmpty()) {
      alone(distinct, accuracy, true).forEach(mean -> means.put(distinct.get(means.size()), mean));
    }
    List<Reached> all = new ArrayList<>();
    for (int i = 0; i < horizons.size(); i++) {
      Horizon from = ReducedModel.horizonOf(origins.get(i));
      Horizon to = horizons.get(i);
      double growth =
          largest * (to.length() - from.length()) * (to.kind() == Horizon.Kind.TIME ? rate : 1);
      Reached before = means.get(from);
      Reached after = means.get(to);
      if (before != null && after != null) {
        growth =
            Math.min(
                growth,
                steps(to)
                        * (Vectors.dot(after.coordinates, charges) + largest * after.bound.total())
                    - steps(from)
                        * (Vectors.dot(before.coordinates, charges)
                            - largest * before.bound.total()));
      }
      // Only weights that are right to their last bits have the same long run.
      double longRun =
          to.kind() != Horizon.Kind.STATIONARY
              ? 0
              : largest == 0 ? 32.0 * system.size() * Vectors.ROUNDOFF : 2;
      ErrorBound reduction =
          ErrorBound.of(
              origins.get(i).bound() + growth * (1 + 1e-9) + longRun,
              system.atStart().rounding() + 8 * Vectors.ROUNDOFF);
      all.add(
          new Reached(
              own.get(i).coordinates, own.get(i).magnitude, own.get(i).bound.plus(reduction)));
    }
    return all;
  }

  /** The last measurement up to a horizon. An average also holds what lies before any. */
  private ReducedSystem.Measurement origin(Horizon horizon, boolean averaged) {
    boolean isTime = horizon.kind() == Horizon.Kind.TIME;
    return system.measured().stream()
        .filter(
            each ->
                !averaged
                    && each.isTime() == isTime
                    && each.at() > 0
                    && each.at() <= horizon.length())
        .max(Comparator.comparingDouble(ReducedSystem.Measurement::at))
        .orElse(new ReducedSystem.Measurement(isTime, 0, system.atStart().truncation()));
  }
}
