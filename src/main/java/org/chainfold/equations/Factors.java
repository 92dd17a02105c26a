package org.chainfold.equations;

import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The factors of A + shift I, which solve equations with it on either side.
 *
 * <p>Each entry of the inverse is a ratio of sums of products that take one weight from each state.
 * So changing the weights of r states by a relative e changes it by about 2 r e at most, however
 * ill-conditioned the matrix is (O'Cinneide, 1993). Counting the roundings then gives {@link
 * #relativeError}.
 */
@Internal
public final class Factors {
  // A pivot changes each row of its front by 7u at most, which counts twice. Substituting passes
  // each entry of the factors once. An entry of one factor comes with one of the other.
  private static final double ROUNDINGS_PER_ENTRY = 8;
  private static final double ROUNDINGS_PER_STATE = 32;

  private final Fronts fronts;
  private final Compute compute;
  private final double[] outgoing;
  private final double[] incoming;
  private final double[] pivots;
  // For each rank, where its entries begin, and where the ranks that they belong to do.
  private final int[] entryStart;
  private final int[] memberStart;

  /** Factorises. With a shift of 0, the block must be left from each of its states in the end. */
  public Factors(Fronts fronts, double shift, Compute compute) {
    this.fronts = fronts;
    this.compute = compute;
    Elimination done = new Elimination(fronts, shift, compute);
    outgoing = done.outgoing;
    incoming = done.incoming;
    pivots = done.pivots;
    entryStart = new int[pivots.length + 1];
    memberStart = new int[pivots.length];
    for (int front = 0; front < fronts.count(); front++) {
      for (int pivot = 0; pivot < fronts.pivots(front); pivot++) {
        int rank = fronts.pivotStart.getInt(front) + pivot;
        entryStart[rank + 1] = entryStart[rank] + fronts.size(front) - pivot - 1;
        memberStart[rank] = fronts.memberStart.getInt(front) + pivot + 1;
      }
    }
  }

  /**
   * The most that any entry of a solution is off, as a share of the solution for the right side's
   * absolute values. It covers {@link Block#WEIGHT_ERROR}, but not {@link #underflow}.
   */
  public double relativeError() {
    double roundings =
        ROUNDINGS_PER_ENTRY * fronts.fill().entries()
            + ROUNDINGS_PER_STATE * pivots.length
            + fronts.block.entries();
    return Math.expm1(roundings * Vectors.ROUNDOFF);
  }

  /** The most that underflow may have taken from the weights and the right side, all together. */
  public double underflow() {
    return (fronts.fill().operations() + 4 * fronts.fill().entries() + pivots.length)
        * Double.MIN_VALUE;
  }

  /** Solves, in the block's numbering. */
  public double[] solve(Side side, double[] rightSide) {
    int[] start = fronts.block.components().start();
    int count = start.length - 1;
    double[] x = new double[pivots.length];
    for (int i = 0; i < count; i++) {
      // Mass flows forwards, and values flow back.
      int component = side == Side.ROW ? i : count - 1 - i;
      takeFromOthers(side, start[component], start[component + 1], rightSide, x);
      forwards(side == Side.ROW ? outgoing : incoming, start[component], start[component + 1], x);
      backwards(side == Side.ROW ? incoming : outgoing, start[component], start[component + 1], x);
    }
    compute.countSolve();
    Meter.spend(fronts.fill().solving());
    double[] solution = new double[x.length];
    Arrays.setAll(solution, state -> x[fronts.rankOf[state]]);
    return solution;
  }

  private void takeFromOthers(Side side, int from, int to, double[] rightSide, double[] x) {
    SparseMatrix matrix = fronts.block.couplings(side);
    boolean isAlone = to - from == x.length;
    for (int state = from; state < to; state++) {
      double sum = rightSide[state];
      for (int entry = matrix.start(state); !isAlone && entry < matrix.start(state + 1); entry++) {
        int other = matrix.column(entry);
        sum += other < from || other >= to ? matrix.value(entry) * x[fronts.rankOf[other]] : 0;
      }
      x[fronts.rankOf[state]] = sum;
    }
  }

  private void forwards(double[] weights, int from, int to, double[] x) {
    int[] members = fronts.members.elements();
    for (int rank = from; rank < to; rank++) {
      double share = x[rank] / pivots[rank];
      int offset = memberStart[rank] - entryStart[rank];
      for (int entry = entryStart[rank], end = share == 0 ? entry : entryStart[rank + 1];
          entry < end;
          entry++) {
        x[members[offset + entry]] += share * weights[entry];
      }
    }
  }

  private void backwards(double[] weights, int from, int to, double[] x) {
    int[] members = fronts.members.elements();
    for (int rank = to - 1; rank >= from; rank--) {
      int offset = memberStart[rank] - entryStart[rank];
      int entry = entryStart[rank];
      double even = x[rank];
      double odd = 0;
      for (int end = entryStart[rank + 1] - 1; entry < end; entry += 2) {
        even += weights[entry] * x[members[offset + entry]];
        odd += weights[entry + 1] * x[members[offset + entry + 1]];
      }
      odd += entry < entryStart[rank + 1] ? weights[entry] * x[members[offset + entry]] : 0;
      x[rank] = (even + odd) / pivots[rank];
    }
  }
}
