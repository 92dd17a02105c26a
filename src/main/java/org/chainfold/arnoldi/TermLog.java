package org.chainfold.arnoldi;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Vectors;

/**
 * The norms of each basis vector's Chebyshev terms, and their dot products with some functions. The
 * terms that make x P^s also make x P^r for every r below s, with the weights of a shorter walk and
 * no larger an error. So this is all it takes to read the functions anywhere within a stride.
 */
final class TermLog {
  // A step of the walk rounds each weight this often.
  private static final double ROUNDINGS_PER_STEP = 4;

  private final int functions;
  private final int states;
  // For each basis vector: one list for each function, and then one of norms.
  private final List<DoubleArrayList> lists = new ArrayList<>();
  private final DoubleArrayList errors = new DoubleArrayList();

  TermLog(int functions, int states) {
    this.functions = functions;
    this.states = states;
  }

  boolean hasFunctions() {
    return functions > 0;
  }

  /** Begins the series of the next basis vector. */
  void open() {
    for (int list = 0; list <= functions; list++) {
      lists.add(new DoubleArrayList());
    }
  }

  /** Adds the term at hand. */
  void add(ChebyshevTerms terms) {
    int first = lists.size() - 1 - functions;
    for (int f = 0; f < functions; f++) {
      lists.get(first + f).add(terms.dot(f));
    }
    lists.get(first + functions).add(terms.norm());
  }

  /** Ends a series, whose sum has the given error. */
  void close(double error) {
    errors.add(error);
  }

  Readings read(int stride, double gain, Compute compute) {
    int length = lists.stream().mapToInt(DoubleArrayList::size).max().orElseThrow();
    double[][] logged =
        lists.stream()
            .map(list -> Arrays.copyOf(list.toDoubleArray(), length))
            .toArray(double[][]::new);
    double[][] values = new double[errors.size()][Readings.length(functions, stride)];
    double[] worst = new double[errors.size()];
    // Dot products over all states are taken to err by the square root of their length.
    double dotRoundings = length + 2 * Math.sqrt(states);
    double[] weights = new double[length + 1];
    weights[0] = 1;
    double[] spare = new double[length + 1];
    Dense dense = new Dense(compute);
    for (int r = 0; r < stride; r++) {
      double[] means = dense.dots(logged, logged.length, Arrays.copyOf(weights, length));
      for (int q = 0; q < values.length; q++) {
        int first = q * (functions + 1);
        for (int f = 0; f < functions; f++) {
          values[q][f * stride + r] = means[first + f];
        }
        worst[q] =
            Math.max(worst[q], (ROUNDINGS_PER_STEP * r + dotRoundings) * means[first + functions]);
      }
      double[] next = spare;
      step(weights, next, gain);
      spare = weights;
      weights = next;
      compute.stopIfInterrupted();
    }
    Arrays.setAll(worst, q -> errors.getDouble(q) + Vectors.ROUNDOFF * worst[q]);
    return new Readings(values, worst);
  }

  // The last place stays empty: what gets there is part of what a series leaves out.
  private static void step(double[] from, double[] to, double gain) {
    double moving = 1 / gain;
    double resting = (gain - 2) / gain;
    to[0] = resting * from[0] + moving * from[1];
    to[1] = resting * from[1] + moving * (2 * from[0] + from[2]);
    for (int place = 2; place < to.length - 1; place++) {
      to[place] = resting * from[place] + moving * (from[place - 1] + from[place + 1]);
    }
  }
}
