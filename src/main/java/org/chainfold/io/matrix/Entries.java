package org.chainfold.io.matrix;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntFunction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;

/** The weights that a matrix file has given so far, and the line where each state's begin. */
@Internal
public final class Entries {
  private static final int CHECK_INTERVAL = 1 << 14;
  // A computed diagonal or matrix exponential may leave a tiny negative number where 0 is meant.
  // This is the largest such residue, relative to the largest weight of its row.
  private static final double RESIDUE = 1e-14;

  /** A chain, and what its file's weights were taken for. */
  public record Interpreted(ModelParts parts, Meaning meaning) {}

  private final Source file;
  private final Reading reading;
  private final boolean isMatrix;
  private final SparseMatrix.Builder matrix = SparseMatrix.builder(0, 0);
  private int[] firstLine = new int[0];
  private double[] largest = new double[0];
  private double[] diagonal = new double[0];
  private double[] lowest = new double[0];
  private int[] lowestLine = new int[0];
  private int states;
  private long count;

  /** With {@code isMatrix}, the diagonal may be negative, and so may a rounding residue. */
  public Entries(Source file, Reading reading, boolean isMatrix) {
    this.file = file;
    this.reading = reading;
    this.isMatrix = isMatrix;
  }

  /** Makes room for so many states, unless they or the transitions promised cannot fit. */
  public void expect(long atLeast, long transitions) {
    try {
      reading.limits().require(Math.max(states, atLeast), transitions, 0);
    } catch (InputException e) {
      throw file.error(String.valueOf(e.getMessage()));
    }
    states = Math.max(states, (int) atLeast);
    firstLine = IntArrays.grow(firstLine, states);
    largest = DoubleArrays.grow(largest, isMatrix ? states : 0);
    matrix.growTo(states);
  }

  /** Adds a weight from the file's current line. */
  public void add(int row, int column, double weight) {
    add(row, column, weight, file.line());
  }

  /** Adds a weight in the file's own row and column, before any --transpose. */
  public void add(int row, int column, double weight, int line) {
    if (weight < 0 && !isMatrix) {
      throw negative(weight, line);
    }
    if (++count % CHECK_INTERVAL == 0 || Math.max(row, column) >= states) {
      expect(Math.max(row, column) + 1L, count);
    }
    int source = reading.flags().transpose() ? column : row;
    int target = reading.flags().transpose() ? row : column;
    firstLine[source] = firstLine[source] == 0 ? line : firstLine[source];
    if (isMatrix) {
      largest[source] = Math.max(largest[source], Math.abs(weight));
    }
    if (weight < 0) {
      holdBack(source, target, weight, line);
    } else {
      matrix.add(source, target, weight);
    }
  }

  // Whether a negative weight is a residue shows only when its row is complete.
  private void holdBack(int source, int target, double weight, int line) {
    diagonal = DoubleArrays.grow(diagonal, states);
    lowest = DoubleArrays.grow(lowest, states);
    lowestLine = IntArrays.grow(lowestLine, states);
    if (source == target) {
      diagonal[source] += weight;
    } else if (weight < lowest[source]) {
      lowest[source] = weight;
      lowestLine[source] = line;
    }
  }

  private void settleNegatives() {
    for (int state = 0; state < Math.min(states, diagonal.length); state++) {
      double residue = -RESIDUE * largest[state];
      if (lowest[state] < residue) {
        throw negative(lowest[state], lowestLine[state]);
      } else if (diagonal[state] < residue) {
        matrix.add(state, state, diagonal[state]);
      }
      if (lowest[state] < 0 || (diagonal[state] < 0 && diagonal[state] >= residue)) {
        reading.note("Tiny negative weights, as arithmetic leaves of a 0, were set to 0.");
      }
    }
  }

  private InputException negative(double weight, int line) {
    return file.error(
        line,
        "the weight %s is negative; only the diagonal of a generator matrix may be",
        Numbers.plain(weight));
  }

  /** The chain, with the meaning that the flags, the file's own words and its numbers give. */
  public Interpreted interpret(Evidence evidence, IntFunction<String> names) {
    if (states == 0) {
      throw file.fileError("the file holds no states");
    }
    settleNegatives();
    SparseMatrix weights = matrix.build();
    Sums sums = new Sums(weights, evidence.printedSlack());
    Flags flags = reading.flags();
    Refusals refusals = new Refusals(sums, evidence, flags, file, firstLine, names);
    Meaning meaning =
        new Interpretation(sums, evidence, evidence.title(), flags, reading, refusals).meaning();
    ModelParts parts;
    try {
      parts = new ModelParts(new Conversion(weights, sums, evidence, reading).chain(meaning));
    } catch (InputException e) {
      throw e.at(file.name());
    }
    parts.nameStates(names);
    return new Interpreted(parts, meaning);
  }
}
