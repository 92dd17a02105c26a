package org.chainfold.equations;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Range;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.Vectors;

/**
 * The graph and the linear equations of a chain that has no matrix, from its products alone. Each
 * solution is verified by its residual.
 */
@Internal
public final class ProductEquations {
  private static final double FEEDBACK = 0.05;

  private final MarkovChain chain;
  private final Compute compute;
  private final Stepper backwards;
  private final int states;

  /** A solution, and how far off each entry may be. */
  public record Solved(double[] values, IntToDoubleFunction error) {}

  public ProductEquations(MarkovChain chain, Compute compute) {
    this.chain = chain;
    this.compute = compute;
    backwards = new Stepper(new Propagator(chain, true), compute);
    states = chain.states();
  }

  private double[] indicator(BitSet set) {
    double[] ones = new double[states];
    for (int from = set.nextSetBit(0); from >= 0; from = set.nextSetBit(set.nextClearBit(from))) {
      Arrays.fill(ones, from, set.nextClearBit(from), 1);
    }
    return ones;
  }

  private BitSet closure(BitSet from, Function<BitSet, double[]> spread) {
    BitSet found = (BitSet) from.clone();
    for (int before = 0, count = found.cardinality();
        count > before && count < states;
        before = count, count = found.cardinality()) {
      found.or(Vectors.support(spread.apply(found)));
      Meter.spend(4.0 * states);
      compute.report("searching the graph", count, 0);
    }
    return found;
  }

  /** The states that some lead to. */
  public BitSet from(BitSet starts) {
    return starts.cardinality() == states
        ? starts
        : closure(starts, found -> new Stepper(chain, compute).advance(indicator(found), 1));
  }

  /** The states that lead to some. */
  public BitSet to(BitSet goals) {
    return closure(
        goals,
        found -> {
          double[] reached = indicator(found);
          preconditioner(GraphSearch.without(GraphSearch.all(states), found))
              .relax(new double[0], 0, reached);
          return reached;
        });
  }

  /** The closed class that all of some states end in; nothing if there are several. */
  public Optional<BitSet> closedClass(BitSet reached, BitSet starts) {
    BitSet tried = GraphSearch.setOf(IntStream.of(starts.nextSetBit(0)));
    while (true) {
      BitSet returning = to(tried);
      BitSet ahead = tried.equals(starts) ? reached : from(tried);
      BitSet beyond = GraphSearch.without(ahead, returning);
      if (beyond.isEmpty()) {
        return Optional.of(ahead).filter(all -> GraphSearch.without(reached, returning).isEmpty());
      }
      tried = GraphSearch.setOf(IntStream.of(beyond.length() - 1));
    }
  }

  private Preconditioner preconditioner(BitSet unknown) {
    return Objects.requireNonNull(chain.operator())
        .preconditioner(unknown, compute)
        .orElseGet(() -> new PlainSteps(backwards.product(), unknown, states, compute));
  }

  /** Returns b + P x - x on the unknown states, and 0 on the others. */
  private double[] residual(BitSet unknown, double[] rightSide, double[] x) {
    double[] rest = new double[states];
    backwards.product().apply(x, rest, compute);
    for (int state = 0; state < states; state++) {
      rest[state] = unknown.get(state) ? rightSide[state] + (rest[state] - x[state]) : 0;
    }
    return rest;
  }

  /** The most that rounding, here and in the weights, has moved an entry of a residual. */
  private double doubt(double[] rightSide, double[] x) {
    return (backwards.stepError() + 4 * Vectors.ROUNDOFF) * Vectors.maxAbs(x)
        + 4 * Vectors.ROUNDOFF * Vectors.maxAbs(rightSide)
        + Double.MIN_NORMAL;
  }

  /** The residual of the last vector that was asked about. */
  private UnaryOperator<double[]> residuals(BitSet unknown, double[] rightSide) {
    double[][] last = new double[2][];
    return x -> {
      if (last[0] != x) {
        last[1] = null;
        last[1] = residual(unknown, rightSide, x);
        last[0] = x;
      }
      return last[1];
    };
  }

  private double[] iterate(BitSet unknown, UnaryOperator<double[]> residuals, LinearSystem system) {
    Iteration iteration =
        new Iteration(
            preconditioner(unknown),
            new Halves(states, compute),
            residuals,
            system,
            new double[states],
            compute);
    Meter meter = new Meter();
    while (!iteration.isGood() && !iteration.isStuck()) {
      meter.run(
          () -> {
            iteration.round(Double.POSITIVE_INFINITY);
            return true;
          });
      compute.forecast(
          meter.spent()
              * (Double.isFinite(iteration.workAhead())
                  ? iteration.workAhead() / iteration.work()
                  : 4));
    }
    compute.forecast(0);
    return iteration.best();
  }

