package org.chainfold.drift;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * A function V of the state that is not negative and grows without end, with what is proved of its
 * drift Q V.
 */
@Internal
public final class Lyapunov {
  private final Basis basis;
  private final double[] coefficients;
  private final List<int[]> exceptions;
  private final double rate;
  private final double inflow;

  Lyapunov(Basis basis, double[] coefficients, List<int[]> exceptions, double rate, double inflow) {
    this.basis = basis;
    this.coefficients = coefficients;
    this.exceptions = exceptions;
    this.rate = rate;
    this.inflow = inflow;
  }

  /** The states at which the condition on the drift may fail. */
  public List<int[]> exceptions() {
    return exceptions;
  }

  /** At least its largest value on some states. */
  public double largest(Stream<int[]> states) {
    return states
        .mapToDouble(
            state -> {
              double[] values = basis.values(state);
              Arrays.setAll(values, i -> values[i] * coefficients[i]);
              return Vectors.sum(values) + 1e-12 * Vectors.norm1(values);
            })
        .max()
        .orElse(0);
  }

  /**
   * Under a condition that Q V is at most a V + b, at least its mean up to a horizon after one of
   * some states.
   */
  public double largestMean(Stream<int[]> states, double horizon) {
    return (largest(states) + inflow * horizon) * Math.exp(rate * horizon) * (1 + 1e-9);
  }
}
