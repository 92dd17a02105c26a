package org.chainfold.equations;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Gaussian elimination without a subtraction (Grassmann, Taksar and Heyman, 1985): each pivot is
 * the sum of what leaves its state. It works front by front, and hands what remains of each to its
 * parent.
 */
final class Elimination {
  // So many pivot rows stay in the cache while the other rows pass them.
  private static final int PANEL = 32;
  private static final int ROWS_PER_PART = 16;
  private static final long WORTH_SHARING = 200_000;

  /** For each pivot, its weights to the later states of its front, and theirs to it. */
  final double[] outgoing;

  final double[] incoming;
  final double[] pivots;

  private final Fronts fronts;
  private final Block block;
  private final double shift;
  private final Compute compute;
  private final Kernels kernels;
  private final int[] members;
  private final int[] component;
  private final int[] placeInFront;
  // Row i holds the weights from the i-th state of the front, and after them its leak.
  private final double[][] rows;
  private final double[][] factors;
  private final double[] stack;
  private final IntArrayList waiting = new IntArrayList();
  private int stacked;
  private int stored;
  private int size;
  private int firstRank;

  Elimination(Fronts fronts, double shift, Compute compute) {
    this.fronts = fronts;
    this.shift = shift;
    this.compute = compute;
    block = fronts.block;
    kernels = compute.kernels();
    members = fronts.members.elements();
    component = block.components().byPlace();
    outgoing = new double[(int) (fronts.fill().entries() / 2)];
    incoming = new double[outgoing.length];
    pivots = new double[block.size()];
    placeInFront = new int[block.size()];
    rows = new double[fronts.largest][fronts.largest + 1];
    factors = new double[1 + fronts.largest / ROWS_PER_PART][fronts.largest];
    stack = new double[(int) fronts.mostStacked];
    for (int front = 0; front < fronts.count(); front++) {
      assemble(front);
      Meter.spend(Prices.LOOSE_ENTRY * size * size);
      eliminate(fronts.pivots(front));
      store(front);
      if (front % 1024 == 0) {
        compute.report("eliminating states", firstRank, pivots.length);
      }
    }
  }

  private void assemble(int front) {
    size = fronts.size(front);
    firstRank = fronts.pivotStart.getInt(front);
    for (int i = 0; i < size; i++) {
      placeInFront[members[fronts.memberStart.getInt(front) + i]] = i;
      Arrays.fill(rows[i], 0, size + 1, 0);
    }
    for (int pivot = 0; pivot < fronts.pivots(front); pivot++) {
      addWeights(pivot);
    }
    for (int child = 0; child < fronts.children.getInt(front); child++) {
      addRemainder(waiting.popInt());
    }
  }

  private void addWeights(int pivot) {
    int rank = firstRank + pivot;
    int state = fronts.order[rank];
    SparseMatrix out = block.couplings(Side.COLUMN);
    double leak = shift + block.leaks()[state];
    double lost = 0;
    for (int entry = out.start(state); entry < out.start(state + 1); entry++) {
      int other = fronts.rankOf[out.column(entry)];
      if (component[other] != component[rank]) {
        double sum = leak + out.value(entry);
        lost += Vectors.lostInSum(leak, out.value(entry), sum);
        leak = sum;
      } else if (other > rank) {
        rows[pivot][placeInFront[other]] = out.value(entry);
      }
    }
    rows[pivot][size] = leak + lost;
    // A block without cycles is spared its transpose.
    if (size == 1) {
      return;
    }
    SparseMatrix in = block.couplings(Side.ROW);
    for (int entry = in.start(state); entry < in.start(state + 1); entry++) {
      int other = fronts.rankOf[in.column(entry)];
      if (other > rank) {
        rows[placeInFront[other]][pivot] = in.value(entry);
      }
    }
  }

  private void addRemainder(int child) {
    int left = fronts.size(child) - fronts.pivots(child);
    int first = fronts.memberStart.getInt(child + 1) - left;
    int[] places = new int[left + 1];
    for (int i = 0; i < left; i++) {
      places[i] = placeInFront[members[first + i]];
    }
    places[left] = size;
    stacked -= left * (left + 1);
    for (int i = 0; i < left; i++) {
      double[] row = rows[places[i]];
      int from = stacked + i * (left + 1);
      for (int k = 0; k <= left; k++) {
        row[places[k]] += stack[from + k];
      }
    }
  }

  private void eliminate(int count) {
    for (int panel = 0; panel < count; panel += PANEL) {
      int from = panel;
      int to = Math.min(count, from + PANEL);
      for (int pivot = from; pivot < to; pivot++) {
        update(rows[pivot], from, pivot, factors[0]);
        pivots[firstRank + pivot] = Vectors.sum(rows[pivot], pivot + 1, size + 1);
      }
      int left = size - to;
      compute.run(
          (left + ROWS_PER_PART - 1) / ROWS_PER_PART,
          (long) left * left * (to - from) >= WORTH_SHARING,
          part -> {
            for (int row = to + part * ROWS_PER_PART;
                row < Math.min(size, to + (part + 1) * ROWS_PER_PART);
                row++) {
              update(rows[row], from, to, factors[part]);
            }
          });
      Meter.spend((to - from) * (2 * Prices.FLOP * left + 2 * Prices.FACTOR_ENTRY) * left);
      Meter.checkpoint();
    }
  }

  /** Passes on what a row sends to the pivots in a range, as those do. */
  private void update(double[] row, int from, int to, double[] shares) {
    int pivot = from;
    for (; pivot + 4 <= to; pivot += 4) {
      double any = 0;
      for (int k = pivot; k < pivot + 4; k++) {
        shares[k] = row[k] / pivots[firstRank + k];
        any += shares[k];
        for (int later = k + 1; later < pivot + 4; later++) {
          row[later] += shares[k] * rows[k][later];
        }
      }
      if (any != 0) {
        kernels.add4(shares, rows, pivot, row, pivot + 4, size + 1);
      }
    }
    for (; pivot < to; pivot++) {
      if (row[pivot] != 0) {
        kernels.add(row[pivot] / pivots[firstRank + pivot], rows[pivot], row, pivot + 1, size + 1);
      }
    }
  }

  private void store(int front) {
    int count = fronts.pivots(front);
    for (int pivot = 0; pivot < count; pivot++) {
      System.arraycopy(rows[pivot], pivot + 1, outgoing, stored, size - pivot - 1);
      for (int row = pivot + 1; row < size; row++) {
        incoming[stored++] = rows[row][pivot];
      }
    }
    for (int row = count; row < size; row++) {
      System.arraycopy(rows[row], count, stack, stacked, size + 1 - count);
      stacked += size + 1 - count;
    }
    if (size > count) {
      waiting.push(front);
    }
  }
}
