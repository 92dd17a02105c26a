package org.chainfold.io.table;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;

/**
 * Finds the header of any table, and so its {@link Frame}. A header is recognised by telling words,
 * such as "from" and "to", or else by its place above the first numbers.
 */
record Headers(Cells cells) {
  private static final int MAX_MATRIX_HEADER = 40;
  private static final int MAX_ROWS_UNDER_TITLES = 2;

  /** What may stand in a first column that has no title. */
  private enum Untitled {
    /** The numbers of the rows; the states of a list repeat, and so name no rows. */
    INDEX,
    /** The same, unless a decimal comma explains why the rows have one cell more than titles. */
    INDEX_OF_WEIGHTS,
    /** The names of the rows. */
    NAMES,
    /** The same, but the one cell more may also be an untitled total. */
    NAMES_OF_MATRIX
  }

  private Frame at(Cells.Row titles, Untitled untitled) {
    return new Frame(cells, titles.index(), shift(titles, untitled), -1, titles.index() + 1);
  }

  // 1 if the first column has no title, as in R; below 0 if spaces split the corner into cells.
  private int shift(Cells.Row titles, Untitled untitled) {
    List<Cells.Row> body = Frame.untitled(cells, titles.index() + 1).records();
    if (body.isEmpty() || titles.kind(0) == Kind.EMPTY) {
      return 0;
    }
    String corner = titles.cell(0);
    Column first = new Column(0, "", body.stream().map(row -> row.cell(0)).toList());
    int missing = body.get(0).size() - titles.size();
    if (untitled == Untitled.NAMES_OF_MATRIX) {
      if (missing < 0 && titles.isSpaced() && titles.kind(0) == Kind.TEXT) {
        return body.stream().allMatch(row -> row.size() == body.get(0).size()) ? missing : 0;
      } else if (body.stream().anyMatch(row -> row.width() > titles.size())
          && NameMatch.of(first.cells(), titles.cells()).places().anyMatch(place -> place == 0)) {
        return 1;
      }
    }
    // A separator that ends each row adds no cell, unless without it a title such as "cost" would
    // stand over the names.
    boolean isFilled = body.stream().anyMatch(row -> row.size() > titles.size());
    boolean isCost = first.isText() && Titles.ofColumn(corner).says(Title.Quantity.OTHER);
    Predicate<Cells.Row> hasOneMore =
        row -> row.size() == titles.size() + 1 || row.width() == titles.width() + 1;
    boolean hasRowNames =
        switch (untitled) {
          case INDEX -> first.isIndex();
          case INDEX_OF_WEIGHTS ->
              first.isIndex()
                  && (cells.separator().mark() != ',' || body.get(0).kind(2) == Kind.TEXT);
          case NAMES -> first.isIndex() || !corner.matches("(?i)states?|names?|from");
          case NAMES_OF_MATRIX ->
              Role.of(corner).clarity() < 2
                  && !corner.matches("(?i).*(from.*to|to.*from).*")
                  && (titles.isSpaced() || Kind.areCounting(first.cells()));
        };
    return hasRowNames && (isFilled || isCost) && body.stream().allMatch(hasOneMore) ? 1 : 0;
  }

  /** The first row of numbers if those are titles, else the row above if it covers the columns. */
  private Frame byPlace(
      Cells.Row top, Untitled untitled, Predicate<Frame> areTitles, Predicate<Frame> covers) {
    boolean isMatrix = untitled == Untitled.NAMES_OF_MATRIX;
    UnaryOperator<Frame> labelled = isMatrix ? RowNames::in : UnaryOperator.identity();
    Frame own = labelled.apply(at(top, untitled));
    if (areTitles.test(own)) {
      return own;
    }
    int above = top.index() - 1;
    // pandas prints the name of the index in a row of its own.
    boolean namesIndex = isMatrix && above > 0 && cells.row(above).filled() == 1;
    above -= namesIndex && cells.row(above - 1).filled() > 1 ? 1 : 0;
    if (above >= 0) {
      Frame frame = labelled.apply(at(cells.row(above), untitled));
      if (!LeftOut.isRemark(frame.titles()) && covers.test(frame)) {
        return frame;
      }
    }
    return labelled.apply(Frame.untitled(cells, top.index()));
  }

