package org.chainfold.shiftinvert;

/**
 * The polynomials that are orthonormal on a span of N steps (Gram's) or of time (Legendre's).
 * Summing or integrating one from the start of the span gives
 *
 * <pre>  S f_k = b_(k+1) f_(k+1) + d_k f_k - b_k f_(k-1).</pre>
 */
final class Piece {
  static final int DEGREE = 10;

  final double length;

  /** The number of polynomials for the change of y; so few steps have no more. */
  final int count;

  final double[] beside;
  final double[] diagonal;

  Piece(double length, boolean isContinuous) {
    this.length = length;
    double step = isContinuous ? 0 : 1;
    count = isContinuous ? DEGREE : (int) Math.min(DEGREE, length);
    beside = new double[count + 1];
    diagonal = new double[count + 1];
    for (int k = 0; k <= count; k++) {
      beside[k] =
          k == 0 ? 0 : Math.sqrt((length - step * k) * (length + step * k) / (4.0 * k * k - 1)) / 2;
      diagonal[k] = ((k == 0 ? length : 0) - step) / 2;
    }
  }

  /** The coefficient of f_k in the sum of a change, whose own coefficients end in two zeros. */
  double summed(double[] change, int k) {
    return (k == 0 ? 0 : beside[k] * change[k - 1])
        + diagonal[k] * change[k]
        - (k == count ? 0 : beside[k + 1] * change[k + 1]);
  }

  /** The same with every term counted as positive, which is the scale of its rounding. */
  double summedSize(double[] change, int k) {
    return (k == 0 ? 0 : beside[k] * Math.abs(change[k - 1]))
        + Math.abs(diagonal[k] * change[k])
        + (k == count ? 0 : beside[k + 1] * Math.abs(change[k + 1]));
  }
}
