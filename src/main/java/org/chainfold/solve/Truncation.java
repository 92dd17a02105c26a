package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.compare.study.Kind;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Window;

/**
 * A window of a built chain, with one sink. What leaves it counts for nothing at the lower end of
 * an interval, and for the most at the upper.
 *
 * @param lost at least the chance of leaving it until the horizon
 */
record Truncation(Window window, MarkovChain chain, double lost) implements Substitute {
  @Override
  public Kind kind() {
    return Kind.TRUNCATION;
  }

  private double[] sink() {
    return Distributions.point(chain.states(), window.size());
  }

  @Override
  public Query lower(Query query) {
    double[] start = Arrays.copyOf(window.start(), chain.states());
    int[] members =
        Arrays.copyOf(
            Arrays.stream(window.states()).mapToInt(state -> (int) state).toArray(),
            chain.states());
    return query.on(
        chain,
        query.function().picked(members).with(Vectors.support(sink()), 0, chain.states()),
        query.demand().at(Vectors.support(start), start).times(0.5));
  }

  /** The chance of leaving it, as far as that matters beside what is allowed. */
  Query loss(Query lowered, double allowed) {
    Demand rough = lowered.demand().within(0.5, allowed / 4);
    Intervals inSink = Intervals.exactly(sink());
    return new Query(chain, inSink, new BitSet(), lowered.horizon(), false, rough);
  }

  // Weights that lead outside were added up, and the start was scaled again.
  @Override
  public Intervals lift(Query query, Intervals found) {
    double ratio = found.lower(0) / query.largest();
    double relative = PerturbationBound.relative(PerturbationBound.STORED, query.steps(), ratio);
    return Intervals.around(
        found.lower(), new double[] {found.upper(0) + lost * query.largest()}, relative, 0);
  }
}
