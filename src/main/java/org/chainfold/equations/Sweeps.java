package org.chainfold.equations;

import java.util.function.ToDoubleFunction;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.SparseMatrix;

/**
 * An incomplete factorisation (D - L) D^-1 (D - U) of a block, where L and U are its own weights
 * and only the diagonal D is new. It is exact for a birth-death chain and for one without cycles,
 * but for the weights between the {@link Halves}, which it leaves out so that both are swept at
 * once. By Eisenstat's trick, a product with the preconditioned matrix takes just its two sweeps.
 */
final class Sweeps implements Preconditioner {
  private static final double LEAST_PIVOT = 1e-12;

  private final Halves halves;
  private final int[] start;
  private final int[] others;
  private final double[] weights;
  private final double[] exits;
  // A row's entries lead to the earlier half, into L, into U, and to the later half.
  private final int[] lowerStart;
  private final int[] upperStart;
  private final int[] upperEnd;
  private final double[] reciprocals;
  private final double[] unknown;
  private final double[] scratch;

  Sweeps(Block block, Side side, Halves halves) {
    this.halves = halves;
    SparseMatrix couplings = block.couplings(side);
    start = couplings.startArray();
    others = couplings.columnArray();
    weights = couplings.valueArray();
    exits = block.exits();
    lowerStart = new int[block.size()];
    upperStart = new int[block.size()];
    upperEnd = new int[block.size()];
    reciprocals = new double[block.size()];
    unknown = new double[block.size()];
    scratch = new double[block.size()];
    halves.each(this::pivots);
  }

  private void pivots(int from, int to) {
    // Rows come in order, so each row's entries in U are met in order too.
    int[] nextMirror = new int[to - from];
    for (int row = from; row < to; row++) {
      pivot(row, from, to, nextMirror);
    }
  }

  private void pivot(int row, int from, int to, int[] nextMirror) {
    double returning = 0;
    int entry = start[row];
    while (entry < start[row + 1] && others[entry] < from) {
      entry++;
    }
    lowerStart[row] = entry;
    for (; entry < start[row + 1] && others[entry] < row; entry++) {
      int other = others[entry];
      int back = nextMirror[other - from];
      while (back < upperEnd[other] && others[back] < row) {
        back++;
      }
      nextMirror[other - from] = back;
      if (back < upperEnd[other] && others[back] == row) {
        returning += weights[entry] * weights[back] * reciprocals[other];
      }
    }
    upperStart[row] = entry;
    nextMirror[row - from] = entry;
    while (entry < start[row + 1] && others[entry] < to) {
      entry++;
    }
    upperEnd[row] = entry;
    reciprocals[row] = 1 / Math.max(exits[row] - returning, exits[row] * LEAST_PIVOT);
  }

  @Override
  public double step() {
    return Iteration.step(exits.length, start[exits.length]);
  }

  @Override
  public double[] lower(double[] rightSide, double fed) {
    double[] x = new double[rightSide.length];
    halves.each(
        (from, to) -> {
          for (int row = from; row < to; row++) {
            x[row] =
                (rightSide[row] - fed + sum(lowerStart[row], upperStart[row], x))
                    * reciprocals[row];
          }
        });
    return x;
  }

  @Override
  public void upper(double[] v, double[] x) {
    halves.each((from, to) -> upper(v, x, from, to));
  }

  private void upper(double[] v, double[] x, int from, int to) {
    for (int row = to - 1; row >= from; row--) {
      double sum = 0;
      // The nearest state was finished last, so it is added last.
      for (int entry = upperEnd[row], end = upperStart[row]; entry != end; ) {
        sum += weights[--entry] * x[others[entry]];
      }
      x[row] = v[row] + sum * reciprocals[row];
    }
  }

  @Override
  public void apply(double[] v, ToDoubleFunction<double[]> feedback, double[] image) {
    upper(v, unknown);
    double fed = feedback.applyAsDouble(unknown);
    halves.each((from, to) -> finish(v, fed, image, from, to));
  }

  private void finish(double[] v, double fed, double[] image, int from, int to) {
    for (int row = from; row < to; row++) {
      int first = lowerStart[row];
      double across = sum(start[row], first, unknown) + sum(upperEnd[row], start[row + 1], unknown);
      scratch[row] =
          (v[row]
                  - 2 * unknown[row]
                  + (exits[row] * unknown[row] + fed - across) * reciprocals[row])
              + sum(first, upperStart[row], scratch) * reciprocals[row];
      image[row] = unknown[row] + scratch[row];
    }
  }

  /** One Gauss-Seidel sweep in each direction. */
  @Override
  public void relax(double[] rightSide, double fed, double[] x) {
    for (int i = 0; i < 2 * x.length; i++) {
      int row = i < x.length ? i : 2 * x.length - 1 - i;
      x[row] = (rightSide[row] - fed + sum(start[row], start[row + 1], x)) / exits[row];
    }
  }

  // Rows are short. A loop that ends on != is not unrolled, which would only slow it.
  private double sum(int from, int to, double[] x) {
    double sum = 0;
    for (int entry = from; entry != to; entry++) {
      sum += weights[entry] * x[others[entry]];
    }
    return sum;
  }
}
