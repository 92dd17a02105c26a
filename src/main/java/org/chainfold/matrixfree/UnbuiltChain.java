package org.chainfold.matrixfree;

import java.util.BitSet;
import java.util.List;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.language.Term;
import org.chainfold.linalg.Internal;

/**
 * A program's chain that has no matrix, and what its states mean. It may have states that the
 * program never reaches.
 */
@Internal
public interface UnbuiltChain {
  /** Its products. The program's absorbing states are never left. */
  MarkovChain chain();

  /** The name of its form in answers. */
  String name();

  /** A term in each state; NaN where it has a fault. */
  double[] values(Term term);

  /** The number of a state, or -1 if it has none. A window is asked only for its initial states. */
  int place(int[] valuation);

  /** Some of its states, packed in a row. */
  long[] states(BitSet some);

  /** The absorbing states that stand for a fault of the program. */
  BitSet faults();

  /** The absorbing states that stand for all that lies outside a window. */
  default BitSet sinks() {
    return new BitSet();
  }

  /** Whether the start reaches each state. */
  default boolean isAllReachable() {
    return false;
  }

  /** What was mended in making it. */
  List<String> notes();

  /** The distribution of a model of initial states, on its own states. */
  default double[] start(Model alone) {
    double[] start = new double[chain().states()];
    double[] shares = alone.initial();
    int[] places = places(alone);
    for (int state = 0; state < places.length; state++) {
      start[places[state]] = shares[state];
    }
    return start;
  }

  /** The number of each state of such a model. */
  default int[] places(Model alone) {
    int[] values = new int[alone.valuations().variables().size()];
    int[] places = new int[alone.chain().states()];
    for (int state = 0; state < places.length; state++) {
      alone.valuations().read(state, values);
      places[state] = place(values);
    }
    return places;
  }
}
