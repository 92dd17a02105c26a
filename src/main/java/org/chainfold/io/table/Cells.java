package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Source;

/**
 * The first stage of reading a table: its cells, stripped, without its empty rows.
 *
 * <p>A table may have millions of cells, so their text lies in a few long strings, and equal
 * neighbours, such as the zeros of a sparse matrix, are stored once, as a run.
 */
final class Cells {
  /** How many rows are looked at to find where a table begins. */
  static final int SAMPLE = 60;

  private static final int BLOCK = 1 << 20;
  private static final Kind[] KINDS = Kind.values();

  /** A line that begins with a comment mark, without the mark. */
  record Comment(String text, int line) {}

  private final Source file;
  private final Separator separator;
  private final SizeLimits limits;
  private final List<CharSequence> blocks = new ArrayList<>();
  private final IntArrayList runEnd = new IntArrayList();
  private final IntArrayList runColumn = new IntArrayList();
  private final IntArrayList rowEnd = new IntArrayList();
  private final IntArrayList rowBlock = new IntArrayList();
  private final IntArrayList rowLine = new IntArrayList();
  private final IntArrayList rowWidth = new IntArrayList();
  private final BitSet afterGap = new BitSet();
  private final List<Comment> comments = new ArrayList<>();
  private StringBuilder block = new StringBuilder();
  private byte[] runKind = new byte[0];
  private double bytes;
  private int usualSize;

  Cells(Source file, Separator separator, SizeLimits limits) {
    this.file = file;
    this.separator = separator;
    this.limits = limits;
    blocks.add(block);
  }

  /** Adds a row; one of empty cells is only a gap. */
  @SuppressWarnings("EnumOrdinal")
  void add(List<String> cells, int line) {
    int first = runEnd.size();
    int size = cells.size();
    while (size > 0 && cells.get(size - 1).isBlank()) {
      size--;
    }
    if (size == 0) {
      afterGap.set(rows(), rows() > 0);
      return;
    }
    for (int column = 0; column < size; column++) {
      // The last cell always starts a run, and so tells the row's size.
      if (column == 0 || column == size - 1 || !cells.get(column).equals(cells.get(column - 1))) {
        String cell = Csv.unguarded(cells.get(column).strip());
        runEnd.add(block.append(cell).length());
        runColumn.add(column);
        if (runEnd.size() > runKind.length) {
          runKind = Arrays.copyOf(runKind, runEnd.elements().length);
        }
        runKind[runEnd.size() - 1] = (byte) Kind.of(cell).ordinal();
      }
    }
    bytes += 14.0 * (runEnd.size() - first) + 24;
    rowEnd.add(runEnd.size());
    rowBlock.add(blocks.size() - 1);
    rowLine.add(line);
    rowWidth.add(cells.size());
    if (block.length() > BLOCK) {
      startBlock();
    }
  }

  private void startBlock() {
    bytes += block.length();
    blocks.set(blocks.size() - 1, block.toString());
    block = new StringBuilder();
    blocks.add(block);
    requireRoom(0, 0);
  }

  void addComment(String text, int line) {
    comments.add(new Comment(text, line));
    bytes += text.length() + 80;
    if (comments.size() % 4096 == 0) {
      requireRoom(0, 0);
    }
  }

  /**
   * The same with each row's cells changed; a row that gets none is left out, and leaves no gap.
   */
  Cells mapped(Function<Row, List<String>> change) {
    Cells other = new Cells(file, separator, limits);
    other.comments.addAll(comments);
    for (int index = 0; index < rows(); index++) {
      Row row = row(index);
      List<String> changed = change.apply(row);
      if (!changed.isEmpty()) {
        if (row.isAfterGap()) {
          other.add(List.of(), row.line());
        }
        other.add(changed, row.line());
      }
    }
    return other;
  }

  /** Refuses a table that does not fit the heap together with so large a chain. */
  void requireRoom(int states, long transitions) {
    try {
      limits.require(states, transitions, bytes + 100.0 * states);
    } catch (InputException e) {
      throw states > 0
          ? e.at(file.name())
          : file.error("the table does not fit the heap; raise it with JAVA_OPTS=-Xmx<size>");
    }
  }

