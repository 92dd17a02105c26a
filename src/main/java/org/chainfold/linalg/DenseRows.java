package org.chainfold.linalg;

import java.util.Objects;

/** The leading {@code rows} by {@code columns} corner of arrays that nobody changes any more. */
@Internal
public record DenseRows(double[][] values, int rows, int columns) implements Matrix {
  @Override
  public double get(int row, int column) {
    return values[Objects.checkIndex(row, rows)][Objects.checkIndex(column, columns)];
  }
}
