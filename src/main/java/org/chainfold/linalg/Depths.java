package org.chainfold.linalg;

/** For each row and column, the sum of each weight times the roundings that it passes. */
record Depths(double[] ofRows, double[] ofColumns) {
  Depths(int order) {
    this(new double[order], new double[order]);
  }

  void add(int row, int column, double weight, int roundings) {
    double depth = Math.abs(weight) * roundings;
    ofRows[row] += depth;
    ofColumns[column] += depth;
  }

  double largest(Norm norm) {
    return Vectors.maxAbs(norm == Norm.SUM ? ofRows : ofColumns);
  }
}
