package org.chainfold.io.table;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** A start vector: bare values, PRISM's index=value lines, or a table of states and values. */
@Internal
public final class DistributionFile {
  private static final Pattern INDEXED = Pattern.compile("(\\d+)\\s*=\\s*(.*)");
  // Arnoldi's own results have negative entries up to their bound, and may be fed back in.
  private static final double NEGLIGIBLE = 1e-6;

  private final TextFile file;
  private final ModelParts parts;
  private final Reading reading;
  private final double[] vector;
  private final BitSet given = new BitSet();
  private final Map<String, Integer> numberOf = new HashMap<>();
  private long next;
  private boolean sparse;
  private double negative;

  public DistributionFile(TextFile file, ModelParts parts, Reading reading) {
    this.file = file;
    this.parts = parts;
    this.reading = reading;
    vector = new double[parts.states()];
  }

  public double[] read() {
    // In a column of bare numbers, a comma marks decimals.
    List<String> lines =
        file.peek(40).stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
    boolean bareColumn =
        lines.size() > 1
            && lines.stream()
                .skip(1)
                .allMatch(line -> CellNumbers.isNumber(line.replaceFirst("^\\d+=", "")))
            && (CellNumbers.isNumber(lines.get(0))
                || !lines.get(0).contains(",")
                || lines.get(0).contains("="));
    Cells cells = new Cells(file, !bareColumn);
    CellNumbers numbers = new CellNumbers(file, cells.separator());
    boolean oneRow =
        cells.sample().stream()
                .filter(row -> CellNumbers.isNumber(row.cell(row.size() - 1)))
                .count()
            == 1;
    for (Cells.Row row = cells.next(); row != null; row = cells.next()) {
      readRow(row, numbers, oneRow, cells.separator() == ' ');
    }
    if (!sparse && next != vector.length) {
      throw file.error(
          "the file has "
              + next
              + " probabilities, but the chain has "
              + vector.length
              + " states; give one for each, or lines like 3=0.25");
    }
    double sum = Vectors.sum(vector);
    if (!Distributions.isNearOne(sum)) {
      throw file.fileError(
          "the probabilities sum to " + Numbers.plain(sum) + "; they must sum to 1");
    } else if (Math.abs(sum - 1) > 1e-12) {
      reading.note(
          "The initial probabilities sum to "
              + Numbers.significant(sum, 14)
              + " and were rescaled; bounds refer to the rescaled start.");
    }
    return vector;
  }

  private void readRow(Cells.Row row, CellNumbers numbers, boolean oneRow, boolean spaced) {
    String whole = String.join(" ", row.cells());
    Matcher indexed = INDEXED.matcher(whole);
    String last = row.cell(row.size() - 1);
    if (indexed.matches()) {
      sparse = true;
      next = Fields.wholeOrNegative(indexed.group(1));
      set(numbers.parse(indexed.group(2), row.line()), row.line());
    } else if (whole.equals("];")
        || whole.equals("]")
        || (next == 0
            && given.isEmpty()
            && CellNumbers.isText(last)
            && !last.matches("[\\d.].*"))) {
      // A title, a header, or MATLAB's brackets.
      return;
    } else if (row.size() == 1
        || (oneRow && row.size() == vector.length && CellNumbers.isNumber(row.cell(0)))) {
      row.cells().forEach(cell -> set(numbers.parse(cell, row.line()), row.line()));
    } else if (row.size() == 2
        || (row.size() == 3 && !spaced && !oneRow && Fields.wholeOrNegative(row.cell(0)) >= 0)) {
      sparse = true;
      next = row.size() == 3 ? Fields.wholeOrNegative(row.cell(0)) : state(row);
      set(numbers.parse(last, row.line()), row.line());
    } else {
      throw file.error(
          row.line(),
          "the row has "
              + row.size()
              + " cells, and the chain "
              + vector.length
              + " states; give one probability a line, with or without its state");
    }
  }

  private long state(Cells.Row row) {
    for (int state = numberOf.isEmpty() ? 0 : vector.length; state < vector.length; state++) {
      String name = parts.names().apply(state);
      numberOf.putIfAbsent(name.toLowerCase(Locale.ROOT), state);
      numberOf.put(name, state);
    }
    Integer named =
        numberOf.getOrDefault(row.cell(0), numberOf.get(row.cell(0).toLowerCase(Locale.ROOT)));
    if (named == null && Fields.wholeOrNegative(row.cell(0)) < 0) {
      throw file.error(
          row.line(),
          "the model has no state "
              + Fields.shown(row.cell(0))
              + "; use a name like "
              + parts.names().apply(0));
    }
    return named != null ? named : Fields.wholeOrNegative(row.cell(0));
  }

  private void set(double value, int line) {
    negative += Math.min(0, value);
    if (negative < -NEGLIGIBLE) {
      throw file.error(
          line, "the probability " + Numbers.plain(value) + " is negative; it must be from 0 to 1");
    } else if (value < 0) {
      reading.note("Tiny negative initial probabilities were set to 0.");
    }
    if (sparse && (next < 0 || next >= vector.length || given.get((int) next))) {
      throw file.error(
          line,
          "state "
              + next
              + " is out of range or given twice; the states run from 0 to "
              + (vector.length - 1));
    } else if (next < vector.length) {
      vector[(int) next] = Math.max(0, value);
      given.set((int) next);
    }
    next++;
  }
}
