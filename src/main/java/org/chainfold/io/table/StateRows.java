package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.chain.Suggestions;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/** Which row of a table of states holds for each state, and from when. */
final class StateRows {
  private final Frame frame;
  private final Model model;
  private final int names;
  private final int timeColumn;
  private final int[] stateOf;
  private final @Nullable TimeColumn times;
  // By state, and then by time.
  private final List<Cells.Row> rows = new ArrayList<>();
  private final int[] start;

  StateRows(Frame frame, int width, Model model, LeftOut leftOut, Reading reading) {
    this.frame = frame;
    this.model = model;
    String phases = reading.flags().additions().phases();
    timeColumn = frame.column(phases);
    StateKeys keys = new StateKeys(model.chain().states(), model::stateName);
    List<int[]> matches = IntStream.range(0, width).mapToObj(this::texts).map(keys::named).toList();
    names = mostMatched(matches);
    stateOf = matches.get(names);
    frame.body().forEach(row -> take(row, leftOut));
    // With one row for each state, a column that is titled like the list's times is a reward.
    boolean changes =
        timeColumn >= 0
            && (model.origin().phases() == null || rows.size() > model.chain().states());
    times =
        changes ? new TimeColumn(new KeyColumn(frame, timeColumn), rows.stream(), reading) : null;
    rows.sort(Comparator.comparingInt(this::state).thenComparing(this::time));
    start = new int[model.chain().states() + 1];
    rows.forEach(row -> start[state(row) + 1]++);
    Arrays.parallelPrefix(start, Integer::sum);
    IntStream.range(1, rows.size())
        .filter(this::replacesOne)
        .forEach(i -> requireApart(rows.get(i - 1), rows.get(i), phases));
    IntStream.range(0, model.chain().states()).forEach(this::requireRows);
  }

  // Times may look like the names of states, so they are hidden.
  private List<String> texts(int column) {
    return frame.body().map(row -> column == timeColumn ? "" : row.cell(column)).toList();
  }

  private int mostMatched(List<int[]> matches) {
    long[] counts =
        matches.stream()
            .mapToLong(
                states -> Arrays.stream(states).filter(state -> state >= 0).distinct().count())
            .toArray();
    int best = 0;
    for (int column = 1; column < counts.length; column++) {
      boolean isTitled =
          frame.title(best).isEmpty() && frame.title(column).matches("(?i)states?|names?");
      if (counts[column] > counts[best] || (counts[column] == counts[best] && isTitled)) {
        best = column;
      }
    }
    return best;
  }

  private int state(Cells.Row row) {
    return stateOf[row.index() - frame.first()];
  }

  private BigDecimal time(Cells.Row row) {
    return times == null ? BigDecimal.ZERO : times.at(row.line());
  }

  private void take(Cells.Row row, LeftOut leftOut) {
    if (state(row) >= 0) {
      rows.add(row);
    } else if (row.filled() == 1 || LeftOut.isRemark(row) || Titles.isTotal(row.cell(names))) {
      leftOut.caption(row);
    } else {
      Stream<String> known = IntStream.range(0, model.chain().states()).mapToObj(model::stateName);
      String advice =
          Suggestions.of(row.cell(names), known, "'").replace("define it", "remove the row");
      throw row.error("the model has no state %s; %s", Fields.shown(row.cell(names)), advice);
    }
  }

  private void requireApart(Cells.Row earlier, Cells.Row later, String phases) {
    if (time(earlier).compareTo(time(later)) != 0) {
      return;
    }
    String twice =
        "the state " + Fields.shown(later.cell(names)) + " is in line " + earlier.line() + " too";
    if (times != null) {
      throw later.error(twice + ", from the same time; keep one row, or pick with --where");
    } else if (phases.isEmpty()) {
      throw later.error(
          twice + "; keep one row, pick with --where, or name a column of times with --phases");
    } else if (timeColumn >= 0) {
      throw later.error(twice + "; give each state a row");
    }
    throw later.error(
        "%s, and this table has no column '%s'; add it, or keep one row", twice, phases);
  }

  private void requireRows(int state) {
    if (start[state] == start[state + 1]) {
      String name = model.stateName(state);
      Stream<String> unknown =
          frame.body().filter(row -> state(row) < 0).map(row -> row.cell(names));
      String nearest = Suggestions.of(name, unknown, "'");
      String advice = nearest.endsWith("?") ? nearest + " Otherwise add one" : "add one";
      throw frame.error("the state %s has no row; %s", Fields.shown(name), advice);
    } else if (times != null) {
      times.requireSeamless(
          model.stateName(state),
          rows.subList(start[state], start[state + 1]).stream().mapToInt(Cells.Row::line));
    }
  }

  /** Refuses a state that has no row when the chain begins, and notes rows that end before. */
  void requireFrom(BigDecimal origin, Reading reading) {
    for (int state = 0; state < model.chain().states() && times != null; state++) {
      Cells.Row first = rows.get(start[state]);
      if (time(first).compareTo(origin) > 0) {
        throw first.error(
            "the state %s has no row before %s, but the chain begins at %s; add one for that time",
            Fields.shown(first.cell(names)), time(first).toPlainString(), origin.toPlainString());
      } else if (at(state, origin) > start[state]) {
        reading.note(
            "Rows of states that end before the chain begins, at "
                + origin.toPlainString()
                + ", were left out.");
      }
    }
  }

  /** Whether a column holds the states or the times. */
  boolean isKey(int column) {
    return column == names || (times != null && column == timeColumn);
  }

  List<Cells.Row> all() {
    return rows;
  }

  /** Whether one of all the rows takes over from the one before it. */
  boolean replacesOne(int place) {
    return state(rows.get(place)) == state(rows.get(place - 1));
  }

  /** From when the rows hold; nothing if the table has no times. */
  List<BigDecimal> times() {
    return times == null ? List.of() : rows.stream().map(this::time).distinct().toList();
  }

  /** The place among all of the row that holds for a state at a time. */
  int at(int state, BigDecimal time) {
    int low = start[state];
    for (int high = start[state + 1]; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (time(rows.get(middle)).compareTo(time) <= 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
