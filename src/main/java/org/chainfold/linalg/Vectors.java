package org.chainfold.linalg;

import java.util.BitSet;

/** Small operations on whole vectors, outside the hot loops. */
@Internal
public final class Vectors {
  /** The unit roundoff u: one operation errs by at most this share of its result. */
  public static final double ROUNDOFF = 0x1p-53;

  // Far below any error that is reported, yet the product of two such numbers is still normal.
  private static final double NEGLIGIBLE = 1e-150;

  private static final double SPLITTER = 0x1p27 + 1;

  private Vectors() {}

  /** The compensated sum of all entries. */
  public static double sum(double[] x) {
    return sum(x, 0, x.length);
  }

  /** The compensated sum of a range: its error does not grow with the length. */
  public static double sum(double[] x, int from, int to) {
    double sum = 0;
    double lost = 0;
    for (int i = from; i < to; i++) {
      double next = sum + x[i];
      lost += lostInSum(sum, x[i], next);
      sum = next;
    }
    return Double.isFinite(sum) ? sum + lost : sum;
  }

  /** The compensated sum of some entries. */
  public static double sum(double[] x, BitSet places) {
    double[] picked = new double[places.cardinality()];
    for (int i = 0, place = -1; i < picked.length; i++) {
      place = places.nextSetBit(place + 1);
      picked[i] = x[place];
    }
    return sum(picked);
  }

  /** The places of the entries that are not zero. */
  public static BitSet support(double[] x) {
    long[] words = new long[x.length / Long.SIZE + 1];
    for (int place = 0; place < x.length; place++) {
      words[place / Long.SIZE] |= x[place] != 0 ? 1L << place : 0;
    }
    return BitSet.valueOf(words);
  }

  /** The entries at some places. */
  public static double[] pick(double[] x, int[] places) {
    double[] picked = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      picked[i] = x[places[i]];
    }
    return picked;
  }

  /** A new vector, each entry times a factor. */
  public static double[] times(double factor, double[] x) {
    double[] product = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      product[i] = factor * x[i];
    }
    return product;
  }

  /** What rounding took from {@code sum = a + b}, exactly (Knuth's two-sum). */
  public static double lostInSum(double a, double b, double sum) {
    double fromB = sum - a;
    return (a - (sum - fromB)) + (b - fromB);
  }

  /** What rounding took from {@code product = a * b}, exactly unless it underflows (Dekker). */
  public static double lostInProduct(double a, double b, double product) {
    double aSpread = SPLITTER * a;
    double aHead = aSpread - (aSpread - a);
    double bSpread = SPLITTER * b;
    double bHead = bSpread - (bSpread - b);
    return aHead * bHead
        - product
        + aHead * (b - bHead)
        + (a - aHead) * bHead
        + (a - aHead) * (b - bHead);
  }

  /** The compensated sum of a[i] b[i]. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    double lost = 0;
    for (int i = 0; i < a.length; i++) {
      double term = a[i] * b[i];
      double next = sum + term;
      lost += lostInSum(sum, term, next);
      sum = next;
    }
    return sum + lost;
  }

  /** The sum of a[aFrom + i] b[bFrom + i] in plain Java, without compensation. */
  public static double quickDot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < length - 1; i += 2) {
      even += a[aFrom + i] * b[bFrom + i];
      odd += a[aFrom + i + 1] * b[bFrom + i + 1];
    }
    return i < length ? even + odd + a[aFrom + i] * b[bFrom + i] : even + odd;
  }

  /** The compensated sum of absolute values. */
  public static double norm1(double[] x) {
    double sum = 0;
    double lost = 0;
    for (double entry : x) {
      double next = sum + Math.abs(entry);
      lost += lostInSum(sum, Math.abs(entry), next);
      sum = next;
    }
    return Double.isFinite(sum) ? sum + lost : sum;
  }

  /** The 1-norm of a - b. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs(a[i] - b[i]);
    }
    return sum;
  }

  /** The largest absolute value, or NaN if there is one. */
  public static double maxAbs(double[] x) {
    return maxAbs(x, 0, x.length);
  }

  // Without their signs, doubles are ordered as their bits are, and longs compare faster.
  static double maxAbs(double[] x, int from, int to) {
    long largest = 0;
    for (int i = from; i < to; i++) {
      largest = Math.max(largest, Double.doubleToRawLongBits(x[i]) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(largest);
  }

  /** Replaces counts by their running totals, as a counting sort needs them. */
  public static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** Divides x in place. */
  public static void divide(double[] x, double divisor) {
    for (int i = 0; i < x.length; i++) {
      x[i] /= divisor;
    }
  }

  /** Zeroes tiny entries before they become denormal, which many processors handle slowly. */
  public static void flushTiny(double[] x) {
    for (int i = 0; i < x.length; i++) {
      if (Math.abs(x[i]) < NEGLIGIBLE) {
        x[i] = 0;
      }
    }
  }
}
