package org.chainfold.compare;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.chainfold.aggregation.Phase;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Shape;
import org.chainfold.solve.Solution;
import org.jspecify.annotations.Nullable;

/** One method at one setting: its size, its error and its time. */
public final class Row {
  private final Candidate candidate;
  private final Timing timing;
  private final Map<Phase, Double> phases;
  private final DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
  private int size;
  private Shape shape = Shape.NONE;
  private double bound;
  private boolean diverged;
  private double value = Double.NaN;

  Row(Candidate candidate, Timing timing, Map<Phase, Double> phases) {
    this.candidate = candidate;
    this.timing = timing;
    this.phases = phases;
  }

  /** Takes in the result from one start, and the true distribution if it is known. */
  void add(Solution solution, int states, double @Nullable [] truth) {
    Result result = solution.results().get(solution.results().size() - 1);
    Shape own = Shape.of(solution);
    shape = shape.max(own);
    size = Math.max(size, own.size() > 0 ? own.size() : states);
    bound = Math.max(bound, result.bound().total());
    diverged |= result.diverged();
    if (truth != null) {
      errors.accept(distance(result, truth));
    }
  }

  /** Takes in a property's answer; its error and bound count as shares of its value. */
  void add(Outcome outcome, Outcome reference) {
    value = outcome.values()[0];
    bound =
        Double.isNaN(outcome.bound())
            ? Double.POSITIVE_INFINITY
            : outcome.bound() / outcome.scale();
    errors.accept(outcome.distance(reference) / reference.scale());
  }

  /** The value of a property; NaN for a distribution. */
  @Internal
  public double value() {
    return value;
  }

  void predict(int predictedSize, double predictedBound) {
    size = predictedSize;
    bound = predictedBound;
  }

  /** The 1-norm error of a result; infinite if it overflowed. */
  @Internal
  public static double distance(Result result, double[] truth) {
    return result.hasDistribution()
        ? Vectors.distance(result.distribution(), truth)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Orders the rows of a method: those that meet a tolerance, the loosest first, then the nearest.
   */
  @Internal
  public static Comparator<Row> loosestFirst(double tolerance) {
    return Comparator.<Row>comparingDouble(row -> Math.max(tolerance, row.bound))
        .thenComparingDouble(
            row -> row.variant().isFixed() ? row.size : row.candidate.value() == tolerance ? 0 : 1);
  }

  /** The same with another total time, split among the phases as before. */
  Row retimed(Timing other) {
    Map<Phase, Double> scaled = new EnumMap<>(phases);
    scaled.replaceAll((phase, seconds) -> seconds * other.seconds() / timing.seconds());
    Row row = new Row(candidate, other, scaled);
    row.errors.combine(errors);
    row.predict(size, bound);
    row.diverged = diverged;
    row.value = value;
    row.shape = shape;
    return row;
  }

  /** What was run. */
  @Internal
  public Candidate candidate() {
    return candidate;
  }

  /** What was run, without its setting. */
  @Internal
  public Variant variant() {
    return candidate.variant();
  }

  /**
   * Whether its size is that of one aggregation for all steps, and so cannot be below the floor.
   */
  @Internal
  public boolean isOneAggregation() {
    return variant().isFixed() || isMarkovChain() || variant().method() == Method.POD;
  }

  /** Whether its aggregation is a Markov chain, as far as its method tells. */
  @Internal
  public boolean isMarkovChain() {
    return Set.of(Method.EXLUMP, Method.SYMBOLIC, Method.WEIGHTED).contains(variant().method());
  }

  /** The method's name. */
  public String method() {
    return variant().name();
  }

  /** How it was set. */
  public String setting() {
    return candidate.setting();
  }

  /** What its size does not tell: a stride, restarts, and what ran before or after it. */
  @Internal
  public String details() {
    return shape.details();
  }

  /** The steps of the chain that one step of its aggregation takes. */
  public int stride() {
    return shape.stride();
  }

  /** How often it began a new aggregation or series. */
  public int restarts() {
    return shape.restarts();
  }

  /**
   * The dimension of what the method makes of the chain, or the chain's own if it makes nothing
   * smaller; the largest over the starts.
   */
  public int size() {
    return size;
  }

  /** The mean 1-norm distance from direct computation; NaN if that was not done. */
  public double error() {
    return errors.getCount() == 0 ? Double.NaN : errors.getAverage();
  }

  /** The least error over the starts. */
  public double leastError() {
    return errors.getCount() == 0 ? Double.NaN : errors.getMin();
  }

  /** The largest error over the starts. */
  public double largestError() {
    return errors.getCount() == 0 ? Double.NaN : errors.getMax();
  }

  /** The largest bound over the starts. */
  public double bound() {
    return bound;
  }

  /** Whether it diverged from any of the starts. */
  public boolean diverged() {
    return diverged;
  }

  /** The whole time, building included. */
  public Timing timing() {
    return timing;
  }

  /** The seconds in one phase. */
  @Internal
  public double seconds(Phase phase) {
    return phases.getOrDefault(phase, 0.0);
  }
}
