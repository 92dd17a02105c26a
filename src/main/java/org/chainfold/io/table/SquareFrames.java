package org.chainfold.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;
import org.jspecify.annotations.Nullable;

/** Finds the {@link SquareFrame} of a matrix: by names that stand twice, or else by its shape. */
final class SquareFrames {
  private static final int MAX_HEADER_ROW = 40;
  private static final int MAX_LABEL_COLUMN = 5;

  private SquareFrames() {}

  /** The frame in which most rows have a column of their name, or null. */
  static @Nullable SquareFrame byNames(Cells cells) {
    SquareFrame best = null;
    long most = 2;
    int weightRows = 0;
    for (int header = 0;
        header < Math.min(MAX_HEADER_ROW, cells.rows() - 1) && weightRows < 3;
        header++) {
      List<Cells.Row> body = new SquareFrame(cells, header, 0, 0, header + 1).sample();
      int size = body.stream().mapToInt(Cells.Row::size).max().orElse(0);
      for (int labels = 0;
          labels < size;
          labels = labels + 1 < MAX_LABEL_COLUMN ? labels + 1 : Math.max(labels + 1, size - 1)) {
        SquareFrame frame =
            new SquareFrame(
                cells, header, labels == 0 ? shift(cells, header, body) : 0, labels, header + 1);
        long matches = matches(frame, body);
        // Of two headers the lower one counts. Names are worth more than an index beside them.
        if (matches >= most
            && (best == null
                || matches > most
                || header > best.header()
                || !body.get(0).kind(labels).equals(Kind.NUMBER))) {
          best = frame;
          most = matches;
        }
      }
      weightRows += cells.row(header).count(Kind.NUMBER) > 1 ? 1 : 0;
    }
    return best;
  }

  // R and pandas print no corner, and between spaces one of several words is several cells.
  private static int shift(Cells cells, int header, List<Cells.Row> body) {
    Cells.Row top = cells.row(header);
    List<String> labels = body.stream().map(row -> row.cell(0)).toList();
    if (body.isEmpty() || top.kind(0) == Kind.EMPTY) {
      return 0;
    }
    int missing = body.get(0).size() - top.size();
    boolean isRegular = body.stream().allMatch(row -> row.size() == body.get(0).size());
    if (cells.separator().isSpaces() && isRegular && missing < 0 && top.kind(0) == Kind.TEXT) {
      return missing;
    } else if (body.stream().noneMatch(row -> row.width() > top.size())) {
      return 0;
    }
    boolean isCorner =
        Role.of(top.cell(0)).clarity() > 1 || top.cell(0).matches("(?i).*(from.*to|to.*from).*");
    return NameMatch.of(labels, top.cells()).places().anyMatch(place -> place == 0)
            || (isRegular
                && missing == 1
                && !isCorner
                && (cells.separator().isSpaces() || Kind.areCounting(labels)))
        ? 1
        : 0;
  }

  private static long matches(SquareFrame frame, List<Cells.Row> body) {
    if (Kind.of(frame.corner()) == Kind.NUMBER) {
      return 0;
    }
    List<String> labels =
        body.stream()
            .map(row -> row.cell(frame.labels()))
            .filter(label -> !label.isEmpty() && !Titles.isTotal(label))
            .toList();
    List<String> titles =
        IntStream.range(0, frame.titled())
            .mapToObj(column -> column == frame.labels() ? "" : frame.title(column))
            .toList();
    long matches =
        NameMatch.of(labels, titles)
            .places()
            .distinct()
            .filter(
                column ->
                    2 * body.stream().filter(row -> row.kind(column) == Kind.TEXT).count()
                        <= body.size())
            .count();
    List<String> numbers = titles.stream().filter(title -> Kind.of(title) == Kind.NUMBER).toList();
    if (2 * numbers.size() <= titles.stream().filter(title -> !title.isEmpty()).count()) {
      return 2 * matches > Math.min(labels.size(), titles.size()) ? matches : 0;
    } else if (matches < Math.min(labels.size(), numbers.size())
        || new HashSet<>(numbers).size() < numbers.size()) {
      return 0;
    } else if (matches > 1 && couldAllBeWeights(frame) && !numbers.contains("0")) {
      // The rates of a symmetric chain stand in the first row as they do in the first column.
      if (numbers.stream().anyMatch(title -> Fields.wholeOrNegative(title) < 0)) {
        return 0;
      }
      throw frame
          .cells()
          .row(frame.header())
          .error(
              "the first row and column could be names or weights; write a word in the corner for"
                  + " names, or 0 for weights");
    }
    // A data frame's index repeats its first titles when it holds a list of any length.
    return labels.size() > numbers.size()
            && Kind.areCounting(labels)
            && numbers.size() == 3
            && frame.corner().isEmpty()
        ? 0
        : matches;
  }

