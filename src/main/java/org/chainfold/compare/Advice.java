package org.chainfold.compare;

import java.util.List;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/**
 * Which method to use, and what each would cost.
 *
 * @param directSeconds the predicted time of direct computation with all steps, from one start
 */
@Internal
public record Advice(
    Method method, List<String> reasons, List<Prediction> predictions, double directSeconds) {
  /** One method's predicted cost, for all the starts. */
  public record Prediction(
      Method method, double seconds, double bytes, int size, int stride, double leastBound) {}
}
