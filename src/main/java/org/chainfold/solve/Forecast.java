package org.chainfold.solve;

import java.util.List;
import org.chainfold.aggregation.Estimate;
import org.chainfold.linalg.Internal;

/**
 * What a solve would take, from its beginning and the planner's estimate for the rest.
 *
 * @param lumpingWork the part of the work that several starts could share
 * @param isFinished whether the beginning was all of it
 */
@Internal
public record Forecast(
    Estimate estimate, double lumpingWork, boolean isFinished, List<String> reasons) {
  Forecast times(double factor) {
    return new Forecast(
        new Estimate(
            factor * estimate.work(),
            estimate.bytes(),
            estimate.leastBound(),
            estimate.size(),
            estimate.stride()),
        lumpingWork,
        false,
        reasons);
  }
}
