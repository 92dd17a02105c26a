package org.chainfold.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Method;

/** Models and plain arithmetic that several tests use. */
public final class Fixtures {
  /** The methods that need no program, and make no model to keep. */
  public static final List<Method> MATRIX_METHODS =
      List.copyOf(
          EnumSet.complementOf(
              EnumSet.of(Method.SYMBOLIC, Method.MATRIX_FREE, Method.POD, Method.WEIGHTED)));

  private Fixtures() {}

  public static Model shipped(String name) {
    return new ModelReader().read(Path.of("models", name + ".prism"));
  }

  public static MarkovChain dtmc(double[]... rows) {
    return MarkovChain.dtmc(SparseMatrix.of(rows));
  }

  /** States in a circle, each leading to the next. */
  public static MarkovChain ring(int n) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(n, n);
    IntStream.range(0, n).forEach(state -> matrix.add(state, (state + 1) % n, 1));
    return MarkovChain.dtmc(matrix.build());
  }

  /** A birth-death process. */
  public static MarkovChain queue(int n, double arrivals, double services) {
    SparseMatrix.Builder rates = SparseMatrix.builder(n, n);
    for (int state = 1; state < n; state++) {
      rates.add(state - 1, state, arrivals);
      rates.add(state, state - 1, services);
    }
    return MarkovChain.ctmc(rates.build());
  }

  public static double[][] dense(Matrix matrix) {
    double[][] rows = new double[matrix.rows()][matrix.columns()];
    matrix.forEach((row, column, value) -> rows[row][column] = value);
    return rows;
  }

  /** The row vector x times a matrix, by the definition. */
  public static double[] times(double[] x, Matrix matrix) {
    double[] y = new double[matrix.columns()];
    matrix.forEach((row, column, value) -> y[column] += x[row] * value);
    return y;
  }

  public static Path write(Path folder, String name, String text) {
    return write(folder, name, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path folder, String name, byte[] bytes) {
    Seeds.keep(bytes);
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
