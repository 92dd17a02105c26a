package org.chainfold.squaring;

import java.util.stream.IntStream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;

/**
 * A square matrix without negative entries, in double-double arithmetic. Entries are stored times
 * 2^{@value #SCALE}, so that what underflows is far below the least double.
 */
final class WideMatrix {
  static final int SCALE = 480;

  /** A product loses no more than 2 to this power in an entry, unscaled, for each of its terms. */
  static final int UNDERFLOW = -SCALE - 899;

  private static final double ONE = 0x1p480;
  private static final double NEGLIGIBLE = 0x1p-900;
  private static final int SHARED_FROM = 48;

  private final double[][] high;
  private final double[][] low;

  WideMatrix(int order) {
    high = new double[order][order];
    low = new double[order][order];
  }

  static WideMatrix identity(int order) {
    WideMatrix identity = new WideMatrix(order);
    IntStream.range(0, order).forEach(i -> identity.add(i, i, 1));
    return identity;
  }

  /** The relative error that one product adds to each entry. */
  static double rounding(int order) {
    return Math.pow((order + 8) * Vectors.ROUNDOFF, 2);
  }

  int order() {
    return high.length;
  }

  /** Adds an unscaled number to an entry; it may be negative if the sum is not. */
  void add(int row, int column, double value) {
    accumulate(row, column, ONE * value, 0);
  }

  private void accumulate(int row, int column, double upper, double lower) {
    double sum = high[row][column] + upper;
    double rest = Vectors.lostInSum(high[row][column], upper, sum) + low[row][column] + lower;
    high[row][column] = sum + rest;
    low[row][column] = Vectors.lostInSum(sum, rest, high[row][column]);
  }

  /** Adds another, and returns whether that changed no entry in its thirtieth digit. */
  boolean addUnnoticed(WideMatrix other) {
    boolean isUnnoticed = true;
    for (int row = 0; row < order(); row++) {
      for (int column = 0; column < order(); column++) {
        accumulate(row, column, other.high[row][column], other.low[row][column]);
        isUnnoticed &= other.high[row][column] <= 0x1p-110 * high[row][column];
      }
    }
    return isUnnoticed;
  }

  /** Divides a row by a positive number in two parts. */
  private void divide(int row, double upper, double lower) {
    for (int column = 0; column < order(); column++) {
      double quotient = high[row][column] / upper;
      double product = quotient * upper;
      double rest = high[row][column] - product - Vectors.lostInProduct(quotient, upper, product);
      low[row][column] = (rest + low[row][column] - quotient * lower) / upper;
      high[row][column] = quotient;
    }
  }

  WideMatrix over(int divisor) {
    IntStream.range(0, order()).forEach(row -> divide(row, divisor, 0));
    return this;
  }

  /** Scales each row to sum to 1. */
  WideMatrix stochastic() {
    for (int row = 0; row < order(); row++) {
      WideMatrix sum = new WideMatrix(1);
      for (int column = 0; column < order(); column++) {
        sum.accumulate(0, 0, high[row][column], low[row][column]);
      }
      divide(row, sum.high[0][0] / ONE, sum.low[0][0] / ONE);
    }
    return this;
  }

  /** The product; it is quicker the more entries of this one are 0. */
  WideMatrix times(WideMatrix other, Compute compute) {
    Meter.spend(Prices.WIDE_FLOP * Math.pow(order(), 3));
    WideMatrix product = new WideMatrix(order());
    compute.run(order(), order() >= SHARED_FROM, row -> multiply(row, other, product));
    return product;
  }

  private void multiply(int row, WideMatrix other, WideMatrix product) {
    double[] sums = product.high[row];
    double[] rests = product.low[row];
    for (int k = 0; k < order(); k++) {
      if (high[row][k] != 0) {
        addMultiple(high[row][k], low[row][k], other.high[k], other.low[k], sums, rests);
      }
    }
    for (int column = 0; column < sums.length; column++) {
      double sum = sums[column] + rests[column];
      boolean counts = sum / ONE >= NEGLIGIBLE;
      rests[column] = counts ? Vectors.lostInSum(sums[column], rests[column], sum) / ONE : 0;
      sums[column] = counts ? sum / ONE : 0;
    }
  }

  private static void addMultiple(
      double upper, double lower, double[] highs, double[] lows, double[] sums, double[] rests) {
    for (int j = 0; j < sums.length; j++) {
      double term = upper * highs[j];
      double sum = sums[j] + term;
      rests[j] +=
          Vectors.lostInSum(sums[j], term, sum)
              + Vectors.lostInProduct(upper, highs[j], term)
              + (upper * lows[j] + lower * highs[j]);
      sums[j] = sum;
    }
  }

  /** Its product with a vector that is scaled as it is, in plain doubles. */
  double[] apply(double[] x, boolean isColumn) {
    double[] image = new double[x.length];
    for (int row = 0; row < x.length; row++) {
      for (int column = 0; column < x.length; column++) {
        image[isColumn ? row : column] += high[row][column] * x[isColumn ? column : row];
      }
    }
    Vectors.divide(image, ONE);
    return image;
  }
}
