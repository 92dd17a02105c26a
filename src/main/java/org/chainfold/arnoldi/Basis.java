package org.chainfold.arnoldi;

import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Vectors;

/** The vectors q_1, q_2, and so on, with the norms that their rounding errors scale with. */
@Internal
public final class Basis {
  private final Norm norm;
  private final Dense dense;
  private final Kernels kernels;
  private final double[] scratch;
  private double[][] vectors = new double[16][];
  private double[] norms = new double[16];
  private int count;

  /** For vectors of the given length. */
  public Basis(int length, Norm norm, Compute compute) {
    this.norm = norm;
    dense = new Dense(compute);
    kernels = compute.kernels();
    scratch = new double[length];
  }

  /** Takes over a vector, and divides it by its length. */
  public void addScaled(double[] vector, double length) {
    Vectors.divide(vector, length);
    Vectors.flushTiny(vector);
    add(vector);
  }

  void add(double[] vector) {
    if (count == vectors.length) {
      vectors = Arrays.copyOf(vectors, 2 * count);
      norms = Arrays.copyOf(norms, 2 * count);
    }
    norms[count] = norm(vector);
    vectors[count++] = vector;
  }

  /** The number of vectors. */
  public int count() {
    return count;
  }

  /** The vectors, with room to spare after them. */
  public double[][] vectors() {
    return vectors;
  }

  /** Their norms. */
  public double[] norms() {
    return norms;
  }

  double norm(double[] vector) {
    return norm.of(vector, kernels);
  }

  double norm2(double[] vector) {
    return Math.sqrt(kernels.dot(vector, vector, 0, vector.length));
  }

  double[] dots(double[] vector) {
    return dense.dots(vectors, count, vector);
  }

  /** Subtracts a combination of the basis, and returns the most roundings, in its norm, it took. */
  double subtract(double[] coefficients, double[] vector) {
    dense.subtract(coefficients, vectors, count, vector, scratch);
    return combinationRoundings(coefficients, norms, count) + norm(vector);
  }

  /** Removes one basis vector after the other; returns the most roundings, in its norm, it took. */
  double subtractInTurn(double[] coefficients, double[] vector) {
    double terms = 0;
    for (int i = 0; i < count; i++) {
      coefficients[i] = kernels.dot(vectors[i], vector, 0, vector.length);
      kernels.add(-coefficients[i], vectors[i], vector, 0, vector.length);
      // What is still to be subtracted was part of each of the i intermediate results so far.
      terms += (i + 1) * Math.abs(coefficients[i]) * norms[i];
    }
    return terms + count * norm(vector);
  }

  /** The most error, in units of the roundoff, of combining vectors with the given norms. */
  static double combinationRoundings(double[] coefficients, double[] norms, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.abs(coefficients[i]) * norms[i] * Dense.combinationDepth(count - 1 - i);
    }
    return sum;
  }
}
