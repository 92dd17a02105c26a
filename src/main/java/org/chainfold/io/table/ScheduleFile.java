package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A table whose first column is a time, and whose others are the values of constants from then on.
 */
@Internal
public final class ScheduleFile {
  /** The values in one row, as {@code --const} would give them, and where it stands. */
  public record Row(BigDecimal start, Map<String, String> constants, String place) {}

  /** Its rows, and by title the error to throw if a column of remarks names a constant. */
  public record Schedule(List<Row> rows, Map<String, InputException> remarks) {}

  private ScheduleFile() {}

  /** The file that {@code --schedule} names. An empty cell keeps the value above it. */
  public static Schedule read(Reading reading) {
    Cells cells = Sheets.read(reading.flags().additions().schedule(), reading);
    Cells.Row header = Sheets.frame(cells, "time,arrivals,servers").titles();
    int count = cells.rows() - header.index() - 1;
    if (count > Phases.MOST_STAGES) {
      throw cells.error(
          "the schedule has %s rows, and the limit is %s; take longer phases, or repeat them with"
              + " --period",
          Numbers.count(count), Numbers.count(Phases.MOST_STAGES));
    }
    LeftOut leftOut = new LeftOut(cells);
    CellNumbers numbers = new CellNumbers(cells);
    int time = header.firstFilled();
    Map<String, InputException> remarks = new LinkedHashMap<>();
    BitSet worded = new BitSet();
    for (int column = time + 1; column < header.size(); column++) {
      Cells.Row remark = firstRemark(cells, header, column);
      if (remark != null) {
        worded.set(column);
        leftOut.add(LeftOut.column(header.cell(column), column));
        remarks.put(header.cell(column), noValue(remark, column, header.cell(column)));
      }
    }
    List<Row> rows = new ArrayList<>();
    Map<String, String> values = new LinkedHashMap<>();
    for (Cells.Row row : cells.all().filter(row -> row.index() != header.index()).toList()) {
      if (row.index() < header.index()
          || LeftOut.isRemark(row)
          || (row.filled() == 1 && !row.hasNumber())) {
        leftOut.caption(row);
        continue;
      }
      BigDecimal start = start(row, time, numbers, rows);
      for (int column = time + 1; column < Math.max(header.size(), row.size()); column++) {
        String name = header.cell(column);
        if (worded.get(column)) {
          continue;
        } else if (row.kind(column) != Kind.EMPTY
            && (name.isEmpty() || header.cells().indexOf(name) < column)) {
          throw row.error("column " + (column + 1) + " has no title of its own; name its constant");
        } else if (row.kind(column) != Kind.EMPTY) {
          values.put(name, value(row, column, numbers));
        } else if (!name.isEmpty() && !values.containsKey(name)) {
          throw row.error("the first row has no value for " + name + "; give it one");
        }
      }
      rows.add(new Row(start, Map.copyOf(values), cells.file().name() + ": " + row.place()));
    }
    if (rows.isEmpty()) {
      throw cells.error("the schedule has no rows; give the constants their values from time 0");
    }
    leftOut.note(reading, " of the schedule");
    return new Schedule(rows, remarks);
  }

  /** The row that shows a column to hold remarks or nothing; null if it holds mostly values. */
  private static Cells.@Nullable Row firstRemark(Cells cells, Cells.Row header, int column) {
    List<Cells.Row> filled =
        cells
            .from(header.index() + 1)
            .filter(row -> row.kind(column) == Kind.TEXT || row.kind(column) == Kind.NUMBER)
            .filter(row -> !LeftOut.isRemark(row))
            .toList();
    List<Cells.Row> words =
        filled.stream()
            .filter(row -> row.kind(column) == Kind.TEXT && Sheets.truth(row.cell(column)) == null)
            .toList();
    if (!header.cell(column).isEmpty()
        && cells.from(header.index() + 1).allMatch(row -> row.cell(column).isEmpty())) {
      return cells.row(Math.min(header.index() + 1, cells.rows() - 1));
    }
    return words.isEmpty() || 2 * words.size() < filled.size() ? null : words.get(0);
  }

  private static InputException noValue(Cells.Row row, int column, String constant) {
    return row.error(
        (row.cell(column).isEmpty() ? "an empty cell" : Fields.shown(row.cell(column)))
            + " is no value for the constant "
            + constant
            + "; write a number, true or false, or give a column of remarks another title");
  }

  private static BigDecimal start(
      Cells.Row row, int column, CellNumbers numbers, List<Row> before) {
    if (row.kind(column) != Kind.NUMBER) {
      throw row.error(
          Fields.shown(row.cell(column))
              + " is no time; write a number in the model's unit, such as 8.5 for 8:30");
    }
    BigDecimal start = BigDecimal.valueOf(numbers.value(row, column)).stripTrailingZeros();
    if (before.isEmpty() && start.signum() != 0) {
      throw row.error(
          "the time is %s; the first row must hold from 0, and the first column holds the times",
          row.cell(column));
    } else if (!before.isEmpty() && start.compareTo(before.get(before.size() - 1).start) <= 0) {
      throw row.error("the time is %s; times must rise from row to row", row.cell(column));
    }
    return start;
  }

  private static String value(Cells.Row row, int column, CellNumbers numbers) {
    Boolean truth = Sheets.truth(row.cell(column));
    if (truth != null) {
      return truth.toString();
    }
    double value = numbers.value(row, column);
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }
}
