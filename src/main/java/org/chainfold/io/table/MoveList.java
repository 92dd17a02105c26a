package org.chainfold.io.table;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Reading;

/** The {@link Layout} of a list of observed moves, in which each row counts 1. */
final class MoveList {
  private MoveList() {}

  static Layout layout(Cells cells, Reading reading) {
    Flags flags = reading.flags();
    Headers headers = new Headers(cells);
    Frame frame =
        headers
            .withColumns(flags.columns())
            .or(() -> headers.withColumns(List.of("1", "2")))
            .orElseThrow(
                () -> cells.error("--columns is for lists, and no row here has two cells"));
    int longest = frame.body().limit(Cells.SAMPLE).mapToInt(Cells.Row::size).max().orElse(0);
    int width = Math.max(frame.titled(), longest);
    List<Column> all =
        IntStream.range(0, width)
            .mapToObj(at -> new Column(at, frame.title(at), List.of()))
            .toList();
    List<Column> chosen = ListColumns.named(flags.columns(), all, width, cells);
    int source = chosen.get(0).index();
    int target = chosen.get(1).index();
    LeftOut leftOut = new LeftOut(cells);
    Edges edges = moves(frame, source, target, leftOut);
    List<Column> others = all.stream().filter(column -> !chosen.contains(column)).toList();
    // Further columns mostly describe the individual, so only evident rewards are read.
    List<ListReward> rewards =
        ListReward.among(others, ListReward::isEvident, frame, edges, leftOut, reading);
    String count = Numbers.count(edges.size());
    String titles = frame.header() < 0 ? "" : ", under the titles in " + frame.titles().place();
    reading.note("Counted " + count + " rows as observed moves" + titles + ".");
    List<String> states = edges.orderStates(reading);
    Layout.Places places =
        (zeros, visitor) -> {
          for (int edge = 0; edge < edges.size(); edge++) {
            edges.visit(edge, "1", 1, edges.row(edge), visitor);
          }
        };
    Layout.Texts texts =
        frame.describeList(count + " observed moves", source, target, "1 for each row", flags);
    return new Layout(states, places, Title.NONE, !flags.transpose(), rewards, leftOut, texts);
  }

  private static Edges moves(Frame frame, int source, int target, LeftOut leftOut) {
    Edges edges = new Edges(frame.cells());
    UnaryOperator<String> name =
        frame.body().anyMatch(row -> row.kind(source) == Kind.TEXT && row.kind(target) == Kind.TEXT)
            ? UnaryOperator.identity()
            : Spellings::asWhole;
    for (int index = 0; index < frame.cells().rows(); index++) {
      Cells.Row row = frame.cells().row(index);
      boolean repeatsTitles =
          frame.header() >= 0
              && row.cell(source).equals(frame.title(source))
              && row.cell(target).equals(frame.title(target));
      if (index == frame.header()) {
        continue;
      } else if (index < frame.first()
          || LeftOut.isRemark(row)
          || frame.isHeader(row)
          || repeatsTitles
          || (row.filled() == 1 && row.isAfterGap())) {
        leftOut.caption(row);
      } else if (row.kind(source) != Kind.EMPTY && row.kind(target) != Kind.EMPTY) {
        edges.add(row, name.apply(row.cell(source)), name.apply(row.cell(target)));
      } else {
        throw row.error(
            "expected a source and a target, but found %s; mend or remove the row",
            Fields.shown(row.text()));
      }
    }
    if (edges.size() == 0) {
      throw frame.error("the list holds no moves");
    }
    return edges;
  }
}
