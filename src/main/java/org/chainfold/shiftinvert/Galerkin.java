package org.chainfold.shiftinvert;

import org.apache.commons.math3.complex.Complex;
import org.chainfold.linalg.Vectors;

/**
 * Finds polynomials y with (g y' - y) H + y close to 0, where y' is the change in a step or the
 * derivative. In the Schur form of H this is one tridiagonal system after the other. H is never
 * inverted, so its tiny eigenvalues, the fast parts of the chain, do no harm.
 */
final class Galerkin {
  private final Schur schur;
  private final int size;
  private final double g;

  Galerkin(double[][] rows, double g) {
    size = rows.length;
    this.g = g;
    double[][] transposed = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < Math.min(size, row + 2); column++) {
        transposed[column][row] = rows[row][column];
      }
    }
    schur = new Schur(transposed);
  }

  /** The y with y H = length e_1. */
  double[] start(double length) {
    double[] re = new double[size];
    double[] im = new double[size];
    double[] y = new double[size];
    for (int i = size - 1; i >= 0; i--) {
      Complex rest = new Complex(length * schur.basisRe[i][0], -length * schur.basisIm[i][0]);
      for (int j = i + 1; j < size; j++) {
        rest =
            rest.subtract(
                new Complex(schur.re[i][j], schur.im[i][j]).multiply(new Complex(re[j], im[j])));
      }
      Complex entry = rest.divide(new Complex(schur.re[i][i], schur.im[i][i]));
      re[i] = entry.getReal();
      im[i] = entry.getImaginary();
      for (int k = 0; k < size; k++) {
        y[k] += schur.basisRe[i][k] * re[i] - schur.basisIm[i][k] * im[i];
      }
    }
    return y;
  }

  /**
   * For each entry of y, the coefficients of its change over a piece that starts at the given y.
   */
  double[][] change(double[] y, Piece piece) {
    int count = piece.count;
    double[][] change = new double[size][count + 2];
    double[][] zRe = new double[size][count];
    double[][] zIm = new double[size][count];
    for (int i = size - 1; i >= 0; i--) {
      double[] re = new double[count + 2];
      double[] im = new double[count + 2];
      for (int j = i + 1; j < size; j++) {
        double entryRe = schur.re[i][j];
        double entryIm = schur.im[i][j];
        for (int k = 0; k < count; k++) {
          re[k] -= entryRe * zRe[j][k] - entryIm * zIm[j][k];
          im[k] -= entryRe * zIm[j][k] + entryIm * zRe[j][k];
        }
      }
      double yRe = Vectors.quickDot(schur.basisRe[i], 0, y, 0, size);
      double yIm = -Vectors.quickDot(schur.basisIm[i], 0, y, 0, size);
      re[0] -= (1 - schur.re[i][i]) * yRe + schur.im[i][i] * yIm;
      im[0] -= (1 - schur.re[i][i]) * yIm - schur.im[i][i] * yRe;
      solve(schur.re[i][i], schur.im[i][i], piece, re, im);
      for (int k = 0; k < count; k++) {
        zRe[i][k] = g * re[k] - piece.summed(re, k) - (k == 0 ? yRe : 0);
        zIm[i][k] = g * im[k] - piece.summed(im, k) - (k == 0 ? yIm : 0);
      }
      for (int j = 0; j < size; j++) {
        for (int k = 0; k < count; k++) {
          change[j][k] += schur.basisRe[i][j] * re[k] - schur.basisIm[i][j] * im[k];
        }
      }
    }
    return change;
  }

  /** Solves (g r + (1 - r) S) a = b in place. For a mode that decays, no pivot is small. */
  private void solve(double rRe, double rIm, Piece piece, double[] re, double[] im) {
    double sRe = 1 - rRe;
    double sIm = -rIm;
    // Each unknown is its entry plus this multiple of the next.
    double[] nextRe = new double[piece.count];
    double[] nextIm = new double[piece.count];
    for (int k = 0; k < piece.count; k++) {
      double pivotRe = g * rRe + sRe * piece.diagonal[k];
      double pivotIm = g * rIm + sIm * piece.diagonal[k];
      if (k > 0) {
        pivotRe += piece.beside[k] * (sRe * nextRe[k - 1] - sIm * nextIm[k - 1]);
        pivotIm += piece.beside[k] * (sRe * nextIm[k - 1] + sIm * nextRe[k - 1]);
        re[k] -= piece.beside[k] * (sRe * re[k - 1] - sIm * im[k - 1]);
        im[k] -= piece.beside[k] * (sRe * im[k - 1] + sIm * re[k - 1]);
      }
      double scale = 1 / (pivotRe * pivotRe + pivotIm * pivotIm);
      double entryRe = (re[k] * pivotRe + im[k] * pivotIm) * scale;
      im[k] = (im[k] * pivotRe - re[k] * pivotIm) * scale;
      re[k] = entryRe;
      nextRe[k] = piece.beside[k + 1] * (sRe * pivotRe + sIm * pivotIm) * scale;
      nextIm[k] = piece.beside[k + 1] * (sIm * pivotRe - sRe * pivotIm) * scale;
    }
    for (int k = piece.count - 2; k >= 0; k--) {
      re[k] += nextRe[k] * re[k + 1] - nextIm[k] * im[k + 1];
      im[k] += nextRe[k] * im[k + 1] + nextIm[k] * re[k + 1];
    }
  }
}
