package org.chainfold.check;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.math3.random.Well19937c;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;

/**
 * What is uncertain about a model, and how it is sampled. It is immutable: each setting returns a
 * new one.
 *
 * <pre>{@code
 * Uncertainty.of("arrivals", "uniform(2, 3)").and("service", "gamma(100, 0.01)").samples(2000)
 * }</pre>
 */
public final class Uncertainty {
  private static final int MOST_SAMPLES = 10_000_000;

  final Map<String, Prior> priors;
  final int samples;
  final long seed;

  private Uncertainty(Map<String, Prior> priors, int samples, long seed) {
    this.priors = priors;
    this.samples = samples;
    this.seed = seed;
  }

  /** That of a table of counts: each row is drawn from the Dirichlet distribution of its counts. */
  public static Uncertainty ofCounts() {
    return new Uncertainty(Map.of(), 1000, 1);
  }

  /** That of one constant; see {@link #and}. */
  public static Uncertainty of(String constant, String distribution) {
    return ofCounts().and(constant, distribution);
  }

  /**
   * Adds an independent constant.
   *
   * @param distribution {@code uniform(LOW, HIGH)}, {@code normal(MEAN, SD)}, {@code lognormal(MU,
   *     SIGMA)} with those of its logarithm, {@code beta(ALPHA, BETA)} or {@code gamma(SHAPE,
   *     SCALE)}
   */
  public Uncertainty and(String constant, String distribution) {
    Map<String, Prior> more = new LinkedHashMap<>(priors);
    if (more.put(constant, Prior.parse(distribution)) != null) {
      throw new InputException(constant + " is varied twice; give it one distribution");
    }
    return new Uncertainty(more, samples, seed);
  }

  /** Sets the number of samples; by default 1,000. */
  public Uncertainty samples(int count) {
    if (count < 2 || count > MOST_SAMPLES) {
      throw new InputException(
          "the number of samples must be from 2 to "
              + Numbers.count(MOST_SAMPLES)
              + ", not "
              + count);
    }
    return new Uncertainty(priors, count, seed);
  }

  /** Sets the seed; by default 1. The same seed gives the same samples. */
  public Uncertainty seed(long value) {
    return new Uncertainty(priors, samples, value);
  }

  /** The mean of each constant, in the PRISM language. */
  @Internal
  public Map<String, String> means() {
    Map<String, String> means = new LinkedHashMap<>();
    priors.forEach(
        (name, prior) ->
            means.put(
                name,
                Numbers.significant(prior.drawnBy(new Well19937c(0)).getNumericalMean(), 12)));
    return means;
  }
}
