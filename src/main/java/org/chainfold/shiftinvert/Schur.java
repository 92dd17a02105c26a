package org.chainfold.shiftinvert;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.chainfold.linalg.Vectors;

/**
 * The complex Schur form U R U* of an upper Hessenberg matrix, by the QR algorithm. Commons Math
 * keeps its own private. It only guides a solution that is checked afterwards.
 */
final class Schur {
  private static final int MAX_SWEEPS = 40;

  /** The real and imaginary parts of R, by rows. */
  final double[][] re;

  final double[][] im;

  /** Those of U, by columns. */
  final double[][] basisRe;

  final double[][] basisIm;
  private final int size;

  /** Takes over the matrix. */
  Schur(double[][] matrix) {
    size = matrix.length;
    re = matrix;
    im = new double[size][size];
    basisRe = new double[size][size];
    basisIm = new double[size][size];
    IntStream.range(0, size).forEach(i -> basisRe[i][i] = 1);
    int sweeps = 0;
    for (int end = size - 1; end > 0; ) {
      int start = end;
      while (start > 0
          && size(start, start - 1)
              > Vectors.ROUNDOFF * (size(start, start) + size(start - 1, start - 1))) {
        start--;
      }
      if (start == end || sweeps == MAX_SWEEPS) {
        end--;
        sweeps = 0;
      } else {
        // An odd shift now and then breaks a cycle.
        sweep(
            start,
            end,
            ++sweeps % 10 == 0 ? at(end, end).add(size(end, end - 1)) : nearestEigenvalue(end));
      }
    }
  }

  private double size(int row, int column) {
    return Math.abs(re[row][column]) + Math.abs(im[row][column]);
  }

  private Complex at(int row, int column) {
    return new Complex(re[row][column], im[row][column]);
  }

  // Wilkinson's shift, from the last two rows.
  private Complex nearestEigenvalue(int end) {
    Complex half = at(end - 1, end - 1).subtract(at(end, end)).divide(2);
    Complex corners = at(end - 1, end).multiply(at(end, end - 1));
    Complex root = half.multiply(half).add(corners).sqrt();
    Complex larger =
        half.add(root).abs() >= half.subtract(root).abs() ? half.add(root) : half.subtract(root);
    return larger.abs() == 0 ? at(end, end) : at(end, end).subtract(corners.divide(larger));
  }

  private void sweep(int start, int end, Complex shift) {
    for (int k = start; k < end; k++) {
      int column = Math.max(start, k - 1);
      double aRe = re[k][column] - (k == start ? shift.getReal() : 0);
      double aIm = im[k][column] - (k == start ? shift.getImaginary() : 0);
      double bRe = re[k + 1][column];
      double bIm = im[k + 1][column];
      double first = Math.sqrt(aRe * aRe + aIm * aIm);
      double length = Math.sqrt(first * first + bRe * bRe + bIm * bIm);
      if (length > 0) {
        double phaseRe = first == 0 ? 1 : aRe / first;
        double phaseIm = first == 0 ? 0 : aIm / first;
        rotate(
            k,
            column,
            Math.min(end, k + 2),
            first / length,
            (phaseRe * bRe + phaseIm * bIm) / length,
            (phaseIm * bRe - phaseRe * bIm) / length);
      }
    }
  }

  /** Turns rows k and k + 1 by (c, s; -s*, c), and those columns back. */
  private void rotate(int k, int firstColumn, int lastRow, double c, double sRe, double sIm) {
    turn(re[k], im[k], re[k + 1], im[k + 1], firstColumn, c, sRe, sIm);
    turn(basisRe[k], basisIm[k], basisRe[k + 1], basisIm[k + 1], 0, c, sRe, -sIm);
    for (int row = 0; row <= lastRow; row++) {
      double xRe = re[row][k];
      double xIm = im[row][k];
      double yRe = re[row][k + 1];
      double yIm = im[row][k + 1];
      re[row][k] = c * xRe + sRe * yRe + sIm * yIm;
      im[row][k] = c * xIm + sRe * yIm - sIm * yRe;
      re[row][k + 1] = c * yRe - sRe * xRe + sIm * xIm;
      im[row][k + 1] = c * yIm - sRe * xIm - sIm * xRe;
    }
  }

  private static void turn(
      double[] aRe,
      double[] aIm,
      double[] bRe,
      double[] bIm,
      int from,
      double c,
      double sRe,
      double sIm) {
    for (int i = from; i < aRe.length; i++) {
      double xRe = aRe[i];
      double xIm = aIm[i];
      aRe[i] = c * xRe + sRe * bRe[i] - sIm * bIm[i];
      aIm[i] = c * xIm + sRe * bIm[i] + sIm * bRe[i];
      bRe[i] = c * bRe[i] - sRe * xRe - sIm * xIm;
      bIm[i] = c * bIm[i] - sRe * xIm + sIm * xRe;
    }
  }
}
