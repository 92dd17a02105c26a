package org.chainfold.solve;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.linalg.Compute;

/** The ordinary lumping that keeps a query's function, with the relative error that it adds. */
record Bisimulation(OrdinaryLumping lumping, double error) implements Substitute {
  private static final double SHARE_OF_TOLERANCE = 0.1;

  /** Nothing if it errs by too much, or leaves more than a share of the states. */
  static Optional<Bisimulation> of(Query query, double share, Compute compute) {
    double allowed = SHARE_OF_TOLERANCE * query.demand().allowed(query.largest()) / query.largest();
    return OrdinaryLumping.of(
            query.chain(), query.ends(), false, (int) (share * query.chain().states()), compute)
        .map(
            found ->
                new Bisimulation(
                    found, PerturbationBound.relative(found.relativeResidual(), query.steps(), 0)))
        .filter(found -> found.error <= allowed);
  }

  @Override
  public Kind kind() {
    return Kind.ORDINARY_LUMPING;
  }

  @Override
  public Query lower(Query query) {
    Demand demand = query.demand();
    BitSet blocks = new BitSet();
    demand.states().stream().map(lumping::blockOf).forEach(blocks::set);
    double[] start = demand.start();
    return query.on(
        lumping.quotient(),
        query.function().picked(lumping.representatives()),
        demand
            .at(blocks, start == null ? null : lumping.reduce(start))
            .times(1 - SHARE_OF_TOLERANCE));
  }

  @Override
  public Intervals lift(Query query, Intervals found) {
    Intervals values =
        query.hasOneStart()
            ? found
            : found.picked(
                IntStream.range(0, query.chain().states()).map(lumping::blockOf).toArray());
    return Intervals.around(values.lower(), values.upper(), error, 0);
  }
}
