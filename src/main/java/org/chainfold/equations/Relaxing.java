package org.chainfold.equations;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Relaxation;
import org.chainfold.linalg.SparseProduct;

/**
 * The equations of a chain without a matrix, with one round of a {@link Relaxation} as their
 * preconditioner.
 */
record Relaxing(Relaxation relaxation, Halves halves, int states) implements Preconditioner {
  private static final double[] ZEROS = {};

  /** The chain's own relaxation on some unknown states, or else a step. */
  static Relaxation of(MarkovChain chain, BitSet unknown, Compute compute) {
    return Objects.requireNonNull(chain.operator())
        .relaxation(unknown, compute)
        .orElseGet(() -> stepping(chain, unknown, compute));
  }

  private static Relaxation stepping(MarkovChain chain, BitSet unknown, Compute compute) {
    SparseProduct product = new Stepper(new Propagator(chain, true), compute).product();
    return new Relaxation() {
      @Override
      public void relax(double[] rightSide, double shift, double[] x, double[] next) {
        product.apply(x, next, compute);
        for (int state = 0; state < x.length; state++) {
          next[state] =
              unknown.get(state)
                  ? next[state] + shift + (rightSide.length == 0 ? 0 : rightSide[state])
                  : x[state];
        }
      }

      @Override
      public double work() {
        return product.nominalNanos();
      }
    };
  }

  // The relaxation counts its own work.
  @Override
  public double step() {
    return 6.0 * states;
  }

  @Override
  public double[] lower(double[] rightSide, double fed) {
    double[] x = new double[states];
    relaxation.relax(rightSide, -fed, new double[states], x);
    return x;
  }

  @Override
  public void upper(double[] v, double[] x) {
    System.arraycopy(v, 0, x, 0, states);
  }

  @Override
  public void apply(double[] v, ToDoubleFunction<double[]> feedback, double[] image) {
    relaxation.relax(ZEROS, -feedback.applyAsDouble(v), v, image);
    halves.each(
        (from, to) -> {
          for (int state = from; state < to; state++) {
            image[state] = v[state] - image[state];
          }
        });
  }

  @Override
  public void relax(double[] rightSide, double fed, double[] x) {
    relaxation.relax(rightSide, -fed, x.clone(), x);
  }
}
