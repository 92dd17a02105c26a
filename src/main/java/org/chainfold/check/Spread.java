package org.chainfold.check;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Vectors;

/**
 * The values of a property over random samples of what is uncertain. These are statistics, and no
 * bounds: another seed gives others. True counts as 1, and false as 0.
 */
public final class Spread {
  private final Answer answer;
  private final Map<String, double[]> draws;
  private final double[] values;
  private final double[] sorted;
  private final String problem;

  Spread(Answer answer, Map<String, double[]> draws, double[] values, String problem) {
    this.answer = answer;
    this.draws = draws;
    this.values = values;
    this.problem = problem;
    sorted = Arrays.stream(values).filter(value -> !Double.isNaN(value)).sorted().toArray();
  }

  /**
   * The answer for the model as it is; a constant of the properties that has no value takes its
   * mean.
   */
  public Answer answer() {
    return answer;
  }

  /** The value of each sample; NaN where it has none, and the statistics leave those out. */
  public double[] values() {
    return values.clone();
  }

  /** The constants that were varied. */
  public List<String> constants() {
    return List.copyOf(draws.keySet());
  }

  /** What one of them was in each sample. */
  public double[] draws(String constant) {
    double[] drawn = draws.get(constant);
    if (drawn == null) {
      throw new InputException(constant + " was not varied; those are " + draws.keySet());
    }
    return Arrays.copyOf(drawn, values.length);
  }

  /** The number of samples that have a value. */
  public int samples() {
    return sorted.length;
  }

  /** The mean. */
  public double mean() {
    return Arrays.stream(sorted).average().orElse(Double.NaN);
  }

  /** The standard deviation. */
  public double sd() {
    double mean = mean();
    // The squares of very small values would underflow.
    double scale = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(sorted));
    return scale
        * Math.sqrt(
            Arrays.stream(sorted).map(value -> Math.pow((value - mean) / scale, 2)).sum()
                / (sorted.length - 1));
  }

  /** The value that a share of the samples lie below, interpolated as NumPy and R do by default. */
  public double quantile(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new InputException("a quantile needs a share from 0 to 1, not " + Numbers.plain(share));
    }
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double place = share * (sorted.length - 1);
    double before = sorted[(int) place];
    double after = sorted[(int) Math.ceil(place)];
    return before == after || Double.isInfinite(before)
        ? before
        : before + (place - (int) place) * (after - before);
  }

  /** The quantile of 2.5%. */
  public double low() {
    return quantile(0.025);
  }

  /** The quantile of 50%. */
  public double median() {
    return quantile(0.5);
  }

  /** The quantile of 97.5%. */
  public double high() {
    return quantile(0.975);
  }

  /** Why some samples are missing or imprecise. */
  public Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }
}
