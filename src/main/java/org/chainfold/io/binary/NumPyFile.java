package org.chainfold.io.binary;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.matrix.Shares;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.packed.Archives;
import org.chainfold.io.packed.Packaging;
import org.chainfold.io.text.Choice;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;

/** A chain or a start in an .npy or .npz file. Rows are counted from 0, as NumPy counts them. */
final class NumPyFile {
  private final Map<String, NpyArray> arrays = new LinkedHashMap<>();
  private final Reading reading;
  private final Source source;

  NumPyFile(InputFile file, Reading reading) throws IOException {
    this.reading = reading;
    source = new Source.Rows(file.path().toString(), "row");
    if (file.zipNames().isEmpty()) {
      arrays.put("", new NpyArray("the array", Packaging.rest(file.bytes(), Packaging.mostHeld())));
      return;
    }
    for (Map.Entry<String, byte[]> member : Archives.zip(file.zip()).entrySet()) {
      if (member.getKey().endsWith(".npy")) {
        String name = member.getKey().substring(0, member.getKey().length() - ".npy".length());
        arrays.put(name, new NpyArray("the array " + Fields.shown(name), member.getValue()));
      }
    }
  }

  private NumPyMatrix matrix(Predicate<int[]> fits, boolean isStart) {
    List<String> names = List.copyOf(arrays.keySet());
    String wanted = reading.flags().sheet();
    NpyArray layout = arrays.get("format");
    // Users call their own arrays data and format too.
    boolean isSparse =
        layout != null
            && layout.isText()
            && arrays.containsKey("data")
            && Stream.of("indptr", "indices", "row", "col", "coords", "offsets")
                .anyMatch(arrays::containsKey);
    if (!wanted.isEmpty() && (isSparse || arrays.containsKey(""))) {
      throw new InputException(
          "the file holds one matrix and no named arrays; leave out " + Fields.shown(wanted));
    } else if (layout != null && isSparse) {
      return new NumPyMatrix(layout.text(), arrays);
    } else if (names.containsAll(List.of("data", "indices", "indptr")) && wanted.isEmpty()) {
      throw new InputException(
          "these are the parts of a sparse matrix, but nothing says whether by rows or by columns;"
              + " save it with scipy.sparse.save_npz");
    } else if (!wanted.isEmpty()) {
      return new NumPyMatrix(array(names.get(Choice.of(wanted, names, "array"))));
    }
    Predicate<String> isFit = name -> array(name).isNumeric() && fits.test(array(name).shape());
    List<String> fitting = names.size() == 1 ? names : names.stream().filter(isFit).toList();
    if (fitting.isEmpty()) {
      throw Choice.isOpen(names, "no array has the right shape", isStart);
    } else if (fitting.size() > 1) {
      throw Choice.isOpen(fitting, "several arrays have the right shape", isStart);
    }
    Choice.note(fitting.get(0), names, "array", reading);
    return new NumPyMatrix(array(fitting.get(0)));
  }

  private NpyArray array(String name) {
    return Objects.requireNonNull(arrays.get(name));
  }

  private static boolean isSquare(int[] shape) {
    return shape.length == 2 && shape[0] == shape[1];
  }

  private static boolean isVector(int[] shape) {
    return shape.length == 1 || (shape.length == 2 && Math.min(shape[0], shape[1]) == 1);
  }

  private static InputException wrongShape(NumPyMatrix matrix, String wanted) {
    return new InputException(
        "the array has the shape " + Arrays.toString(matrix.shape()) + ", but " + wanted);
  }

  private static double finite(int row, int column, double value) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          "the entry [" + row + ", " + column + "] is " + value + "; it must be a finite number");
    }
    return value;
  }

  ModelParts chain() {
    NumPyMatrix matrix = matrix(NumPyFile::isSquare, false);
    if (!isSquare(matrix.shape())) {
      throw wrongShape(matrix, "the matrix of a chain is square");
    }
    Entries entries = new Entries(source, reading, true);
    entries.expect(matrix.rows(), 0);
    matrix.forEach(
        (row, column, value) -> {
          if (value != 0) {
            entries.add(row, column, finite(row, column, value), row);
          }
        });
    return entries.interpret(Evidence.BARE_MATRIX, Integer::toString).parts();
  }

  double[] start(int states) {
    NumPyMatrix matrix =
        matrix(
            shape -> isVector(shape) && Arrays.stream(shape).anyMatch(size -> size == states),
            true);
    if (!isVector(matrix.shape())) {
      throw wrongShape(matrix, "a start is one row or one column");
    }
    Shares shares = new Shares(states, source, reading);
    shares.requireLength((long) matrix.rows() * matrix.columns());
    double[] values = new double[states];
    matrix.forEach((row, column, value) -> values[row + column] += finite(row, column, value));
    for (int state = 0; state < states; state++) {
      shares.set(state, Double.toString(values[state]), values[state], state);
    }
    return shares.distribution(Title.NONE);
  }
}
