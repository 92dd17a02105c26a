package org.chainfold.solve;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.compare.study.Kind;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.linalg.Compute;

/** The ordinary lumping that keeps a query's function, with the relative error that it adds. */
record Bisimulation(OrdinaryLumping lumping, double error) implements Substitute {
  private static final double SHARE_OF_TOLERANCE = 0.1;

  /** Nothing if it errs by too much, or leaves more than a share of the states. */
  static Optional<Bisimulation> of(Query query, double share, Compute compute) {
    return OrdinaryLumping.of(
            query.chain(), query.ends(), false, (int) (share * query.chain().states()), compute)
        .flatMap(found -> of(found, query));
  }

  /** The same for a lumping that is known to keep the query's function. */
  static Optional<Bisimulation> of(OrdinaryLumping lumping, Query query) {
    double allowed = SHARE_OF_TOLERANCE * query.demand().allowed(query.largest()) / query.largest();
    return Optional.of(
            new Bisimulation(
                lumping, PerturbationBound.relative(lumping.relativeResidual(), query.steps(), 0)))
        .filter(found -> found.error <= allowed);
  }

  @Override
  public Kind kind() {
    return Kind.ORDINARY_LUMPING;
  }

  @Override
  public Query lower(Query query) {
    Demand demand = query.demand();
    BitSet blocks = GraphSearch.setOf(demand.states().stream().map(lumping::blockOf));
    double[] start = demand.start();
    Demand onBlocks = demand.at(blocks, start == null ? null : lumping.reduce(start));
    Intervals function = query.function().picked(lumping.representatives());
    return query.on(lumping.quotient(), function, onBlocks.times(1 - SHARE_OF_TOLERANCE));
  }

  @Override
  public Intervals lift(Query query, Intervals found) {
    IntStream blocks = IntStream.range(0, query.chain().states()).map(lumping::blockOf);
    Intervals values = query.hasOneStart() ? found : found.picked(blocks.toArray());
    return Intervals.around(values.lower(), values.upper(), error, 0);
  }
}
