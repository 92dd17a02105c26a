package org.chainfold.solve;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.compare.study.Kind;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** The part of a chain that can be reached from some states if others are made absorbing. */
record Subchain(MarkovChain chain, int[] states, int whole) implements Substitute {
  static Subchain of(MarkovChain chain, GraphSearch reach, BitSet starts, BitSet stops) {
    int[] states = reach.from(starts, stops).stream().toArray();
    // A rate of the user's own could leave a diagonal without any certain digit.
    boolean hasUsualRate =
        chain.type() == ChainType.DTMC || chain.rate() >= 1.01 * chain.largestExitRate();
    if (GraphSearch.without(stops, reach.absorbing()).isEmpty()
        && states.length == chain.states()
        && hasUsualRate) {
      return new Subchain(chain, states, chain.states());
    }
    int[] placeOf = new int[chain.states()];
    IntStream.range(0, states.length).forEach(place -> placeOf[states[place]] = place);
    SparseMatrix weights = chain.weights();
    int[] start = new int[states.length + 1];
    IntArrayList columns =
        new IntArrayList(
            Arrays.stream(states)
                .map(state -> weights.start(state + 1) - weights.start(state))
                .sum());
    DoubleArrayList values = new DoubleArrayList(columns.elements().length);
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
        new SparseMatrix(states.length, start, columns.elements(), values.elements());
    return new Subchain(
        chain.type() == ChainType.DTMC ? MarkovChain.dtmc(part) : MarkovChain.ctmc(part),
        states,
        chain.states());
  }

  @Override
  public Kind kind() {
    return Kind.SUBCHAIN;
  }

  @Override
  public Query lower(Query query) {
    Demand demand = query.demand();
    IntStream places = IntStream.range(0, states.length);
    BitSet wanted = GraphSearch.setOf(places.filter(place -> demand.states().get(states[place])));
    double[] start = demand.start();
    return query.on(
        chain,
        query.function().picked(states),
        demand.at(wanted, start == null ? null : Vectors.pick(start, states)));
  }

  @Override
  public Intervals lift(Query query, Intervals found) {
    return query.hasOneStart()
        ? found
        : new Intervals(extend(found.lower()), extend(found.upper()));
  }

  double[] extend(double[] part) {
    double[] all = new double[whole];
    IntStream.range(0, states.length)
        .forEach(place -> all[states[place]] = part[part.length == 1 ? 0 : place]);
    return all;
  }
}
