package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.chain.Components;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The M-matrix A = I - P on some of a chain's states, which are numbered anew so that transitions
 * between components lead forwards. Its diagonal is never taken from P: it is the sum of all that
 * leaves a state, so no subtraction enters it.
 */
@Internal
public final class Block {
  /** The most, relatively, that a stored weight of P differs from the one that was meant. */
  public static final double WEIGHT_ERROR = 6 * Vectors.ROUNDOFF;

  private final int chainStates;
  private final double rate;
  private final Components components;
  private final SparseMatrix outgoing;
  private @Nullable SparseMatrix incoming;
  private final double[] leaks;
  private final double[] exits;

  /** The block of the given states. */
  public Block(MarkovChain chain, BitSet states) {
    this(chain, states, 0);
  }

  /** The same, if each state is also left with a further weight. */
  public Block(MarkovChain chain, BitSet states, double leak) {
    SparseMatrix steps = chain.weights();
    Meter.spend(3 * Prices.COPIED_ENTRY * steps.entries());
    rate = chain.rate();
    chainStates = chain.states();
    components = Components.of(steps, states);
    int size = components.states().length;
    int[] placeOf = new int[chainStates];
    Arrays.fill(placeOf, -1);
    for (int place = 0; place < size; place++) {
      placeOf[components.states()[place]] = place;
    }
    leaks = new double[size];
    Arrays.fill(leaks, leak);
    exits = new double[size];
    int[] start = new int[size + 1];
    int entries = 0;
    for (int state : components.states()) {
      entries += steps.start(state + 1) - steps.start(state);
    }
    int[] column = new int[entries];
    double[] value = new double[entries];
    for (int place = 0; place < size; place++) {
      start[place + 1] = copyRow(steps, place, placeOf, column, value, start[place]);
    }
    // One component keeps the order of the states, and so that within each row.
    outgoing =
        components.count() == 1
            ? new SparseMatrix(size, start, column, value)
            : SparseMatrix.ofUnsortedRows(size, start, column, value);
  }

  private int copyRow(
      SparseMatrix steps, int place, int[] placeOf, int[] column, double[] value, int first) {
    int[] targets = steps.columnArray();
    double[] weights = steps.valueArray();
    int state = components.states()[place];
    int end = first;
    double lost = 0;
    for (int entry = steps.start(state), last = steps.start(state + 1); entry < last; entry++) {
      int target = placeOf[targets[entry]];
      double weight = weights[entry] / rate;
      if (target < 0) {
        double sum = leaks[place] + weight;
        lost += Vectors.lostInSum(leaks[place], weight, sum);
        leaks[place] = sum;
      } else if (target != place && weight != 0) {
        column[end] = target;
        value[end++] = weight;
      }
    }
    leaks[place] += lost;
    exits[place] = leaks[place] + Vectors.sum(value, first, end);
    return end;
  }

  /** The number of its states. */
  public int size() {
    return exits.length;
  }

  /** The number of transitions between them. */
  public int entries() {
    return outgoing.entries();
  }

  Components components() {
    return components;
  }

  /** Row i holds the weights that the i-th equation has for the other unknowns. */
  SparseMatrix couplings(Side side) {
    if (side == Side.COLUMN) {
      return outgoing;
    }
    incoming = incoming != null ? incoming : outgoing.transpose();
    return incoming;
  }

  /** What leaves each state for one outside the block. */
  double[] leaks() {
    return leaks;
  }

  /** The diagonal of A. */
  double[] exits() {
    return exits;
  }

  /** A vector over the chain's states, in the block's numbering. */
  public double[] restrict(double[] whole) {
    return Vectors.pick(whole, components.states());
  }

  /** The inverse of {@link #restrict}, with 0 for the other states. */
  public double[] extend(double[] part) {
    double[] whole = new double[chainStates];
    int[] states = components.states();
    for (int place = 0; place < part.length; place++) {
      whole[states[place]] = part[place];
    }
    return whole;
  }

  /**
   * What a vector leaves over in each equation.
   *
   * @param doubts how far rounding, here and in the weights, may have moved each value
   */
  public record Residual(double[] values, double[] doubts) {
    /** The most that an entry can be in size. */
    public double size(int place) {
      return Math.abs(values[place]) + doubts[place];
    }

    /** The most that any entry can be in size; infinite if one is not a number. */
    public double largest() {
      double largest = 0;
      for (int place = 0; place < values.length; place++) {
        largest = Math.max(largest, size(place));
      }
      return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
    }

    /** The most that the 1-norm can be. */
    public double norm1() {
      return Vectors.norm1(values) + Vectors.norm1(doubts);
    }
  }

  /** The right side less the product of x with A + shift I. */
  public Residual residual(
      Side side, double shift, double[] rightSide, double[] x, Compute compute) {
    SparseMatrix couplings = couplings(side);
    Residual residual = new Residual(new double[size()], new double[size()]);
    new Halves(this, compute)
        .each((from, to) -> fill(residual, couplings, side, shift, rightSide, x, from, to));
    return residual;
  }

  private void fill(
      Residual residual,
      SparseMatrix couplings,
      Side side,
      double shift,
      double[] rightSide,
      double[] x,
      int from,
      int to) {
    int[] start = couplings.startArray();
    int[] others = couplings.columnArray();
    double[] weights = couplings.valueArray();
    // Columns take differences first, so a nearly constant vector loses no digits.
    double[] diagonal = side == Side.ROW ? exits : leaks;
    for (int place = from; place < to; place++) {
      double own = side == Side.ROW ? 0 : x[place];
      double sum = -(diagonal[place] + shift) * x[place];
      double size = Math.abs(sum) + Math.abs(rightSide[place]);
      double lost = 0;
      for (int entry = start[place], end = start[place + 1]; entry != end; entry++) {
        double term = weights[entry] * (x[others[entry]] - own);
        double next = sum + term;
        lost += Vectors.lostInSum(sum, term, next);
        sum = next;
        size += Math.abs(term);
      }
      residual.values[place] = sum + rightSide[place] + lost;
      // No test can show the term for underflow: where it matters, the factors bound better.
      residual.doubts[place] = (WEIGHT_ERROR + 6 * Vectors.ROUNDOFF) * size + Double.MIN_NORMAL;
    }
  }
}
