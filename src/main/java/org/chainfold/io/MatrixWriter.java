package org.chainfold.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;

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
    prismLines(out, "# Transitions (" + chain.type() + ")", chain.weights());
  }

  /** PRISM's .lab. */
  public static void labels(Writer out, Map<String, BitSet> labels) throws IOException {
    List<String> names = List.copyOf(labels.keySet());
    List<BitSet> sets = List.copyOf(labels.values());
    out.write(
        IntStream.range(0, names.size())
            .mapToObj(i -> i + "=\"" + names.get(i) + '"')
            .collect(Collectors.joining(" ", "# Labels\n", "\n")));
    BitSet any = new BitSet();
    sets.forEach(any::or);
    for (int state : any.stream().toArray()) {
      out.write(
          IntStream.range(0, sets.size())
              .filter(i -> sets.get(i).get(state))
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(" ", state + ": ", "\n")));
    }
  }

  /** PRISM's .trew, with the same reward on all transitions of a state: their mean. */
  public static void transitionRewards(
      Writer out, String name, SparseMatrix weights, double[] earned) throws IOException {
    SparseMatrix.Builder rewards = SparseMatrix.builder(weights.rows(), weights.rows());
    double[] each =
        IntStream.range(0, earned.length)
            .mapToDouble(state -> earned[state] / weights.rowSum(state))
            .toArray();
    weights.forEach((from, to, weight) -> rewards.add(from, to, each[from]));
    prismLines(out, "# Reward structure \"" + name + "\"\n# Transition rewards", rewards.build());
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

  private static void prismLines(Writer out, String comment, SparseMatrix matrix)
      throws IOException {
    out.write(comment + "\n" + matrix.rows() + " " + matrix.entries() + "\n");
    lines(out, matrix, 0);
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
              out.write((row + base) + " " + (column + base) + " " + Json.decimal(value) + "\n");
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
