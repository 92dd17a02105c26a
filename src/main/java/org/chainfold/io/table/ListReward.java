package org.chainfold.io.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.SparseMatrix;

/** A further column of numbers in a list: what the transition in each line earns. */
record ListReward(Column column, double[] byLine) {
  private static ListReward of(Column column, List<Cells.Row> rows, double[] amounts) {
    double[] byLine = new double[1 + rows.stream().mapToInt(Cells.Row::line).max().orElse(0)];
    for (int i = 0; i < amounts.length; i++) {
      byLine[rows.get(i).line()] = amounts[i];
    }
    return new ListReward(column, byLine);
  }

  /** The rewards among some columns; the others go to the ledger. */
  static List<ListReward> among(
      List<Column> columns,
      Predicate<Column> mayEarn,
      Frame frame,
      Edges edges,
      LeftOut leftOut,
      Reading reading) {
    List<ListReward> rewards = new ArrayList<>();
    List<Cells.Row> rows = columns.stream().anyMatch(mayEarn) ? edges.rows() : List.of();
    for (Column column : columns) {
      boolean isReward =
          mayEarn.test(column)
              && !column.title().isEmpty()
              && rewards.stream().noneMatch(other -> other.column.title().equals(column.title()))
              && rows.stream().anyMatch(row -> isAmount(row.cell(column.index())))
              && rows.stream().noneMatch(row -> row.cell(column.index()).equals(Rests.PLACEHOLDER));
      if (!isReward) {
        leftOut.add(column.describe());
        continue;
      }
      try {
        rewards.add(of(column, rows, Amounts.of(frame, column.index(), rows, reading)));
        reading.noteEach("Read as what the transitions earn: ", Fields.shown(column.title()), ".");
      } catch (InputException fault) {
        // A faulty reward does not refuse the table, as the user may need only the chain.
        String reason =
            String.valueOf(fault.getMessage()).replace(frame.cells().file().name() + ": ", "");
        leftOut.add(column.describe() + ", which is no reward (" + reason + ")");
      }
    }
    return rewards;
  }

  // A dash also fills the gaps in a column of remarks.
  private static boolean isAmount(String cell) {
    return Amounts.isOne(cell) && !Kind.DASH.matcher(cell).matches();
  }

  /** Whether a column can be nothing but a reward, by its title or by a currency. */
  static boolean isEvident(Column column) {
    return Titles.namesReward(column.title())
        || column.cells().stream().anyMatch(cell -> Amounts.CURRENCY.matcher(cell).find());
  }

  /** Adds it to the chain that was made of a layout's weights. */
  void addTo(ModelParts parts, int number, Layout layout, Reading reading) {
    SparseMatrix weights = parts.chain().weights();
    boolean isTransposed = reading.flags().transpose();
    boolean areRates = parts.chain().type() == ChainType.CTMC;
    double[] each = new double[weights.entries()];
    BitSet seen = new BitSet();
    // In decimals, gains and losses cancel as they do on paper.
    BigDecimal[] sums = new BigDecimal[parts.states()];
    Arrays.fill(sums, BigDecimal.ZERO);
    BigDecimal[] totals = sums.clone();
    layout.forEach(
        false,
        (from, to, cell, weight, line) -> {
          int source = isTransposed ? to : from;
          int entry = weights.find(source, isTransposed ? from : to);
          double amount = byLine[line];
          if (weight > 0 && entry >= 0) {
            each[entry] = seen.get(entry) && each[entry] != amount ? Double.NaN : amount;
            seen.set(entry);
            BigDecimal exact = BigDecimal.valueOf(weight);
            sums[source] = sums[source].add(exact.multiply(BigDecimal.valueOf(amount)));
            totals[source] = totals[source].add(exact);
          }
          if (areRates && from == to && amount != 0) {
            reading.note(
                weight > 0 && entry >= 0
                    ? "A rate from a state to itself earns its reward all the same."
                    : "A generator's diagonal is no transition, so its rewards were left out;"
                        + " give what a state earns with --states.");
          }
        });
    double[] earned = new double[parts.states()];
    Arrays.setAll(
        earned,
        state ->
            (areRates || totals[state].signum() == 0
                    ? sums[state]
                    : sums[state].divide(totals[state], MathContext.DECIMAL128))
                .doubleValue());
    SparseMatrix byEntry =
        new SparseMatrix(parts.states(), weights.startArray(), weights.columnArray(), each);
    parts.addTransitionReward(column.title(), number, earned, byEntry, "");
  }
}
