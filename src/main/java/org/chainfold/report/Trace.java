package org.chainfold.report;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;

/** Values over time, as a table with a row for each time and as plots. */
@Internal
public interface Trace {
  /** The most columns that a spreadsheet opens. */
  int MOST_COLUMNS = 16_384;

  /** Writes the table. */
  void csv(Appendable out) throws IOException;

  /** The plots. */
  List<ComparisonPage.Figure> figures();

  /** The title of the first column. */
  static String axis(Horizon horizon) {
    return horizon.kind() == Horizon.Kind.TIME ? "time" : "step";
  }

  /** The time or the step of a horizon, as an exact decimal without an exponent. */
  static BigDecimal place(Horizon horizon) {
    return new BigDecimal(
        (horizon.kind() == Horizon.Kind.TIME
                ? BigDecimal.valueOf(horizon.timePoint()).stripTrailingZeros()
                : BigDecimal.valueOf(horizon.stepCount()))
            .toPlainString());
  }
}
