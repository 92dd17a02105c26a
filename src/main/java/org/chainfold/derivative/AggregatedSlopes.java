package org.chainfold.derivative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.aggregation.Weighting;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Sums the slopes on two Arnoldi aggregations, p_k = y_k A forwards and u_k = z_k B backwards. The
 * sum of the products of y and z is a small matrix, so the entries are passed once for each row of
 * A, and not for each step.
 *
 * <p>What a step of either leaves over meets a derivative of the other side. That is a mean over
 * paths of their score, so it is at most the root of their Fisher information.
 */
record AggregatedSlopes(Span span, Slopes slopes) {
  private static final int FIRST_SIZE = 24;
  private static final double GROWTH = 1.25;
  private static final int FLUSH_INTERVAL = 64;

  /** An aggregation, with what a step adds to its error for each unit of a coordinate. */
  private static final class Reduced {
    private final AbstractAggregation aggregation;
    private final ReducedSystem system;
    private final Kernels kernels;
    private final Dense dense;
    private final double[][] rows;
    private final double[] charges;
    private long steps;

    Reduced(Aggregation given, Compute compute) {
      aggregation = AbstractAggregation.of(given);
      system = aggregation.system();
      kernels = compute.kernels();
      dense = new Dense(compute.withThreads(1));
      rows = new double[size()][size()];
      charges = new double[size()];
      Arrays.setAll(charges, row -> system.residuals()[row] + system.allowances()[row]);
      system
          .step()
          .forEach(
              (row, column, value) -> {
                rows[row][column] = value;
                charges[row] +=
                    (Dense.combinationDepth(size()) + 2)
                        * Vectors.ROUNDOFF
                        * Math.abs(value)
                        * system.norms()[column];
              });
    }

    int size() {
      return system.size();
    }

    double magnitude(double[] x) {
      return kernels.absDot(x, system.norms(), 0, size());
    }

    /** Returns the error that it adds. */
    double step(double[] from, double[] to) {
      dense.combine(from, rows, size(), to);
      if (++steps % FLUSH_INTERVAL == 0) {
        Vectors.flushTiny(to);
        Meter.checkpoint();
      }
      return kernels.absDot(from, charges, 0, size());
    }

    /** Whether its residual adds up to no more than is allowed, or than rounding does. */
    @Planning
    boolean lasts(long count, double allowed) {
      double[][] states = {system.initial().clone(), new double[size()]};
      double most = Math.max(allowed, (double) count * Stepper.STORAGE_ERROR);
      double error = 0;
      for (long step = 0; step < count && error <= most; step++) {
        double[] state = states[(int) (step % 2)];
        error += kernels.absDot(state, system.residuals(), 0, size());
        step(state, states[(int) (1 - step % 2)]);
      }
      return error <= most;
    }
  }

  @Planning
  private int firstSize() {
    return (int) span.compute().threshold(FIRST_SIZE);
  }

  @Planning
  private int largestSize(double steps) {
    // A basis of size d passes d^2 / 2 of its vectors, and a step of the sum 5 d^2 numbers; single
    // steps take 6 products.
    double quicker =
        Math.sqrt(6 * steps * span.chain().stepEntries() / (span.chain().states() + 5 * steps));
    return (int)
        Math.min(
            Math.min(quicker, steps / 3) * FIRST_SIZE / firstSize(),
            (double) Memory.spareVectors(span.chain()) / 3);
  }

  private @Nullable Reduced reduced(
      boolean isBackward, double[] vector, long steps, double tolerance, int most) {
    Arnoldi basis =
        new Arnoldi(
            new Propagator(span.chain(), isBackward),
            vector,
            Orthogonalizer.RGS,
            1,
            most / 2,
            span.compute());
    for (int size = firstSize(); size <= most; size = (int) Math.ceil(GROWTH * size)) {
      Reduced found = new Reduced(basis.growTo(size).aggregation(), span.compute());
      if (basis.isInvariant() || found.lasts(steps, tolerance)) {
        return found;
      }
    }
    return null;
  }

  /**
   * Returns false, and adds nothing, if single steps would be quicker than bases that are large
   * enough.
   */
  boolean add(double tolerance) {
    Weighting weights = span.weights(tolerance);
    int most = largestSize((double) weights.last());
    Reduced ahead =
        most < firstSize() ? null : reduced(false, span.start(), weights.last(), tolerance, most);
    Reduced back =
        ahead == null
            ? null
            : reduced(
                true,
                Vectors.times(1 / span.largest(), span.function()),
                weights.last(),
                tolerance,
                most);
    if (ahead == null || back == null) {
      return false;
    }
    new Sum(ahead, back, weights).run();
    span.addTail(weights, slopes);
    return true;
  }

