package org.chainfold.linalg;

/** The norms in which errors are bounded. */
@Internal
public enum Norm {
  /** The 1-norm, of distributions. */
  SUM,
  /** The largest absolute entry, of functions. */
  MAX;

  /** The norm of a vector; a sum is not compensated. */
  public double of(double[] x, Kernels kernels) {
    return this == SUM ? kernels.norm1(x, 0, x.length) : Vectors.maxAbs(x);
  }

  /** The norm of a vector, to its last bit or so. */
  public double of(double[] x) {
    return this == SUM ? Vectors.norm1(x) : Vectors.maxAbs(x);
  }

  /** The norm of a - b. */
  public double distance(double[] a, double[] b) {
    if (this == SUM) {
      return Vectors.distance(a, b);
    }
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]));
    }
    return largest;
  }

  /** The most by which the 2-norm of a vector of this length can exceed it. */
  public double euclideanFactor(int length) {
    return this == SUM ? 1 : Math.nextUp(Math.sqrt(length));
  }
}
