package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Range;
import org.chainfold.equations.Block;
import org.chainfold.equations.Equations;
import org.chainfold.equations.Factors;
import org.chainfold.equations.LongRun;
import org.chainfold.equations.LongRunMean;
import org.chainfold.equations.Side;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Values without a horizon, from linear equations. */
@Internal
public final class UnboundedValues {
  private static final double MOST_WORK = 1e12;
  private static final double FIRST_SIZE = 1e-2;
  // The distribution takes three solves, and a mean without it one.
  private static final int MOST_SINGLE_MEANS = 3;

  private final MarkovChain chain;
  private final Compute compute;
  private final Consumer<String> credit;
  private final GraphSearch reach;
  private final int states;
  private BitSet lastUnknown = new BitSet();
  private @Nullable Equations last;
  private List<int[]> lastClasses = List.of();
  private @Nullable LongRun longRun;
  private double lastTolerance;
  private final Map<Integer, LongRunMean> meansByClass = new HashMap<>();
  private int singleMeans;

  /** It tells {@code credit} when it needs numbers. */
  public UnboundedValues(
      MarkovChain chain, GraphSearch reach, Compute compute, Consumer<String> credit) {
    this.chain = chain;
    this.reach = reach;
    this.compute = compute;
    this.credit = credit;
    states = chain.states();
  }

  /**
   * What is earned until a stop is entered, plus the value there. Neither is negative, and from
   * wherever something can be gained, the stops or the rest must be reached for sure.
   *
   * @param earned in a step or unit of time; empty for nothing
   */
  public Intervals until(BitSet stops, Intervals atStops, double[] earned, Demand demand) {
    BitSet gains = GraphSearch.and(atStops.possibly(states), stops);
    IntStream.range(0, earned.length)
        .filter(state -> earned[state] > 0 && !stops.get(state))
        .forEach(gains::set);
    BitSet open = GraphSearch.without(reach.to(gains, stops), stops);
    BitSet unknown = GraphSearch.and(reach.from(demand.states(), reach.not(open)), open);
    Intervals known = atStops.with(reach.not(stops), 0, states);
    if (unknown.isEmpty()) {
      return known;
    }
    Intervals solved =
        demand.isQualitative()
            ? Intervals.between(0, Double.MAX_VALUE)
            : solve(unknown, known.lower(), earned, demand);
    if (!demand.isQualitative() && !Arrays.equals(known.lower(), known.upper())) {
      solved = solved.hull(solve(unknown, known.upper(), earned, demand));
    }
    boolean isPositive =
        gains.stream().allMatch(state -> !stops.get(state) || atStops.lower(state) > 0);
    for (int state = unknown.nextSetBit(0); state >= 0; state = unknown.nextSetBit(state + 1)) {
      known.lower()[state] = Math.max(isPositive ? Double.MIN_VALUE : 0, solved.lower(state));
      known.upper()[state] = solved.upper(state);
    }
    return new Intervals(known.lower(), known.upper());
  }

  private Intervals solve(BitSet unknown, double[] known, double[] earned, Demand demand) {
    credit.accept(Method.EQUATIONS.id());
    if (last == null || !unknown.equals(lastUnknown)) {
      last = new Equations(new Block(chain, unknown), MOST_WORK, compute);
      lastUnknown = unknown;
    }
    Equations equations = last;
    Block block = equations.block();
    double[] gained = new double[states];
    chain.weights().timesColumn(known, gained);
    for (int state = 0; state < states; state++) {
      gained[state] = (gained[state] + (earned.length == 0 ? 0 : earned[state])) / chain.rate();
    }
    double[] rightSide = block.restrict(gained);
    double[] times = equations.times();
    BitSet wanted = Vectors.support(block.restrict(Intervals.of(demand.states(), states).lower()));
    double[] values =
        equations.solve(
            Side.COLUMN,
            rightSide,
            new double[block.size()],
            y -> {
              double residual = equations.residual(Side.COLUMN, rightSide, y).largest();
              return wanted.stream()
                  .mapToDouble(
                      place ->
                          residual
                              * times[place]
                              / Math.max(Double.MIN_NORMAL, 0.9 * demand.allowed(y[place])))
                  .max()
                  .orElse(0);
            });
    double residual = equations.residual(Side.COLUMN, rightSide, values).largest();
    Factors factors = equations.factors();
    double largest = 1 + Vectors.maxAbs(values);
    double[] lower = new double[values.length];
    double[] upper = new double[values.length];
    for (int place = 0; place < values.length; place++) {
      double error = residual * times[place];
      if (factors != null) {
        double byFactors =
            1.01 * factors.relativeError() * values[place]
                + factors.underflow() * largest * times[place];
        error = error < byFactors ? error : byFactors;
      }
      boolean isKnown = Double.isFinite(error) && Double.isFinite(values[place]);
      lower[place] = isKnown ? values[place] - error : 0;
      upper[place] = isKnown ? values[place] + error : Double.POSITIVE_INFINITY;
    }
    // The right side was itself summed from rounded weights.
    return Intervals.around(
        block.extend(lower),
        block.extend(upper),
        (SparseMatrix.COLUMN_ROUNDINGS + 12) * Vectors.ROUNDOFF,
        0);
  }

