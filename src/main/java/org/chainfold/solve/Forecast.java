package org.chainfold.solve;

import java.util.List;
import org.chainfold.aggregation.Estimate;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/**
 * What a solve would take, from its beginning and the planner's estimate for the rest.
 *
 * @param lumpingWork the part of the work that several starts could share
 * @param isFinished whether the beginning was all of it
 */
@Internal
public record Forecast(
    Estimate estimate, double lumpingWork, boolean isFinished, List<String> reasons) {
  private static final int SNAPSHOTS = PodReducer.FIRST_COUNT;

  /** That of a small model from snapshots of this solve. Its size shows only in those. */
  Forecast withReduction(MarkovChain chain) {
    // The snapshots take about three solves, and each is orthogonalised against some 50 vectors.
    double work = 3 * estimate.work() + SNAPSHOTS * 50 * 20 * Prices.FLOP * chain.states();
    double bytes =
        estimate.bytes() + Memory.vectorBytes(chain, SnapshotRun.WORK_VECTORS + 2 * SNAPSHOTS);
    return new Forecast(
        new Estimate(work, bytes, 10 * estimate.leastBound(), 0, 1), 0, false, List.of());
  }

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
