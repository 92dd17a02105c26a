package org.chainfold.io.table;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.ToDoubleBiFunction;
import org.apache.commons.math3.fraction.BigFraction;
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
    BitSet numeric = numericColumns(cells);
    boolean[] found = {false};
    Cells changed =
        cells.mapped(
            row -> {
              List<String> all = row.allCells();
              if (numeric.stream()
                  .allMatch(at -> row.kind(at) != Kind.TEXT || isMark(row.cell(at)))) {
                for (int column : numeric.stream().filter(at -> isMark(row.cell(at))).toArray()) {
                  all.set(column, PLACEHOLDER);
                  found[0] = true;
                }
              }
              return all;
            });
    return found[0] ? Optional.of(changed) : Optional.empty();
  }

  private static BitSet numericColumns(Cells cells) {
    BitSet named = new BitSet();
    BitSet numeric = new BitSet();
    for (int index = 0; index < cells.rows(); index++) {
      Cells.Row row = cells.row(index);
      if (!row.hasNumber() || LeftOut.isProse(row) || (index == 0 && row.kind(0) == Kind.EMPTY)) {
        continue;
      }
      for (int column = 0; column < row.width(); column++) {
        if (row.kind(column) != Kind.TEXT || row.cell(column).equals("#")) {
          numeric.set(column);
        } else if (!isMark(row.cell(column))) {
          named.set(column);
        }
      }
    }
    numeric.andNot(named);
    return numeric;
  }

  /** The layout with their values in place of the placeholders. */
  static Layout filled(Layout layout, Source file, Flags flags, LongFunction<Object> phaseOfLine) {
    if (Titles.areCounts(layout.title(), flags)) {
      throw file.fileError("counts have no total for C or # to complete; write the number");
    }
    boolean areRates = Titles.areRates(layout.title(), flags);
    Map<List<Object>, BigFraction> sums = new HashMap<>();
    Set<List<Object>> marked = new HashSet<>();
    boolean[] hasSigns = {false};
    layout.forEach(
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
    boolean arePercent =
        flags.weights() == Weights.PERCENT
            || (flags.weights() == null && layout.title().says(Title.Quantity.PERCENT));
    // A cell with a % sign has been divided by 100 already.
    int whole = arePercent && !hasSigns[0] ? 100 : 1;
    int total = areRates ? 0 : whole;
    ToDoubleBiFunction<Integer, Integer> rest =
        (state, line) -> {
          BigFraction others = sums.get(List.of(state, phaseOfLine.apply(line)));
          double value = Fractions.rounded(new BigFraction(total).subtract(others));
          if (value < 0 && !areRates) {
            String fault =
                "the other cells sum to %s, which leaves nothing for the rest of %s; mend them, or"
                    + " give --weights percent or rates";
            String name = Fields.shown(layout.states().get(state));
            throw file.error(line, fault, Numbers.plain(total - value), name);
          }
          return value;
        };
    return layout.with(
        (zeros, visitor) ->
            layout.forEach(
                true,
                (from, to, cell, weight, line) -> {
                  int state = flags.transpose() ? to : from;
                  double value =
                      cell.equals(PLACEHOLDER) ? rest.applyAsDouble(state, line) : weight;
                  if (value != 0 || zeros) {
                    visitor.visit(from, to, cell, value, line);
                  }
                }));
  }
}