  /** The long-run mean of a function that is not negative. */
  public Intervals longRun(double[] function, Demand demand) {
    List<int[]> classes = reach.closedClasses(reach.from(demand.states()));
    Intervals alone =
        classes.size() == 1 ? withoutDistribution(classes.get(0), function, demand) : null;
    if (alone != null) {
      return alone;
    }
    Intervals means = new Intervals(new double[states], new double[states]);
    BitSet closed = GraphSearch.setOf(classes.stream().flatMapToInt(Arrays::stream));
    double largest = Vectors.maxAbs(function);
    double tolerance = Math.min(0.01, demand.allowed(FIRST_SIZE * largest) / largest / 2);
    for (int attempt = 0; attempt < 4; attempt++) {
      double needed = tolerance;
      for (int[] members : classes) {
        double aim = demand.isQualitative() ? Double.POSITIVE_INFINITY : tolerance;
        Intervals mean = meanOf(members, classes, function, aim);
        for (int state : members) {
          means.lower()[state] = mean.lower(0);
          means.upper()[state] = mean.upper(0);
        }
        double allowed = demand.allowed(mean.lower(0)) / 2;
        needed =
            mean.upper(0) - mean.lower(0) <= 2 * allowed
                ? needed
                : Math.min(needed, Math.max(1e-20, allowed / largest / 2));
      }
      if (needed >= tolerance || (longRun != null && longRun.isByElimination())) {
        break;
      }
      tolerance = needed;
    }
    int first = classes.get(0)[0];
    if (classes.stream()
        .allMatch(
            members ->
                means.lower(members[0]) == means.lower(first)
                    && means.upper(members[0]) == means.upper(first))) {
      return means.at(first);
    }
    return demand.narrowed(until(closed, means, new double[0], demand.times(0.5)));
  }

  /** Null where the distribution is the quicker method, as it is for many functions. */
  private @Nullable Intervals withoutDistribution(int[] members, double[] function, Demand demand) {
    DoubleSummaryStatistics range =
        Arrays.stream(members).mapToDouble(state -> function[state]).summaryStatistics();
    LongRunMean known = meansByClass.get(members[0]);
    if (demand.isQualitative()
        || range.getMin() == range.getMax()
        || longRun != null
        || (singleMeans++ >= MOST_SINGLE_MEANS && (known == null || !known.isByElimination()))) {
      return null;
    }
    credit.accept(Method.EQUATIONS.id());
    Range mean =
        meansByClass
            .computeIfAbsent(
                members[0], first -> new LongRunMean(chain, members, MOST_WORK, compute))
            .of(function, demand::allowed);
    Intervals positive = Intervals.between(Double.MIN_VALUE, range.getMax());
    Intervals found = Intervals.between(mean.low(), mean.high()).meet(positive);
    return demand.isMetBy(found) ? found : null;
  }

  private Intervals meanOf(
      int[] members, List<int[]> classes, double[] function, double tolerance) {
    DoubleSummaryStatistics range =
        Arrays.stream(members).mapToDouble(state -> function[state]).summaryStatistics();
    if (range.getMin() == range.getMax()) {
      return Intervals.between(range.getMin(), range.getMax());
    } else if (Double.isInfinite(tolerance)) {
      return Intervals.between(Math.max(Double.MIN_VALUE, range.getMin()), range.getMax());
    }
    credit.accept(Method.EQUATIONS.id());
    if (longRun == null
        || !classes.equals(lastClasses)
        || (longRun.bound() > tolerance
            && !longRun.isByElimination()
            && tolerance < lastTolerance)) {
      longRun = LongRun.within(chain, classes, tolerance, MOST_WORK, compute);
      lastClasses = classes;
      lastTolerance = tolerance;
    }
    LongRun run = longRun;
    double mean =
        Vectors.sum(
            Arrays.stream(members)
                .mapToDouble(state -> run.distribution()[state] * function[state])
                .toArray());
    // A single mean does without the distribution, so no test can show underflow here.
    double error =
        Math.min(
            run.bound() * range.getMax(),
            run.relativeBound() * mean + run.underflow() * range.getMax());
    Intervals positive = Intervals.between(Double.MIN_VALUE, range.getMax());
    return Double.isFinite(error)
        ? Intervals.around(mean, mean, 8 * Vectors.ROUNDOFF, error).meet(positive)
        : positive;
  }
}
