package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/** A matrix in a table, with or without the states' names above it and to its left. */
final class SquareTable {
  private final TextFile file;
  private final Reading reading;
  private final Cells cells;
  private final CellNumbers numbers;
  private final Entries entries;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numberOf = new HashMap<>();
  private final BitSet seen = new BitSet();

  SquareTable(TextFile file, Reading reading, Cells cells) {
    this.file = file;
    this.reading = reading;
    this.cells = cells;
    numbers = new CellNumbers(file, cells.separator());
    entries = new Entries(file, reading, true);
  }

  /** Whether a row reads 0, 1, 2 and so on, or 1, 2, 3, as the header of a data frame does. */
  static boolean isCounting(Cells.Row row) {
    long first = Fields.wholeOrNegative(row.cell(0));
    return (first == 0 || first == 1)
        && IntStream.range(0, row.size())
            .allMatch(i -> Fields.wholeOrNegative(row.cell(i)) == first + i);
  }

  ModelParts read() {
    List<Cells.Row> sample = cells.sample();
    Cells.Row top = sample.get(0);
    boolean numbered = hasNumbersForNames(sample);
    boolean hasHeader =
        numbered
            || isMostlyText(top)
            || (isCounting(top) && top.size() > 1 && sample.size() > Math.min(top.size(), 20));
    List<Cells.Row> body = sample.subList(hasHeader ? 1 : 0, sample.size());
    boolean hasRowNames =
        numbered
            || (!body.isEmpty()
                && body.stream().allMatch(row -> isName(row.cell(0), top, hasHeader)));
    if (hasHeader) {
      boolean hasCorner =
          top.cell(0).isEmpty()
              || (hasRowNames
                  && body.stream().noneMatch(row -> row.cell(0).equalsIgnoreCase(top.cell(0))));
      top.from(hasCorner ? 1 : 0).cells().forEach(name -> addName(name, top.line()));
      sample.remove(0);
    }
    int columns = readRows(hasHeader, hasRowNames);
    numbers.requireNoDoubt();
    int states = hasHeader ? names.size() : seen.cardinality();
    if (seen.cardinality() < states) {
      throw file.error(
          "the table has "
              + states
              + " columns but "
              + seen.cardinality()
              + " rows, and none for "
              + Fields.shown(names.get(seen.nextClearBit(0)))
              + "; it must be square, without totals");
    } else if (entries.states() > states || columns < states) {
      throw file.error(
          "the table has " + states + " rows and " + columns + " columns; it must be square");
    }
    List<String> named = List.copyOf(names);
    return entries.toChain(null, named.isEmpty() ? Integer::toString : named::get);
  }

  // One mistyped number does not make a header.
  private static boolean isMostlyText(Cells.Row row) {
    List<String> cells = row.from(1).cells();
    long text = cells.stream().filter(CellNumbers::isText).count();
    return text > 0 && (2 * text > cells.size() || !CellNumbers.isNumber(row.cell(0)));
  }

  private static boolean isName(String cell, Cells.Row top, boolean hasHeader) {
    return CellNumbers.isText(cell)
        || (hasHeader && top.cell(0).isEmpty() && top.cells().contains(cell) && !cell.isEmpty());
  }

  private boolean hasNumbersForNames(List<Cells.Row> sample) {
    Cells.Row top = sample.get(0);
    boolean repeated =
        sample.size() > 1
            && !CellNumbers.isNumber(top.cell(0))
            && new HashSet<>(top.cells()).size() == top.size()
            && IntStream.range(1, sample.size())
                .allMatch(
                    i ->
                        Fields.wholeOrNegative(top.cell(i)) >= 0
                            && top.cell(i).equals(sample.get(i).cell(0)));
    boolean symmetricRates =
        top.cell(0).isEmpty()
            && !top.cell(1).equals("0")
            && sample.size() > 2
            && IntStream.range(0, sample.size()).allMatch(i -> sample.get(i).cell(i).isEmpty());
    if (repeated && symmetricRates) {
      throw file.error(
          top.line(),
          "the first row and column could be names or weights; write a word in the corner for"
              + " names, or 0 for weights");
    }
    return repeated;
  }

  private void addName(String name, int line) {
    if (name.isEmpty() || numberOf.putIfAbsent(name, names.size()) != null) {
      throw file.error(
          line,
          "the state name "
              + Fields.shown(name)
              + " is empty or used twice; give each state its own");
    }
    names.add(name);
  }

  /** Returns the most cells that a row had. */
  private int readRows(boolean hasHeader, boolean hasRowNames) {
    int columns = names.size();
    for (Cells.Row row = cells.next(); row != null; row = cells.next()) {
      int state = hasHeader && hasRowNames ? stateNamed(row) : seen.cardinality();
      Cells.Row values = row.from(hasRowNames ? 1 : 0);
      if (seen.get(state) || (hasHeader && Math.max(state + 1, values.size()) > names.size())) {
        throw file.error(
            row.line(),
            "this row is one too many or too long for the "
                + names.size()
                + " states in the header; the table must be square");
      } else if (hasRowNames && !hasHeader) {
        addName(row.cell(0), row.line());
      }
      if (values.width() < Math.max(entries.states(), names.size())
          && hasHeader == !names.isEmpty()) {
        reading.note(
            "Some rows have fewer cells than there are states; the missing ones count as 0.");
      }
      seen.set(state);
      entries.expect(state + 1L, 0);
      columns = Math.max(columns, values.width());
      for (int column = 0; column < values.size(); column++) {
        double weight = numbers.parse(values.cell(column), row.line());
        if (weight != 0 || column == values.size() - 1) {
          entries.add(state, column, weight, row.line());
        }
      }
    }
    return columns;
  }

  private int stateNamed(Cells.Row row) {
    Integer exact = numberOf.get(row.cell(0));
    if (exact != null) {
      return exact;
    }
    int[] alike =
        IntStream.range(0, names.size())
            .filter(i -> names.get(i).equalsIgnoreCase(row.cell(0)))
            .toArray();
    if (alike.length != 1) {
      throw file.error(
          row.line(),
          "the row "
              + Fields.shown(row.cell(0))
              + " has no column of that name; spell them alike, and remove totals and notes");
    }
    return alike[0];
  }
}
