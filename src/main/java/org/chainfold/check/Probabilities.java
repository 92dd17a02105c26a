package org.chainfold.check;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * What the graph says of a probability. It is exactly 0 or 1 where only failure or only success is
 * possible, and strictly between elsewhere, which decides a threshold of 0 or 1. A set is null if
 * it is not known.
 */
record Probabilities(Context context, @Nullable BitSet mayHold, @Nullable BitSet mayFail) {
  // Below this relative error, a value near 1 is also computed from its complement.
  private static final double TIGHT = 1e-9;

  /** Works out a probability, or that of its complement. */
  interface Computation {
    Intervals of(Demand demand, boolean complement);
  }

  /** The mean of a function after the next transition, self-loops included. */
  static Intervals next(MarkovChain chain, Intervals function) {
    SparseMatrix weights = chain.weights();
    double[][] means = new double[2][chain.states()];
    for (int side = 0; side < 2; side++) {
      double[] values =
          IntStream.range(0, chain.states())
              .mapToDouble(side == 0 ? function::lower : function::upper)
              .toArray();
      weights.timesColumn(values, means[side]);
      for (int state = 0; state < values.length; state++) {
        double total = weights.rowSum(state);
        means[side][state] = total == 0 ? values[state] : means[side][state] / total;
      }
    }
    return Intervals.around(
        means[0],
        means[1],
        (SparseMatrix.COLUMN_ROUNDINGS + 12) * Vectors.ROUNDOFF,
        chain.states() * Double.MIN_VALUE);
  }

  private boolean isOpen(int state) {
    return (mayHold == null || mayHold.get(state)) && (mayFail == null || mayFail.get(state));
  }

  /** The probability, computed only where the graph leaves it open and its digits are needed. */
  Intervals complete(Demand demand, Computation computation) {
    BitSet open = GraphSearch.setOf(demand.states().stream().filter(this::isOpen));
    Intervals value = Intervals.between(0, 1);
    boolean isMean = demand.start() != null && demand.states().cardinality() > 1;
    if (!open.isEmpty() && (!demand.isQualitative() || mayHold == null || mayFail == null)) {
      double absolute = demand.isQualitative() ? 0 : demand.absolute();
      Demand needed = demand.onlyAt(open).within(demand.relative(), absolute);
      value = computation.of(needed, false);
      Intervals first = value;
      if (needed.allowed(1) < TIGHT && open.stream().anyMatch(state -> first.lower(state) > 0.5)) {
        value = value.meet(Arithmetic.complement(computation.of(needed, true)));
      }
      if (isMean) {
        return Intervals.between(
            Math.max(lowest(), value.lower(0)), Math.min(highest(), value.upper(0)));
      }
    }
    return demand.narrowed(clamped(value));
  }

  // No double lies between these ends and 0 or 1, so they stand for "above 0" and "below 1".
  private double lowest() {
    return mayHold == null ? 0 : Double.MIN_VALUE;
  }

  private double highest() {
    return mayFail == null ? 1 : Math.nextDown(1.0);
  }

  private Intervals clamped(Intervals value) {
    double[] lower = new double[context.states()];
    double[] upper = new double[lower.length];
    for (int state = 0; state < lower.length; state++) {
      if (isOpen(state)) {
        lower[state] = Math.min(highest(), Math.max(lowest(), value.lower(state)));
        upper[state] = Math.max(lower[state], Math.min(highest(), value.upper(state)));
      } else if (mayHold == null || mayHold.get(state)) {
        lower[state] = 1;
        upper[state] = 1;
      }
    }
    return new Intervals(lower, upper);
  }
}
