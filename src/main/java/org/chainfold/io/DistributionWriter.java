package org.chainfold.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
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

  /** Refuses a name that promises a binary format which is not written. */
  public static void requireKnown(Path path) {
    if (FileNames.extension(path).matches("npz|xlsx?")) {
      throw new InputException("this format is not written; name a .csv, .npy, .mtx or .txt file")
          .at(path.toString());
    }
  }

  /** NumPy's format: a vector, or with several columns a matrix that has a row for each state. */
  public static void numPy(OutputStream out, List<double[]> columns) throws IOException {
    int states = columns.get(0).length;
    String shape = states + "," + (columns.size() > 1 ? " " + columns.size() : "");
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    // With the ten bytes before it, the header is padded to a multiple of 64.
    header += " ".repeat(63 - (10 + header.length()) % 64) + "\n";
    out.write(
        ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
            .getBytes(StandardCharsets.ISO_8859_1));
    ByteBuffer row =
        ByteBuffer.allocate(Double.BYTES * columns.size()).order(ByteOrder.LITTLE_ENDIAN);
    for (int state = 0; state < states; state++) {
      for (double[] column : columns) {
        row.putDouble(column[state]);
      }
      out.write(row.clear().array());
    }
  }

  /** A Matrix Market array, with a row for each state. */
  public static void matrixMarket(Writer out, List<double[]> columns) throws IOException {
    out.write("%%MatrixMarket matrix array real general\n");
    out.write(columns.get(0).length + " " + columns.size() + "\n");
    for (double[] column : columns) {
      text(out, List.of(column));
    }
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
        cells.add(Csv.withInfinity(column[state]));
      }
      Csv.row(out, cells);
    }
  }
}
