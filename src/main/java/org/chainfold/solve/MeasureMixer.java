package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Vectors;

/**
 * Mixes labels and rewards alone. With A P^r f known for each function f and each r below the
 * stride, a step costs one short dot product, and no horizon needs work of the chain's size.
 */
final class MeasureMixer implements Mixer {
  private static final int BATCH = 8;

  private final AbstractAggregation aggregation;
  private final double[][] functions;
  private final Compute compute;
  private final int stride;
  private double[][] projected = new double[0][];
  private double[] values = new double[0];

  MeasureMixer(AbstractAggregation aggregation, double[][] functions, Compute compute) {
    this.aggregation = aggregation;
    this.functions = functions;
    this.compute = compute;
    stride = aggregation.stride();
  }

  @Override
  public void moveTo(double[] state) {
    if (functions.length > 0) {
      if (projected.length == 0) {
        projected =
            Arrays.stream(functions)
                .flatMap(f -> projectPowers(f).stream())
                .toArray(double[][]::new);
      }
      double[] coordinates =
          state.length == aggregation.size() ? state : Arrays.copyOf(state, aggregation.size());
      values = new Dense(compute).dots(projected, projected.length, coordinates);
    }
  }

  private List<double[]> projectPowers(double[] function) {
    List<double[]> rows = new ArrayList<>();
    List<double[]> batch = new ArrayList<>();
    double[] power = function;
    for (int r = 0; r < stride; r++) {
      if (r > 0) {
        double[] next = new double[power.length];
        aggregation.chain().stepMatrix().timesColumn(power, next);
        compute.countProducts(1);
        power = next;
      }
      batch.add(power);
      if (batch.size() == BATCH || r == stride - 1) {
        Collections.addAll(rows, aggregation.project(batch.toArray(double[][]::new)));
        batch.clear();
        compute.report("projecting labels and rewards", r, stride);
      }
    }
    return rows;
  }

  @Override
  public Sum newSum() {
    return new MeasureSum();
  }

  private final class MeasureSum implements Sum {
    private final double[] sums = new double[functions.length];

    @Override
    public double add(double[] weights, int shift, int from, int to) {
      for (int f = 0; f < sums.length; f++) {
        double sum = 0;
        for (int r = from; r < to; r++) {
          sum += weights[shift + r] * values[f * stride + r];
        }
        sums[f] += sum;
      }
      double mass = 0;
      for (int r = from; r < to; r++) {
        mass += weights[shift + r];
      }
      return mass;
    }

    @Override
    public double[] finish() {
      return sums;
    }

    // Dot products over all states are taken to err by the square root of their length.
    @Override
    public double rounding(double magnitude) {
      return Vectors.ROUNDOFF
          * magnitude
          * (8 + 16.0 * stride + 2 * Math.sqrt(aggregation.chain().states()));
    }
  }
}
