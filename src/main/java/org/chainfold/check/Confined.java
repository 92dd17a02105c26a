package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Method;
import org.chainfold.window.Window;

/**
 * Steps backwards on a window around one start, whose chain begins anew where the whole one would
 * leave. The two agree until then, so their values differ by no more than the function's largest
 * times the mean number of such attempts. Unlike one that loses mass, this chain can settle.
 */
record Confined(Context context, Stopped part, Intervals function, double horizon, boolean isSum) {
  // Both the function and the attempts are stepped.
  private static final int MOST_PART = 4;
  private static final int MAX_ROUNDS = 3;
  private static final int LEAST_SIZE = 256;
  // Flows that are passed on leave out what returns.
  private static final double MARGIN = 0.03;
  // A weight that joins another is rounded again, and so is its row.
  private static final double ROUNDING_PER_STEP = 8 * Vectors.ROUNDOFF;

  /** For a value of about a size; nothing if no window is both small and good enough. */
  Optional<Intervals> mean(Demand demand, double[] wholeStart, double size) {
    double[] start = part.restrict(state -> wholeStart[state]);
    MarkovChain chain = part.chain();
    int most = chain.states() / MOST_PART;
    double largest = Vectors.maxAbs(function.upper()) * (isSum ? horizon : 1);
    double departures =
        1
            + horizon
                * chain.rate()
                * IntStream.range(0, start.length)
                    .filter(state -> start[state] > 0)
                    .mapToDouble(state -> start[state] * (1 - chain.stepMatrix().get(state, state)))
                    .sum();
    double negligible = MARGIN * demand.allowed(size) / (largest * departures);
    StateSpace space = new StateSpace.Built(Model.of(chain, start));
    for (int round = 0; round < MAX_ROUNDS && most > LEAST_SIZE && negligible > 0; round++) {
      Window window = Window.atStart(space, new SizeLimits(0), context.compute());
      if (!window.grow(window.start(), LEAST_SIZE, most, negligible)) {
        break;
      }
      Walled walled = Walled.of(window.chain(true));
      Intervals within =
          mean(
              walled,
              onMembers(window),
              isSum,
              window,
              demand.relative() / 2,
              demand.absolute() / 2);
      double allowed = demand.allowed(within.lower(0));
      double attempts =
          mean(
                  walled,
                  Intervals.exactly(Term.Type.DOUBLE, walled.attempts),
                  true,
                  window,
                  1,
                  Math.max(Double.MIN_NORMAL, allowed / largest))
              .upper(0);
      Intervals value =
          Intervals.around(
              within.lower(),
              within.upper(),
              Math.expm1(ROUNDING_PER_STEP * (1 + horizon * chain.rate())),
              1.01 * attempts * largest);
      if (demand.isMetBy(value)) {
        context.credit(Method.WINDOW.id());
        return Optional.of(value);
      }
      // A window that holds none of the value says only that it is smaller than thought.
      negligible *=
          within.lower(0) > Double.MIN_NORMAL
              ? Math.min(MARGIN, MARGIN * allowed / (attempts * largest))
              : negligible;
    }
    return Optional.empty();
  }

  /** A window's chain, and the weight with which each state tries to leave it. */
  private record Walled(MarkovChain chain, double[] attempts) {
    static Walled of(MarkovChain withSink) {
      int size = withSink.states() - 1;
      double[] attempts = new double[size];
      SparseMatrix.Builder weights = SparseMatrix.builder(size, size);
      withSink
          .weights()
          .forEach(
              (from, to, weight) -> {
                if (from < size) {
                  attempts[from] += to == size ? weight : 0;
                  weights.add(from, to == size ? 0 : to, weight);
                }
              });
      return new Walled(
          withSink.type() == ChainType.CTMC
              ? MarkovChain.ctmc(weights.build())
              : MarkovChain.dtmc(weights.build()),
          attempts);
    }
  }

  private Intervals onMembers(Window window) {
    int[] states =
        Arrays.stream(window.states()).mapToInt(member -> part.states()[(int) member]).toArray();
    return new Intervals(
        Term.Type.DOUBLE,
        Arrays.stream(states).mapToDouble(function::lower).toArray(),
        Arrays.stream(states).mapToDouble(function::upper).toArray());
  }

  private Intervals mean(
      Walled walled,
      Intervals values,
      boolean sums,
      Window window,
      double relative,
      double absolute) {
    Demand demand = new Demand(Vectors.support(window.start()), window.start(), relative, absolute);
    return demand.narrowed(
        new Bounded(context.on(walled.chain, false))
            .backwards(values, new BitSet(), horizon, sums, demand));
  }
}
