package org.chainfold.linalg;

/**
 * A three-term recurrence with a matrix M, and a weighted sum of its terms. A step makes
 *
 * <pre>  next = factor (term M - term) + (2 term - older),</pre>
 *
 * and measures the 1-norms of next and of the change term M - term. Each part of the vectors has
 * its own share of those, so that any number of threads gives the same bits.
 */
@Internal
public final class Recurrence {

  final double[] image;
  double[] term;
  double[] older;
  double factor;
  private final SparseProduct product;
  private final Compute compute;
  private final double[] norms;
  private double[] sum = new double[0];
  private double termWeight;
  private double nextWeight;

  /** Works on vectors of the given length. */
  public Recurrence(SparseProduct product, int length, Compute compute) {
    this.product = product;
    this.compute = compute;
    image = new double[length];
    term = new double[length];
    older = new double[length];
    norms = new double[2 * product.parts()];
  }

  /** Sets both terms to x, and returns a new sum that the steps will add to. */
  public double[] start(double[] x) {
    System.arraycopy(x, 0, term, 0, x.length);
    System.arraycopy(x, 0, older, 0, x.length);
    sum = new double[x.length];
    return sum;
  }

  /**
   * Takes a step, and adds multiples of the term and of the next one to the sum. Adding two terms
   * in every other step touches the sum half as often as adding one in each.
   */
  public void advance(double stepFactor, double ofTerm, double ofNext) {
    factor = stepFactor;
    termWeight = ofTerm;
    nextWeight = ofNext;
    product.recur(this, compute);
    double[] next = older;
    older = term;
    term = next;
  }

  /** Begins the step for a part. */
  void begin(int part) {
    norms[2 * part] = 0;
    norms[2 * part + 1] = 0;
  }

  /** Makes a range of the next term from the image, which holds term M; returns both norms. */
  double[] fromImage(int from, int to) {
    double norm = 0;
    double changeNorm = 0;
    for (int i = from; i < to; i++) {
      double change = image[i] - term[i];
      double next = factor * change + (term[i] + term[i] - older[i]);
      older[i] = next;
      norm += Math.abs(next);
      changeNorm += Math.abs(change);
    }
    return new double[] {norm, changeNorm};
  }

  /**
   * Adds to the norms of a part: the first half of the values to the one, the rest to the other.
   */
  void measured(int part, double[] values) {
    int half = values.length / 2;
    for (int i = 0; i < half; i++) {
      norms[2 * part] += values[i];
      norms[2 * part + 1] += values[half + i];
    }
  }

  /** Ends the step for a part whose next term has replaced the older one. */
  void finish(int from, int to) {
    if (termWeight != 0) {
      compute.kernels().add(termWeight, term, sum, from, to);
    }
    if (nextWeight != 0) {
      compute.kernels().add(nextWeight, older, sum, from, to);
    }
  }

  /** The 1-norm of the term that the last step made. */
  public double norm() {
    return total(0);
  }

  /** The 1-norm of term M - term in the last step. */
  public double change() {
    return total(1);
  }

  private double total(int offset) {
    double total = 0;
    for (int at = offset; at < norms.length; at += 2) {
      total += norms[at];
    }
    return total;
  }
}
