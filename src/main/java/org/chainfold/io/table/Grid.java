package org.chainfold.io.table;

import java.util.List;
import java.util.stream.DoubleStream;
import org.chainfold.io.matrix.Rounding;
import org.chainfold.io.matrix.Sums;

/** The numbers where the rows and columns of a matrix cross, and what they sum to. */
record Grid(CellNumbers numbers) {
  // The relative change that another order of adding, or a spreadsheet's 15 digits, may cause.
  private static final double ARITHMETIC = 1e-9;

  // Totals, and tables that --rescale is meant for, may be rounded more than weights may.
  private static final double LOOSE = 4 * Sums.MOST_ROUNDED;

  /**
   * The sum along a band.
   *
   * @param size that of its positive terms
   * @param slack how far the printed digits leave it open
   */
  record Sum(double value, double size, double slack, int terms) {
    boolean equalsAbout(Sum other) {
      double gap = Math.abs(value - other.value);
      double larger = Math.max(size, other.size);
      return gap <= ARITHMETIC * larger || gap <= Math.min(slack + other.slack, LOOSE * larger);
    }

    boolean isBelow(Sum other) {
      return value < other.value - LOOSE * other.size;
    }
  }

  String cell(Band one, Band other) {
    return one.isRow() ? one.row().cell(other.index()) : cell(other, one);
  }

  /** Cells that hold no number count as 0 here; they are refused if they turn out to be weights. */
  Sum sum(Band band, List<Band> across) {
    double sum = 0;
    double size = 0;
    double slack = 0;
    int terms = 0;
    for (Band other : across) {
      Cells.Row row = band.isRow() ? band.row() : other.row();
      int column = band.isRow() ? other.index() : band.index();
      double value = row.kind(column) == Kind.NUMBER ? numbers.value(row, column) : 0;
      if (value != 0) {
        sum += value;
        size += Math.max(0, value);
        // Whole numbers are taken for counts, which are not rounded.
        boolean isExact = value == Math.rint(value) && !row.cell(column).endsWith("%");
        slack += isExact ? 0 : Rounding.lastDigit(row.cell(column)) / 2;
        terms++;
      }
    }
    return new Sum(sum, size, slack, terms);
  }

  Sum at(Band band, Band other) {
    return sum(band, List.of(other));
  }

  /** Whether the bands all sum to 1, all to 100 or all to 0, as those of a chain's sources do. */
  boolean fit(List<Band> bands, List<Band> across) {
    return misfit(bands, across) <= LOOSE;
  }

  /** The largest share by which a band misses the best of those totals, or infinity if far. */
  double misfit(List<Band> bands, List<Band> across) {
    return DoubleStream.of(0, 1, 100).map(sum -> misfit(bands, across, sum)).min().orElseThrow();
  }

  private double misfit(List<Band> bands, List<Band> across, double total) {
    double worst = -1;
    for (int i = 0; i < bands.size() && worst <= LOOSE; i++) {
      Sum sum = sum(bands.get(i), across);
      if (sum.terms() > 0) {
        worst = Math.max(worst, Math.abs(sum.value() - total) / (total > 0 ? total : sum.size()));
      }
    }
    return worst < 0 || worst > LOOSE ? Double.POSITIVE_INFINITY : worst;
  }
}
