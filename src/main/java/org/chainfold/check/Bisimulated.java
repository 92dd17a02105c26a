package org.chainfold.check;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/** A mean at a horizon, or a sum up to it, on the ordinary lumping of a stopped chain. */
record Bisimulated(
    Stopped part, OrdinaryLumping lumping, Intervals function, double horizon, boolean isSum) {
  /** The name under which it is credited. */
  static final String ID = "ordinary";

  // The share of the tolerance that the lumping may take.
  private static final double SHARE = 0.1;
  private static final double TAIL = 1e-300;

  /** Nothing if it leaves more than a share of the states, or errs by too much. */
  static Optional<Bisimulated> of(
      Stopped part,
      Intervals function,
      double horizon,
      boolean isSum,
      Demand demand,
      double mostShare,
      Compute compute) {
    return OrdinaryLumping.of(
            part.chain(),
            List.of(part.restrict(function::lower), part.restrict(function::upper)),
            false,
            (int) (mostShare * part.states().length),
            compute)
        .map(lumping -> new Bisimulated(part, lumping, function, horizon, isSum))
        .filter(
            lumped ->
                lumped.relativeError()
                    <= SHARE * Math.max(demand.relative(), demand.absolute() / lumped.largest()));
  }

  private double largest() {
    return Vectors.maxAbs(function.upper()) * (isSum ? horizon : 1);
  }

  /**
   * Each step changes the weight of a way over the blocks by at most the relative residual. A CTMC
   * is thought of as uniformised at twice its rate, so that this holds for staying too; by
   * Chernoff's bound it then takes more steps than are counted here with a chance below the tail.
   */
  private double relativeError() {
    double mean = 2 * part.chain().rate() * horizon;
    double steps =
        part.chain().type() == ChainType.DTMC ? horizon : mean + 40 * Math.sqrt(mean) + 500;
    return Math.expm1(1.01 * (steps + 1) * lumping.relativeResidual());
  }

  /** Works out a function's mean on a chain. */
  interface Work {
    Intervals apply(Bounded on, Intervals function, Demand demand);
  }

  Intervals mean(Context context, Demand demand, Work work) {
    context.credit(ID);
    BitSet blocks = new BitSet();
    for (int place = 0; place < part.states().length; place++) {
      if (demand.states().get(part.states()[place])) {
        blocks.set(lumping.blockOf(place));
      }
    }
    double[] start = demand.start();
    Intervals found =
        work.apply(
            new Bounded(context.on(lumping.quotient(), true)),
            new Intervals(
                Term.Type.DOUBLE,
                lumping.project(place -> function.lower(part.states()[place])),
                lumping.project(place -> function.upper(part.states()[place]))),
            new Demand(
                blocks,
                start == null ? null : lumping.reduce(part.restrict(state -> start[state])),
                (1 - SHARE) * demand.relative(),
                (1 - SHARE) * demand.absolute()));
    return Intervals.around(
        start == null ? expand(found::lower) : found.lower(),
        start == null ? expand(found::upper) : found.upper(),
        relativeError(),
        2 * TAIL * largest());
  }

  private double[] expand(IntToDoubleFunction ofBlock) {
    return part.extend(
        IntStream.range(0, part.states().length)
            .mapToDouble(place -> ofBlock.applyAsDouble(lumping.blockOf(place)))
            .toArray());
  }
}
