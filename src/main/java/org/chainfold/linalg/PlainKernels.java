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

  @Override
  public void addShifted(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    for (int i = 0; i < length; i++) {
      y[yFrom + i] += factor * x[xFrom + i];
    }
  }

  @Override
  public void tiles(
      TileProduct.Bands layout, double[] x, double[] y, boolean adds, int from, int to) {
    int length = layout.length();
    int[] bands = layout.bands();
    double[] weights = layout.weights();
    for (int tile = from; tile < to; tile++) {
      for (int i = 0; i < length; i += 4) {
        int at = tile * length + i;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int band = layout.start()[tile], end = layout.start()[tile + 1];
            band != end;
            band += 2) {
          int entry = bands[band] + i;
          int weight = bands[band + 1] + i;
          a += weights[weight] * x[entry];
          b += weights[weight + 1] * x[entry + 1];
          c += weights[weight + 2] * x[entry + 2];
          d += weights[weight + 3] * x[entry + 3];
        }
        y[at] = adds ? y[at] + a : a;
        y[at + 1] = adds ? y[at + 1] + b : b;
        y[at + 2] = adds ? y[at + 2] + c : c;
        y[at + 3] = adds ? y[at + 3] + d : d;
      }
    }
  }
}
