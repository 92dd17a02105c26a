package org.chainfold.derivative;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Method;
import org.chainfold.solve.Query;
import org.chainfold.solve.Settings;

/**
 * The slopes of the mean of a function at a horizon, or of its sum until then. With p the
 * distribution and u the values, the derivative is the integral of p(s) Q' u(t - s) over s.
 */
@Internal
public final class BoundedSlopes {
  // On fewer steps, nothing is quicker than taking each.
  private static final double FEW_STEPS = 200;
  // For each step, most integrators round by less than this. Single steps keep the digits of each
  // entry.
  private static final double STEP_ROUNDING = 2e-14;
  // Shift-and-invert and squaring round no more over a longer time than over so many steps.
  private static final double MOST_ROUNDED_STEPS = 1e5;
  // The error that is allowed has such a margin that an integrator is tried even so far above it.
  private static final double MARGIN = 300;
  // About half a minute of single steps, and of steps of aggregations.
  private static final double MOST_STEPPED_ENTRIES = 2e10;
  private static final double MOST_AGGREGATED_STEPS = 5e6;
  private static final double MOST_STEPS = 1e10;

  private BoundedSlopes() {}

  /**
   * For a chain in which some states are made absorbing.
   *
   * @param allowed the error that the value may have
   * @param isRetry whether a larger one has proved too large
   */
  public static Slopes of(
      Query query, Estimated start, double allowed, boolean isRetry, Settings settings) {
    Intervals given = query.function();
    double[] function = new double[query.chain().states()];
    Arrays.setAll(function, state -> given.lower(state) / 2 + given.upper(state) / 2);
    // A constant has no slopes, so the function is moved up to 0.
    double least = Math.min(0, Arrays.stream(function).min().orElse(0));
    Arrays.setAll(function, state -> function[state] - least);
    double largest = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(function));
    Span span =
        new Span(
            absorbing(query.chain(), query.stops()),
            start.vector(),
            function,
            largest,
            query.horizon(),
            query.isSum(),
            settings);
    SparseMatrix weights = query.chain().weights();
    Slopes slopes = new Slopes(weights);
    if (span.horizon() == 0 || Vectors.sum(span.start()) == 0) {
      slopes.ofStates = span.isSum() ? new double[0] : span.start();
    } else {
      add(span, slopes, Math.min(1e-3, allowed / largest / span.length()), isRetry);
    }
    slopes.flush(span.compute());
    double doubt =
        Norm.MAX.distance(given.lower(), given.upper()) / 2
            + (given.isExact() && least == 0 ? 0 : 2 * Vectors.ROUNDOFF * largest);
    slopes.worstRowError +=
        span.horizon()
            * span.length()
            * (start.error() * largest + 2 * doubt * (1 + start.error()));
    query.stops().stream()
        .forEach(
            row -> {
              Arrays.fill(slopes.ofEntries, weights.start(row), weights.start(row + 1), 0);
              slopes.rowErrors[row] = 0;
            });
    return slopes;
  }

  @Planning
  private static boolean takesSteps(Span span, double tolerance, boolean isRetry) {
    double steps = span.steps();
    boolean needsDigits =
        tolerance * (isRetry ? 1 : MARGIN) < STEP_ROUNDING * steps
            && steps * span.chain().stepEntries() <= MOST_STEPPED_ENTRIES;
    return steps <= span.compute().threshold(FEW_STEPS)
        || needsDigits
        || span.settings().method == Method.DIRECT;
  }

  private static void add(Span span, Slopes slopes, double tolerance, boolean isRetry) {
    double steps = span.steps();
    if (steps > MOST_STEPS) {
      throw new InputException(
          "its horizon is "
              + Numbers.significant(steps, 2)
              + " uniformised steps away, and the limit for a derivative is "
              + Numbers.plain(MOST_STEPS));
    }
    boolean takesSteps =
        takesSteps(span, tolerance, isRetry) || span.largest() == Double.MIN_NORMAL;
    double tighter = tolerance / Math.max(1, steps / MARGIN);
    if (!takesSteps
        && (steps <= MOST_AGGREGATED_STEPS || span.chain().type() == ChainType.DTMC)
        && span.settings().allows.test("aggregations")
        && new AggregatedSlopes(span, slopes).add(tighter)) {
      return;
    }
    if (takesSteps || span.chain().type() == ChainType.DTMC) {
      new StepwiseSlopes(span, slopes).add(tolerance);
    } else {
      new QuadratureSlopes(span, slopes)
          .add(
              Math.min(
                  1e-3, Math.max(tighter, STEP_ROUNDING * Math.min(steps, MOST_ROUNDED_STEPS))));
    }
  }

  /** How fast the value of a query of a CTMC changes with its horizon, given the mass there. */
  public static Ball inTime(Query query, Estimated end) {
    SparseMatrix weights = query.chain().weights();
    IntFunction<Ball> function =
        state -> Ball.between(query.function().lower(state), query.function().upper(state));
    Ball sum = Ball.ZERO;
    double largest = 0;
    for (int state = 0; state < weights.rows(); state++) {
      Ball own = function.apply(state);
      Ball change = query.isSum() ? own : Ball.ZERO;
      for (int entry = weights.start(state);
          !query.isSum() && !query.stops().get(state) && entry < weights.start(state + 1);
          entry++) {
        change =
            change.plus(
                Ball.rounded(weights.value(entry), 0)
                    .times(function.apply(weights.column(entry)).plus(own.negated())));
      }
      sum = sum.plus(change.times(new Ball(end.vector()[state], 0)));
      largest = Math.max(largest, change.size());
    }
    return sum.plus(Ball.rounded(0, end.error() * largest));
  }

  private static MarkovChain absorbing(MarkovChain whole, BitSet stops) {
    SparseMatrix weights = whole.weights();
    int[] starts = new int[weights.rows() + 1];
    int[] columns = new int[weights.entries()];
    double[] values = new double[weights.entries()];
    for (int row = 0; row < weights.rows(); row++) {
      int length = stops.get(row) ? 0 : weights.start(row + 1) - weights.start(row);
      System.arraycopy(weights.columnArray(), weights.start(row), columns, starts[row], length);
      System.arraycopy(weights.valueArray(), weights.start(row), values, starts[row], length);
      starts[row + 1] = starts[row] + length;
    }
    return MarkovChain.of(whole.type(), new SparseMatrix(weights.rows(), starts, columns, values));
  }
}
