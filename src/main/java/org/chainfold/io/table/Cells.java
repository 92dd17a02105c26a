package org.chainfold.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV or TSV file, with its separator found out and empty rows left out. */
final class Cells {
  private static final int SAMPLE = 40;
  private static final int MAX_LINES_IN_A_CELL = 20;

  /**
   * One row, stripped, without the empty cells at its end.
   *
   * @param width how many cells it had with them
   */
  record Row(List<String> cells, int width, int line) {
    String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }

    int size() {
      return cells.size();
    }

    Row from(int first) {
      return new Row(cells.subList(Math.min(first, size()), size()), width - first, line);
    }
  }

  private final TextFile file;
  private final char separator;
  private final List<Row> sample = new ArrayList<>();
  private int margin;

  Cells(TextFile file, boolean commaSeparates) {
    this.file = file;
    List<String> lines =
        file.peek(SAMPLE).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    if (!lines.isEmpty() && lines.get(0).matches("(?i)\"?sep=.\"?")) {
      separator = lines.get(0).replace("\"", "").charAt(4);
      file.nextData("#");
    } else {
      separator = mostCommon(lines, commaSeparates ? "\t;|," : "\t;|");
    }
    while (sample.size() < SAMPLE) {
      Row row = read();
      if (row == null) {
        break;
      }
      sample.add(row);
    }
  }

  // Commas come last, as they also mark decimals; a title may hold anything, so it is a vote.
  private static char mostCommon(List<String> lines, String candidates) {
    for (int i = 0; i < candidates.length(); i++) {
      char candidate = candidates.charAt(i);
      long with =
          lines.stream()
              .filter(line -> line.replaceAll("\"[^\"]*\"", "x").strip().indexOf(candidate) >= 0)
              .count();
      boolean last =
          !lines.isEmpty() && lines.get(lines.size() - 1).strip().indexOf(candidate) >= 0;
      if (2 * with > lines.size() || (last && with >= 2)) {
        return candidate;
      }
    }
    return ' ';
  }

  char separator() {
    return separator;
  }

  /** The first rows not yet taken; removing one skips it. */
  List<Row> sample() {
    return sample;
  }

  /** Ignores the first cells of every row from now on. */
  void skipColumns(int count) {
    margin += count;
    sample.replaceAll(row -> row.from(count));
  }

  @Nullable Row next() {
    return sample.isEmpty() ? read() : sample.remove(0);
  }

  private @Nullable Row read() {
    for (String line = file.next(); line != null; line = file.next()) {
      if (line.startsWith("# ")
          || line.equals("#")
          || (line.startsWith("#") && line.indexOf(separator) < 0)) {
        continue;
      }
      int number = file.line();
      List<String> cells = new ArrayList<>(split(line));
      cells.replaceAll(cell -> Csv.unguarded(cell.strip()));
      int width = cells.size();
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty()) {
        Row row = new Row(cells, width, number);
        if (cells.stream().limit(margin).anyMatch(cell -> !cell.isEmpty())) {
          throw file.error(Fields.shown(row.cell(0)) + " stands left of the table; remove it");
        }
        return row.from(margin);
      }
    }
    return null;
  }

  private List<String> split(String line) {
    if (line.indexOf('"') < 0) {
      return separator == ' '
          ? Fields.words(line)
          : Arrays.asList(line.split(separator == '|' ? "\\|" : String.valueOf(separator), -1));
    }
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    int first = file.line();
    String text = separator == ' ' ? line.strip() : line;
    for (int lines = 1; lines <= MAX_LINES_IN_A_CELL; lines++) {
      try (CSVParser parser = CSVParser.parse(text, format)) {
        return parser.getRecords().get(0).toList();
      } catch (IOException | UncheckedIOException openQuote) {
        text += " " + Objects.requireNonNullElse(file.next(), "");
      }
    }
    throw file.error(
        first,
        "a quotation mark is not closed, or text follows it, in "
            + Fields.shown(line)
            + "; double those inside a cell");
  }
}
