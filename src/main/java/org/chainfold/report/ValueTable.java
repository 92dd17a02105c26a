package org.chainfold.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/**
 * Values with their bounds, one a row, as a sweep or a solve at several horizons gives them.
 *
 * @param axes the constants that vary, and then the horizon if there is one
 */
@Internal
public record ValueTable(List<String> axes, List<Entry> entries) {
  private static final List<String> COLUMNS =
      List.of("quantity", "value", "largest", "bound", "status", "message");

  /** How a value came out, from best to worst. */
  public enum Status {
    OK,
    IMPRECISE,
    ERROR
  }

  /**
   * One value. True is 1 and false is 0.
   *
   * @param place where it stands on each axis
   * @param largest NaN unless it is a range
   */
  public record Entry(
      List<String> place,
      String quantity,
      double value,
      double largest,
      double bound,
      Status status,
      String message) {}

  /** An empty one. */
  public ValueTable(List<String> axes) {
    this(axes, new ArrayList<>());
  }

  private List<String> header() {
    return Stream.concat(
            axes.stream().map(axis -> COLUMNS.contains(axis) ? axis + " (constant)" : axis),
            COLUMNS.stream())
        .toList();
  }

  private static List<Object> cells(Entry entry) {
    List<Object> cells = new ArrayList<>();
    entry.place().forEach(value -> cells.add(new BigDecimal(value)));
    Collections.addAll(
        cells,
        entry.quantity(),
        Csv.withInfinity(entry.value()),
        Csv.withInfinity(entry.largest()),
        entry.bound(),
        Flags.word(entry.status()),
        entry.message());
    return cells;
  }

  /** Writes the rows from one on; the header comes before the first. */
  public void csv(Appendable out, int from) throws IOException {
    if (from == 0) {
      Csv.row(out, header());
    }
    for (Entry entry : entries.subList(from, entries.size())) {
      Csv.row(out, cells(entry));
    }
  }

  /** The rows of a file that {@link #csv} wrote with the same axes; none if it has been changed. */
  public List<Entry> readBack(Path path) {
    try (CSVParser parser = CSVParser.parse(TextFile.read(path), CSVFormat.DEFAULT)) {
      List<List<String>> rows =
          parser.stream().map(row -> row.stream().map(Csv::unguarded).toList()).toList();
      return rows.get(0).equals(header())
          ? rows.stream().skip(1).map(this::entry).toList()
          : List.of();
    } catch (IOException
        | UncheckedIOException
        | IllegalArgumentException
        | IndexOutOfBoundsException changed) {
      return List.of();
    }
  }

  private Entry entry(List<String> cells) {
    List<String> own = cells.subList(axes.size(), cells.size());
    double[] numbers =
        own.subList(1, 4).stream()
            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
            .toArray();
    return new Entry(
        cells.subList(0, axes.size()).stream()
            .map(cell -> new BigDecimal(cell).toPlainString())
            .toList(),
        own.get(0),
        numbers[0],
        numbers[1],
        numbers[2],
        Status.valueOf(own.get(4).toUpperCase(Locale.ROOT)),
        own.get(5));
  }

  /** For programs. */
  public Json json() {
    List<String> header = header();
    List<Json> rows = new ArrayList<>();
    for (Entry entry : entries) {
      Json row = new Json();
      List<Object> cells = cells(entry);
      IntStream.range(0, cells.size()).forEach(i -> row.put(header.get(i), cells.get(i)));
      rows.add(row);
    }
    return new Json().put("axes", axes).put("rows", rows);
  }
}