  private static List<String> numbers(Cells.Row row) {
    return row.cells().stream().filter(cell -> Kind.of(cell) == Kind.NUMBER).toList();
  }

  private static boolean areDistinctWholes(List<String> titles, ToLongFunction<String> whole) {
    return titles.size() > 1
        && titles.stream().allMatch(title -> whole.applyAsLong(title) >= 0)
        && new HashSet<>(titles).size() == titles.size();
  }

  /** Of a table whose titles are all words: the longest such row above the numbers. */
  Optional<Frame> ofWords() {
    return cells
        .top()
        .filter(row -> row.size() > 1 && (row.filled() > 1 || row.firstFilled() > 0))
        .filter(row -> !LeftOut.isRemark(row))
        .takeWhile(row -> !row.hasNumber() || row.isSpaced())
        .filter(row -> !row.hasNumber())
        .reduce((one, other) -> other.size() > one.size() ? other : one)
        .map(row -> at(row, Untitled.NAMES));
  }

  /** Of a table with the columns that a flag names, by their titles or by numbers from 1. */
  Optional<Frame> withColumns(List<String> words) {
    List<Cells.Row> rows = cells.top().filter(row -> row.filled() > 1).toList();
    long[] numbers = words.stream().mapToLong(Fields::wholeOrNegative).sorted().toArray();
    for (Cells.Row row : rows) {
      if (numbers[0] > 0 && row.size() >= numbers[numbers.length - 1]) {
        boolean isData = numbers.length == 1 ? row.hasNumber() : isMove(row, numbers);
        return Optional.of(isData ? Frame.untitled(cells, row.index()) : at(row, Untitled.INDEX));
      }
    }
    boolean isList =
        words.size() > 1
            || ofListByTitles().or(() -> ofList().filter(ListShape::hasTwoOfStates)).isPresent();
    return rows.stream()
        .filter(row -> IntStream.of(Spellings.places(words, row.cells())).anyMatch(at -> at >= 0))
        .findFirst()
        .map(row -> at(row, isList ? Untitled.INDEX : Untitled.NAMES));
  }

  // Without weights, a row of data differs from titles only in that one of its states recurs.
  private boolean isMove(Cells.Row top, long[] numbers) {
    int from = (int) numbers[0] - 1;
    int to = (int) numbers[1] - 1;
    List<String> names = List.of(top.cell(from), top.cell(to));
    return cells
        .from(top.index() + 1)
        .anyMatch(row -> names.contains(row.cell(from)) || names.contains(row.cell(to)));
  }

  /** Of a list whose titles say which states are left and which entered. */
  Optional<Frame> ofListByTitles() {
    return cells
        .top()
        .filter(row -> row.count(Kind.NUMBER) <= 1 && row.size() <= Cells.SAMPLE)
        .filter(this::titlesList)
        .findFirst()
        .map(row -> at(row, Untitled.INDEX_OF_WEIGHTS));
  }

  private boolean titlesList(Cells.Row row) {
    List<Role> roles = row.cells().stream().map(Role::of).filter(Role::isAny).toList();
    boolean isPlain = roles.containsAll(List.of(Role.of("from"), Role.of("to")));
    Cells.Row first =
        cells
            .rows(row.index() + 1, row.index() + 2 + MAX_ROWS_UNDER_TITLES)
            .filter(below -> !LeftOut.isProse(below))
            .findFirst()
            .orElse(null);
    if (first == null
        || !(isPlain || (roles.size() >= 2 && titleWeights(row.cells()) && !row.hasNumber()))) {
      return false;
    }
    // A banner may say From and To over a matrix, and states may be called start and end.
    boolean namesStates =
        Column.of(at(row, Untitled.INDEX_OF_WEIGHTS)).stream()
            .allMatch(column -> isPlain || !column.role().isAny() || column.canName());
    boolean isOnlyBanner =
        cells
            .rows(row.index() + 1, first.index() + 1)
            .anyMatch(below -> below.filled() > row.filled() + 2);
    boolean isCaption = row.isSpaced() && row.size() > first.size();
    boolean isTooShort = row.filled() <= 2 && first.filled() > 3;
    return namesStates && !isOnlyBanner && !isCaption && !isTooShort;
  }

