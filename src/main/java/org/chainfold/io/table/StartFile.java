package org.chainfold.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Shares;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/**
 * A start in a table: a column of values, PRISM's index=value lines, a row of values, or rows of a
 * state and its value. As in a model's table, every cell is used or named in a note.
 */
final class StartFile {
  private static final Pattern INDEXED = Pattern.compile("(\\d+)\\s*=\\s*(.*)");

  private final Cells cells;
  private final StateKeys states;
  private final Reading reading;
  private final Shares shares;
  private final LeftOut leftOut;

  private StartFile(Cells cells, ModelParts parts, Reading reading) {
    this.reading = reading;
    this.cells = cells;
    states = new StateKeys(parts);
    shares = new Shares(parts.states(), cells.file(), reading);
    leftOut = new LeftOut(cells);
  }

  /** Reads the distribution. */
  static double[] read(TextFile file, ModelParts parts, Reading reading) {
    return read(
        CellReader.read(
            file, reading, lines -> isColumn(lines) ? Separator.NONE : Separator.of(lines)),
        parts,
        reading);
  }

  static double[] read(Cells cells, ModelParts parts, Reading reading) {
    StartFile start = new StartFile(cells, parts, reading);
    Title title = start.readValues();
    start.leftOut.note(reading, " of the start");
    return start.shares.distribution(title);
  }

  // In a column of bare numbers a comma marks decimals, but 0,90 and 1,10 may be a cohort.
  private static boolean isColumn(List<String> sample) {
    List<String> lines = sample.stream().map(line -> line.strip().replace("\"", "")).toList();
    if (lines.stream().anyMatch(line -> INDEXED.matcher(line).matches())) {
      return true;
    }
    List<String> numbers = lines.stream().filter(line -> Kind.of(line) == Kind.NUMBER).toList();
    if (numbers.size() < 2
        || lines.stream()
            .anyMatch(
                line -> Kind.of(line) == Kind.TEXT && line.matches(".*[,;\\t]\\S*|.*\\s[\\d.]+"))) {
      return false;
    }
    List<String> keys = numbers.stream().map(line -> line.replaceFirst("[, ].*", "")).toList();
    double sum =
        numbers.stream().mapToDouble(line -> Fields.valueOrNaN(line.replace(',', '.'))).sum();
    return numbers.stream().anyMatch(line -> line.matches("[^, ]*"))
        || new HashSet<>(keys).size() < keys.size()
        || ((Sums.isNear(sum, 1) || Sums.isNear(sum, 100))
            && !(keys.size() > 2 && Kind.areCounting(keys)));
  }

  private Title readValues() {
    if (cells.rows(0, cells.rows()).allMatch(row -> row.filled() == 1 || LeftOut.isProse(row))
        && (cells.separator().equals(Separator.NONE)
            || cells.rows(0, Cells.SAMPLE).noneMatch(row -> row.filled() > 1))) {
      return readColumn();
    }
    StartTable table = new StartTable(cells, states, shares, leftOut, reading);
    Title own = table.read();
    return own.says(Title.Quantity.NEUTRAL, Title.Quantity.UNKNOWN)
        ? Titles.ofCaptions(leftOut.captions())
        : own;
  }

  private Title readColumn() {
    CellNumbers numbers =
        new CellNumbers(
            cells,
            () ->
                cells
                    .rows(0, cells.rows())
                    .map(row -> row.text().replaceFirst("^\\d+\\s*=\\s*", "")),
            false);
    Title title = Title.NONE;
    long next = 0;
    boolean isSparse = false;
    for (int index = 0; index < cells.rows(); index++) {
      Cells.Row row = cells.row(index);
      String cell = row.cell(row.size() - 1);
      Matcher indexed = INDEXED.matcher(cell);
      if (indexed.matches()) {
        isSparse = true;
        next = Fields.wholeOrNegative(indexed.group(1));
        cell = indexed.group(2);
      } else if (isHeading(row) && (next == 0 || row.isAfterGap() || LeftOut.isRemark(row))) {
        leftOut.caption(row);
        title = next == 0 ? Titles.ofColumn(cell) : title;
        continue;
      }
      double value = numbers.value(cell, row);
      if (isSparse || next < states.states()) {
        shares.set(next, cell, value, row.line());
      }
      next++;
    }
    if (!isSparse) {
      shares.requireLength(next);
    }
    return title;
  }

  // pandas titles a series 0, and writes its values with decimals.
  private boolean isHeading(Cells.Row row) {
    return (row.kind(row.size() - 1) == Kind.TEXT && !row.text().matches("[-+]?[\\d.]\\S*"))
        || (row.index() == 0
            && row.text().equals("0")
            && cells.rows() == states.states() + 1
            && cells.rows(1, cells.rows()).allMatch(below -> below.text().matches(".*[.e].*")));
  }
}
