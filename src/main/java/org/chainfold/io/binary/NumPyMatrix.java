package org.chainfold.io.binary;

import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Fields;
import org.chainfold.linalg.Matrix;

/** A dense array, or a matrix in one of SciPy's sparse layouts, as its entries. */
final class NumPyMatrix {

  private final String layout;
  private final NpyArray data;
  private final Map<String, NpyArray> members;
  private final int[] shape;

  NumPyMatrix(NpyArray dense) {
    layout = "dense";
    data = dense.numeric();
    members = Map.of();
    shape = dense.shape();
  }

  NumPyMatrix(String layout, Map<String, NpyArray> members) {
    this.layout = layout;
    this.members = members;
    data = member("data");
    NpyArray sizes = member("shape");
    shape =
        IntStream.range(0, sizes.length())
            .map(axis -> sizes.index(axis, Integer.MAX_VALUE))
            .toArray();
  }

  private NpyArray member(String name) {
    NpyArray array = members.get(name);
    if (array == null) {
      throw new InputException("the sparse matrix lacks its array " + name + "; save it again");
    }
    return array.numeric();
  }

  int[] shape() {
    return shape;
  }

  /** A vector counts as one row. */
  int rows() {
    return shape.length == 2 ? shape[0] : 1;
  }

  int columns() {
    return shape[shape.length - 1];
  }

  /** Visits the entries in any order; those at one place add up. */
  void forEach(Matrix.EntryVisitor visitor) {
    switch (layout) {
      case "dense" -> {
        for (int i = 0; i < data.length(); i++) {
          visitor.visit(i / columns(), i % columns(), data.get(i));
        }
      }
      case "csr" -> blocks(rows(), columns(), 1, 1, visitor);
      case "csc" ->
          blocks(
              columns(), rows(), 1, 1, (column, row, value) -> visitor.visit(row, column, value));
      case "bsr" -> {
        int[] block = data.shape();
        if (block.length != 3
            || block[1] == 0
            || block[2] == 0
            || rows() % block[1] != 0
            || columns() % block[2] != 0) {
          throw data.damaged();
        }
        blocks(rows() / block[1], columns() / block[2], block[1], block[2], visitor);
      }
      case "coo" -> coordinates(visitor);
      case "dia" -> diagonals(visitor);
      default ->
          throw new InputException(
              "the sparse layout "
                  + Fields.shown(layout)
                  + " is not supported; save matrix.tocsr()");
    }
  }

  private void blocks(int down, int across, int height, int width, Matrix.EntryVisitor visitor) {
    NpyArray starts = member("indptr");
    NpyArray indices = member("indices");
    if (starts.length() != down + 1L
        || starts.get(0) != 0
        || (double) indices.length() * height * width != data.length()) {
      throw starts.damaged();
    }
    for (int row = 0; row < down; row++) {
      int end = starts.index(row + 1L, indices.length() + 1L);
      for (int block = starts.index(row, end + 1L); block < end; block++) {
        int column = indices.index(block, across);
        for (int i = 0; i < height * width; i++) {
          visitor.visit(
              row * height + i / width,
              column * width + i % width,
              data.get((long) block * height * width + i));
        }
      }
    }
  }

  private void coordinates(Matrix.EntryVisitor visitor) {
    boolean isJoint = members.containsKey("coords");
    NpyArray rows = member(isJoint ? "coords" : "row");
    NpyArray columns = member(isJoint ? "coords" : "col");
    long offset = isJoint ? (shape.length - 1L) * data.length() : 0;
    if (columns.length() != offset + data.length() || rows.length() != columns.length()) {
      throw columns.damaged();
    }
    for (int i = 0; i < data.length(); i++) {
      visitor.visit(
          shape.length == 1 ? 0 : rows.index(i, rows()),
          columns.index(offset + i, columns()),
          data.get(i));
    }
  }

  // What lies outside the matrix is padding.
  private void diagonals(Matrix.EntryVisitor visitor) {
    NpyArray offsets = member("offsets");
    if (data.shape().length != 2 || data.shape()[0] != offsets.length()) {
      throw offsets.damaged();
    }
    int stored = data.shape()[1];
    for (int diagonal = 0; diagonal < offsets.length(); diagonal++) {
      for (int column = 0; column < Math.min(stored, columns()); column++) {
        double row = column - offsets.get(diagonal);
        if (row >= 0 && row < rows()) {
          visitor.visit((int) row, column, data.get((long) diagonal * stored + column));
        }
      }
    }
  }
}
