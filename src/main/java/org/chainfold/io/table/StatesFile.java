package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** A table with a row for each state, and a column for each reward or label. */
final class StatesFile {
  /** A column, with its value in each of the rows; a label's is 1 or 0. */
  record Measure(String title, boolean isLabel, double[] values, StateRows rows) {
    /** A model with it as it is at a time. */
    Model addTo(Model model, BigDecimal time) {
      return isLabel
          ? model.withLabel(title, state -> values[rows.at(state, time)] != 0)
          : model.withReward(title, state -> values[rows.at(state, time)]);
    }
  }

  private final Frame frame;
  private final Model model;
  private final Reading reading;
  private final LeftOut leftOut;
  private final StateRows rows;
  private final Map<String, Measure> measures = new LinkedHashMap<>();

  StatesFile(Cells cells, Model model, Reading reading) {
    this.model = model;
    this.reading = reading;
    frame = Sheets.frame(cells, "state,cost,utility");
    leftOut = new LeftOut(cells);
    cells.rows(0, frame.header()).forEach(leftOut::caption);
    int longest =
        frame.body().filter(row -> row.filled() > 1).mapToInt(Cells.Row::size).max().orElse(0);
    int width = Math.max(frame.titled(), longest);
    rows = new StateRows(frame, width, model, leftOut, reading);
    IntStream.range(0, width).filter(column -> !rows.isKey(column)).forEach(this::readColumn);
    leftOut.note(reading, " of the table of states");
  }

  StateRows rows() {
    return rows;
  }

  Map<String, Measure> measures() {
    return measures;
  }

  private void readColumn(int column) {
    List<String> texts =
        rows.all().stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    long numbers = texts.stream().filter(Amounts::isOne).count();
    long truths = texts.stream().filter(cell -> Sheets.truth(cell) != null).count();
    String title = frame.title(column);
    if (numbers + truths == 0 || new Column(column, title, texts).isLeadingIndex()) {
      leftOut.add(frame.describe(column));
      return;
    } else if (title.isEmpty()) {
      throw frame.headerError("column " + (column + 1) + " has no title; name its reward or label");
    } else if (measures.containsKey(title)
        || model.labelNames().contains(title)
        || model.rewardStructures().stream()
            .anyMatch(reward -> reward.name().equals(title) && !model.isListed(reward))) {
      throw frame.headerError(
          "the model has a label or reward %s already; rename the column", Fields.shown(title));
    }
    boolean isLabel = truths > numbers;
    double[] values =
        isLabel
            ? rows.all().stream().mapToDouble(row -> holds(row, column) ? 1 : 0).toArray()
            : Amounts.of(frame, column, rows.all(), reading);
    for (int i = 1; i < values.length && !isLabel; i++) {
      Cells.Row row = rows.all().get(i);
      if (row.kind(column) == Kind.EMPTY && rows.replacesOne(i) && values[i - 1] != 0) {
        throw row.error(
            frame.describe(column)
                + " is empty here, which may mean 0 or the same as before; write the number");
      }
    }
    measures.put(title, new Measure(title, isLabel, values, rows));
  }

  private boolean holds(Cells.Row row, int column) {
    Boolean truth = Sheets.truth(row.cell(column));
    if (truth == null && row.kind(column) != Kind.EMPTY) {
      throw row.error(
          "%s under %s is neither yes nor no; write one of them",
          Fields.shown(row.cell(column)), Fields.shown(frame.title(column)));
    }
    return truth != null && truth;
  }
}
