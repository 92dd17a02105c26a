package org.chainfold.compare;

import java.util.List;
import java.util.Optional;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/**
 * Which method to use, and what each would cost.
 *
 * @param directSeconds the predicted time of direct computation with all steps, from one start
 * @param tolerance the 1-norm error that the predictions are for
 */
@Internal
public record Advice(
    Method method,
    List<String> reasons,
    List<Prediction> predictions,
    double directSeconds,
    double tolerance) {
  /** What the user needs: an answer, or a reduced model of some kind. */
  public enum Goal {
    ANSWER,
    MARKOV_CHAIN,
    SMALL_MODEL
  }

  /** One method's predicted cost, for all the starts; its size is 0 if that is not known. */
  public record Prediction(
      Method method, double seconds, double bytes, int size, int stride, double leastBound) {}

  /** The prediction for the advised method; nothing if no method could be priced. */
  public Optional<Prediction> chosen() {
    return predictions.stream().filter(each -> each.method == method).findFirst();
  }
}