  private static boolean titleWeights(List<String> titles) {
    return titles.stream().anyMatch(title -> Titles.ofColumn(title).isPlain());
  }

  /** Of any other table that has a row of three cells, taken as a list. */
  Optional<Frame> ofList() {
    Untitled untitled = Untitled.INDEX_OF_WEIGHTS;
    return cells
        .top()
        .filter(row -> !LeftOut.isProse(row) && row.size() > 2)
        .findFirst()
        .map(top -> byPlace(top, untitled, Headers::numbersTitleList, Headers::coversList));
  }

  // A first transition whose weight is mistyped is no header.
  private static boolean coversList(Frame frame) {
    Cells.Row row = frame.titles();
    return (row.isSpaced() ? frame.titled() == frame.medianSize() : row.size() > 2)
        && (!touchesStates(frame) || titleWeights(row.cells()));
  }

  // Years may be titles, and pandas numbers the columns.
  private static boolean numbersTitleList(Frame frame) {
    Cells.Row top = frame.titles();
    List<Cells.Row> body = frame.transitions();
    if (body.isEmpty() || touchesStates(frame) || top.count(Kind.MISSING) > 0) {
      return false;
    }
    IntPredicate titlesWeights =
        at ->
            top.kind(at) == Kind.TEXT
                && Titles.ofColumn(top.cell(at)).isPlain()
                && body.get(0).kind(at) == Kind.NUMBER;
    IntPredicate standsOverText =
        at ->
            top.kind(at) == Kind.NUMBER && body.stream().allMatch(row -> row.kind(at) == Kind.TEXT);
    return IntStream.range(0, top.size()).anyMatch(titlesWeights)
        || numbers(top).equals(List.of("0"))
        || (numbers(top).equals(List.of("0", "1", "2"))
            && (top.kind(0) == Kind.EMPTY
                || IntStream.range(0, top.size()).anyMatch(standsOverText)
                || body.stream().allMatch(row -> row.cell(top.size() - 2).contains("."))));
  }

  private static boolean touchesStates(Frame frame) {
    List<String> titles = frame.titles().cells();
    return frame.transitions().stream()
        .flatMap(below -> below.cells().stream().limit(Cells.SAMPLE))
        .anyMatch(cell -> Kind.of(cell) == Kind.TEXT && titles.contains(cell));
  }

  /** Of a matrix in which most rows have a column of their name. */
  Optional<Frame> ofMatrixByNames() {
    Frame best = null;
    long most = 2;
    int weightRows = 0;
    int end = Math.min(MAX_MATRIX_HEADER, cells.rows() - 1);
    for (int row = 0; row < end && weightRows < 3; row++) {
      Frame under = at(cells.row(row), Untitled.NAMES_OF_MATRIX);
      List<Cells.Row> body = under.sample();
      for (int labels : RowNames.places(under.longest())) {
        long matches = RowNames.matches(under.withLabels(labels), body);
        // On a tie the lower header wins, and a column of names beats an index beside it.
        if (matches >= most
            && (best == null
                || matches > most
                || row > best.header()
                || body.get(0).kind(labels) != Kind.NUMBER)) {
          best = under.withLabels(labels);
          most = matches;
        }
      }
      weightRows += cells.row(row).count(Kind.NUMBER) > 1 ? 1 : 0;
    }
    return Optional.ofNullable(best);
  }

  /** Of a matrix that has names on one side, on neither, or different ones on each. */
  Frame ofMatrix() {
    Cells.Row top = cells.top().filter(Headers::holdsWeights).findFirst().orElse(cells.row(0));
    return byPlace(
        top, Untitled.NAMES_OF_MATRIX, Headers::numbersTitleMatrix, Headers::coversMatrix);
  }

