package org.chainfold.io.matrix;

import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Weights;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.SparseMatrix;

/** Makes the chain of a matrix whose meaning is settled, and notes what that mends. */
record Conversion(SparseMatrix matrix, Sums sums, Evidence evidence, Reading reading) {
  // Below this, a row that misses its sum is the arithmetic's doing and not worth a notice.
  private static final double ROUNDING = 1e-12;

  MarkovChain chain(Meaning meaning) {
    if (meaning.isGenerator()) {
      return withoutDiagonal();
    } else if (meaning.weights() == Weights.RATES) {
      return MarkovChain.ctmc(matrix);
    }
    long empty = sums.rows().filter(row -> sums.of(row) == 0).count();
    if (empty > 0) {
      reading.noteLargest(
          "States without transitions were made absorbing (", Numbers.count(empty), ").");
    }
    if (meaning.weights() == Weights.COUNTS) {
      return MarkovChain.ofCounts(matrix);
    }
    noteSums(meaning.weights() == Weights.PERCENT && !evidence.hasPercentSigns() ? 100 : 1);
    return MarkovChain.proportional(matrix);
  }

  private void noteSums(double total) {
    double worst =
        sums.rows()
            .mapToDouble(sums::of)
            .filter(sum -> sum != 0)
            .map(sum -> Math.abs(sum - total))
            .max()
            .orElse(0);
    if (worst > ROUNDING * total) {
      reading.noteLargest(
          "Rows that miss " + Numbers.plain(total) + " by up to ",
          Numbers.significant(worst, 2),
          " were rescaled; bounds refer to the rescaled chain.");
    }
    if (evidence.isMatrix()
        && !evidence.isDirectionTitled()
        && !reading.flags().transpose()
        && columnsFitToo(total)
        && !isSymmetric()) {
      reading.note(
          "The columns sum to "
              + Numbers.plain(total)
              + " too. Transitions were taken to leave the rows; otherwise give --transpose.");
    }
  }

  private boolean columnsFitToo(double total) {
    Sums columns = sums.transposed();
    return columns.allFit(total) && columns.rows().allMatch(column -> columns.of(column) > 0);
  }

  private boolean isSymmetric() {
    return sums.rows()
        .allMatch(
            row ->
                IntStream.range(matrix.start(row), matrix.start(row + 1))
                    .allMatch(
                        entry -> matrix.get(matrix.column(entry), row) == matrix.value(entry)));
  }

  private MarkovChain withoutDiagonal() {
    if (sums.rows()
        .anyMatch(row -> Math.abs(sums.of(row)) > ROUNDING * Math.abs(sums.diagonal(row)))) {
      reading.note(
          "Some rows miss 0, so the diagonal was rebuilt from the other rates; bounds refer to that"
              + " chain.");
    }
    SparseMatrix.Builder rates = SparseMatrix.builder(matrix.rows(), matrix.rows());
    matrix.forEach((row, column, value) -> rates.add(row, column, row == column ? 0 : value));
    return MarkovChain.ctmc(rates.build());
  }
}
