package org.chainfold.aggregation;

import java.util.List;
import org.chainfold.linalg.Internal;

/**
 * A span of steps or time that one integrator has covered. Its errors are those that it adds: P
 * never expands their norm, so segments of any methods join, and their bounds add.
 *
 * @param steps its length; one more than the task's remaining steps if it ends the task
 * @param vector the distribution at its end; empty if it ends the task or has no length
 * @param work what it took, in nominal nanoseconds
 * @param size the dimension of its aggregation
 */
@Internal
public record Segment(
    long steps,
    double[] vector,
    ErrorBound error,
    List<Share> shares,
    double work,
    int size,
    int stride) {
  /**
   * The part of a horizon that lies within a segment.
   *
   * @param value a vector, or the means of the task's functions
   * @param mass the weight of that part
   */
  public record Share(Weighting weighting, double[] value, double mass, ErrorBound error) {}

  /** Work that led nowhere. */
  public static Segment empty(double work) {
    return new Segment(0, new double[0], ErrorBound.ZERO, List.of(), work, 0, 1);
  }

  /** The segment that ends a task. */
  public static Segment last(Task task, List<Share> shares, double work, int size, int stride) {
    return new Segment(
        task.remaining() + 1, new double[0], ErrorBound.ZERO, shares, work, size, stride);
  }

  /** The same, but reported as using no aggregation. */
  public Segment withoutSize() {
    return new Segment(steps, vector, error, shares, work, 0, 1);
  }
}