  Source file() {
    return file;
  }

  /** A fault of the whole table. */
  InputException error(String message, Object... parts) {
    return file.fileError(message, parts);
  }

  Separator separator() {
    return separator;
  }

  List<Comment> comments() {
    return comments;
  }

  int rows() {
    return rowEnd.size();
  }

  Row row(int index) {
    return new Row(index);
  }

  Stream<Row> rows(int from, int to) {
    return IntStream.range(from, Math.min(to, rows())).mapToObj(this::row);
  }

  Stream<Row> from(int first) {
    return rows(first, rows());
  }

  Stream<Row> all() {
    return from(0);
  }

  /** The first {@link #SAMPLE} rows. */
  Stream<Row> top() {
    return rows(0, SAMPLE);
  }

  /** One row. Past its last cell, cells are empty. */
  final class Row {
    private final int index;
    private final int first;
    private final int end;

    private Row(int index) {
      this.index = index;
      first = index == 0 ? 0 : rowEnd.getInt(index - 1);
      end = rowEnd.getInt(index);
    }

    int index() {
      return index;
    }

    int line() {
      return rowLine.getInt(index);
    }

    /** The number of cells up to the last that is not empty. */
    int size() {
      return runColumn.getInt(end - 1) + 1;
    }

    /** The number of cells with the empty ones at the end. */
    int width() {
      return rowWidth.getInt(index);
    }

    boolean isSpaced() {
      return separator.isSpaces();
    }

    /** Whether its size is the median of the first rows with numbers. */
    boolean hasUsualSize() {
      if (usualSize == 0) {
        int[] sizes = top().filter(Row::hasNumber).mapToInt(Row::size).sorted().toArray();
        usualSize = sizes.length == 0 ? -1 : sizes[(sizes.length - 1) / 2];
      }
      return size() == usualSize;
    }

    boolean isAfterGap() {
      return afterGap.get(index);
    }

    private int run(int column) {
      if (end - first == size()) {
        return first + column;
      }
      int found = Arrays.binarySearch(runColumn.elements(), first, end, column);
      return found >= 0 ? found : -found - 2;
    }

    String cell(int column) {
      if (column < 0 || column >= size()) {
        return "";
      }
      int run = run(column);
      int number = rowBlock.getInt(index);
      boolean startsBlock = run == first && (index == 0 || rowBlock.getInt(index - 1) != number);
      return blocks
          .get(number)
          .subSequence(startsBlock ? 0 : runEnd.getInt(run - 1), runEnd.getInt(run))
          .toString();
    }

    Kind kind(int column) {
      return column < 0 || column >= size() ? Kind.EMPTY : KINDS[runKind[run(column)]];
    }

    /** The first column after one whose text may differ from it. */
    int nextChange(int column) {
      return column + 1 >= size() ? column + 1 : runColumn.getInt(run(column) + 1);
    }

    int count(Kind kind) {
      int count = 0;
      for (int run = first; run < end; run++) {
        int length = run + 1 == end ? 1 : runColumn.getInt(run + 1) - runColumn.getInt(run);
        count += KINDS[runKind[run]] == kind ? length : 0;
      }
      return count;
    }

    int filled() {
      return size() - count(Kind.EMPTY);
    }

    int firstFilled() {
      int column = 0;
      while (column < size() - 1 && kind(column) == Kind.EMPTY) {
        column++;
      }
      return column;
    }

    boolean hasNumber() {
      return count(Kind.NUMBER) > 0;
    }

    List<String> cells() {
      return IntStream.range(0, size()).mapToObj(this::cell).toList();
    }

    /** The same with the empty ones at the end. */
    List<String> allCells() {
      return IntStream.range(0, width())
          .mapToObj(this::cell)
          .collect(Collectors.toCollection(ArrayList::new));
    }

    /** The row as its author would recognise it, for a message. */
    String text() {
      return String.join(separator.glue(), cells().subList(firstFilled(), size()));
    }

    /** Such as "line 3", or "row 3" in a sheet. */
    String place() {
      return file.unit() + " " + line();
    }

    InputException error(String message, Object... parts) {
      return file.error(line(), message, parts);
    }
  }
}
