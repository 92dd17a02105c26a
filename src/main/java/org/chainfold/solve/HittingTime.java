package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.chain.ChainStructure;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * An upper bound on the mean number of steps to reach a target, one in each closed class.
 *
 * <p>The mean times solve (I - P) h = 1 off the targets, with h = 0 on them. BiCGSTAB, with an
 * incomplete LU factorisation as its preconditioner, gives a rough h. Its quality is then checked
 * and not assumed: if (I - P) h is at least c > 0 everywhere, no mean time exceeds max(h) / c.
 */
final class HittingTime {
  private static final int RESTART_INTERVAL = 100;
  private static final double LEAST_PIVOT = 1e-12;
  private static final double GOOD_ENOUGH = 0.25;

  private final SparseMatrix matrix;
  private final Compute compute;
  private final boolean[] isTarget;
  private final double[] pivots;
  private final boolean hasOneLimit;
  private double[] times;
  private double bound = Double.POSITIVE_INFINITY;
  private boolean converged;

  /** The targets are the likeliest states under x, since those are the soonest hit. */
  HittingTime(MarkovChain chain, double[] x, double[] start, Compute compute) {
    this.compute = compute;
    matrix = chain.stepMatrix();
    isTarget = new boolean[chain.states()];
    times = new double[chain.states()];

    ChainStructure structure = new ChainStructure(chain);
    BitSet reachable = structure.reachable(start);
    reachable.or(structure.reachable(x));
    int limits = 0;
    for (int[] members : structure.closedClasses()) {
      int likeliest = members[0];
      for (int state : members) {
        likeliest = x[state] > x[likeliest] ? state : likeliest;
      }
      isTarget[likeliest] = true;
      limits += reachable.get(likeliest) ? 1 : 0;
    }
    hasOneLimit = limits == 1;
    pivots = incompletePivots();
  }

  // Elimination that changes only the diagonal; it is exact for a birth-death chain.
  private double[] incompletePivots() {
    double[] diagonal = new double[isTarget.length];
    for (int state = 0; state < diagonal.length; state++) {
      double leaving = 0;
      double returning = 0;
      for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
        int other = matrix.column(entry);
        leaving += other == state ? 0 : matrix.value(entry);
        if (other < state && !isTarget[other]) {
          returning += matrix.value(entry) * matrix.get(other, state) / diagonal[other];
        }
      }
      diagonal[state] = Math.max(leaving - returning, leaving * LEAST_PIVOT);
    }
    return diagonal;
  }

  /** Whether all that can be reached leads to the same closed class. */
  boolean hasOneLimit() {
    return hasOneLimit;
  }

  /** The best bound proved so far; infinite if there is none. */
  double bound() {
    return bound;
  }

  void improve(int iterations) {
    for (int done = 0; done < iterations && !converged; done += RESTART_INTERVAL) {
      iterate();
      if (!Double.isFinite(Vectors.maxAbs(times))) {
        times = new double[times.length];
        return;
      }
      verify();
    }
  }

  private void iterate() {
    double[] residual = apply(times);
    Arrays.setAll(residual, state -> isTarget[state] ? 0 : 1 - residual[state]);
    double[] shadow =
        Distributions.random(times.length, Double.doubleToLongBits(Vectors.sum(residual)));
    double[] direction = residual.clone();
    double rho = Vectors.dot(shadow, residual);
    for (int i = 0; i < RESTART_INTERVAL && Vectors.maxAbs(residual) > GOOD_ENOUGH; i++) {
      compute.report("bounding the mixing time", i, 0);
      double[] step = precondition(direction);
      double[] image = apply(step);
      double alpha = rho / Vectors.dot(shadow, image);
      if (!move(alpha, step, image, residual) || Vectors.maxAbs(residual) <= GOOD_ENOUGH) {
        return;
      }
      double[] smoothing = precondition(residual);
      double[] smoothed = apply(smoothing);
      double omega = Vectors.dot(smoothed, residual) / Vectors.dot(smoothed, smoothed);
      if (!move(omega, smoothing, smoothed, residual)) {
        return;
      }
      double nextRho = Vectors.dot(shadow, residual);
      double beta = nextRho / rho * alpha / omega;
      rho = nextRho;
      Arrays.setAll(
          direction, state -> residual[state] + beta * (direction[state] - omega * image[state]));
    }
  }

  private boolean move(double length, double[] step, double[] image, double[] residual) {
    if (length == 0 || !Double.isFinite(length)) {
      return false;
    }
    compute.kernels().add(length, step, times, 0, times.length);
    compute.kernels().add(-length, image, residual, 0, times.length);
    return true;
  }

  // Written with differences, so that rows count as summing to exactly 1.
  private double[] apply(double[] h) {
    double[] image = new double[h.length];
    for (int state = 0; state < h.length; state++) {
      for (int entry = matrix.start(state);
          !isTarget[state] && entry < matrix.start(state + 1);
          entry++) {
        image[state] += matrix.value(entry) * (h[state] - h[matrix.column(entry)]);
      }
    }
    return image;
  }

  private double[] precondition(double[] rightSide) {
    double[] h = new double[rightSide.length];
    for (int state = 0; state < h.length; state++) {
      double sum = rightSide[state];
      for (int entry = matrix.start(state);
          entry < matrix.start(state + 1) && matrix.column(entry) < state;
          entry++) {
        sum += matrix.value(entry) * h[matrix.column(entry)];
      }
      h[state] = isTarget[state] ? 0 : sum / pivots[state];
    }
    for (int state = h.length - 1; state >= 0; state--) {
      double sum = 0;
      for (int entry = matrix.start(state + 1) - 1;
          entry >= matrix.start(state) && matrix.column(entry) > state;
          entry--) {
        sum += matrix.value(entry) * h[matrix.column(entry)];
      }
      h[state] += isTarget[state] ? 0 : sum / pivots[state];
    }
    return h;
  }

  private void verify() {
    double[] image = apply(times);
    double least = 1;
    for (int state = 0; state < times.length; state++) {
      if (!isTarget[state]) {
        double size = 0;
        for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
          size += matrix.value(entry) * Math.abs(times[state] - times[matrix.column(entry)]);
        }
        int terms = matrix.start(state + 1) - matrix.start(state);
        least =
            Math.min(
                least,
                image[state] - size * (Stepper.STORAGE_ERROR + (terms + 2) * Vectors.ROUNDOFF));
      }
    }
    if (least > 0) {
      bound = Math.min(bound, Vectors.maxAbs(times) / least * (1 + 4 * Vectors.ROUNDOFF));
    }
    converged = least >= 1 - 2 * GOOD_ENOUGH;
  }
}
