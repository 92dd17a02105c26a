package org.chainfold.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.FileNames;
import org.chainfold.linalg.Internal;

/** Writes distributions with all their digits, in forms that {@code --initial} reads back. */
@Internal
public final class DistributionWriter {
  private DistributionWriter() {}

  /** Whether a file's name asks for CSV, and not for bare numbers. */
  public static boolean isCsv(Path path) {
    return FileNames.extension(path).equals("csv");
  }

  /** One line a state, with a tab between the horizons. */
  public static void text(Writer out, List<double[]> columns) throws IOException {
    for (int state = 0; state < columns.get(0).length; state++) {
      for (int column = 0; column < columns.size(); column++) {
        out.write(Double.toString(columns.get(column)[state]));
        out.write(column + 1 < columns.size() ? '\t' : '\n');
      }
    }
  }

  /** A header, then each state's name and a column for each horizon. */
  public static void csv(Writer out, Model model, List<String> titles, List<double[]> columns)
      throws IOException {
    Csv.row(out, Stream.concat(Stream.of("state"), titles.stream()).toList());
    List<Object> cells = new ArrayList<>();
    for (int state = 0; state < model.chain().states(); state++) {
      cells.clear();
      cells.add(model.stateName(state));
      for (double[] column : columns) {
        cells.add(column[state]);
      }
      Csv.row(out, cells);
    }
  }
}
