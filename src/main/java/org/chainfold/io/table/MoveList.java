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
    int width =
        Math.max(
            frame.titled(),
            frame.body().limit(Cells.SAMPLE).mapToInt(Cells.Row::size).max().orElse(0));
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
            "expected a source and a target, but found "
                + Fields.shown(row.text())
                + "; mend or remove the row");
      }
    }
    if (edges.size() == 0) {
      throw cells.error("the list holds no moves");
    }
    List<Column> others =
        all.stream()
            .filter(column -> column.index() != source && column.index() != target)
            .toList();
    // Most columns beside observed moves describe who moved.
    List<ListReward> rewards =
        ListReward.among(others, ListReward::isEvident, frame, edges, leftOut, reading);
    reading.note(
        "Counted "
            + Numbers.count(edges.size())
            + " rows as observed moves"
            + (frame.header() < 0
                ? ""
                : ", under the titles in " + cells.file().unit() + " " + frame.titles().line())
            + ".");
    int[] place = edges.places(reading);
    boolean transposed = reading.flags().transpose();
    return new Layout(
        edges.namesAt(place),
        (zeros, visitor) -> {
          for (int edge = 0; edge < edges.size(); edge++) {
            visitor.visit(
                place[edges.source(edge)],
                place[edges.target(edge)],
                "1",
                1,
                edges.row(edge).line());
          }
        },
        Title.NONE,
        !transposed,
        rewards,
        leftOut,
        "a list of " + Numbers.count(edges.size()) + " observed moves",
        frame.describe(source) + " and " + frame.describe(target),
        "1 for each row",
        "from "
            + frame.describe(transposed ? target : source)
            + " to "
            + frame.describe(transposed ? source : target));
  }

  private boolean isHeaderAgain(Cells.Row row) {
    return frame.isHeader(row)
        || (frame.header() >= 0
            && row.cell(source).equals(frame.title(source))
            && row.cell(target).equals(frame.title(target)));
  }
}
