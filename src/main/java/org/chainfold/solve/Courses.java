package org.chainfold.solve;

import java.util.List;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;

/**
 * The vectors of one pass at many horizons, forwards from a start or backwards from a function of
 * size 1.
 */
@Internal
public record Courses(MarkovChain chain, Settings settings, double tolerance) {
  public List<Result> forwards(double[] start, List<Double> spans) {
    Settings own = settings.forPass(tolerance, false, false);
    own.normalization = Normalization.NEVER;
    return ChainStrategies.forwards(chain, start, spans, own).results();
  }

  public List<Result> backwards(double[] function, List<Double> spans, boolean isSum) {
    List<Horizon> horizons = spans.stream().map(span -> Horizon.of(chain.type(), span)).toList();
    return ChainStrategies.solve(
            List.of(
                Problem.backwards(
                    chain, function, horizons, settings.forPass(tolerance, isSum, true))))
        .results();
  }
}
