package org.chainfold.aggregation;

import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/** Mixes whole vectors: one sum of coordinates for each r, then Horner's rule in P. */
final class VectorMixer implements Mixer {
  private final AbstractAggregation aggregation;
  private final Compute compute;
  private double[] state = new double[0];

  VectorMixer(AbstractAggregation aggregation) {
    this.aggregation = aggregation;
    compute = aggregation.compute();
  }

  @Override
  public void moveTo(double[] next) {
    state = next;
  }

  @Override
  public Sum newSum() {
    return new VectorSum();
  }

  private final class VectorSum implements Sum {
    private final double[][] coordinates = new double[aggregation.stride()][0];
    private double rounding;

    @Override
    public double add(double[] weights, int from, int to) {
      double mass = 0;
      for (int r = from; r < to; r++) {
        if (coordinates[r].length == 0) {
          coordinates[r] = new double[aggregation.size()];
        }
        compute.kernels().add(weights[r], state, coordinates[r], 0, aggregation.size());
        mass += weights[r];
      }
      return mass;
    }

    @Override
    public double[] finish() {
      int top = coordinates.length - 1;
      while (coordinates[top].length == 0) {
        top--;
      }
      double[] sum = aggregation.expand(coordinates[top]);
      if (top == 0) {
        return sum;
      }
      Stepper stepper = new Stepper(aggregation.propagator(), compute);
      double norm = stepper.norm().of(sum, compute.kernels());
      for (int r = top - 1; r >= 0; r--) {
        sum = stepper.advance(sum, 1);
        if (coordinates[r].length > 0) {
          double[] term = aggregation.expand(coordinates[r]);
          norm += stepper.norm().of(term, compute.kernels());
          compute.kernels().add(1, term, sum, 0, sum.length);
        }
        rounding += norm * (stepper.stepError() + Vectors.ROUNDOFF);
      }
      return sum;
    }

    @Override
    public double rounding(double magnitude) {
      return rounding + Vectors.ROUNDOFF * magnitude;
    }
  }
}
