package org.chainfold.compare;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;

/**
 * Runs Arnoldi, Exlump, their hybrid and any methods of your own beside direct computation, and
 * measures the error, bound and time of each. It is immutable: each setting returns a new one.
 */
public final class Comparison {

  private final Model model;
  private final Horizon horizon;
  private final Scope scope;
  private final Compute compute;

  /**
   * What to measure.
   *
   * @param sizes Arnoldi's sizes; if empty, they grow until that is of no more use
   * @param epsilons Exlump's epsilons; if empty, a range from 1 to 0
   * @param trueErrors whether to do the direct computation
   */
  @Internal
  public record Scope(
      double tolerance,
      List<Integer> sizes,
      List<Double> epsilons,
      Starts starts,
      int samples,
      long seed,
      boolean trueErrors,
      List<AggregationMethod> others) {}

  /** A comparison with all its settings. */
  @Internal
  public Comparison(Model model, Horizon horizon, Scope scope, Compute compute) {
    if (horizon.kind() == Horizon.Kind.STATIONARY) {
      throw new InputException("a comparison needs a number of steps or a time");
    }
    this.model = model;
    this.horizon = horizon;
    this.scope = scope;
    this.compute = compute;
  }

  /** A comparison from the model's own start, in which the tolerance to meet is given. */
  public static Comparison of(Model model, Horizon horizon, double tolerance) {
    return new Comparison(
        model,
        horizon,
        new Scope(tolerance, List.of(), List.of(), Starts.OWN, 1, 1, true, List.of()),
        Compute.standard());
  }

  /** The same with one more method. */
  public Comparison with(AggregationMethod method) {
    List<AggregationMethod> more =
        Stream.concat(scope.others().stream(), Stream.of(method)).toList();
    return new Comparison(
        model,
        horizon,
        new Scope(
            scope.tolerance(),
            scope.sizes(),
            scope.epsilons(),
            scope.starts(),
            scope.samples(),
            scope.seed(),
            scope.trueErrors(),
            more),
        compute);
  }

  /** The same on other kernels or threads, or with a listener. */
  public Comparison compute(Compute where) {
    return new Comparison(model, horizon, scope, where);
  }

  /** The model. */
  @Internal
  public Model model() {
    return model;
  }

  /** The horizon. */
  @Internal
  public Horizon horizon() {
    return horizon;
  }

  /** What it measures. */
  @Internal
  public Scope scope() {
    return scope;
  }

  /** Where it runs. */
  @Internal
  public Compute compute() {
    return compute;
  }

  /** Measures. */
  public Findings run() {
    return run(seconds -> {});
  }

  /** Measures, and first tells how many seconds one direct computation is expected to take. */
  @Internal
  public Findings run(DoubleConsumer forecast) {

    return new Sweep(model, horizon, scope, compute).run(forecast);
  }
}
