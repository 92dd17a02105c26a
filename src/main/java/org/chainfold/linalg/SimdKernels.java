package org.chainfold.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Only {@link KernelChoice} loads this class, and by name.
 *
 * <p>A call that the compiler does not inline allocates its vectors, and early in a run it has no
 * profile to go by. So no vector passes through a method of ours, and one that a loop carries,
 * whose class the compiler cannot see, is only ever an argument.
 */
final class SimdKernels implements BandKernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private static final double[] ZEROS = new double[4 * LANES];

  private final PlainKernels tails = new PlainKernels();

  @Override
  public int lanes() {
    return LANES;
  }

  private static int wholeVectorsEnd(int from, int to) {
    return from + ((to - from) & -LANES);
  }

  // The JVM may reduce lanes in any order, and does so differently before and after compiling.
  // Adding them one by one gives the same bits on every run.
  private static double sumInOrder(double[] lanes, int from) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[from + lane];
    }
    return sum;
  }

  @Override
  public double dot(double[] a, double[] b, int from, int to) {
    int end = wholeVectorsEnd(from, to);
    double[] lanes = new double[LANES];
    DoubleVector sum = zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      sum = fromArray(SPECIES, a, i).mul(fromArray(SPECIES, b, i)).add(sum);
    }
    zero(SPECIES).add(sum).intoArray(lanes, 0);
    return sumInOrder(lanes, 0) + tails.dot(a, b, end, to);
  }

  @Override
  public double absDot(double[] a, double[] b, int from, int to) {
    int end = wholeVectorsEnd(from, to);
    double[] lanes = new double[LANES];
    DoubleVector sum = zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      sum =
          fromArray(SPECIES, a, i)
              .lanewise(VectorOperators.ABS)
              .mul(fromArray(SPECIES, b, i))
              .add(sum);
    }
    zero(SPECIES).add(sum).intoArray(lanes, 0);
    return sumInOrder(lanes, 0) + tails.absDot(a, b, end, to);
  }

  @Override
  public double norm1(double[] a, int from, int to) {
    int end = wholeVectorsEnd(from, to);
    double[] lanes = new double[LANES];
    DoubleVector sum = zero(SPECIES);
    for (int i = from; i < end; i += LANES) {
      sum = fromArray(SPECIES, a, i).lanewise(VectorOperators.ABS).add(sum);
    }
    zero(SPECIES).add(sum).intoArray(lanes, 0);
    return sumInOrder(lanes, 0) + tails.norm1(a, end, to);
  }

  @Override
  public void add(double factor, double[] x, double[] y, int from, int to) {
    // The compiler vectorises this loop by itself.
    tails.add(factor, x, y, from, to);
  }

  @Override
  public void dot4(double[][] rows, int first, double[] x, int from, int to, double[] out) {
    int end = wholeVectorsEnd(from, to);
    double[] lanes = new double[4 * LANES];
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    DoubleVector sumA = zero(SPECIES);
    DoubleVector sumB = sumA;
    DoubleVector sumC = sumA;
    DoubleVector sumD = sumA;
    for (int i = from; i < end; i += LANES) {
      DoubleVector v = fromArray(SPECIES, x, i);
      sumA = fromArray(SPECIES, a, i).mul(v).add(sumA);
      sumB = fromArray(SPECIES, b, i).mul(v).add(sumB);
      sumC = fromArray(SPECIES, c, i).mul(v).add(sumC);
      sumD = fromArray(SPECIES, d, i).mul(v).add(sumD);
    }
    zero(SPECIES).add(sumA).intoArray(lanes, 0);
    zero(SPECIES).add(sumB).intoArray(lanes, LANES);
    zero(SPECIES).add(sumC).intoArray(lanes, 2 * LANES);
    zero(SPECIES).add(sumD).intoArray(lanes, 3 * LANES);
    for (int r = 0; r < 4; r++) {
      out[first + r] += sumInOrder(lanes, r * LANES);
    }
    tails.dot4(rows, first, x, end, to, out);
  }

  @Override
  public void add4(double[] factors, double[][] rows, int first, double[] y, int from, int to) {
    int end = wholeVectorsEnd(from, to);
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    DoubleVector fa = DoubleVector.broadcast(SPECIES, factors[first]);
    DoubleVector fb = DoubleVector.broadcast(SPECIES, factors[first + 1]);
    DoubleVector fc = DoubleVector.broadcast(SPECIES, factors[first + 2]);
    DoubleVector fd = DoubleVector.broadcast(SPECIES, factors[first + 3]);
    for (int i = from; i < end; i += LANES) {
      DoubleVector ab = fromArray(SPECIES, a, i).mul(fa).add(fromArray(SPECIES, b, i).mul(fb));
      DoubleVector cd = fromArray(SPECIES, c, i).mul(fc).add(fromArray(SPECIES, d, i).mul(fd));
      fromArray(SPECIES, y, i).add(ab.add(cd)).intoArray(y, i);
    }
    if (end < to) {
      tails.add4(factors, rows, first, y, end, to);
    }
  }

  @Override
  public void bands(
      int[] start, int[] bands, double[] weights, double[] x, double[] y, int from, int to) {
    int band = start[from];
    for (int slice = from; slice < to; slice++) {
      DoubleVector sum = zero(SPECIES);
      for (int end = start[slice + 1]; band < end; band += 2) {
        sum =
            fromArray(SPECIES, weights, bands[band + 1])
                .mul(fromArray(SPECIES, x, bands[band]))
                .add(sum);
      }
      zero(SPECIES).add(sum).intoArray(y, slice * LANES);
    }
  }

  @Override
  public double[] recur(
      int[] start, int[] bands, double[] weights, Recurrence step, int from, int to) {
    double[] lanes = new double[2 * LANES];
    double[] term = step.term;
    double[] older = step.older;
    DoubleVector factor = DoubleVector.broadcast(SPECIES, step.factor);
    DoubleVector norm = zero(SPECIES);
    DoubleVector changeNorm = norm;
    int band = start[from];
    for (int slice = from; slice < to; slice++) {
      DoubleVector image = zero(SPECIES);
      for (int end = start[slice + 1]; band < end; band += 2) {
        image =
            fromArray(SPECIES, weights, bands[band + 1])
                .mul(fromArray(SPECIES, term, bands[band]))
                .add(image);
      }
      int i = slice * LANES;
      DoubleVector current = fromArray(SPECIES, term, i);
      DoubleVector change = zero(SPECIES).add(image).sub(current);
      DoubleVector next =
          change.mul(factor).add(current.add(current).sub(fromArray(SPECIES, older, i)));
      next.intoArray(older, i);
      norm = next.lanewise(VectorOperators.ABS).add(norm);
      changeNorm = change.lanewise(VectorOperators.ABS).add(changeNorm);
    }
    zero(SPECIES).add(norm).intoArray(lanes, 0);
    zero(SPECIES).add(changeNorm).intoArray(lanes, LANES);
    return lanes;
  }

  @Override
  public void addShifted(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    int end = wholeVectorsEnd(0, length);
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (int i = 0; i < end; i += LANES) {
      fromArray(SPECIES, x, xFrom + i)
          .mul(factors)
          .add(fromArray(SPECIES, y, yFrom + i))
          .intoArray(y, yFrom + i);
    }
    for (int i = end; i < length; i++) {
      y[yFrom + i] += factor * x[xFrom + i];
    }
  }

  @Override
  public void tiles(
      TileProduct.Bands layout, double[] x, double[] y, boolean adds, int from, int to) {
    int length = layout.length();
    int[] start = layout.start();
    int[] bands = layout.bands();
    double[] weights = layout.weights();
    for (int tile = from; tile < to; tile++) {
      for (int i = 0; i < length; i += 4 * LANES) {
        DoubleVector a = zero(SPECIES);
        DoubleVector b = a;
        DoubleVector c = a;
        DoubleVector d = a;
        for (int band = start[tile], end = start[tile + 1]; band != end; band += 2) {
          int entry = bands[band] + i;
          int weight = bands[band + 1] + i;
          a = fromArray(SPECIES, weights, weight).mul(fromArray(SPECIES, x, entry)).add(a);
          b =
              fromArray(SPECIES, weights, weight + LANES)
                  .mul(fromArray(SPECIES, x, entry + LANES))
                  .add(b);
          c =
              fromArray(SPECIES, weights, weight + 2 * LANES)
                  .mul(fromArray(SPECIES, x, entry + 2 * LANES))
                  .add(c);
          d =
              fromArray(SPECIES, weights, weight + 3 * LANES)
                  .mul(fromArray(SPECIES, x, entry + 3 * LANES))
                  .add(d);
        }
        int at = tile * length + i;
        double[] before = adds ? y : ZEROS;
        int old = adds ? at : 0;
        fromArray(SPECIES, before, old).add(a).intoArray(y, at);
        fromArray(SPECIES, before, old + LANES).add(b).intoArray(y, at + LANES);
        fromArray(SPECIES, before, old + 2 * LANES).add(c).intoArray(y, at + 2 * LANES);
        fromArray(SPECIES, before, old + 3 * LANES).add(d).intoArray(y, at + 3 * LANES);
      }
    }
  }

  @Override
  public double[] recur(Recurrence step, int from, int to) {
    double[] lanes = new double[2 * LANES];
    double[] term = step.term;
    double[] older = step.older;
    double[] image = step.image;
    DoubleVector factor = DoubleVector.broadcast(SPECIES, step.factor);
    DoubleVector norm = zero(SPECIES);
    DoubleVector changeNorm = norm;
    for (int i = from; i < to; i += LANES) {
      DoubleVector current = fromArray(SPECIES, term, i);
      DoubleVector change = fromArray(SPECIES, image, i).sub(current);
      DoubleVector next =
          change.mul(factor).add(current.add(current).sub(fromArray(SPECIES, older, i)));
      next.intoArray(older, i);
      norm = next.lanewise(VectorOperators.ABS).add(norm);
      changeNorm = change.lanewise(VectorOperators.ABS).add(changeNorm);
    }
    zero(SPECIES).add(norm).intoArray(lanes, 0);
    zero(SPECIES).add(changeNorm).intoArray(lanes, LANES);
    return lanes;
  }
}
