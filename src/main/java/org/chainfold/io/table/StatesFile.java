package org.chainfold.io.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Suggestions;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** A table with a row for each state, and a column for each reward or label. */
@Internal
public final class StatesFile {
  private final Cells cells;
  private final Reading reading;
  private final LeftOut leftOut;
  private final Frame frame;
  private final Cells.Row[] rowOf;
  private Model model;

  private StatesFile(Cells cells, Model model, Reading reading) {
    this.cells = cells;
    this.model = model;
    this.reading = reading;
    leftOut = new LeftOut(cells);
    frame = Sheets.frame(cells, "state,cost,utility");
    rowOf = new Cells.Row[model.chain().states()];
  }

  /** A model with the rewards and labels of the files that {@code --states} names. */
  public static Model addTo(Model model, Reading reading) {
    Additions additions = reading.flags().additions();
    Model amended = model;
    for (String file : additions.states()) {
      Cells cells = KeyColumn.picked(Sheets.read(file, reading), additions.where(), true);
      amended = new StatesFile(cells, amended, reading).read();
    }
    return amended;
  }

  private Model read() {
    cells.rows(0, frame.header()).forEach(leftOut::caption);
    ModelParts named = new ModelParts(model.chain());
    named.nameStates(model::stateName);
    StateKeys keys = new StateKeys(named);
    int width =
        Math.max(
            frame.titled(),
            frame.body().filter(row -> row.filled() > 1).mapToInt(Cells.Row::size).max().orElse(0));
    List<int[]> matches =
        IntStream.range(0, width)
            .mapToObj(column -> keys.named(frame.body().map(row -> row.cell(column)).toList()))
            .toList();
    long[] counts =
        matches.stream()
            .mapToLong(
                states -> Arrays.stream(states).filter(state -> state >= 0).distinct().count())
            .toArray();
    int names =
        IntStream.range(0, width)
            .reduce(
                0,
                (best, column) ->
                    counts[column] > counts[best]
                            || (counts[column] == counts[best]
                                && frame.title(best).isEmpty()
                                && frame.title(column).matches("(?i)states?|names?"))
                        ? column
                        : best);
    placeRows(names, matches.get(names));
    IntStream.range(0, width).filter(column -> column != names).forEach(this::readColumn);
    leftOut.note(reading, " of the table of states");
    return model;
  }

  private void placeRows(int names, int[] states) {
    for (Cells.Row row : frame.body().toList()) {
      int state = states[row.index() - frame.first()];
      if (state >= 0 && rowOf[state] != null) {
        throw row.error(
            "the state "
                + Fields.shown(row.cell(names))
                + " is in line "
                + rowOf[state].line()
                + " too; keep one row, or pick with --where");
      } else if (state >= 0) {
        rowOf[state] = row;
      } else if (row.filled() == 1 || LeftOut.isRemark(row) || Titles.isTotal(row.cell(names))) {
        leftOut.caption(row);
      } else {
        throw row.error(
            "the model has no state "
                + Fields.shown(row.cell(names))
                + "; "
                + Suggestions.of(
                        row.cell(names),
                        IntStream.range(0, rowOf.length).mapToObj(model::stateName),
                        "'")
                    .replace("define it", "remove the row"));
      }
    }
    for (int state = 0; state < rowOf.length; state++) {
      if (rowOf[state] == null) {
        String nearest =
            Suggestions.of(
                model.stateName(state),
                frame
                    .body()
                    .filter(row -> states[row.index() - frame.first()] < 0)
                    .map(row -> row.cell(names)),
                "'");
        throw cells.error(
            "the state "
                + Fields.shown(model.stateName(state))
                + " has no row; "
                + (nearest.endsWith("?") ? nearest + " Otherwise " : "")
                + "add one");
      }
    }
  }

  private void readColumn(int column) {
    List<String> texts =
        Arrays.stream(rowOf).map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    long numbers = texts.stream().filter(Amounts::isOne).count();
    long truths = texts.stream().filter(cell -> Sheets.truth(cell) != null).count();
    String title = frame.title(column);
    if (numbers + truths == 0 || (column == 0 && new Column(column, title, texts).isIndex())) {
      leftOut.add(LeftOut.column(title, column));
      return;
    } else if (title.isEmpty()) {
      throw frame
          .titles()
          .error("column " + (column + 1) + " has no title; name its reward or label");
    } else if (model.labelNames().contains(title)
        || model.rewardStructures().stream()
            .anyMatch(reward -> reward.name().equals(title) && !model.isListed(reward))) {
      throw frame
          .titles()
          .error(
              "the model has a label or reward "
                  + Fields.shown(title)
                  + " already; rename the column");
    }
    model =
        numbers >= truths
            ? withReward(title, column)
            : model.withLabel(title, state -> holds(rowOf[state], column));
  }

  private boolean holds(Cells.Row row, int column) {
    Boolean truth = Sheets.truth(row.cell(column));
    if (truth == null && row.kind(column) != Kind.EMPTY) {
      throw row.error(
          Fields.shown(row.cell(column))
              + " under "
              + Fields.shown(frame.title(column))
              + " is neither yes nor no; write one of them");
    }
    return truth != null && truth;
  }

  private Model withReward(String title, int column) {
    if (model.rewardStructures().stream()
        .anyMatch(reward -> reward.name().equals(title) && model.isListed(reward))) {
      reading.noteEach(
          "The states and the list both have a reward ",
          Fields.shown(title),
          "; the name is that of the states', and the list's has _transitions after it.");
    }
    double[] values = Amounts.of(frame, column, List.of(rowOf), reading);
    return model.withReward(title, state -> values[state]);
  }
}
