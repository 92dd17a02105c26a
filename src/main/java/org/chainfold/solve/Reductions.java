package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Sensitivity;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.rare.ChangeOfMeasure;
import org.chainfold.rare.WeightSearch;
import org.chainfold.window.Window;

/**
 * Turns a {@link Transient} question into one about another chain, hands that to the planner, and
 * brings the answer back with the error of the reduction.
 */
record Reductions(
    Transient question, TransientPlanner planner, Consumer<String> credit, Compute compute) {
  // The share of the tolerance that a lumping may take, and the share of states at which it ends.
  private static final double LUMPING_SHARE = 0.1;
  private static final double MOST_BLOCKS = 0.8;
  private static final int MOST_PART = 4;
  private static final int MAX_ROUNDS = 3;
  private static final int LEAST_WINDOW = 256;
  // Flows that are passed on leave out what returns.
  private static final double MARGIN = 0.03;
  // A new chain may leave a value this far below its ceiling, which integrators can afford.
  private static final double MOST_RARITY = 1e4;

  /** On the ordinary lumping; nothing if that errs by too much, or unless forced saves little. */
  Optional<Intervals> byLumping(boolean isForced) {
    MarkovChain chain = question.chain();
    Demand demand = question.demand();
    int mostBlocks = (int) ((isForced ? 1 : MOST_BLOCKS) * chain.states());
    return OrdinaryLumping.of(chain, question.ends(), false, mostBlocks, compute)
        .filter(
            lumping ->
                error(lumping)
                    <= LUMPING_SHARE * demand.allowed(question.largest()) / question.largest())
        .map(this::onQuotient);
  }

  private double error(OrdinaryLumping lumping) {
    return Sensitivity.relative(lumping.relativeResidual(), question.steps(), 0);
  }

  private Intervals onQuotient(OrdinaryLumping lumping) {
    credit.accept("ordinary");
    Demand demand = question.demand();
    BitSet blocks = new BitSet();
    demand.states().stream().map(lumping::blockOf).forEach(blocks::set);
    double[] start = demand.start();
    Intervals found =
        planner
            .after(TransientPlanner.Done.LUMPING)
            .of(
                question.on(
                    lumping.quotient(),
                    question.function().picked(lumping.representatives()),
                    demand
                        .at(blocks, start == null ? null : lumping.reduce(start))
                        .times(1 - LUMPING_SHARE)));
    Intervals values =
        start != null
            ? found
            : found.picked(
                IntStream.range(0, question.chain().states()).map(lumping::blockOf).toArray());
    return Intervals.around(values.lower(), values.upper(), error(lumping), 0);
  }

  /**
   * From one start, for a value of about a size, on the states that the mass reaches. What leaves
   * them counts for nothing at one end of the interval, and for the most at the other.
   */
  Intervals onWindow(double size) {
    MarkovChain chain = question.chain();
    Demand demand = question.demand();
    double[] start = Objects.requireNonNull(demand.start());
    double largest = question.largest();
    double departures =
        1
            + question.steps()
                * demand.states().stream()
                    .mapToDouble(state -> start[state] * (1 - chain.stepMatrix().get(state, state)))
                    .sum();
    double negligible = MARGIN * demand.allowed(size) / (largest * departures);
    TransientPlanner within = planner.after(TransientPlanner.Done.WINDOW);
    StateSpace space = new StateSpace.Built(Model.of(chain, start));
    Intervals best = question.unknown();
    int least = (int) compute.threshold(LEAST_WINDOW);
    int most = chain.states() / MOST_PART;
    for (int round = 0;
        round < MAX_ROUNDS && most > least && negligible > 0 && !demand.isMetBy(best);
        round++) {
      Window window = Window.atStart(space, new SizeLimits(0), compute);
      if (!window.grow(window.start(), least, most, negligible)) {
        break;
      }
      credit.accept(Method.WINDOW.id());
      MarkovChain part = window.chain(true);
      double[] itsStart = Arrays.copyOf(window.start(), part.states());
      Demand atStart = demand.at(Vectors.support(itsStart), itsStart).times(0.5);
      int[] members =
          Arrays.copyOf(
              Arrays.stream(window.states()).mapToInt(state -> (int) state).toArray(),
              part.states());
      double[] isOutside = Distributions.point(part.states(), window.size());
      Intervals function =
          question.function().picked(members).with(Vectors.support(isOutside), 0, part.states());
      Intervals inside = within.below(question.on(part, function, atStart), size);
      double allowed = demand.allowed(inside.lower(0) > 0 ? inside.lower(0) : size) / largest;
      double lost =
          within
              .below(
                  new Transient(
                      part,
                      Intervals.exactly(Term.Type.DOUBLE, isOutside),
                      question.horizon(),
                      false,
                      atStart.within(0.5, allowed / 4)),
                  allowed)
              .upper(0);
      // Weights that lead outside were added up, and the start was scaled again.
      best =
          best.meet(
              Intervals.around(
                  inside.lower(),
                  new double[] {inside.upper(0) + lost * largest},
                  Sensitivity.relative(
                      Sensitivity.STORED, question.steps(), inside.lower(0) / largest),
                  0));
      // A window that holds none of the value says only that it is smaller than thought.
      negligible *= inside.lower(0) > 0 ? Math.min(MARGIN, MARGIN * allowed / lost) : negligible;
    }
    return best;
  }

  /**
   * For values of at least {@code least}, if its equations take no more than about so much work.
   */
  Intervals byChangeOfMeasure(double least, double mostWork) {
    Transient smooth = smoothed();
    Demand demand = question.demand();
    // A sum's function becomes a part of the new chain, so each of its ends needs its own.
    return (question.isSum() ? smooth.ends() : List.of(smooth.function().upper()))
        .stream()
            .map(
                function ->
                    new WeightSearch(
                            smooth.chain(),
                            function,
                            smooth.horizon(),
                            smooth.isSum(),
                            demand.states(),
                            Math.max(demand.absolute(), MOST_RARITY * least),
                            compute)
                        .best(mostWork)
                        .map(change -> changed(smooth, change, least))
                        .orElseGet(question::unknown))
            .reduce(Intervals::hull)
            .orElseThrow();
  }

  /**
   * States that are left quickly hold little mass under any measure. A first, short part of the way
   * spreads a function that sits on such states.
   */
  private Transient smoothed() {
    MarkovChain chain = question.chain();
    double leaving =
        question.function().possibly(chain.states()).stream()
            .mapToDouble(state -> 1 - chain.stepMatrix().get(state, state))
            .max()
            .orElse(0);
    if (question.isSum() || leaving * question.steps() <= MOST_RARITY) {
      return question;
    }
    // The two parts add up exactly.
    double rest =
        question.horizon()
            - Math.max(200, Math.ceil(question.steps() / MOST_RARITY)) / chain.rate();
    BitSet all = new BitSet();
    all.set(0, chain.states());
    Intervals spread =
        planner.of(
            new Transient(
                chain,
                question.function(),
                question.horizon() - rest,
                false,
                new Demand(all, null, question.demand().relative() / 8, 0)));
    return new Transient(
        chain, spread.picked(all.stream().toArray()), rest, false, question.demand());
  }

  private Intervals changed(Transient given, ChangeOfMeasure change, double least) {
    credit.accept("change-of-measure");
    Demand demand = given.demand();
    double[] start = demand.start();
    int states = given.chain().states();
    double[] weights = IntStream.range(0, states).mapToDouble(change::weight).toArray();
    double[] itsStart =
        start == null
            ? null
            : IntStream.range(0, states + 2)
                .mapToDouble(state -> state < states ? start[state] * weights[state] : 0)
                .toArray();
    double[] factors = itsStart == null ? weights : new double[] {Vectors.sum(itsStart)};
    Intervals ceiling = back(Intervals.constant(Term.Type.DOUBLE, 0, 1), factors, change);
    if (demand.isMetBy(ceiling)) {
      return ceiling;
    } else if (itsStart != null) {
      Vectors.divide(itsStart, factors[0]);
    }
    BitSet wanted = Vectors.support(itsStart == null ? weights : itsStart);
    wanted.and(demand.states());
    double highest = Vectors.maxAbs(ceiling.upper());
    Intervals found =
        planner
            .after(TransientPlanner.Done.CHANGE_OF_MEASURE)
            .of(
                new Transient(
                    change.chain(),
                    new Intervals(
                        Term.Type.DOUBLE,
                        change.function(given.function().lower()),
                        change.function(given.function().upper())),
                    given.horizon(),
                    false,
                    new Demand(
                        wanted,
                        itsStart,
                        demand.relative() * 0.7,
                        0.7 * demand.allowed(demand.isOfLargest() ? least : 0) / highest)));
    return back(found, factors, change);
  }

  private static Intervals back(Intervals found, double[] weights, ChangeOfMeasure change) {
    return Intervals.around(
        IntStream.range(0, weights.length)
            .mapToDouble(state -> change.value(found.lower(state), weights[state]))
            .toArray(),
        IntStream.range(0, weights.length)
            .mapToDouble(state -> change.value(found.upper(state), weights[state]))
            .toArray(),
        change.relativeError(),
        0);
  }
}
