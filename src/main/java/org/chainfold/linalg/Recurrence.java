package org.chainfold.linalg;

import java.util.Arrays;
import java.util.List;

/**
 * A three-term recurrence with a matrix M, and weighted sums of its terms. A step makes
 *
 * <pre>  next = factor (term M - term) + (2 term - older),</pre>
 *
 * and measures the norm of next, the 1-norm of the change term M - term, and the dot products of
 * next with some functions. Each part of the vectors has its own share of those, so that any number
 * of threads gives the same bits.
 */
@Internal
public final class Recurrence {
  private static final int NORM = 0;
  private static final int CHANGE = 1;
  private static final int FIRST_DOT = 2;

  /** Multiples of the term at hand and of the next one, to be added to a sum. */
  public record Addition(double[] sum, double ofTerm, double ofNext) {}

  final double[] image;
  double[] term;
  double[] older;
  double factor;
  private final SparseProduct product;
  private final Norm norm;
  private final Compute compute;
  private final double[][] functions;
  private final int[][] supports;
  private final int perPart;
  private final double[] measures;
  private final double[] largest;
  private List<Addition> additions = List.of();

  /** Works on vectors of the given length, which is also that of the functions. */
  public Recurrence(
      SparseProduct product, Norm norm, int length, double[][] functions, Compute compute) {
    this.norm = norm;
    this.product = product;
    this.functions = functions;
    this.compute = compute;
    image = new double[length];
    term = new double[length];
    older = new double[length];
    supports = Arrays.stream(functions).map(Recurrence::support).toArray(int[][]::new);
    perPart = FIRST_DOT + functions.length;
    measures = new double[perPart * product.parts()];
    largest = new double[product.parts()];
  }

  // The range outside which a function is 0.
  private static int[] support(double[] function) {
    int from = 0;
    int to = function.length;
    while (from < to && function[from] == 0) {
      from++;
    }
    while (from < to && function[to - 1] == 0) {
      to--;
    }
    return new int[] {from, to};
  }

  /** Sets both terms to x. */
  public void start(double[] x) {
    System.arraycopy(x, 0, term, 0, x.length);
    System.arraycopy(x, 0, older, 0, x.length);
  }

  /**
   * Takes a step, and adds to some sums. Adding two terms in every other step touches a sum half as
   * often as adding one in each.
   */
  public void advance(double stepFactor, List<Addition> toSums) {
    factor = stepFactor;
    additions = toSums;
    product.recur(this, compute);
    double[] next = older;
    older = term;
    term = next;
  }

  /** Begins the step for a part. */
  void begin(int part) {
    Arrays.fill(measures, perPart * part, perPart * (part + 1), 0);
    largest[part] = 0;
  }

  /** Makes a range of the next term from the image, which holds term M; returns both norms. */
  double[] fromImage(int from, int to) {
    double nextNorm = 0;
    double changeNorm = 0;
    for (int i = from; i < to; i++) {
      double change = image[i] - term[i];
      double next = factor * change + (term[i] + term[i] - older[i]);
      older[i] = next;
      nextNorm += Math.abs(next);
      changeNorm += Math.abs(change);
    }
    return new double[] {nextNorm, changeNorm};
  }

  /** Adds to the norms of a part: the first half of the values to NORM, the rest to CHANGE. */
  void measured(int part, double[] values) {
    int half = values.length / 2;
    for (int i = 0; i < half; i++) {
      measures[perPart * part + NORM] += values[i];
      measures[perPart * part + CHANGE] += values[half + i];
    }
  }

  /** Ends the step for a range of a part, in which the next term has replaced the older one. */
  void finish(int part, int from, int to) {
    if (norm == Norm.MAX) {
      largest[part] = Math.max(largest[part], Vectors.maxAbs(older, from, to));
    }
    for (int f = 0; f < functions.length; f++) {
      int end = Math.min(to, supports[f][1]);
      for (int first = Math.max(from, supports[f][0]); first < end; first += Dense.PART) {
        measures[perPart * part + FIRST_DOT + f] +=
            compute.kernels().dot(older, functions[f], first, Math.min(end, first + Dense.PART));
      }
    }
    for (Addition addition : additions) {
      add(addition.ofTerm(), term, addition.ofNext(), older, addition.sum(), from, to);
    }
  }

  private static void add(
      double a, double[] x, double b, double[] y, double[] sum, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += a * x[i] + b * y[i];
    }
  }

  /** The norm of the term that the last step made. */
  public double norm() {
    return norm == Norm.MAX ? Vectors.maxAbs(largest) : total(NORM);
  }

  /** The 1-norm of term M - term in the last step. */
  public double change() {
    return total(CHANGE);
  }

  /** The dot product of the term that the last step made with a function. */
  public double dot(int function) {
    return total(FIRST_DOT + function);
  }

  private double total(int measure) {
    double total = 0;
    for (int at = measure; at < measures.length; at += perPart) {
      total += measures[at];
    }
    return total;
  }
}
