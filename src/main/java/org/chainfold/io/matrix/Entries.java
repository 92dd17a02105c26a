package org.chainfold.io.matrix;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntFunction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The weights that a matrix file has given so far, and the line where each state's begin. */
@Internal
public final class Entries {
  private static final int CHECK_INTERVAL = 1 << 14;

  private final TextFile file;
  private final Reading reading;
  private final boolean mayBeGenerator;
  private final SparseMatrix.Builder matrix = SparseMatrix.builder(0, 0);
  private int[] firstLine = new int[0];
  private int states;
  private long count;

  /** With {@code mayBeGenerator}, a diagonal entry may be negative. */
  public Entries(TextFile file, Reading reading, boolean mayBeGenerator) {
    this.file = file;
    this.reading = reading;
    this.mayBeGenerator = mayBeGenerator;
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
    matrix.growTo(states);
  }

  public void add(int row, int column, double weight) {
    add(row, column, weight, file.line());
  }

  public void add(int row, int column, double weight, int line) {
    if (weight < 0 && !(mayBeGenerator && row == column)) {
      throw file.error(
          line,
          "the weight "
              + Numbers.plain(weight)
              + " is negative; only the diagonal of a generator matrix may be");
    }
    if (++count % CHECK_INTERVAL == 0 || Math.max(row, column) >= states) {
      expect(Math.max(row, column) + 1L, count);
    }
    int source = reading.transpose() ? column : row;
    matrix.add(source, reading.transpose() ? row : column, weight);
    firstLine[source] = firstLine[source] == 0 ? line : firstLine[source];
  }

  public int states() {
    return states;
  }

  /** The chain, of the type that the flag, else the file's own word, else its numbers give. */
  public ModelParts toChain(@Nullable ChainType declared, IntFunction<String> names) {
    if (states == 0) {
      throw file.fileError("the file holds no states");
    }
    MarkovChain chain =
        new Interpretation(matrix.build(), file, reading, firstLine, names, mayBeGenerator)
            .chain(declared);
    ModelParts parts = new ModelParts(chain);
    parts.nameStates(names);
    return parts;
  }
}
