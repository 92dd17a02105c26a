package org.chainfold.compare.study;

import java.util.List;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Normalization;
import org.chainfold.compare.Row;
import org.chainfold.io.text.Flags;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Result;

/** The experiments with the step on the x axis. */
final class ErrorsByStep {
  private ErrorsByStep() {}

  /** The error for each size and rule or, with {@code gap}, how far the bound lies above it. */
  static List<Point> errors(Subject subject, boolean gap, Normalization... rules) {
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
