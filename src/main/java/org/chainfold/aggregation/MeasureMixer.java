package org.chainfold.aggregation;

import java.util.Arrays;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Mixes only the means of labels and rewards. With A P^r f known for each function f and each r
 * below the stride, no horizon needs work of the chain's size.
 */
final class MeasureMixer implements Mixer {
  private static final int BATCH = 8;

  private final AbstractAggregation aggregation;
  private final double[][] functions;
  private final Compute compute;
  private final Dense dense;
  private final int stride;
  private double[] values;
  private double[][] projected = new double[0][];
  // For basis vector q, function f and step r, q P^r f is at [q][f * stride + r].
  private double[][] table = new double[0][];

  MeasureMixer(AbstractAggregation aggregation, double[][] functions) {
    this.aggregation = aggregation;
    this.functions = functions;
    compute = aggregation.compute();
    dense = new Dense(compute);
    stride = aggregation.stride();
    values = new double[Math.multiplyExact(functions.length, stride)];
  }

  @Override
  public void moveTo(double[] state) {
    if (functions.length == 0) {
      return;
    }
    // A stride's values are long rows to combine; those of one step are a few long dot products.
    if (stride == 1) {
      projected = projected.length == 0 ? aggregation.project(functions) : projected;
      int size = aggregation.size();
      values =
          dense.dots(
              projected,
              projected.length,
              state.length == size ? state : Arrays.copyOf(state, size));
    } else {
      table = table.length == 0 ? byStepsBack() : table;
      dense.combine(state, table, aggregation.size(), values);
    }
  }

  private double[][] byStepsBack() {
    double[][] readings = new double[aggregation.size()][values.length];
    for (int f = 0; f < functions.length; f++) {
      double[] power = functions[f];
      for (int r = 0; r < stride; r += BATCH) {
        double[][] batch = new double[Math.min(BATCH, stride - r)][];
        for (int i = 0; i < batch.length; i++) {
          power = r + i == 0 ? power : stepBack(power);
          batch[i] = power;
        }
        double[][] columns = aggregation.project(batch);
        for (int i = 0; i < batch.length; i++) {
          for (int row = 0; row < readings.length; row++) {
            readings[row][f * stride + r + i] = columns[i][row];
          }
        }
        compute.report("projecting labels and rewards", r, stride);
      }
    }
    return readings;
  }

  private double[] stepBack(double[] function) {
    double[] before = new double[function.length];
    aggregation.chain().stepMatrix().timesColumn(function, before);
    compute.countProducts(1);
    return before;
  }

  @Override
  public Sum newSum() {
    return new MeasureSum();
  }

  private final class MeasureSum implements Sum {
    private final double[] sums = new double[functions.length];

    @Override
    public double add(double[] weights, int from, int to) {
      for (int f = 0; f < sums.length; f++) {
        sums[f] += Vectors.quickDot(weights, from, values, f * stride + from, to - from);
      }
      return compute.kernels().norm1(weights, from, to);
    }

    @Override
    public double[] finish() {
      return sums;
    }

    // The steps back, the projection, the product with pi, and the one with the weights.
    @Override
    public double rounding(double magnitude) {
      double back =
          (stride - 1.0)
              * (SparseMatrix.COLUMN_ROUNDINGS * Vectors.ROUNDOFF + Stepper.STORAGE_ERROR);
      double dots = aggregation.projectionDepth() + Dense.dotDepth(aggregation.size()) + stride + 8;
      return magnitude * (back + dots * Vectors.ROUNDOFF);
    }
  }
}