  private static boolean couldAllBeWeights(SquareFrame frame) {
    List<Cells.Row> rows =
        frame
            .cells()
            .rows(frame.header(), frame.header() + Cells.SAMPLE)
            .filter(row -> !LeftOut.isProse(row))
            .toList();
    return frame.labels() == 0
        && frame.shift() == 0
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).kind(i) == Kind.EMPTY && rows.get(i).count(Kind.TEXT) == 0)
        && (rows.size() >= frame.titled() || rows.size() == Cells.SAMPLE);
  }

  /** The frame of a matrix that has names on one side, on neither, or different ones on each. */
  static SquareFrame byShape(Cells cells) {
    Cells.Row top =
        cells
            .rows(0, Cells.SAMPLE)
            .filter(SquareFrames::holdsWeights)
            .findFirst()
            .orElse(cells.row(0));
    if (isHeaderOfNumbers(cells, top)) {
      return below(cells, top.index());
    }
    int above = top.index() - 1;
    // pandas prints the name of the index in a row of its own.
    above -=
        above > 0 && cells.row(above).filled() == 1 && cells.row(above - 1).filled() > 1 ? 1 : 0;
    if (above >= 0 && !LeftOut.isRemark(cells.row(above))) {
      SquareFrame frame = below(cells, above);
      if (coversWeights(frame)) {
        return frame;
      }
    }
    SquareFrame bare = new SquareFrame(cells, -1, 0, -1, top.index());
    return new SquareFrame(cells, -1, 0, labelColumn(bare), top.index());
  }

  // One mistyped number does not make a header.
  private static boolean holdsWeights(Cells.Row row) {
    int numbers = row.count(Kind.NUMBER) + row.count(Kind.MISSING);
    return !LeftOut.isProse(row)
        && numbers + (row.kind(row.firstFilled()) == Kind.TEXT ? 1 : 0) >= row.count(Kind.TEXT);
  }

  private static SquareFrame below(Cells cells, int header) {
    SquareFrame unlabelled = new SquareFrame(cells, header, 0, -1, header + 1);
    int shift = shift(cells, header, unlabelled.sample());
    int labels = labelColumn(new SquareFrame(cells, header, shift, -1, header + 1));
    return new SquareFrame(cells, header, labels == 0 ? shift : 0, labels, header + 1);
  }

  private static boolean coversWeights(SquareFrame frame) {
    int size = frame.sample().stream().mapToInt(Cells.Row::size).max().orElse(0);
    long titled =
        IntStream.range(frame.labels() + 1, size)
            .filter(column -> !frame.title(column).isEmpty())
            .count();
    // Between spaces, a caption is a row of words.
    return frame.cells().separator().isSpaces()
        ? frame.titled() == size && frame.shift() >= 0
        : titled > 1 || (titled == 1 && size - frame.labels() <= 2);
  }

  private static boolean isHeaderOfNumbers(Cells cells, Cells.Row top) {
    SquareFrame frame = below(cells, top.index());
    List<String> titles =
        IntStream.range(frame.labels() + 1, frame.titled())
            .mapToObj(frame::title)
            .filter(title -> !Titles.isTotal(title))
            .toList();
    if (titles.size() < 2
        || titles.stream().anyMatch(title -> Kind.whole(title) < 0)
        || new HashSet<>(titles).size() < titles.size()) {
      return false;
    }
    long rows =
        cells.rows(frame.first(), cells.rows()).filter(row -> !LeftOut.isProse(row)).count();
    List<Cells.Row> body = frame.sample();
    if (frame.labels() >= 0) {
      // Where rows have names, a first row without one is a header.
      boolean isUnnamed =
          body.stream().allMatch(row -> row.kind(frame.labels()) == Kind.TEXT)
              ? frame.corner().isEmpty() || rows == titles.size()
              : Kind.of(frame.corner()) != Kind.NUMBER;
      return isUnnamed && !couldAllBeWeights(frame);
    }
    return rows == titles.size()
        && (Kind.areCounting(titles)
            || body.stream()
                .flatMap(row -> row.cells().stream())
                .noneMatch(cell -> Fields.valueOrNaN(cell) > 1));
  }

  /** The last column of text before the weights, or else a first one that counts the rows. */
  private static int labelColumn(SquareFrame frame) {
    List<Cells.Row> body = frame.sample();
    if (body.isEmpty()) {
      return -1;
    }
    int labels = -1;
    int column = 0;
    for (; column < MAX_LABEL_COLUMN; column++) {
      int at = column;
      long text = body.stream().filter(row -> row.kind(at) == Kind.TEXT).count();
      long numbers = body.stream().filter(row -> row.kind(at) == Kind.NUMBER).count();
      if (numbers >= text && numbers > 0) {
        break;
      }
      labels = 2 * text > body.size() && (labels < 0 || areDistinct(body, at)) ? at : labels;
    }
    return labels < 0 && isIndex(frame, body, column) ? column : labels;
  }

  private static boolean areDistinct(List<Cells.Row> body, int column) {
    return body.stream().map(row -> row.cell(column)).distinct().count() == body.size();
  }

  private static boolean isIndex(SquareFrame frame, List<Cells.Row> body, int column) {
    List<String> cells =
        body.stream().map(row -> row.cell(column)).filter(cell -> !Titles.isTotal(cell)).toList();
    if (cells.stream().anyMatch(cell -> Kind.whole(cell) < 0) || !areDistinct(body, column)) {
      return false;
    } else if (frame.header() >= 0
        && frame.shift() == 0
        && (frame.title(column).isEmpty() || Role.of(frame.title(column)).clarity() == 3)) {
      return true;
    }
    long rows =
        frame
            .cells()
            .rows(frame.first(), frame.cells().rows())
            .filter(row -> !LeftOut.isProse(row))
            .count();
    int size = Math.max(frame.titled(), body.stream().mapToInt(Cells.Row::size).max().orElse(0));
    return Kind.areCounting(cells)
        && size - column == rows + 1
        && (rows > 2 || frame.header() >= 0);
  }
}
