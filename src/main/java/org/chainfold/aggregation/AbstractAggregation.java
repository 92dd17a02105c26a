package org.chainfold.aggregation;

import java.util.Optional;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** What all aggregations share, given their walk and their products with A. */
@Internal
public abstract non-sealed class AbstractAggregation implements Aggregation {
  private final Propagator propagator;
  private final Compute compute;

  /** pi_0, not to be changed. */
  protected final double[] initial;

  /** Takes over pi_0. Only an integrator's own aggregations have a backward propagator. */
  protected AbstractAggregation(Propagator propagator, double[] initial, Compute compute) {
    this.propagator = propagator;
    this.initial = initial;
    this.compute = compute;
  }

  /** The operator that is aggregated. */
  public final Propagator propagator() {
    return propagator;
  }

  /** Any aggregation as this class, which is the only one that the interface permits. */
  public static AbstractAggregation of(Aggregation aggregation) {
    return (AbstractAggregation) aggregation;
  }

  /** The chain that is aggregated. */
  public final MarkovChain chain() {
    return propagator.chain();
  }

  /** Refuses a model for which its bounds do not hold. */
  public final void requireMadeFor(Model model) {
    if (!chain().stepMatrix().hasSameEntries(model.chain().stepMatrix())) {
      throw new InputException(
          "the aggregation belongs to another chain than the model's, or to another uniformisation"
              + " rate; reduce this model");
    }
    // The bounds depend on the start only through this distance.
    double distance = Vectors.distance(expand(initial), model.initial());
    if (!(distance
        <= initialError() * (1 + chain().states() * Vectors.ROUNDOFF)
            + Distributions.STORAGE_ERROR)) {
      throw new InputException(
          "the aggregation was made for another start than the model's; reduce the model from this"
              + " one");
    }
  }

  /** Where work runs. */
  public final Compute compute() {
    return compute;
  }

  /**
   * Starts a walk.
   *
   * @param length how many steps of Pi it will take, so that it can choose how to take them
   * @param anyScale whether only the direction of pi matters once its bound says nothing
   */
  public abstract Walk walk(long length, boolean anyScale);

  /** Returns pi A. */
  public abstract double[] expand(double[] coordinates);

  /** Returns A f for each column vector f. */
  public abstract double[][] project(double[][] functions);

  /** The most roundings that a term passes in {@link #project}. */
  protected double projectionDepth() {
    return Math.max(SparseMatrix.COLUMN_ROUNDINGS, Dense.dotDepth(chain().states()));
  }

  /** What is left of it without the chain and A. */
  public abstract ReducedSystem system();

  /** The most rounding error that one step of Pi adds, per unit of the 1-norm of pi. */
  protected abstract double roundingPerStep();

  /** Any multiple of the stationary vector of Pi. */
  protected abstract Optional<double[]> stationaryCoordinates();

  @Override
  public final int size() {
    return initial.length;
  }

  @Override
  public final double[] initial() {
    return initial.clone();
  }

  @Override
  public int stride() {
    return 1;
  }

  @Override
  public final Approximation at(long steps, Normalization rule) {
    requireSteps(steps);
    Walk walk = walk(steps / stride(), rule != Normalization.NEVER);
    walk.advance(steps / stride());
    double[] vector = expand(walk.state());
    ErrorBound bound = walk.bound();
    long rest = steps % stride();
    if (rest > 0) {
      Stepper stepper = new Stepper(chain(), compute);
      bound = bound.plus(ErrorBound.of(0, rest * stepper.stepError() * Vectors.norm1(vector)));
      vector = stepper.advance(vector, rest);
    }
    return new Approximation(vector, bound).normalized(rule);
  }

  private static void requireSteps(long steps) {
    if (steps < 0) {
      throw new InputException("the number of steps must not be negative, but is " + steps);
    }
  }

  @Override
  public final double coarseBound(long steps) {
    requireSteps(steps);
    double excess = Vectors.maxAbs(stepMatrix().rowNorms()) - 1;
    long count = steps / stride();
    double series =
        excess == 0 || count == 0 ? count : Math.expm1(count * Math.log1p(excess)) / excess;
    double mass = Vectors.norm1(initial);
    double rounding = roundingPerStep() * mass * (1 + series * (2 + Math.abs(excess)));
    double bound =
        walk(0, false).bound().total() + mass * Vectors.maxAbs(residuals()) * series + rounding;
    return Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound;
  }

  @Override
  public final Optional<StationaryVector> stationary() {
    return stationaryCoordinates().flatMap(this::scaledToNormOne);
  }

  /** The stationary vector with the given direction, unless that vanishes under A. */
  protected final Optional<StationaryVector> scaledToNormOne(double[] coordinates) {
    double[] vector = expand(coordinates);
    double scale = Math.copySign(Vectors.norm1(vector), Vectors.sum(vector));
    if (scale == 0 || !Double.isFinite(scale)) {
      return Optional.empty();
    }
    Vectors.divide(coordinates, scale);
    Vectors.divide(vector, scale);
    return Optional.of(
        new StationaryVector(coordinates, vector, new Stepper(chain(), compute).change(vector)));
  }
}
