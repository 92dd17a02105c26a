package org.chainfold.io.table;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The {@link Layout} of a list of observed moves, in which each row counts 1. */
final class MoveList {
  private final Cells cells;
  private final Reading reading;
  private final Frame frame;
  private final List<Column> all;
  private final int source;
  private final int target;

  MoveList(Cells cells, Reading reading) {
    this.cells = cells;
    this.reading = reading;
    Headers headers = new Headers(cells);
    frame =
        headers
            .withColumns(reading.flags().columns())
            .or(() -> headers.withColumns(List.of("1", "2")))
            .orElseThrow(
                () -> cells.error("--columns is for lists, and no row here has two cells"));
    int longest = frame.body().limit(Cells.SAMPLE).mapToInt(Cells.Row::size).max().orElse(0);
    int width = Math.max(frame.titled(), longest);
    all =
        IntStream.range(0, width)
            .mapToObj(index -> new Column(index, frame.title(index), List.of()))
            .toList();
    List<Column> chosen = ListColumns.named(reading.flags().columns(), all, width, cells);
    source = chosen.get(0).index();
    target = chosen.get(1).index();
  }

  Layout layout() {
    LeftOut leftOut = new LeftOut(cells);
    Edges edges = new Edges(cells);
    UnaryOperator<String> name =
        frame.body().anyMatch(row -> row.kind(source) == Kind.TEXT && row.kind(target) == Kind.TEXT)
            ? UnaryOperator.identity()
            : Spellings::asWhole;
    for (int index = 0; index < cells.rows(); index++) {
      Cells.Row row = cells.row(index);
      boolean isWhole = row.kind(source) != Kind.EMPTY && row.kind(target) != Kind.EMPTY;
      if (index == frame.header()) {
        continue;
      } else if (index < frame.first()
          || LeftOut.isRemark(row)
          || isHeaderAgain(row)
          || (row.filled() == 1 && row.isAfterGap())) {
        leftOut.caption(row);
      } else if (isWhole) {
        edges.add(row, name.apply(row.cell(source)), name.apply(row.cell(target)));
      } else {
        throw row.error(
            "expected a source and a target, but found %s; mend or remove the row",
            Fields.shown(row.text()));
      }
    }
    if (edges.size() == 0) {
      throw cells.error("the list holds no moves");
    }
    List<Column> others =
        all.stream()
            .filter(column -> column.index() != source && column.index() != target)
            .toList();
    // Further columns mostly describe the individual, so only evident rewards are read.
    List<ListReward> rewards =
        ListReward.among(others, ListReward::isEvident, frame, edges, leftOut, reading);
    String count = Numbers.count(edges.size());
    String titles = frame.header() < 0 ? "" : ", under the titles in " + frame.titles().place();
    reading.note("Counted " + count + " rows as observed moves" + titles + ".");
    List<String> states = edges.orderStates(reading);
    boolean transposed = reading.flags().transpose();
    return new Layout(
        states,
        (zeros, visitor) -> {
          for (int edge = 0; edge < edges.size(); edge++) {
            edges.visit(edge, "1", 1, edges.row(edge), visitor);
          }
        },
        Title.NONE,
        !transposed,
        rewards,
        leftOut,
        "a list of " + count + " observed moves",
        frame.describe(source) + " and " + frame.describe(target),
        "1 for each row",
        transposed ? frame.fromTo(target, source) : frame.fromTo(source, target));
  }

  private boolean isHeaderAgain(Cells.Row row) {
    return frame.isHeader(row)
        || (frame.header() >= 0
            && row.cell(source).equals(frame.title(source))
            && row.cell(target).equals(frame.title(target)));
  }
}
