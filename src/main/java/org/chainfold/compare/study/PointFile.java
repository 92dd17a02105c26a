package org.chainfold.compare.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/** Points as CSV. An empty y stands for a run that diverged. */
@Internal
public final class PointFile {
  private PointFile() {}

  /** Writes a header and the points. */
  public static void write(Writer out, List<Point> points) throws IOException {
    Csv.row(out, List.of("panel", "series", "x", "y"));
    for (Point point : points) {
      Csv.row(out, List.of(point.panel(), point.series(), point.x(), point.y()));
    }
  }

  /** Reads what {@link #write} wrote. */
  public static List<Point> read(Path path) {
    try (CSVParser parser = CSVParser.parse(TextFile.read(path), CSVFormat.DEFAULT)) {
      return parser.stream()
          .skip(1)
          .map(
              row ->
                  new Point(
                      Csv.unguarded(row.get(0)),
                      Csv.unguarded(row.get(1)),
                      Double.parseDouble(row.get(2)),
                      row.get(3).isEmpty()
                          ? Double.POSITIVE_INFINITY
                          : Double.parseDouble(row.get(3))))
          .toList();
    } catch (IOException
        | UncheckedIOException
        | NumberFormatException
        | IndexOutOfBoundsException damaged) {
      throw new InputException("this file of results is damaged; delete it and run the study again")
          .at(path.toString());
    }
  }
}
