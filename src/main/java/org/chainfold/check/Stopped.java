package org.chainfold.check;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Horizon;

/** The part of a chain that can be reached from some states if others are made absorbing. */
record Stopped(MarkovChain chain, int[] states, int whole) {
  static Stopped of(MarkovChain chain, Reach reach, BitSet starts, BitSet stops) {
    int[] states = reach.from(starts, stops).stream().toArray();
    // A rate of the user's own could leave a diagonal without any certain digit.
    boolean hasUsualRate =
        chain.type() == ChainType.DTMC || chain.rate() >= 1.01 * chain.largestExitRate();
    if (stops.isEmpty() && states.length == chain.states() && hasUsualRate) {
      return new Stopped(chain, states, chain.states());
    }
    int[] placeOf = new int[chain.states()];
    IntStream.range(0, states.length).forEach(place -> placeOf[states[place]] = place);
    SparseMatrix weights = chain.weights();
    int[] start = new int[states.length + 1];
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    for (int place = 0; place < states.length; place++) {
      for (int entry = weights.start(states[place]);
          entry < weights.start(states[place] + 1) && !stops.get(states[place]);
          entry++) {
        columns.add(placeOf[weights.column(entry)]);
        values.add(weights.value(entry));
      }
      start[place + 1] = columns.size();
    }
    SparseMatrix part =
        new SparseMatrix(states.length, start, columns.toIntArray(), values.toDoubleArray());
    return new Stopped(
        chain.type() == ChainType.DTMC ? MarkovChain.dtmc(part) : MarkovChain.ctmc(part),
        states,
        chain.states());
  }

  double[] restrict(IntToDoubleFunction value) {
    return Arrays.stream(states).mapToDouble(value).toArray();
  }

  double[] extend(double[] part) {
    double[] all = new double[whole];
    IntStream.range(0, states.length).forEach(place -> all[states[place]] = part[place]);
    return all;
  }

  Horizon horizon(double length) {
    return chain.type() == ChainType.CTMC ? Horizon.time(length) : Horizon.steps((long) length);
  }
}
