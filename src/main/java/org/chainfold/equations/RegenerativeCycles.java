package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** The mean visits to each state of the closed classes between two visits to their anchors. */
final class RegenerativeCycles {
  private static final double ROUGH_RESIDUAL = 1e-3;

  final int[] anchors;

  /** The states of the classes other than the anchors. */
  final Block block;

  final Equations equations;

  /** The transitions out of the anchors, in the block's numbering. */
  final double[] source;

  private final List<int[]> classes;
  private double[] visits;

  /** Each class is anchored at its likeliest state under the guess. */
  RegenerativeCycles(
      MarkovChain chain, List<int[]> classes, double[] guess, double mostWork, Compute compute) {
    this.classes = classes;
    anchors = classes.stream().mapToInt(members -> likeliest(members, guess)).toArray();
    BitSet others = new BitSet();
    double[] leaving = new double[chain.states()];
    double[] scaled = new double[chain.states()];
    SparseMatrix steps = chain.weights();
    for (int i = 0; i < anchors.length; i++) {
      for (int state : classes.get(i)) {
        others.set(state, state != anchors[i]);
        double ratio = guess[state] / guess[anchors[i]];
        scaled[state] = ratio >= 0 && ratio <= 1 ? ratio : 0;
      }
      for (int entry = steps.start(anchors[i]); entry < steps.start(anchors[i] + 1); entry++) {
        leaving[steps.column(entry)] = steps.value(entry) / chain.rate();
      }
    }
    block = new Block(chain, others);
    equations = new Equations(block, mostWork, compute);
    source = block.restrict(leaving);
    visits = block.restrict(scaled);
  }

  // If the old anchor was rare, iteration may return the visits negated, so only sizes count.
  private static int likeliest(int[] members, double[] vector) {
    int best = members[0];
    for (int state : members) {
      best =
          Math.abs(vector[state]) > Math.abs(vector[best]) || Double.isNaN(vector[best])
              ? state
              : best;
    }
    return best;
  }

  /** Visits that are good enough to show whether the anchors are well chosen. */
  double[] roughVisits() {
    double scale = ROUGH_RESIDUAL * Vectors.norm1(source);
    ToDoubleFunction<double[]> excess =
        x ->
            Vectors.norm1(equations.residual(Side.ROW, source, x).values())
                / Math.max(scale, 1e-9 * Math.abs(Vectors.dot(x, block.exits())));
    visits = equations.solve(Side.ROW, source, visits, excess);
    return withAnchors(visits);
  }

  private double[] withAnchors(double[] x) {
    double[] whole = block.extend(x);
    Arrays.stream(anchors).forEach(anchor -> whole[anchor] = 1);
    return whole;
  }

  LongRun solve(double tolerance) {
    double[] times = equations.times();
    visits = equations.solve(Side.ROW, source, visits, x -> bound(x, times) / tolerance);
    double bound = bound(visits, times);
    Factors factors = equations.factors();
    double relative =
        factors == null
            ? Double.POSITIVE_INFINITY
            : 2.1 * factors.relativeError() + 8 * Vectors.ROUNDOFF;
    double underflow = factors == null ? 0 : 2 * factors.underflow() * Vectors.maxAbs(times);
    // Underflow shows only after 1e290 steps between anchors, which no test reaches.
    bound = Math.min(bound, relative + underflow);
    double[] shares = withAnchors(visits);
    for (int[] members : classes) {
      // No true share is negative, so this only brings them nearer.
      for (int state : members) {
        shares[state] = Math.max(0, shares[state]);
      }
      double total = total(members, shares);
      for (int state : members) {
        shares[state] /= total;
      }
    }
    boolean isFinite = Double.isFinite(Vectors.maxAbs(shares)) && !Double.isNaN(bound);
    bound = isFinite ? bound + 4 * Vectors.ROUNDOFF : Double.POSITIVE_INFINITY;
    return new LongRun(shares, bound, relative, underflow, factors != null);
  }

  private static double total(int[] members, double[] vector) {
    return Vectors.sum(Vectors.pick(vector, members));
  }

  // Scaling to sum to 1 at most doubles the error. The bound's own rounding is of second order,
  // so no test can show it.
  private double bound(double[] x, double[] times) {
    Block.Residual residual = equations.residual(Side.ROW, source, x);
    double[] moved = new double[x.length];
    for (int place = 0; place < moved.length; place++) {
      moved[place] = residual.size(place) * times[place];
    }
    double[] errors = block.extend(moved);
    double[] whole = withAnchors(x);
    double worst = 0;
    for (int[] members : classes) {
      double share = 2 * total(members, errors) / Math.max(1, total(members, whole));
      worst = Math.max(worst, share * (1 + 8 * Vectors.ROUNDOFF));
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }
}
