package org.chainfold.io.explicit;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.matrix.Shares;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Json;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.SparseMatrix;

/** Matrix Market: entries by coordinates or column by column, in full or one triangle. */
final class MatrixMarketFile {
  /** Receives an entry with its text. */
  private interface Sink {
    void add(int row, int column, String word, double value);
  }

  private final TextFile file;
  private final Reading reading;
  private final boolean coordinates;
  private final long rows;
  private final long columns;
  private final long promised;
  private boolean symmetric;
  private boolean isOurs;

  /** Reads the banner and the size. */
  MatrixMarketFile(TextFile file, Reading reading) {
    this.file = file;
    this.reading = reading;
    coordinates = readBanner();
    List<String> size = Fields.words(Objects.requireNonNullElse(file.nextData("%"), ""));
    if (size.size() != (coordinates ? 3 : 2)) {
      throw file.error(
          "expected the numbers of rows, columns%s, but found %s"
              .formatted(coordinates ? " and entries" : "", Fields.shown(String.join(" ", size))));
    }
    rows = Fields.count(size.get(0), "the number of rows", file);
    columns = Fields.count(size.get(1), "the number of columns", file);
    promised =
        coordinates
            ? Fields.count(size.get(2), "the number of entries", file)
            : symmetric ? rows * (rows + 1) / 2 : rows * columns;
  }

  /** Reads the matrix of a chain. */
  ModelParts read() {
    if (rows != columns) {
      throw file.error(
          "the matrix is " + rows + " by " + columns + ", but that of a chain is square");
    }
    Entries entries = new Entries(file, reading, true);
    entries.expect(rows, coordinates ? promised : 0);
    readEntries(
        (row, column, word, value) -> {
          entries.add(row, column, value);
          if (symmetric && row != column) {
            entries.add(column, row, value);
          }
        });
    return entries.interpret(Evidence.BARE_MATRIX, Integer::toString).parts();
  }

  /** Reads a matrix of a known shape that chainfold wrote, and that may have millions of digits. */
  SparseMatrix read(int wantedRows, int wantedColumns, String advice) {
    if (rows != wantedRows || columns != wantedColumns || symmetric) {
      throw file.error(
          "the matrix should be %s by %s, and general%s"
              .formatted(wantedRows, wantedColumns, advice));
    }
    isOurs = true;
    SparseMatrix.Builder matrix = SparseMatrix.builder(wantedRows, wantedColumns);
    readEntries((row, column, word, value) -> matrix.add(row, column, value));
    return matrix.build();
  }

  /** Reads a single row or column as a start. */
  double[] readStart(int states) {
    if (Math.min(rows, columns) != 1 || (symmetric && rows != columns)) {
      throw file.error(
          "the matrix is " + rows + " by " + columns + ", but a start is one row or one column");
    }
    Shares shares = new Shares(states, file, reading);
    shares.requireLength(rows * columns);
    readEntries((row, column, word, value) -> shares.set(row + column, word, value, file.line()));
    return shares.distribution(Title.NONE);
  }

  private void readEntries(Sink sink) {
    long found = coordinates ? readCoordinates(sink) : readArray(sink);
    Fields.requireCount(promised, found, "entries", "export it again", file);
  }

  /** Returns whether the entries come with coordinates. */
  private boolean readBanner() {
    String banner = Objects.requireNonNullElse(file.nextData("#"), "").toLowerCase(Locale.ROOT);
    List<String> words = Fields.words(banner.replaceFirst("^%+\\s*", ""));
    if (words.size() != 5
        || !words.get(0).equals("matrixmarket")
        || !words.get(2).matches("coordinate|array")) {
      throw file.error(
          "expected a line like '%%MatrixMarket matrix coordinate real general', but found "
              + Fields.shown(banner));
    } else if (!words.get(3).matches("real|double|integer|unsigned-integer")) {
      throw file.error(
          "a matrix of kind "
              + Fields.shown(words.get(3))
              + " has no real weights; save it as real");
    } else if (!words.get(4).matches("general|symmetric|hermitian")) {
      throw file.error(
          "a "
              + Fields.shown(words.get(4))
              + " matrix cannot be that of a chain; save it as general");
    }
    symmetric = !words.get(4).equals("general");
    return words.get(2).equals("coordinate");
  }

  private long readCoordinates(Sink sink) {
    long found = 0;
    for (String line = file.nextData("%"); line != null; line = file.nextData("%")) {
      List<String> words = Fields.words(line);
      if (words.size() != 3) {
        throw file.error("expected a row, a column and a value, but found " + Fields.shown(line));
      }
      double quick = isOurs ? Json.parseDecimal(words.get(2)) : Double.NaN;
      sink.add(
          Fields.state(words.get(0), 1, rows, file),
          Fields.state(words.get(1), 1, columns, file),
          words.get(2),
          Double.isFinite(quick) ? quick : Fields.number(words.get(2), file));
      found++;
    }
    return found;
  }

  private long readArray(Sink sink) {
    long found = 0;
    int row = 0;
    int column = 0;
    for (String line = file.nextData("%"); line != null; line = file.nextData("%")) {
      for (String word : Fields.words(line)) {
        double value = Fields.number(word, file);
        if (found++ < promised && value != 0) {
          sink.add(row, column, word, value);
        }
        if (++row == rows) {
          column++;
          row = symmetric ? column : 0;
        }
      }
    }
    return found;
  }
}