  // One mistyped number does not make a header.
  private static boolean holdsWeights(Cells.Row row) {
    int numbers = row.count(Kind.NUMBER) + row.count(Kind.MISSING);
    return !LeftOut.isProse(row)
        && numbers + (row.kind(row.firstFilled()) == Kind.TEXT ? 1 : 0) >= row.count(Kind.TEXT);
  }

  private static boolean coversMatrix(Frame frame) {
    int size = frame.longest();
    long titled =
        IntStream.range(frame.labels() + 1, size).filter(at -> !frame.title(at).isEmpty()).count();
    // Spaces also split a caption into cells, so there the titles must match the columns in number.
    return frame.titles().isSpaced()
        ? frame.titled() == size && frame.shift() >= 0
        : titled > 1 || (titled == 1 && size - frame.labels() <= 2);
  }

  private static boolean numbersTitleMatrix(Frame frame) {
    List<String> titles =
        IntStream.range(frame.labels() + 1, frame.titled())
            .mapToObj(frame::title)
            .filter(title -> !Titles.isTotal(title))
            .toList();
    if (!areDistinctWholes(titles, Kind::whole)) {
      return false;
    }
    boolean isSquare = frame.height() == titles.size();
    if (frame.labels() >= 0) {
      // Where rows have names, a first row without one is a header.
      boolean isUnnamed =
          frame.sample().stream().allMatch(row -> row.kind(frame.labels()) == Kind.TEXT)
              ? frame.corner().isEmpty() || isSquare
              : Kind.of(frame.corner()) != Kind.NUMBER;
      return isUnnamed && !RowNames.couldBeWeights(frame);
    }
    return isSquare
        && (Kind.areCounting(titles)
            || frame.sample().stream()
                .flatMap(row -> row.cells().stream())
                .noneMatch(cell -> Fields.valueOrNaN(cell) > 1));
  }

  /** Of a start with several columns, given its rows of numbers. */
  Frame ofStart(List<Cells.Row> rows, Predicate<String> isState) {
    Cells.Row top = rows.get(0);
    return byPlace(
        top,
        Untitled.NAMES,
        frame -> rows.size() > 1 && numbersTitleStart(rows, isState),
        frame -> {
          Cells.Row row = frame.titles();
          boolean isMistyped =
              top.count(Kind.TEXT) > 0 && isState.test(row.cell(0)) && isState.test(top.cell(0));
          int missing = top.size() - row.size();
          return !isMistyped && (row.isSpaced() ? missing == 0 || missing == 1 : row.size() > 1);
        });
  }

  // pandas titles a series 0, and the columns of a frame 0, 1, 2.
  private static boolean numbersTitleStart(List<Cells.Row> rows, Predicate<String> isState) {
    Cells.Row top = rows.get(0);
    List<String> numbers = numbers(top);
    if (numbers.equals(List.of("0")) && top.kind(top.size() - 1) == Kind.NUMBER) {
      return !isState.test(top.cell(0));
    }
    return rows.size() == 2
        && areDistinctWholes(numbers, Fields::wholeOrNegative)
        && (top.kind(0) == Kind.EMPTY
            || (rows.get(1).count(Kind.TEXT) == 0
                && (numbers.size() > 2 || Fields.wholeOrNegative(rows.get(1).cell(0)) < 0)));
  }

  /** The titles in a comment, where NumPy writes them; prose can have as many words, though. */
  static List<String> inComment(String comment, List<String> below, Separator separator) {
    List<String> titles = separator.plainCells(comment);
    boolean separated =
        !separator.isSpaces()
            && titles.size() > 1
            && titles.stream().noneMatch(title -> title.startsWith(" "));
    if (titles.size() != below.size()) {
      titles = List.of(comment.split("[\\s,;]+", -1));
      separated = false;
    }
    boolean roles =
        titles.stream().map(Role::of).filter(Role::isAny).count() >= 2 && titleWeights(titles);
    boolean overNumbers = below.stream().anyMatch(cell -> Kind.of(cell.strip()) == Kind.NUMBER);
    return titles.size() == below.size() && (separated || roles) && overNumbers
        ? titles
        : List.of();
  }
}
