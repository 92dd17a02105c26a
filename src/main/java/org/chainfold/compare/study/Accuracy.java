package org.chainfold.compare.study;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Criterion;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Row;
import org.chainfold.exlump.Lumping;
import org.chainfold.io.text.Flags;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;

/** The experiments that measure an aggregation's error, against its size or the step. */
final class Accuracy {
  // Past this much nominal work, a quotient is solved by Arnoldi, and its errors are good to 1e-6.
  private static final double MAX_STEPPING_NANOS = 3e10;

  private Accuracy() {}

  static List<Point> residuals(Subject subject) {
    Means means = new Means();
    int[] sizes = subject.sizes();
    for (Model start : subject.samples(subject.starts().get(0))) {
      for (Orthogonalizer kind : Orthogonalizer.values()) {
        Arnoldi iteration =
            Arnoldi.start(start.chain(), start.initial(), kind, 1, subject.compute())
                .growTo(sizes[sizes.length - 1]);
        double[] overlaps = overlaps(iteration.aggregation().disaggregation(), subject.compute());
        for (int size : subject.sizesWithin(iteration)) {
          double residual = Vectors.maxAbs(iteration.aggregation(size).residuals());
          double loss = Vectors.maxAbs(Arrays.copyOf(overlaps, size));
          means.add(subject.name() + ": largest row residual", kind.name(), size, residual);
          means.add(subject.name() + ": loss of orthogonality", kind.name(), size, loss);
        }
      }
    }
    return means.points();
  }

  /** For each basis vector, its largest inner product with an earlier one. */
  private static double[] overlaps(Matrix basis, Compute compute) {
    double[][] rows = new double[basis.rows()][basis.columns()];
    basis.forEach((row, column, value) -> rows[row][column] = value);
    return IntStream.range(0, rows.length)
        .mapToDouble(row -> Vectors.maxAbs(new Dense(compute).dots(rows, row, rows[row])))
        .toArray();
  }

  static List<Point> convergence(Subject subject) {
    List<Horizon> horizons = subject.horizons();
    return subject.averaged(
        "error",
        sample -> {
          for (int size : subject.sizesWithin(sample.iteration())) {
            List<Result> results = subject.evaluate(sample, size, Normalization.NEVER);
            for (int i = 0; i < horizons.size(); i++) {
              double error = Row.distance(results.get(i), sample.truth().get(i));
              sample.add(Subject.label(horizons.get(i)), size, error);
            }
            double criterion =
                Criterion.at(sample.iteration(), size, Criterion.Route.INVERSE_ITERATION);
            if (Double.isFinite(criterion)) {
              sample.add("criterion", size, criterion);
            }
          }
        });
  }

  static List<Point> bothMethods(Subject subject) {
    List<Horizon> horizons = subject.horizons();
    Map<Integer, Lumping> lumpings = new TreeMap<>();
    for (double epsilon : subject.numbers("epsilons")) {
      Lumping lumping = Candidate.startBlind(subject.model(), epsilon, subject.compute());
      lumpings.put(lumping.blocks(), lumping);
    }
    return subject.averaged(
        "error",
        sample -> {
          for (int i = 0; i < horizons.size(); i++) {
            String at = ", " + Subject.label(horizons.get(i));
            long steps = horizons.get(i).stepCount();
            double[] truth = sample.truth().get(i);
            for (int size : subject.sizesWithin(sample.iteration())) {
              double error = sample.iteration().aggregation(size).at(steps).distanceTo(truth);
              sample.add("Arnoldi" + at, size, error);
            }
            for (Lumping lumping : lumpings.values()) {
              Lumping started = lumping.from(sample.start().initial());
              sample.add(
                  "Exlump" + at, lumping.blocks(), lumpingError(subject, started, steps, truth));
            }
          }
        });
  }

  private static double lumpingError(Subject subject, Lumping lumping, long steps, double[] truth) {
    Model quotient = Model.of(lumping.quotient(), lumping.aggregation().initial());
    Horizon horizon = Horizon.steps(steps);
    double[] onBlocks =
        (double) steps * new Stepper(lumping.quotient(), subject.compute()).product().nominalNanos()
                > MAX_STEPPING_NANOS
            ? Solver.of(quotient).compute(subject.compute()).solve(horizon).result().distribution()
            : subject.truth(quotient, List.of(horizon)).get(0);
    return Vectors.distance(AbstractAggregation.of(lumping.aggregation()).expand(onBlocks), truth);
  }

  /** The error for each size and rule or, with {@code gap}, how far the bound lies above it. */
  static List<Point> byStep(Subject subject, boolean gap, Normalization... rules) {
    List<Horizon> horizons = subject.horizons();
    return subject.averaged(
        gap ? "bound minus error" : "error",
        sample -> {
          for (int size : subject.sizes()) {
            for (Normalization rule : rules) {
              String series = "j=" + size + (rules.length > 1 ? ", " + Flags.word(rule) : "");
              List<Result> results =
                  subject.evaluate(sample, Math.min(size, sample.iteration().size()), rule);
              for (int i = 0; i < horizons.size(); i++) {
                double error = Row.distance(results.get(i), sample.truth().get(i));
                ErrorBound bound = results.get(i).bound();
                double above =
                    Double.isFinite(error) ? bound.truncation() + bound.rounding() - error : error;
                sample.add(series, (double) horizons.get(i).stepCount(), gap ? above : error);
              }
            }
          }
        });
  }
}
