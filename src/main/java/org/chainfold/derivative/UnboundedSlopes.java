package org.chainfold.derivative;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.equations.Block;
import org.chainfold.equations.Equations;
import org.chainfold.equations.Factors;
import org.chainfold.equations.LongRun;
import org.chainfold.equations.LongRunMean;
import org.chainfold.equations.Potential;
import org.chainfold.equations.Side;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The slopes of values without a horizon. For any vector u with the residual e = r + Q u, a value
 * is u at the start plus v e, where v is the mean time in each state. So its derivative is v (Q' u
 * + r') plus v' e. That last term is at most what the error of u can do. It is also at most 2 n |Q'
 * / Q| v |e|, as each entry of v is a ratio of sums of products of n weights.
 *
 * @param tolerance the share of their size that the vectors may be off by
 */
@Internal
public record UnboundedSlopes(
    MarkovChain chain, GraphSearch reach, double tolerance, Compute compute) {
  private static final double MOST_WORK = 1e12;

  /** A vector that is not negative, within a share of each entry and a further 1-norm. */
  private record Mass(double[] vector, double relative, double absolute) {}

  /**
   * What is earned until a stop is entered, as one surely is, plus the value there.
   *
   * @param size about that of the value
   */
  public Slopes until(
      Estimated start, BitSet stops, Estimated atStops, double[] earned, double size) {
    // An error in the start may lie anywhere.
    BitSet unknown =
        GraphSearch.without(
            start.error() > 0
                ? GraphSearch.all(chain.states())
                : reach.from(Vectors.support(start.vector()), stops),
            stops);
    Slopes slopes = new Slopes(chain.weights());
    if (unknown.isEmpty()) {
      return slopes;
    }
    Equations equations = new Equations(new Block(chain, unknown), MOST_WORK, compute);
    Potential values =
        Potential.until(
            chain,
            equations,
            unknown,
            atStops.vector(),
            Vectors.times(1 / chain.rate(), earned),
            tolerance * size);
    Mass visits =
        visits(
            equations,
            start,
            values.times(),
            tolerance
                * Math.min(1, size / Math.max(Double.MIN_NORMAL, Vectors.maxAbs(values.values()))));
    add(
        slopes,
        visits,
        values,
        unknown,
        Vectors.maxAbs(values.residuals()) * values.times() + atStops.error());
    slopes.residual += 2.01 * unknown.cardinality() * atStops.error();
    if (slopes.massError * chain.rate() > tolerance * size) {
      // What has gone astray meets the steep places as seldom as all other mass does.
      slopes.astray =
          visits.absolute
              / values.times()
              * Potential.largestSum(
                  equations, equations.block().restrict(variation(values, unknown)), size);
    }
    slopes.ofStates = Vectors.times(1 / chain.rate(), visits.vector);
    slopes.ofStatesError = visits.absolute / chain.rate();
    return slopes;
  }

  /** The same for all that is ever earned, which must be finite. */
  public Slopes total(Estimated start, double[] earned, double size) {
    BitSet closed = GraphSearch.setOf(reach.closedClasses().stream().flatMapToInt(Arrays::stream));
    Slopes slopes = until(start, closed, new Estimated(new double[earned.length], 0), earned, size);
    slopes.ofStates = Arrays.copyOf(slopes.ofStates, earned.length);
    GraphSearch.and(closed, reach.from(Vectors.support(start.vector()))).stream()
        .forEach(state -> slopes.ofStates[state] = Double.POSITIVE_INFINITY);
    return slopes;
  }

  /** How far the values move in a step, in the mean. */
  private double[] variation(Potential values, BitSet rows) {
    double[] sums = new double[chain.states()];
    chain
        .weights()
        .forEach(
            (from, to, weight) ->
                sums[from] +=
                    !rows.get(from)
                        ? 0
                        : weight
                            / chain.rate()
                            * (Math.abs(values.values()[to] - values.values()[from])
                                + Math.abs(values.corrections()[to] - values.corrections()[from])));
    return sums;
  }

  private Mass visits(Equations equations, Estimated start, double times, double allowed) {
    Block block = equations.block();
    double[] source = block.restrict(start.vector());
    ToDoubleFunction<double[]> astray = x -> equations.residual(Side.ROW, source, x).norm1();
    double[] visits =
        equations.solve(
            Side.ROW,
            source,
            new double[source.length],
            x ->
                astray.applyAsDouble(x)
                    / Math.max(allowed, 64 * Vectors.ROUNDOFF * Vectors.norm1(x)));
    Factors factors = equations.factors();
    double lost =
        factors == null
            ? astray.applyAsDouble(visits)
            : factors.underflow() * (1 + Vectors.norm1(visits));
    Arrays.setAll(visits, place -> Math.max(0, visits[place]));
    return new Mass(
        block.extend(visits),
        factors == null ? 0 : 1.01 * factors.relativeError(),
        (lost + start.error()) * times);
  }

  /** Adds the part of some rows, in which the values are within an error. */
  private void add(Slopes slopes, Mass mass, Potential values, BitSet rows, double error) {
    SparseMatrix weights = chain.weights();
    double[] main = values.values();
    double[] rest = values.corrections();
    double steepest = 0;
    double missed = 0;
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      double time = mass.vector[row] / chain.rate();
      double rounded = 0;
      for (int entry = weights.start(row); entry < weights.start(row + 1); entry++) {
        double correction = rest[weights.column(entry)] - rest[row];
        double rise = (main[weights.column(entry)] - main[row]) + correction;
        slopes.ofEntries[entry] = time * rise;
        steepest = Math.max(steepest, Math.abs(rise) + Math.abs(correction));
        rounded = Math.max(rounded, Math.abs(correction));
      }
      slopes.rowErrors[row] = 4 * Vectors.ROUNDOFF * time * rounded + Double.MIN_NORMAL;
      slopes.valueErrors[row] = 2 * error * time * (1 + mass.relative);
      missed += mass.vector[row] * values.residuals()[row];
    }
    slopes.relative = Math.max(slopes.relative, mass.relative + 16 * Vectors.ROUNDOFF);
    slopes.massError += mass.absolute * steepest / chain.rate();
    slopes.worstRowError += mass.absolute * 2 * error / chain.rate();
    slopes.residual +=
        2.01
            * rows.cardinality()
            * (missed * (1 + mass.relative) + mass.absolute * Vectors.maxAbs(values.residuals()));
  }

  /**
   * The long-run mean of a function: one part within the closed classes, and one for the way there.
   */
  public List<Slopes> longRun(double[] start, double[] function, double size) {
    double share =
        tolerance * Math.min(1, size / Math.max(Double.MIN_NORMAL, Vectors.maxAbs(function)));
    LongRun run = LongRun.of(chain, start, Math.max(1e-14, share), MOST_WORK, compute);
    Mass shares =
        run.relativeBound() < 1e-3
            ? new Mass(run.distribution(), 1.01 * run.relativeBound(), run.underflow())
            : new Mass(run.distribution(), 0, run.bound());
    Slopes within = new Slopes(chain.weights());
    within.ofStates = shares.vector;
    within.ofStatesError = shares.absolute;
    within.relative = shares.relative;
    List<int[]> classes = reach.closedClasses(reach.from(Vectors.support(start)));
    double[] means = function.clone();
    double doubt = 0;

    for (int[] members : classes) {
      if (members.length > 1) {
        BitSet rows = GraphSearch.setOf(Arrays.stream(members));
        Potential bias =
            new LongRunMean(chain, members, MOST_WORK, compute)
                .bias(function, rows, tolerance * size);
        double width = Vectors.maxAbs(bias.residuals());
        add(within, shares, bias, rows, 2 * width * bias.times());
        rows.stream().forEach(state -> means[state] = bias.mean());
        doubt = Math.max(doubt, width + 2 * Vectors.ROUNDOFF * Math.abs(bias.mean()));
      }
    }
    if (classes.size() == 1) {
      return List.of(within);
    }
    BitSet closed = GraphSearch.setOf(classes.stream().flatMapToInt(Arrays::stream));
    Slopes arriving =
        until(
            new Estimated(start, 0),
            closed,
            new Estimated(means, doubt),
            new double[means.length],
            size);
    arriving.ofStates = new double[0];
    return List.of(within, arriving);
  }
}
