package org.chainfold.derivative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Courses;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.chainfold.solve.Result;
import org.chainfold.solve.Settings;

/**
 * The slopes of the mean of a function at a horizon, or of its sum until then. With p the
 * distribution and u the values, the derivative is the integral of p(s) Q' u(t - s) over s.
 */
@Internal
public final class BoundedSlopes {
  // On fewer steps, a quadrature rule has about as many nodes.
  private static final double FEW_STEPS = 60;
  // No integrator proves less, while single steps keep the digits of each entry.
  private static final double LEAST_TOLERANCE = 1e-13;
  private static final double MOST_STEPPED_ENTRIES = 2e10;
  // The nodes of a rule cost the square of their number, so a longer time takes several rules.
  private static final double MOST_STEPS_OF_A_RULE = 2e7;
  private static final double MOST_STEPS = 1e10;
  // What stays in a state of a CTMC is 1 less a sum, and can be as little as 1/51.
  private static final double CANCELLATION = 52;
  private static final double NEGLIGIBLE = 1e-290;

  private final MarkovChain chain;
  private final BitSet stops;
  private final Estimated start;
  private final double[] function;
  private final double largest;
  private final double horizon;
  private final boolean isSum;
  private final Settings settings;
  private final Compute compute;
  private final Slopes slopes;
  // The mean time in each state.
  private final double[] occupancy;

