package org.chainfold.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Objects;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;

/** Writes matrices and chains, with all their digits, in the formats of other tools. */
@Internal
public final class MatrixWriter {
  private MatrixWriter() {}

  /** Matrix Market, by coordinates. */
  public static void matrixMarket(Writer out, Matrix matrix) throws IOException {
    out.write("%%MatrixMarket matrix coordinate real general\n");
    out.write(matrix.rows() + " " + matrix.columns() + " " + entries(matrix) + "\n");
    lines(out, matrix, 1);
  }

  /** PRISM's .tra. */
  public static void transitions(Writer out, MarkovChain chain) throws IOException {
    out.write(
        "# Transitions ("
            + chain.type()
            + ")\n"
            + chain.states()
            + " "
            + chain.weights().entries()
            + "\n");
    lines(out, chain.weights(), 0);
  }

  /** PRISM's .lab, with one initial state. */
  public static void initialLabel(Writer out, int state) throws IOException {
    out.write("# Labels\n0=\"init\" 1=\"deadlock\"\n" + state + ": 0\n");
  }

  /** PRISM's .srew. */
  public static void stateRewards(Writer out, String name, double[] values) throws IOException {
    out.write("# Reward structure \"" + name + "\"\n# State rewards\n");
    out.write(
        values.length + " " + Arrays.stream(values).filter(value -> value != 0).count() + "\n");
    for (int state = 0; state < values.length; state++) {
      if (values[state] != 0) {
        out.write(state + " " + values[state] + "\n");
      }
    }
  }

  private static long entries(Matrix matrix) {
    long[] count = new long[1];
    matrix.forEach((row, column, value) -> count[0]++);
    return count[0];
  }

  private static void lines(Writer out, Matrix matrix, int base) throws IOException {
    try {
      matrix.forEach(
          (row, column, value) -> {
            try {
              out.write((row + base) + " " + (column + base) + " " + value + "\n");
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
