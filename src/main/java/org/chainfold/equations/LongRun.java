package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * The long-run share of time in each state, from a start.
 *
 * <p>In a closed class it is in proportion to the mean visits between two of those to one chosen
 * state, the anchor. A residual r in their equations moves them by at most the sum of |r_i| times
 * the mean steps from i to the anchor. The chance of each class comes from the visits to the states
 * outside the classes, where a residual is just mass that goes astray.
 *
 * @param bound on the 1-norm error; infinite if none could be proved
 * @param relativeBound on the error of each entry as a share of it, but for the {@code underflow}
 *     in all together; infinite unless it all came from one elimination
 * @param isByElimination whether any of it came from elimination
 */
@Internal
public record LongRun(
    double[] distribution,
    double bound,
    double relativeBound,
    double underflow,
    boolean isByElimination) {

  private static final int MAX_ANCHORINGS = 12;
  // With an anchor this much rarer than another state, the equations are needlessly hard.
  private static final double RARE = 1e3;

  /** Solves to a tolerance if it can, in about so many nominal nanoseconds at most. */
  public static LongRun of(
      MarkovChain chain, double[] start, double tolerance, double mostWork, Compute compute) {
    GraphSearch graph = new GraphSearch(chain);
    if (graph.closedClasses().size() == 1) {
      return within(chain, graph.closedClasses(), tolerance / 2, mostWork, compute);
    }
    BitSet passing = graph.from(Vectors.support(start));
    List<int[]> classes = graph.closedClasses(passing);
    classes.forEach(members -> Arrays.stream(members).forEach(passing::clear));
    if (classes.size() == 1) {
      return within(chain, classes, tolerance / 2, mostWork, compute);
    }
    LongRun arrivals = arrivals(chain, start, passing, tolerance / 4, mostWork, compute);
    LongRun within = within(chain, classes, tolerance / 2, mostWork, compute);
    double[] shares = within.distribution;
    for (int[] members : classes) {
      double mass = Vectors.sum(Vectors.pick(arrivals.distribution, members));
      Arrays.stream(members).forEach(state -> shares[state] *= mass);
    }
    // The product of the bounds is of second order, so no test can show it.
    double bound = within.bound + arrivals.bound * (1 + within.bound) + 2 * Vectors.ROUNDOFF;
    boolean isByElimination = within.isByElimination || arrivals.isByElimination;
    return new LongRun(shares, bound, Double.POSITIVE_INFINITY, 0, isByElimination);
  }

  /** Where the mass first enters the closed classes. */
  private static LongRun arrivals(
      MarkovChain chain,
      double[] start,
      BitSet passing,
      double tolerance,
      double mostWork,
      Compute compute) {
    Block block = new Block(chain, passing);
    Equations equations = new Equations(block, mostWork, compute);
    double[] source = block.restrict(start);
    ToDoubleFunction<double[]> astray = x -> equations.residual(Side.ROW, source, x).norm1();
    double[] visits =
        equations.solve(
            Side.ROW, source, new double[source.length], x -> astray.applyAsDouble(x) / tolerance);
    double error = astray.applyAsDouble(visits);
    Factors factors = equations.factors();
    if (factors != null) {
      // Underflow shows only after 1e290 visits, which no test reaches.
      double underflow = factors.underflow() * (1 + Vectors.norm1(visits));
      error = Math.min(error, factors.relativeError() + underflow);
    }
    double[] arrived = start.clone();
    double[] lost = new double[start.length];
    double[] whole = block.extend(visits);
    chain
        .stepMatrix()
        .forEach(
            (from, to, weight) -> {
              double sum = arrived[to] + whole[from] * weight;
              lost[to] += Vectors.lostInSum(arrived[to], whole[from] * weight, sum);
              arrived[to] = sum;
            });
    Arrays.setAll(
        arrived, state -> passing.get(state) ? 0 : Math.max(0, arrived[state] + lost[state]));
    double rounding = Distributions.STORAGE_ERROR + Block.WEIGHT_ERROR + 4 * Vectors.ROUNDOFF;
    double bound = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error + rounding;
    return new LongRun(arrived, bound, Double.POSITIVE_INFINITY, 0, factors != null);
  }

  /** The stationary distribution of each closed class, side by side; the bound holds for each. */
  public static LongRun within(
      MarkovChain chain, List<int[]> classes, double tolerance, double mostWork, Compute compute) {
    double[] guess = FirstGuess.of(chain, classes);
    for (int attempt = 1; ; attempt++) {
      RegenerativeCycles cycles = new RegenerativeCycles(chain, classes, guess, mostWork, compute);
      guess = cycles.roughVisits();
      if (Vectors.maxAbs(guess) < RARE || attempt == MAX_ANCHORINGS) {
        return cycles.solve(tolerance);
      }
    }
  }
}
