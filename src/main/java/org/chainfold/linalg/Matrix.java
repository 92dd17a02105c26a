package org.chainfold.linalg;

/** A read-only matrix of doubles. */
public interface Matrix {
  /** Receives entries. */
  @FunctionalInterface
  interface EntryVisitor {
    /** Receives one entry. */
    void visit(int row, int column, double value);
  }

  /** The number of rows. */
  int rows();

  /** The number of columns. */
  int columns();

  /** One entry. */
  double get(int row, int column);

  /** The 1-norm of each row, by plain sums. */
  @Internal
  default double[] rowNorms() {
    double[] norms = new double[rows()];
    forEach((row, column, value) -> norms[row] += Math.abs(value));
    return norms;
  }

  /** Visits the entries that are not zero, row by row and from left to right. */
  default void forEach(EntryVisitor visitor) {
    for (int row = 0; row < rows(); row++) {
      for (int column = 0; column < columns(); column++) {
        double value = get(row, column);
        if (value != 0) {
          visitor.visit(row, column, value);
        }
      }
    }
  }
}
