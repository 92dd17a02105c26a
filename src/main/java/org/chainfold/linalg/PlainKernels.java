package org.chainfold.linalg;

/** The kernels in plain Java. Independent accumulators keep them a fair fallback. */
final class PlainKernels implements Kernels {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    return Vectors.quickDot(a, from, b, from, to - from);
  }

  @Override
  public double absDot(double[] a, double[] b, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(a[i]) * b[i];
    }
    return sum;
  }

  @Override
  public double norm1(double[] a, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(a[i]);
    }
    return sum;
  }

  @Override
  public void add(double factor, double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += factor * x[i];
    }
  }

  @Override
  public void dot4(double[][] rows, int first, double[] x, int from, int to, double[] out) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    for (int i = from; i < to; i++) {
      sumA += a[i] * x[i];
      sumB += b[i] * x[i];
      sumC += c[i] * x[i];
      sumD += d[i] * x[i];
    }
    out[first] += sumA;
    out[first + 1] += sumB;
    out[first + 2] += sumC;
    out[first + 3] += sumD;
  }

  @Override
  public void add4(double[] factors, double[][] rows, int first, double[] y, int from, int to) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double fa = factors[first];
    double fb = factors[first + 1];
    double fc = factors[first + 2];
    double fd = factors[first + 3];
    for (int i = from; i < to; i++) {
      y[i] += (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
    }
  }
}
