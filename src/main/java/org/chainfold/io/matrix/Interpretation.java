package org.chainfold.io.matrix;

import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Decides whether a matrix holds probabilities, rates or a generator, or asks. */
record Interpretation(
    SparseMatrix matrix,
    TextFile file,
    Reading reading,
    int[] firstLine,
    IntFunction<String> names,
    boolean isTable) {
  // Below this, a row that misses 1 is the arithmetic's doing and not worth a notice.
  private static final double ROUNDING = 1e-12;
  // Published generators are often rounded to a few digits; their diagonal is rebuilt anyway.
  private static final double GENERATOR_TOLERANCE = 1e-4;

  MarkovChain chain(@Nullable ChainType declared) {
    ChainType given = reading.type();
    if (given != null && declared != null && given != declared) {
      reading.note("The file says " + declared + ", but --type makes it a " + given + ".");
    }
    ChainType type = given != null ? given : declared;
    OptionalInt negative = rows().filter(row -> matrix.get(row, row) < 0).findFirst();
    if (negative.isPresent()) {
      if (type == ChainType.DTMC) {
        int row = negative.getAsInt();
        throw error(
            row,
            "has the negative probability "
                + Numbers.plain(matrix.get(row, row))
                + " of staying; for a generator, give --type ctmc");
      }
      return generator(type == null);
    } else if (type == ChainType.CTMC) {
      return MarkovChain.ctmc(matrix);
    }
    OptionalInt wrong = rows().filter(row -> !isStochastic(matrix, row)).findFirst();
    if (wrong.isEmpty()) {
      return stochastic(type == null);
    } else if (type == null && !columnsSumToOne() && looksLikeRates()) {
      reading.note("Read as the rates of a CTMC, since weights exceed 1.");
      return MarkovChain.ctmc(matrix);
    }
    throw wrongSum(wrong.getAsInt(), type == null);
  }

  private IntStream rows() {
    return IntStream.range(0, matrix.rows());
  }

  private InputException error(int row, String fault) {
    String message = "state " + names.apply(row) + " " + fault;
    return firstLine[row] == 0 ? file.fileError(message) : file.error(firstLine[row], message);
  }

  private static boolean isStochastic(SparseMatrix weights, int row) {
    double sum = weights.rowSum(row);
    return sum == 0 || Distributions.isNearOne(sum);
  }

  private boolean columnsSumToOne() {
    SparseMatrix columns = matrix.transpose();
    return rows().allMatch(column -> Distributions.isNearOne(columns.rowSum(column)));
  }

  private String transposeHint() {
    return reading.transpose() ? "leave out --transpose" : "give --transpose";
  }

  private InputException wrongSum(int row, boolean typeIsOpen) {
    double sum = matrix.rowSum(row);
    String advice =
        columnsSumToOne()
            ? "The sums the other way are 1: " + transposeHint()
            : Math.abs(sum - 100) < 0.01 ? "Write percentages with a % sign" : "Mend the weights";
    return error(
        row,
        "has probabilities that sum to "
            + Numbers.plain(sum)
            + ", not 1. "
            + advice
            + (typeIsOpen ? ", or give --type ctmc if they are rates" : ""));
  }

  // A typing error in probabilities leaves most rows right, and tables of counts have a diagonal.
  private boolean looksLikeRates() {
    long moving = rows().filter(row -> matrix.rowSum(row) > matrix.get(row, row)).count();
    long right =
        rows()
            .filter(row -> matrix.rowSum(row) > matrix.get(row, row) && isStochastic(matrix, row))
            .count();
    return IntStream.range(0, matrix.entries()).anyMatch(entry -> matrix.value(entry) > 1)
        && 2 * right < moving
        && !rows().allMatch(row -> Math.abs(matrix.rowSum(row) - 100) < 0.01)
        && !(isTable && rows().anyMatch(row -> matrix.get(row, row) > 0));
  }

  private MarkovChain stochastic(boolean guessed) {
    if (guessed) {
      reading.note(
          "Read as a DTMC, since each row sums to 1; give --type ctmc if the weights are rates.");
    }
    double worst =
        rows()
            .mapToDouble(matrix::rowSum)
            .filter(sum -> sum != 0)
            .map(sum -> Math.abs(sum - 1))
            .max()
            .orElse(0);
    if (worst > ROUNDING) {
      reading.note(
          "Rows that miss 1 by up to "
              + Numbers.significant(worst, 2)
              + " were rescaled; bounds refer to the rescaled chain.");
    }
    long empty = rows().filter(row -> matrix.rowSum(row) == 0).count();
    if (empty > 0) {
      reading.note(
          "States without transitions were made absorbing (" + Numbers.count(empty) + ").");
    }
    if (isTable && !reading.transpose() && columnsSumToOne() && !isSymmetric()) {
      reading.note(
          "The columns sum to 1 too. Transitions were taken to leave the rows; otherwise give"
              + " --transpose.");
    }
    return MarkovChain.dtmc(matrix);
  }

  private boolean isSymmetric() {
    return rows()
        .allMatch(
            row ->
                IntStream.range(matrix.start(row), matrix.start(row + 1))
                    .allMatch(
                        entry -> matrix.get(matrix.column(entry), row) == matrix.value(entry)));
  }

  private static boolean sumsToZero(SparseMatrix generator, int row) {
    return Math.abs(generator.rowSum(row))
        <= GENERATOR_TOLERANCE * Math.abs(generator.get(row, row));
  }

  private MarkovChain generator(boolean guessed) {
    OptionalInt wrong = rows().filter(row -> !sumsToZero(matrix, row)).findFirst();
    if (wrong.isPresent()) {
      SparseMatrix columns = matrix.transpose();
      String advice =
          rows().allMatch(column -> sumsToZero(columns, column))
              ? "The sums the other way are 0: " + transposeHint()
              : "Mend the row, or leave the whole diagonal empty";
      throw error(
          wrong.getAsInt(),
          "has a row that sums to "
              + Numbers.plain(matrix.rowSum(wrong.getAsInt()))
              + ", but a negative diagonal makes this a generator, whose rows sum to 0. "
              + advice);
    }
    if (guessed) {
      reading.note("Read as the generator of a CTMC, since the diagonal is negative.");
    }
    if (rows()
        .anyMatch(
            row -> Math.abs(matrix.rowSum(row)) > ROUNDING * Math.abs(matrix.get(row, row)))) {
      reading.note(
          "Rows miss 0 by rounding, so the diagonal was rebuilt from the other rates; bounds refer"
              + " to that chain.");
    }
    SparseMatrix.Builder rates = SparseMatrix.builder(matrix.rows(), matrix.rows());
    matrix.forEach((row, column, value) -> rates.add(row, column, row == column ? 0 : value));
    return MarkovChain.ctmc(rates.build());
  }
}