  private BoundedSlopes(
      MarkovChain whole,
      BitSet stops,
      Estimated start,
      double[] given,
      double horizon,
      boolean isSum,
      Settings settings) {
    this.stops = stops;
    this.start = start;
    this.horizon = horizon;
    this.isSum = isSum;
    this.settings = settings;
    compute = settings.compute;
    // A constant has no slopes, so the function is made to start at 0.
    double least = Math.min(0, Arrays.stream(given).min().orElse(0));
    function = Arrays.stream(given).map(value -> value - least).toArray();
    largest = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(function));
    chain = absorbing(whole, stops);
    slopes = new Slopes(whole.weights());
    occupancy = new double[function.length];
  }

  /**
   * For a chain in which some states are made absorbing.
   *
   * @param allowed the error that the value may have
   */
  public static Slopes of(Query query, Estimated start, double allowed, Settings settings) {
    Intervals given = query.function();
    double[] middle = new double[query.chain().states()];
    Arrays.setAll(middle, state -> given.lower(state) / 2 + given.upper(state) / 2);
    BoundedSlopes job =
        new BoundedSlopes(
            query.chain(), query.stops(), start, middle, query.horizon(), query.isSum(), settings);
    boolean isRounded = !given.isExact() || Arrays.stream(middle).anyMatch(value -> value < 0);
    return job.solved(
        allowed,
        Norm.MAX.distance(given.lower(), given.upper()) / 2
            + (isRounded ? 2 * Vectors.ROUNDOFF * job.largest : 0));
  }

  /** How fast the value of a query of a CTMC changes with its horizon, given the mass there. */
  public static Ball inTime(Query query, Estimated end) {
    SparseMatrix weights = query.chain().weights();
    IntFunction<Ball> function =
        state -> Ball.between(query.function().lower(state), query.function().upper(state));
    Ball sum = Ball.ZERO;
    double largest = 0;
    for (int state = 0; state < weights.rows(); state++) {
      Ball own = function.apply(state);
      Ball change = query.isSum() ? own : Ball.ZERO;
      for (int entry = weights.start(state);
          !query.isSum() && !query.stops().get(state) && entry < weights.start(state + 1);
          entry++) {
        change =
            change.plus(
                Ball.rounded(weights.value(entry), 0)
                    .times(function.apply(weights.column(entry)).plus(own.negated())));
      }
      sum = sum.plus(change.times(new Ball(end.vector()[state], 0)));
      largest = Math.max(largest, change.size());
    }
    return sum.plus(Ball.rounded(0, end.error() * largest));
  }

  private static MarkovChain absorbing(MarkovChain whole, BitSet stops) {
    SparseMatrix weights = whole.weights();
    int[] starts = new int[weights.rows() + 1];
    int[] columns = new int[weights.entries()];
    double[] values = new double[weights.entries()];
    for (int row = 0; row < weights.rows(); row++) {
      int length = stops.get(row) ? 0 : weights.start(row + 1) - weights.start(row);
      System.arraycopy(weights.columnArray(), weights.start(row), columns, starts[row], length);
      System.arraycopy(weights.valueArray(), weights.start(row), values, starts[row], length);
      starts[row + 1] = starts[row] + length;
    }
    return MarkovChain.of(whole.type(), new SparseMatrix(weights.rows(), starts, columns, values));
  }

  private double length() {
    return isSum ? horizon : 1;
  }

  private Slopes solved(double allowed, double functionError) {
    double steps = horizon * chain.rate();
    double tolerance = Math.min(1e-3, allowed / largest / Math.max(Double.MIN_NORMAL, length()));
    boolean isAffordable = steps * chain.stepEntries() <= MOST_STEPPED_ENTRIES;
    if (steps > MOST_STEPS) {
      throw new InputException(
          "its horizon is "
              + Numbers.significant(steps, 2)
              + " uniformised steps away, and the limit for a derivative is "
              + Numbers.plain(MOST_STEPS));
    } else if (horizon == 0 || Vectors.sum(start.vector()) == 0) {
      slopes.ofStates = isSum ? new double[0] : start.vector();
    } else if (chain.type() == ChainType.DTMC
        || steps <= FEW_STEPS
        || (tolerance < LEAST_TOLERANCE && isAffordable)) {
      inSteps(tolerance);
    } else {
      byQuadrature(Math.max(LEAST_TOLERANCE, tolerance));
    }
    slopes.flush(compute);
    slopes.worstRowError +=
        horizon * length() * (start.error() * largest + 2 * functionError * (1 + start.error()));
    SparseMatrix weights = slopes.weights;
    stops.stream()
        .forEach(
            row -> {
              Arrays.fill(slopes.ofEntries, weights.start(row), weights.start(row + 1), 0);
              slopes.rowErrors[row] = 0;
            });
    return slopes;
  }

  private static double[] stepped(Stepper stepper, double[] from, double[] to, Compute compute) {
    stepper.product().apply(from, to, compute);
    // Denormal numbers would slow every step.
    for (int state = 0; state < to.length; state++) {
      to[state] = to[state] < NEGLIGIBLE ? 0 : to[state];
    }
    compute.countProducts(1);
    return to;
  }

  /**
   * Sums over the steps. The values come backwards and the distributions forwards, so those are
   * kept at checkpoints, and each stretch between two is taken again.
   */
  private void inSteps(double tolerance) {
    boolean isContinuous = chain.type() == ChainType.CTMC;
    double steps = horizon * chain.rate();
    Weighting point = isContinuous ? Weighting.time(steps) : Weighting.step((long) horizon);
    Weighting whole = isSum ? point.averaged() : point;
    double tail = Math.max(NEGLIGIBLE, tolerance * Math.min(1, steps) / 100);
    Weighting weights = isContinuous ? whole.uniformised(0, tail) : whole;
    LongToDoubleFunction weight =
        step -> step < weights.first() ? 0 : length() * weights.weight(step);
    long last = weights.last();
    int stretch = (int) Math.ceil(Math.sqrt((double) last + 1));
    Memory.require(chain, 2L * stretch + 16, "a derivative over " + Numbers.count(last) + " steps");
    Stepper forwards = new Stepper(chain, compute);
    Stepper backwards = new Stepper(new Propagator(chain, true), compute);
    compute.forecast(6.0 * (double) last * forwards.product().nominalNanos());
    int states = function.length;
    double[][] kept = new double[stretch][states];
    List<double[]> checkpoints = new ArrayList<>(List.of(start.vector()));
    slopes.ofStates = new double[states];
    for (long first = 0; first + stretch <= last; first += stretch) {
      retake(forwards, checkpoints.get(checkpoints.size() - 1), kept, stretch);
      checkpoints.add(stepped(forwards, kept[stretch - 1], new double[states], compute));
      compute.report("stepping", first, 3 * last);
    }
    // More than a batch of the slopes, which still reads the earlier ones.
    double[][] values = new double[8][states];
    for (int part = checkpoints.size() - 1; part >= 0; part--) {
      int count = (int) Math.min(stretch, last + 1 - (long) part * stretch);
      retake(forwards, checkpoints.get(part), kept, count);
      for (int i = count - 1; i >= 0; i--) {
        long step = (long) part * stretch + i;
        double[] later = values[(int) ((step + 1) % values.length)];
        double[] now = stepped(backwards, later, values[(int) (step % values.length)], compute);
        compute.kernels().add(weight.applyAsDouble(step), function, now, 0, states);
        compute.kernels().add(weight.applyAsDouble(step), kept[i], slopes.ofStates, 0, states);
        for (int state = 0; state < states; state++) {
          slopes.rowErrors[state] += kept[i][state] * later[state];
        }
        slopes.add(kept[i], later, compute);
      }
      slopes.flush(compute);
      compute.report("stepping", 3 * last - 2L * part * stretch, 3 * last);
    }
    compute.forecast(0);
    double perStep =
        (isContinuous ? CANCELLATION : 1) * Math.max(forwards.stepError(), backwards.stepError())
            + 24 * Vectors.ROUNDOFF;
    double count = (double) last + 2;
    slopes.relative = 1.01 * Math.expm1(count * perStep);
    slopes.ofStatesError =
        length() * (weights.error().poissonTail() + count * count * states * NEGLIGIBLE);
    // A path of n steps changes n times as fast as a step.
    slopes.worstRowError =
        4 * count * (largest * slopes.ofStatesError + count * NEGLIGIBLE) / chain.rate();
    Vectors.divide(slopes.ofEntries, chain.rate());
    Vectors.divide(slopes.rowErrors, chain.rate() / (2 * slopes.relative));
  }

  private void retake(Stepper forwards, double[] from, double[][] kept, int count) {
    System.arraycopy(from, 0, kept[0], 0, from.length);
    for (int i = 1; i < count; i++) {
      stepped(forwards, kept[i - 1], kept[i], compute);
    }
  }

  /** Takes the vectors at the nodes of a Gauss rule, of which the root of the steps are enough. */
  private void byQuadrature(double tolerance) {
    int panels = (int) Math.ceil(horizon * chain.rate() / MOST_STEPS_OF_A_RULE);
    double steps = horizon * chain.rate() / panels;
    GaussRule rule = GaussRule.of(GaussRule.sizeFor(steps, tolerance / 4));
    int size = rule.nodes().length;
    int count = panels * size;
    IntToDoubleFunction time =
        node -> horizon * (Math.floorDiv(node, size) + rule.nodes()[node % size]) / panels;
    Courses courses = new Courses(chain, settings, tolerance);
    double[] scaled = Vectors.times(1 / largest, function);
    double[] first = Vectors.times(1 / Vectors.sum(start.vector()), start.vector());
    double mass = Vectors.sum(start.vector());
    int atOnce = (int) Math.max(1, Math.min(size, Memory.spareVectors(chain) / 5));
    double missed = horizon * GaussRule.error(size, steps);
    double massError = missed;
    for (int from = 0; from < count; from += atOnce) {
      int[] nodes = IntStream.range(from, Math.min(count, from + atOnce)).toArray();
      boolean needsEnd = !isSum && from + atOnce >= count;
      List<Result> masses =
          courses.forwards(
              first,
              Stream.concat(
                      Arrays.stream(nodes).mapToObj(time::applyAsDouble),
                      Stream.of(horizon).filter(end -> needsEnd))
                  .toList());
      if (needsEnd) {
        slopes.ofStates = masses.get(nodes.length).vectorOr(function.length);
        slopes.ofStatesError = masses.get(nodes.length).bound().total();
      }
      List<Result> values =
          courses.backwards(
              scaled,
              Arrays.stream(nodes).mapToObj(node -> time.applyAsDouble(count - 1 - node)).toList(),
              isSum);
      for (int i = 0; i < nodes.length; i++) {
        double weight = horizon * rule.weights()[nodes[i] % size] / panels;
        double[] distribution = masses.get(i).vectorOr(function.length);
        double[] rest = values.get(i).vectorOr(function.length);
        double forwardError = masses.get(i).bound().total() + moved(time.applyAsDouble(nodes[i]));
        double backwardError =
            values.get(i).bound().total()
                + length() * moved(time.applyAsDouble(count - 1 - nodes[i]));
        double astray = weight * forwardError + horizon / panels * GaussRule.ROUNDING;
        massError += astray;
        slopes.worstRowError += largest * astray * (length() + 2 * backwardError);
        for (int state = 0; state < distribution.length; state++) {
          double stay = mass * weight * Math.max(0, distribution[state]);
          occupancy[state] += stay;
          slopes.rowErrors[state] +=
              2
                  * largest
                  * stay
                  * (backwardError + (count + 8.0) * Vectors.ROUNDOFF * Math.abs(rest[state]));
          distribution[state] = largest * stay;
        }
        slopes.add(distribution, rest, compute);
      }
      compute.report("integrating", from, count);
    }
    slopes.worstRowError = mass * (slopes.worstRowError + 2 * missed * largest * length());
    slopes.relative = (count + 8.0) * Vectors.ROUNDOFF;
    slopes.ofStates = isSum ? occupancy : slopes.ofStates;
    slopes.ofStatesError = isSum ? massError : slopes.ofStatesError;
  }

  /** What the rounding of a node and of the start does to a vector of size 1 at a time. */
  private double moved(double time) {
    double shift = 2 * GaussRule.ROUNDING * horizon;
    return 8 * Vectors.ROUNDOFF
        + shift
            * (1 / horizon
                + Math.min(2 * chain.rate(), Math.sqrt(chain.rate() / Math.max(0, time - shift))));
  }
}