  /** The backward recursion over the steps, in stretches as in {@link StepwiseSlopes}. */
  private final class Sum {
    private final Reduced ahead;
    private final Reduced back;
    private final Weighting weights;
    private final int stretch;
    private final double[][] products;
    private final double[] mixed;
    private double[] later;
    private double[] now;
    private double forwardError;
    private double backwardError;
    private double magnitudes;
    private double mixedMagnitude;

    Sum(Reduced ahead, Reduced back, Weighting weights) {
      this.ahead = ahead;
      this.back = back;
      this.weights = weights;
      stretch = (int) Math.ceil(Math.sqrt((double) weights.last() + 1));
      products = new double[ahead.size()][back.size()];
      mixed = new double[ahead.size()];
      later = new double[back.size()];
      now = new double[back.size()];
    }

    void run() {
      double[][] kept = new double[stretch + 1][ahead.size()];
      List<double[]> checkpoints = new ArrayList<>(List.of(ahead.system.initial()));
      for (long first = 0; first + stretch <= weights.last(); first += stretch) {
        retake(checkpoints.get(checkpoints.size() - 1), kept, stretch);
        checkpoints.add(kept[stretch].clone());
      }
      forwardError = ahead.system.atStart().total();
      for (int part = checkpoints.size() - 1; part >= 0; part--) {
        int count = (int) Math.min(stretch, weights.last() + 1 - (long) part * stretch);
        forwardError += retake(checkpoints.get(part), kept, count);
        addStretch((long) part * stretch, kept, count);
        span.compute()
            .report(
                "stepping the aggregations",
                weights.last() - (long) part * stretch,
                weights.last());
      }
      for (int row = 0; row < products.length; row++) {
        double[] unit = new double[products.length];
        unit[row] = span.largest() / span.chain().rate();
        slopes.add(
            ahead.aggregation.expand(unit), back.aggregation.expand(products[row]), span.compute());
      }
      slopes.ofStates = ahead.aggregation.expand(mixed);
      addErrors();
    }

    private double retake(double[] from, double[][] kept, int count) {
      System.arraycopy(from, 0, kept[0], 0, from.length);
      double error = 0;
      for (int i = 0; i < count; i++) {
        error += ahead.step(kept[i], kept[i + 1]);
      }
      return error;
    }

    private void addStretch(long first, double[][] kept, int count) {
      double[][] values = new double[count][];
      double[] own = new double[count];
      for (int i = count - 1; i >= 0; i--) {
        own[i] = span.weight(weights, first + i);
        values[i] = later.clone();
        magnitudes += ahead.magnitude(kept[i]) * back.magnitude(later);
        mixedMagnitude += own[i] * ahead.magnitude(kept[i]);
        backwardError +=
            back.step(later, now) + own[i] * (back.system.atStart().total() + 8 * Vectors.ROUNDOFF);
        back.kernels.add(own[i], back.system.initial(), now, 0, now.length);
        double[] spare = later;
        later = now;
        now = spare;
      }
      addCombination(own, kept, mixed);
      for (int row = 0; row < products.length; row++) {
        int coordinate = row;
        Arrays.setAll(own, i -> kept[i][coordinate]);
        addCombination(own, values, products[row]);
      }
    }

    private void addCombination(double[] factors, double[][] rows, double[] sum) {
      double[] part = new double[sum.length];
      ahead.dense.combine(factors, rows, factors.length, part);
      ahead.kernels.add(1, part, sum, 0, sum.length);
    }

    private void addErrors() {
      double rounding = (2.0 * stretch + ahead.size() + back.size() + 16) * Vectors.ROUNDOFF;
      // That of the weights is one in the horizon's distribution of steps.
      double weighing =
          span.length()
              * (weights.error().rounding() + 16 * Vectors.ROUNDOFF * Math.sqrt(span.steps()));
      slopes.steps = (double) weights.last() + 1;
      slopes.rate = span.chain().rate();
      slopes.courseError =
          span.largest() * (span.length() * forwardError + backwardError + weighing);
      slopes.worstRowError =
          2
              * span.largest()
              * (rounding * magnitudes + slopes.steps * forwardError * backwardError)
              / slopes.rate;
      slopes.ofStatesError = span.length() * forwardError + rounding * mixedMagnitude + weighing;
    }
  }
}
