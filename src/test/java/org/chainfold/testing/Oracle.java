package org.chainfold.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.solve.Horizon;

/**
 * True distributions, to some 25 digits. It shares nothing with the solver: dense matrices in
 * double-double arithmetic, squaring for steps, and a Taylor series with squaring for time.
 */
public final class Oracle {
  private final Wide[][] step;
  private final double rate;

  /** Takes the chain's weights as exact, and makes P exactly stochastic. */
  public Oracle(MarkovChain chain) {
    int n = chain.states();
    rate = chain.rate();
    step = new Wide[n][n];
    for (int from = 0; from < n; from++) {
      Wide total = Wide.ZERO;
      for (int to = 0; to < n; to++) {
        total = total.plus(Wide.of(chain.weights().get(from, to)));
      }
      Wide staying = Wide.ONE;
      for (int to = 0; to < n; to++) {
        step[from][to] =
            Wide.of(chain.weights().get(from, to))
                .over(chain.type() == ChainType.DTMC ? total : Wide.of(rate));
        staying = to == from ? staying : staying.minus(step[from][to]);
      }
      step[from][from] = staying;
    }
  }

  /** The 1-norm distance of a vector from the truth. */
  public double error(double[] vector, double[] start, Horizon horizon) {
    Wide[] truth = truth(start, horizon);
    return IntStream.range(0, vector.length)
        .mapToDouble(i -> Math.abs(truth[i].minus(Wide.of(vector[i])).high()))
        .sum();
  }

  /** How far a value is from the true mean of a function. */
  public double error(double value, double[] function, double[] start, Horizon horizon) {
    Wide[] truth = truth(start, horizon);
    Wide difference = Wide.of(value);
    for (int state = 0; state < truth.length; state++) {
      difference = difference.minus(truth[state].times(Wide.of(function[state])));
    }
    return Math.abs(difference.high());
  }

  /** The truth, rounded to doubles. */
  public double[] distribution(double[] start, Horizon horizon) {
    return Arrays.stream(truth(start, horizon)).mapToDouble(Wide::high).toArray();
  }

  /** The 1-norm distance of a vector from the true steps or time in each state before a horizon. */
  public double errorOfSum(double[] vector, double[] start, Horizon horizon) {
    Wide[] sum = scaled(start);
    Wide[][] matrix = step;
    long count = horizon.stepCount();
    if (horizon.kind() == Horizon.Kind.TIME) {
      Wide mean = Wide.of(horizon.timePoint()).times(Wide.of(rate));
      count = pieces(mean);
      Wide piece = mean.over(Wide.of((double) count));
      matrix = exponential(piece);
      sum =
          Arrays.stream(taylor(sum, piece, 1))
              .map(entry -> entry.times(piece).over(Wide.of(rate)))
              .toArray(Wide[]::new);
    }
    Wide[] total = Arrays.stream(vector).mapToObj(entry -> Wide.of(-entry)).toArray(Wide[]::new);
    Wide[] ahead = sum;
    // Each bit of the count adds a stretch, which begins where those before it have ended.
    for (; count > 0; count >>= 1) {
      Wide[] moved = times(ahead, matrix);
      total = (count & 1) == 1 ? plus(total, ahead) : total;
      ahead = (count & 1) == 1 ? plus(moved, times(moved, matrix)) : plus(ahead, moved);
      matrix = squared(matrix);
    }
    return Arrays.stream(total).mapToDouble(entry -> Math.abs(entry.high())).sum();
  }

  private static Wide[] plus(Wide[] one, Wide[] other) {
    return IntStream.range(0, one.length).mapToObj(i -> one[i].plus(other[i])).toArray(Wide[]::new);
  }

  private static Wide[] scaled(double[] start) {
    return stochastic(Arrays.stream(start).mapToObj(Wide::of).toArray(Wide[]::new));
  }

  private Wide[] truth(double[] start, Horizon horizon) {
    Wide[] initial = scaled(start);
    return switch (horizon.kind()) {
      case STEPS -> power(initial, step, horizon.stepCount());
      case TIME -> exponential(initial, Wide.of(horizon.timePoint()).times(Wide.of(rate)));
      case STATIONARY -> exponential(initial, Wide.of(1e16));
    };
  }

  private static long pieces(Wide mean) {
    return Long.highestOneBit((long) (2048 * mean.high() + 1));
  }

  private Wide[] exponential(Wide[] initial, Wide mean) {
    return power(initial, exponential(mean.over(Wide.of((double) pieces(mean)))), pieces(mean));
  }

  private Wide[][] exponential(Wide piece) {
    return IntStream.range(0, step.length)
        .mapToObj(row -> taylor(scaled(Distributions.point(step.length, row)), piece, 0))
        .toArray(Wide[][]::new);
  }

  /** A vector after a short time; with a shift of 1, its average until then. */
  private Wide[] taylor(Wide[] vector, Wide piece, int shift) {
    Wide[] term = vector.clone();
    Wide[] sum = vector.clone();
    for (int order = 1; order <= 10; order++) {
      Wide[] moved = times(term, step);
      for (int i = 0; i < term.length; i++) {
        term[i] = moved[i].minus(term[i]).times(piece).over(Wide.of(order + shift));
      }
      sum = plus(sum, term);
    }
    return sum;
  }

  private static Wide[] power(Wide[] vector, Wide[][] matrix, long exponent) {
    Wide[] result = vector;
    Wide[][] square = matrix;
    for (long bits = exponent; bits > 0; bits >>= 1) {
      result = (bits & 1) == 1 ? times(result, square) : result;
      square = bits > 1 ? squared(square) : square;
    }
    return result;
  }

  private static Wide[][] squared(Wide[][] matrix) {
    return Arrays.stream(matrix).map(row -> stochastic(times(row, matrix))).toArray(Wide[][]::new);
  }

  private static Wide[] stochastic(Wide[] row) {
    Wide total = Arrays.stream(row).reduce(Wide.ZERO, Wide::plus);
    return Arrays.stream(row)
        .map(entry -> Math.abs(entry.high()) < 1e-100 ? Wide.ZERO : entry.over(total))
        .toArray(Wide[]::new);
  }

  private static Wide[] times(Wide[] vector, Wide[][] matrix) {
    Wide[] result = new Wide[vector.length];
    for (int column = 0; column < vector.length; column++) {
      Wide sum = Wide.ZERO;
      for (int row = 0; row < vector.length; row++) {
        if (vector[row].high() != 0) {
          sum = sum.plus(vector[row].times(matrix[row][column]));
        }
      }
      result[column] = sum;
    }
    return result;
  }
}
