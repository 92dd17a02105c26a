package org.chainfold.shiftinvert;

import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;

/**
 * The bound for y W, where y is any polynomial and W is that of the {@link RationalBasis}. With z =
 * g y' - y, the chain's equation leaves the residual
 *
 * <pre>  ((z H + y) V + z_m h v + z D) / g,</pre>
 *
 * and the error grows by at most the sum or integral of its norm. For orthonormal polynomials, the
 * mean size of each entry is at most the length of its coefficients. So nothing is trusted but the
 * coefficients, however they were found.
 */
final class SmallSystem {
  /**
   * The end of a piece.
   *
   * @param mean that of y over the piece
   * @param fit the part of the error that a shorter piece would not have
   * @param error all of it; truncation is what a larger basis would not have, and the fit
   */
  record Step(double[] y, double[] mean, double fit, ErrorBound error) {}

  private final double[][] rows;
  private final double[] norms;
  private final double[] defects;
  // The rounding of a product with each row of H, and of one with the basis after it.
  private final double[] roundings;
  private final double startLength;
  private final double shift;
  private final boolean isContinuous;
  private final int size;
  private final Galerkin galerkin;

  SmallSystem(
      double[][] rows,
      double[] norms,
      double[] defects,
      double startLength,
      double shift,
      boolean isContinuous) {
    this.rows = rows;
    this.norms = norms;
    this.defects = defects;
    this.startLength = startLength;
    this.shift = shift;
    this.isContinuous = isContinuous;
    size = rows.length;
    galerkin = new Galerkin(rows, 1 / shift);
    roundings = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i + 2; j++) {
        roundings[i] += (2.0 * size + 16) * Vectors.ROUNDOFF * Math.abs(rows[i][j]) * norms[j];
      }
    }
  }

  int size() {
    return size;
  }

  boolean isContinuous() {
    return isContinuous;
  }

  /** The work of a piece, in nominal nanoseconds. */
  @Planning
  static double pieceWork(double size) {
    return 500 + size * (300 + 25 * size);
  }

  /** The work of making a system. */
  @Planning
  static double work(double size) {
    return size * size * (100 + 15 * size);
  }

  /** The y whose y W is closest to the start. */
  Step start() {
    double[] y = galerkin.start(startLength);
    double[] gap = coordinates(y);
    gap[0] -= startLength;
    double rounding = expansionError(y) + Vectors.ROUNDOFF * startLength * norms[0];
    return new Step(y, y, 0, ErrorBound.of(magnitude(gap), rounding));
  }

  /** The coordinates of y W in V and v. */
  double[] coordinates(double[] y) {
    double[] coordinates = new double[size + 1];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i + 2; j++) {
        coordinates[j] += y[i] * rows[i][j];
      }
    }
    return coordinates;
  }

  /** How far the vector that is made from the {@link #coordinates} of y may be from y W. */
  double expansionError(double[] y) {
    return IntStream.range(0, size)
        .mapToDouble(i -> Math.abs(y[i]) * (defects[i] + roundings[i]))
        .sum();
  }

  /** The sum of |coordinate| times basis norm, which is the scale of rounding errors. */
  double magnitude(double[] coordinates) {
    return IntStream.rangeClosed(0, size)
        .mapToDouble(j -> Math.abs(coordinates[j]) * norms[j])
        .sum();
  }

  /** Goes on from y for so many steps or so much time. */
  Step step(double[] y, double length) {
    Piece piece = new Piece(length, isContinuous);
    double[][] change = galerkin.change(y, piece);
    int count = piece.count + 1;
    double[][] residual = new double[size + 1][count];
    double[] z = new double[count];
    double[] end = new double[size];
    double[] mean = new double[size];
    double noise = 0;
    double atTheEnd = 0;
    for (int i = 0; i < size; i++) {
      double squares = 0;
      double scale = Math.abs(y[i]);
      for (int k = 0; k < count; k++) {
        double coefficient = piece.summed(change[i], k) + (k == 0 ? y[i] : 0);
        z[k] = change[i][k] / shift - coefficient;
        residual[i][k] += coefficient;
        squares += z[k] * z[k];
        scale += piece.summedSize(change[i], k) + Math.abs(change[i][k]) / shift;
      }
      for (int j = 0; j < i + 2; j++) {
        for (int k = 0; k < count; k++) {
          residual[j][k] += z[k] * rows[i][j];
        }
      }
      double ownScale = Math.abs(y[i]) + 2 * length * Vectors.norm1(change[i]);
      noise +=
          Math.sqrt(squares) * defects[i]
              + scale * roundings[i]
              + (size + 8) * Vectors.ROUNDOFF * ownScale * norms[i];
      mean[i] = y[i] + piece.summed(change[i], 0);
      end[i] = y[i] + length * change[i][0];
      // A row of W is no longer than that of V.
      atTheEnd +=
          Vectors.ROUNDOFF * (Math.abs(end[i]) + Math.abs(length * change[i][0])) * norms[i];
    }
    double fit = 0;
    for (int j = 0; j < size; j++) {
      fit += norm2(residual[j]) * norms[j];
    }
    double truncation = norm2(residual[size]) * norms[size];
    // The norms behind the bound are rounded too.
    double factor = length * shift * (1 + 1e-6);
    ErrorBound error = ErrorBound.of(factor * (fit + truncation), factor * noise + atTheEnd);
    return new Step(end, mean, factor * fit, error);
  }

  private static double norm2(double[] x) {
    return Math.sqrt(Vectors.quickDot(x, 0, x, 0, x.length));
  }
}
