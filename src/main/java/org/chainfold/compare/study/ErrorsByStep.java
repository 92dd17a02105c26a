package org.chainfold.compare.study;

import java.util.List;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.chain.Model;
import org.chainfold.compare.Row;
import org.chainfold.compare.Starts;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;

/** The experiments with the step on the x axis. */
final class ErrorsByStep {
  private ErrorsByStep() {}

  /** The error for each size or, with {@code gap}, how far the bound lies above it. */
  static List<Point> errors(Subject subject, boolean gap) {
    return measure(subject, gap ? "bound minus error" : "error", List.of(Normalization.NEVER), gap);
  }

  static List<Point> normalization(Subject subject) {
    return measure(subject, "error", List.of(Normalization.values()), false);
  }

  private static List<Point> measure(
      Subject subject, String what, List<Normalization> rules, boolean gap) {
    Means means = new Means();
    List<Horizon> horizons = subject.horizons();
    int[] sizes = subject.sizes();
    for (Starts starts : subject.starts()) {
      String panel = subject.name() + ", " + Subject.label(starts) + " starts: " + what;
      for (Model start : subject.samples(starts)) {
        List<double[]> truth = subject.truth(start, horizons);
        Arnoldi iteration = subject.thesis(start, sizes[sizes.length - 1]);
        for (int size : sizes) {
          for (Normalization rule : rules) {
            String series = "j=" + size + (rules.size() > 1 ? ", " + Subject.label(rule) : "");
            List<Result> results =
                subject.evaluate(
                    start, iteration.aggregation(Math.min(size, iteration.size())), rule, horizons);
            for (int i = 0; i < horizons.size(); i++) {
              double error = Row.distance(results.get(i), truth.get(i));
              ErrorBound bound = results.get(i).bound();
              double above =
                  Double.isFinite(error) ? bound.truncation() + bound.rounding() - error : error;
              means.add(panel, series, (double) horizons.get(i).stepCount(), gap ? above : error);
            }
          }
        }
      }
    }
    return means.points();
  }
}
