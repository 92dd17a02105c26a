package org.chainfold.io.explicit;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/** Matrix Market: entries by coordinates or column by column, in full or one triangle. */
@Internal
public final class MatrixMarketFile {
  private final TextFile file;
  private final Entries entries;
  private boolean symmetric;
  private int states;

  public MatrixMarketFile(TextFile file, Reading reading) {
    this.file = file;
    entries = new Entries(file, reading, true);
  }

  public ModelParts read() {
    boolean coordinates = readBanner();
    List<String> size = Fields.words(Objects.requireNonNullElse(file.nextData("%"), ""));
    if (size.size() != (coordinates ? 3 : 2)) {
      throw file.error(
          "expected the numbers of rows, columns"
              + (coordinates ? " and entries" : "")
              + ", but found "
              + Fields.shown(String.join(" ", size)));
    }
    long rows = Fields.count(size.get(0), "the number of rows", file);
    if (rows != Fields.count(size.get(1), "the number of columns", file)) {
      throw file.error(
          "the matrix is " + rows + " by " + size.get(1) + ", but that of a chain is square");
    }
    entries.expect(rows, 0);
    states = (int) rows;
    long promised =
        coordinates
            ? Fields.count(size.get(2), "the number of entries", file)
            : symmetric ? rows * (rows + 1) / 2 : rows * rows;
    entries.expect(rows, coordinates ? promised : 0);
    long found = coordinates ? readCoordinates() : readArray(promised);
    if (found != promised) {
      throw file.error(
          "the header promises "
              + promised
              + " entries, but the file has "
              + found
              + "; export it again");
    }
    return entries.toChain(null, Integer::toString);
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

  private long readCoordinates() {
    long found = 0;
    for (String line = file.nextData("%"); line != null; line = file.nextData("%")) {
      List<String> words = Fields.words(line);
      if (words.size() != 3) {
        throw file.error("expected a row, a column and a value, but found " + Fields.shown(line));
      }
      add(
          Fields.state(words.get(0), 1, states, file),
          Fields.state(words.get(1), 1, states, file),
          Fields.number(words.get(2), file));
      found++;
    }
    return found;
  }

  private long readArray(long promised) {
    long found = 0;
    int row = 0;
    int column = 0;
    for (String line = file.nextData("%"); line != null; line = file.nextData("%")) {
      for (String word : Fields.words(line)) {
        double value = Fields.number(word, file);
        if (found++ < promised && value != 0) {
          add(row, column, value);
        }
        if (++row == states) {
          column++;
          row = symmetric ? column : 0;
        }
      }
    }
    return found;
  }

  private void add(int row, int column, double value) {
    entries.add(row, column, value);
    if (symmetric && row != column) {
      entries.add(column, row, value);
    }
  }
}