  /**
   * At least the mean steps until the unknown states are left; infinite if nothing could be proved.
   */
  private double[] times(BitSet unknown) {
    double[] ones = indicator(unknown);
    UnaryOperator<double[]> residuals = residuals(unknown, ones);
    ToDoubleFunction<double[]> shortfall = h -> Vectors.maxAbs(residuals.apply(h)) + doubt(ones, h);
    double[] rough =
        iterate(
            unknown,
            residuals,
            new LinearSystem(Side.COLUMN, ones, h -> 0, h -> 2 * shortfall.applyAsDouble(h)));
    double least = 1 - shortfall.applyAsDouble(rough);
    Arrays.setAll(
        rough, state -> least > 0 ? 1.001 * rough[state] / least : Double.POSITIVE_INFINITY);
    return rough;
  }

  /**
   * What is gained until the unknown states are left, as they surely are.
   *
   * @param gains in a step, and not negative
   * @param wanted the states in which the error should be as allowed for the value
   */
  public Solved until(BitSet unknown, double[] gains, BitSet wanted, DoubleUnaryOperator allowed) {
    double least = unknown.stream().mapToDouble(state -> gains[state]).min().orElse(0);
    // If every step gains about as much, the values themselves limit the times.
    double[] times = least > 1e-3 * Vectors.maxAbs(gains) ? null : times(unknown);
    UnaryOperator<double[]> residuals = residuals(unknown, gains);
    Function<double[], IntToDoubleFunction> errors =
        x -> {
          double rest = Vectors.maxAbs(residuals.apply(x)) + doubt(gains, x);
          return state ->
              times != null
                  ? rest * times[state]
                  : rest < least
                      ? 1.001 * Math.abs(x[state]) * rest / (least - rest)
                      : Double.POSITIVE_INFINITY;
        };
    ToDoubleFunction<double[]> excess =
        x -> {
          IntToDoubleFunction error = errors.apply(x);
          return wanted.stream()
              .mapToDouble(
                  state ->
                      error.applyAsDouble(state)
                          / Math.max(Double.MIN_NORMAL, 0.9 * allowed.applyAsDouble(x[state])))
              .max()
              .orElse(0);
        };
    double[] values =
        iterate(unknown, residuals, new LinearSystem(Side.COLUMN, gains, x -> 0, excess));
    return new Solved(values, errors.apply(values));
  }

  /** The same for the chance of reaching some of the other states. */
  public Solved chance(BitSet unknown, BitSet goals, BitSet wanted, DoubleUnaryOperator allowed) {
    Solved found =
        until(unknown, residual(unknown, new double[states], indicator(goals)), wanted, allowed);
    // The gains are sums of rounded weights.
    double share = backwards.stepError();
    return new Solved(
        found.values,
        state ->
            (1 + share) * found.error.applyAsDouble(state) + share * Math.abs(found.values[state]));
  }

  /** The long-run mean of a function from any state of a closed set, as in {@link LongRunMean}. */
  public Range longRun(BitSet closed, double[] function, DoubleUnaryOperator allowed) {
    int[] sample =
        closed.stream()
            .filter(
                state ->
                    HashCommon.mix(state) % (1 + states / 1024) == 0
                        || state == closed.nextSetBit(0))
            .toArray();
    UnaryOperator<double[]> residuals = residuals(closed, function);
    Function<double[], Range> range =
        h -> {
          double[] rest = residuals.apply(h);
          DoubleSummaryStatistics all =
              closed.stream().mapToDouble(state -> rest[state]).summaryStatistics();
          double doubt = doubt(function, h);
          return Double.isFinite(all.getSum() + doubt)
              ? new Range(Math.nextDown(all.getMin() - doubt), Math.nextUp(all.getMax() + doubt))
              : Range.ANY;
        };
    ToDoubleFunction<double[]> excess =
        h -> {
          Range found = range.apply(h);
          return (found.high() - found.low())
              / (1.9 * allowed.applyAsDouble(Math.max(found.low(), 1e-3 * found.high())));
        };
    // The feedback takes the place of the mean, and fixes the constant that h is free by.
    ToDoubleFunction<double[]> feedback =
        h -> FEEDBACK * Vectors.sum(Vectors.pick(h, sample)) / sample.length;
    return range.apply(
        iterate(closed, residuals, new LinearSystem(Side.COLUMN, function, feedback, excess)));
  }
}
