package org.chainfold.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Method;
import org.chainfold.window.Window;

/**
 * Steps backwards on a window around one start. Outside it the function may have any of its values,
 * so the result is an interval that holds, and is narrow if the window loses little.
 */
record Confined(Context context, Stopped part, Intervals function, double horizon, boolean isSum) {
  // The function is stepped twice, once for either end of the interval.
  private static final int MOST_PART = 4;
  private static final int MAX_ROUNDS = 3;
  private static final int LEAST_SIZE = 256;
  // Flows that are passed on leave out what returns.
  private static final double MARGIN = 0.03;

  /** For a value of about a size; nothing if no window is both small and good enough. */
  Optional<Intervals> mean(Demand demand, double[] wholeStart, double size) {
    double[] start = part.restrict(state -> wholeStart[state]);
    MarkovChain chain = part.chain();
    int most = chain.states() / MOST_PART;
    double largest = Vectors.maxAbs(function.upper());
    double departures =
        1
            + horizon
                * chain.rate()
                * IntStream.range(0, start.length)
                    .filter(state -> start[state] > 0)
                    .mapToDouble(state -> start[state] * (1 - chain.stepMatrix().get(state, state)))
                    .sum();
    double negligible =
        MARGIN * demand.allowed(size) / (largest * (isSum ? horizon : 1) * departures);
    StateSpace space = new StateSpace.Built(Model.of(chain, start));
    for (int round = 0; round < MAX_ROUNDS && most > LEAST_SIZE && negligible > 0; round++) {
      Window window = Window.atStart(space, new SizeLimits(0), context.compute());
      if (!window.grow(window.start(), LEAST_SIZE, most, negligible)) {
        break;
      }
      Intervals value = on(window, largest, demand);
      if (demand.isMetBy(value)) {
        context.credit(Method.WINDOW.id());
        return Optional.of(value);
      }
      // A window that holds none of the value says only that it is smaller than thought.
      negligible *=
          value.lower(0) > Double.MIN_NORMAL
              ? MARGIN * demand.allowed(value.lower(0)) / (value.upper(0) - value.lower(0))
              : negligible;
    }
    return Optional.empty();
  }

  private Intervals on(Window window, double largest, Demand demand) {
    long[] members = window.states();
    double[] lower = new double[members.length + 1];
    double[] upper = new double[members.length + 1];
    for (int place = 0; place < members.length; place++) {
      lower[place] = function.lower(part.states()[(int) members[place]]);
      upper[place] = function.upper(part.states()[(int) members[place]]);
    }
    upper[members.length] = largest;
    double[] start = Arrays.copyOf(window.start(), lower.length);
    Demand within =
        new Demand(
            Intervals.exactly(Term.Type.DOUBLE, start).surely(start.length),
            start,
            demand.relative(),
            demand.absolute());
    return within.narrowed(
        new Bounded(context.on(window.chain(true), false))
            .backwards(
                new Intervals(Term.Type.DOUBLE, lower, upper),
                new BitSet(),
                horizon,
                isSum,
                within));
  }
}
