package org.chainfold.compare;

import java.util.Arrays;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;

/**
 * A method's answer to a {@link Question}.
 *
 * @param values a distribution, or a property's value
 * @param bound on their distance from the truth
 * @param scale what errors and tolerances are relative to: 1, or the size of the value
 * @param methods those that did the work
 */
@Internal
public record Outcome(
    double[] values, double bound, double scale, boolean isCertified, String methods) {
  /** That of a solution's first result. */
  public static Outcome of(Solution solution) {
    Result result = solution.result();
    return result.hasDistribution()
        ? new Outcome(
            result.distribution(),
            result.bound().total(),
            1,
            solution.isCertified(),
            solution.method().id())
        : new Outcome(new double[0], Double.POSITIVE_INFINITY, 1, false, solution.method().id());
  }

  /** The 1-norm distance from another answer to the same question. */
  public double distance(Outcome other) {
    return values.length != other.values.length
        ? Double.POSITIVE_INFINITY
        : Arrays.equals(values, other.values) ? 0 : Vectors.distance(values, other.values);
  }
}
