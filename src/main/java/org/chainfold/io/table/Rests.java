package org.chainfold.io.table;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Rationals;
import org.chainfold.chain.Weights;
import org.chainfold.diagram.Fractions;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Source;

/** The cells C and #, which stand for what the rest of their row leaves. */
final class Rests {
  /** A 0 that takes their place until the row is known. */
  static final String PLACEHOLDER = "0e+000000";

  private Rests() {}

  static boolean isMark(String cell) {
    return cell.equals("#") || cell.equalsIgnoreCase("C");
  }

  /** The table with placeholders; nothing if it has no such cell. A state may be called C too. */
  static Optional<Cells> held(Cells cells) {
    BitSet named = new BitSet();
    BitSet numeric = new BitSet();
    cells
        .rows(0, cells.rows())
        .filter(
            row ->
                row.hasNumber()
                    && !LeftOut.isProse(row)
                    && !(row.index() == 0 && row.kind(0) == Kind.EMPTY))
        .forEach(
            row -> {
              for (int column = 0; column < row.width(); column++) {
                if (row.kind(column) != Kind.TEXT || row.cell(column).equals("#")) {
                  numeric.set(column);
                } else if (!isMark(row.cell(column))) {
                  named.set(column);
                }
              }
            });
    numeric.andNot(named);
    boolean[] found = {false};
    Cells changed =
        cells.mapped(
            row -> {
              List<String> all = row.allCells();
              if (numeric.stream()
                  .allMatch(column -> row.kind(column) != Kind.TEXT || isMark(row.cell(column)))) {
                numeric.stream()
                    .filter(column -> isMark(row.cell(column)))
                    .forEach(
                        column -> {
                          all.set(column, PLACEHOLDER);
                          found[0] = true;
                        });
              }
              return all;
            });
    return found[0] ? Optional.of(changed) : Optional.empty();
  }

  static boolean areRates(Title title, Flags flags) {
    return flags.type() == ChainType.CTMC
        || flags.weights() == Weights.RATES
        || (flags.type() == null && flags.weights() == null && title.says(Title.Quantity.RATES));
  }

  /** The layout with their values in place of the placeholders. */
  static Layout filled(Layout layout, Source file, Flags flags, LongFunction<Object> phaseOfLine) {
    if (flags.weights() == Weights.COUNTS || layout.title().says(Title.Quantity.COUNTS)) {
      throw file.fileError("counts have no total for C or # to complete; write the number");
    }
    boolean areRates = areRates(layout.title(), flags);
    Map<List<Object>, BigFraction> sums = new HashMap<>();
    Set<List<Object>> marked = new HashSet<>();
    boolean[] hasSigns = {false};
    layout
        .places()
        .forEach(
            true,
            (from, to, cell, weight, line) -> {
              List<Object> row = List.of(flags.transpose() ? to : from, phaseOfLine.apply(line));
              sums.merge(row, Rationals.meant(weight), BigFraction::add);
              hasSigns[0] |= cell.endsWith("%");
              if (cell.equals(PLACEHOLDER) && !marked.add(row)) {
                throw file.error(
                    line,
                    "two cells of one state say C or #, and only one can be the rest; write the"
                        + " number in the other");
              } else if (cell.equals(PLACEHOLDER) && areRates && from != to) {
                throw file.error(
                    line,
                    "among rates, C or # can only stand on the diagonal; write the rate, or give"
                        + " --weights probabilities");
              }
            });
    int total =
        areRates
            ? 0
            : !hasSigns[0]
                    && (flags.weights() == Weights.PERCENT
                        || (flags.weights() == null && layout.title().says(Title.Quantity.PERCENT)))
                ? 100
                : 1;
    return layout.with(
        (zeros, visitor) ->
            layout
                .places()
                .forEach(
                    true,
                    (from, to, cell, weight, line) -> {
                      double value =
                          cell.equals(PLACEHOLDER)
                              ? Fractions.rounded(
                                  new BigFraction(total)
                                      .subtract(
                                          sums.get(
                                              List.of(
                                                  flags.transpose() ? to : from,
                                                  phaseOfLine.apply(line)))))
                              : weight;
                      if (value < 0 && !areRates && cell.equals(PLACEHOLDER)) {
                        throw file.error(
                            line,
                            "the other cells sum to "
                                + Numbers.plain(total - value)
                                + ", which leaves nothing for the rest of "
                                + Fields.shown(layout.states().get(flags.transpose() ? to : from))
                                + "; mend them, or give --weights percent or rates");
                      } else if (value != 0 || zeros) {
                        visitor.visit(from, to, cell, value, line);
                      }
                    }));
  }
}
