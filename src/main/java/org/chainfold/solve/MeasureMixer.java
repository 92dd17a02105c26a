package org.chainfold.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.arnoldi.Readings;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Mixes labels and rewards alone. With A P^r f known for each function f and each r below the
 * stride, no horizon needs work of the chain's size.
 */
final class MeasureMixer implements Mixer {
  private static final int BATCH = 8;

  private final AbstractAggregation aggregation;
  private final double[][] functions;
  private final Supplier<Optional<Readings>> byProduct;
  private final Compute compute;
  private final Dense dense;
  private final int stride;
  private double[] values;
  private double[][] projected = new double[0][];
  private @Nullable Readings readings;
  private double readingError;

  /** The readings are taken from {@code byProduct} if building the aggregation has left some. */
  MeasureMixer(
      AbstractAggregation aggregation,
      double[][] functions,
      Supplier<Optional<Readings>> byProduct) {
    this.aggregation = aggregation;
    this.functions = functions;
    this.byProduct = byProduct;
    compute = aggregation.compute();
    dense = new Dense(compute);
    stride = aggregation.stride();
    values = new double[Readings.length(functions.length, stride)];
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
      readings = readings == null ? byProduct.get().orElseGet(this::byStepsBack) : readings;
      dense.combine(state, readings.values(), aggregation.size(), values);
      readingError =
          compute.kernels().absDot(state, readings.errors(), 0, readings.errors().length);
    }
  }

  private Readings byStepsBack() {
    double[][] table = new double[aggregation.size()][values.length];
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
          for (int row = 0; row < table.length; row++) {
            table[row][f * stride + r + i] = columns[i][row];
          }
        }
        compute.report("projecting labels and rewards", r, stride);
      }
    }
    return new Readings(table, new double[0]);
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
    private double error;

    @Override
    public double add(double[] weights, int shift, int from, int to) {
      for (int f = 0; f < sums.length; f++) {
        sums[f] += Vectors.quickDot(weights, shift + from, values, f * stride + from, to - from);
      }
      double mass = compute.kernels().norm1(weights, shift + from, shift + to);
      error += mass * readingError;
      return mass;
    }

    @Override
    public double[] finish() {
      return sums;
    }

    // Dot products over all states are taken to err by the square root of their length.
    @Override
    public double rounding(double magnitude) {
      return error
          + Vectors.ROUNDOFF
              * magnitude
              * (8 + 16.0 * stride + 2 * Math.sqrt(aggregation.chain().states()));
    }
  }
}
