package org.chainfold.rare;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.equations.Block;
import org.chainfold.equations.Equations;
import org.chainfold.equations.Side;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the weights of a {@link ChangeOfMeasure}. It solves (I - g Q) w = f, so that w is the mean
 * of f when an exponential clock of mean g rings. Any w gives a true ceiling on the value, and the
 * nearer that is to the value, the less rare is the event on the new chain. So it looks for the
 * least ceiling: an event that takes k slow steps wants g near the horizon over k, and a function
 * that dies out wants the equation solved several times.
 */
@Internal
public final class WeightSearch {
  // Weights are held times 2 to this power, above a floor that keeps them clear of underflow.
  private static final int SCALE = 400;
  private static final double FLOOR = 0x1p-900;
  private static final double FIRST_FACTOR = 4;
  private static final double LEAST_FACTOR = 1.03;
  private static final int MOST_REPEATS = 30;
  // A ceiling that falls by less than this, in its log, is not worth another solve.
  private static final double LEAST_GAIN = 1;

  private final MarkovChain chain;
  private final double[] function;
  private final double horizon;
  private final boolean isSum;
  private final BitSet alive;
  private final int[] wanted;
  private final double logEnough;
  private final Compute compute;

  /**
   * For the values of some states.
   *
   * @param enough a ceiling that is known to be low enough
   */
  public WeightSearch(
      MarkovChain chain,
      double[] function,
      double horizon,
      boolean isSum,
      BitSet wanted,
      double enough,
      Compute compute) {
    this.chain = chain;
    this.function = function;
    this.horizon = horizon;
    this.isSum = isSum;
    this.compute = compute;
    alive = new GraphSearch(chain).to(Vectors.support(function));
    this.wanted = wanted.stream().filter(alive::get).toArray();
    logEnough = Math.max(Math.log(enough), Math.log(Double.MIN_VALUE) - 1);
  }

  /** The best that it finds, with about so much work for each solve; nothing if none succeeds. */
  public Optional<ChangeOfMeasure> best(double mostWork) {
    double clock = horizon * chain.rate();
    ChangeOfMeasure best = wanted.length == 0 ? null : withClock(clock, mostWork);
    double factor = FIRST_FACTOR;
    boolean mayLengthen = false;
    while (best != null && factor > LEAST_FACTOR && score(best) > logEnough) {
      ChangeOfMeasure shorter = withClock(clock / factor, mostWork);
      ChangeOfMeasure longer =
          mayLengthen && score(shorter) >= score(best) ? withClock(clock * factor, mostWork) : null;
      ChangeOfMeasure next = score(longer) < score(shorter) ? longer : shorter;
      double gain = score(best) - score(next);
      if (gain > 0) {
        clock = score(longer) < score(shorter) ? clock * factor : clock / factor;
        best = next;
      }
      if (next == null
          || Math.abs(gain) < LEAST_GAIN
          || (gain < 0 && !mayLengthen && clock == horizon * chain.rate())) {
        break;
      }
      mayLengthen |= gain < 0;
      factor = gain < 0 ? Math.sqrt(factor) : factor;
    }
    return Optional.ofNullable(best);
  }

  private double score(@Nullable ChangeOfMeasure change) {
    double mean =
        change == null
            ? Double.NaN
            : Arrays.stream(wanted).mapToDouble(change::logCeiling).average().orElseThrow();
    return Double.isFinite(mean) ? mean : Double.POSITIVE_INFINITY;
  }

  /** The best weights for a clock whose mean is so many steps; null if none are of use. */
  private @Nullable ChangeOfMeasure withClock(double steps, double mostWork) {
    Block block = new Block(chain, alive, 1 / steps);
    Equations equations = new Equations(block, mostWork, compute);
    int exponent = Math.getExponent(Vectors.maxAbs(function)) - SCALE;
    double[] source =
        Arrays.stream(block.restrict(function))
            .map(value -> Math.scalb(value, -exponent))
            .toArray();
    ChangeOfMeasure best = null;
    for (int repeat = 0; repeat < (isSum ? 1 : MOST_REPEATS); repeat++) {
      double divisor = isSum ? chain.rate() : steps;
      double[] rightSide = Arrays.stream(source).map(value -> value / divisor + FLOOR).toArray();
      source =
          equations.solve(
              Side.COLUMN, rightSide, new double[block.size()], w -> excess(block, rightSide, w));
      ChangeOfMeasure next =
          Arrays.stream(source).allMatch(weight -> weight > 0)
              ? new ChangeOfMeasure(chain, function, horizon, isSum, block.extend(source), exponent)
              : null;
      double gain = score(best) - score(next);
      best = gain > 0 ? next : best;
      // Without factors, each further solve costs as much as the first.
      if (!(gain > LEAST_GAIN) || score(best) <= logEnough || equations.factors() == null) {
        break;
      }
      Vectors.divide(source, Math.scalb(Vectors.maxAbs(source), -SCALE));
    }
    return best;
  }

  // A residual adds to the growth rate, which counts in the exponent with each step.
  private double excess(Block block, double[] rightSide, double[] weights) {
    double[] residual = block.residual(Side.COLUMN, 0, rightSide, weights, compute).values();
    double worst = 0;
    for (int place = 0; place < residual.length; place++) {
      double share = Math.abs(residual[place]) / weights[place];
      worst = Math.max(worst, weights[place] > 0 ? share : Double.POSITIVE_INFINITY);
    }
    return 2 * worst * horizon * chain.rate();
  }
}
