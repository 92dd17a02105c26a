package org.chainfold.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Shares;
import org.chainfold.io.matrix.Sums;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/**
 * A start in a table: a column of values, PRISM's index=value lines, a row of values, or rows of a
 * state and its value. As in a model's table, every cell is used or named in a note.
 */
record StartFile(Cells cells, StateKeys states, Shares shares, LeftOut leftOut) {
  private static final Pattern INDEXED = Pattern.compile("(\\d+)\\s*=\\s*(.*)");

  /** The separator of a start that is text. */
  static Separator separator(List<String> lines) {
    return isColumn(lines) ? Separator.NONE : Separator.of(lines);
  }

  /** Reads the distribution. */
  static double[] read(Cells cells, ModelParts parts, Reading reading) {
    Shares shares = new Shares(parts.states(), cells.file(), reading);
    LeftOut leftOut = new LeftOut(cells);
    Title title =
        new StartFile(cells, new StateKeys(parts.states(), parts.names()), shares, leftOut)
            .readValues(reading);
    leftOut.note(reading, " of the start");
    return shares.distribution(title);
  }

  // In a column of numbers a comma marks decimals, but 0,90 and 1,10 may be states with counts.
  private static boolean isColumn(List<String> sample) {
    List<String> lines = sample.stream().map(line -> line.strip().replace("\"", "")).toList();
    if (lines.stream().anyMatch(line -> INDEXED.matcher(line).matches())) {
      return true;
    }
    List<String> numbers = lines.stream().filter(line -> Kind.of(line) == Kind.NUMBER).toList();
    Stream<String> texts = lines.stream().filter(line -> Kind.of(line) == Kind.TEXT);
    if (numbers.size() < 2 || texts.anyMatch(line -> line.matches(".*[,;\\t]\\S*|.*\\s[\\d.]+"))) {
      return false;
    }
    List<String> keys = numbers.stream().map(line -> line.replaceFirst("[, ].*", "")).toList();
    double sum = numbers.stream().mapToDouble(Kind::roughValue).sum();
    return numbers.stream().anyMatch(line -> line.matches("[^, ]*"))
        || new HashSet<>(keys).size() < keys.size()
        || ((Sums.isNear(sum, 1) || Sums.isNear(sum, 100))
            && !(keys.size() > 2 && Kind.areCounting(keys)));
  }

  private Title readValues(Reading reading) {
    if (cells.all().allMatch(row -> row.filled() == 1 || LeftOut.isProse(row))
        && (cells.separator().equals(Separator.NONE)
            || cells.top().noneMatch(row -> row.filled() > 1))) {
      return readColumn();
    }
    Title own = StartTable.read(cells, states, shares, leftOut, reading);
    return own.says(Title.Quantity.NEUTRAL, Title.Quantity.UNKNOWN)
        ? Titles.ofCaptions(leftOut.captions())
        : own;
  }

  private Title readColumn() {
    Function<Cells.Row, String> bare = row -> row.text().replaceFirst("^\\d+\\s*=\\s*", "");
    CellNumbers numbers = new CellNumbers(cells, () -> cells.all().map(bare), false);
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
            && cells.from(1).allMatch(below -> below.text().matches(".*[.e].*")));
  }
}
