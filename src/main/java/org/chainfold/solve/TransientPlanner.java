package org.chainfold.solve;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.exlump.LumpingEstimate;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Vectors;
import org.chainfold.rare.BackwardSteps;
import org.chainfold.squaring.Squaring;

/**
 * Chooses the way to a {@link Transient} value. The integrators are quickest, but their error is an
 * absolute one. Squaring and backward steps keep every digit, at a price that is known beforehand.
 * So the integrators go first, for at most that price; then the {@link Reductions} that make a
 * small value cheap; and the sure way comes last.
 */
final class TransientPlanner {
  /** The first pass must show a value's size, and is enough for one above this share. */
  static final double FIRST_SIZE = 1e-3;

  // Below this for each step, most methods drown in their own rounding.
  private static final double COMFORTABLE = 2e-14;
  private static final double LEAST_TOLERANCE = 1e-13;
  private static final double STEP_ROUNDING = 1.5e-15;
  private static final int SURELY_FACTORISED = 20_000;
  // In nominal nanoseconds: not worth a choice; not worth avoiding; too long to try.
  private static final double INSTANT = 2e5;
  private static final double QUICK = 2e7;
  private static final double SLOW = 6e11;
  // On a way this short, no integrator saves many products.
  private static final double FEW_STEPS = 500;
  private static final double LUMPING_MARGIN = 8;

  /** The reductions that a question has been through, none of which is tried twice. */
  enum Done {
    LUMPING,
    WINDOW,
    CHANGE_OF_MEASURE
  }

  /** The integrators' values within a share of the largest; nothing if the work runs out. */
  interface Integration {
    Optional<Intervals> within(double tolerance, double mostWork);
  }

  private final Preferences preferences;
  private final Consumer<String> credit;
  private final Compute compute;
  private final Set<Done> done;
  // On a way of so many steps the integrators have run out of work, and would again.
  private double tooFar = Double.POSITIVE_INFINITY;

  TransientPlanner(Preferences preferences, Consumer<String> credit) {
    this(preferences, credit, EnumSet.noneOf(Done.class));
  }

  private TransientPlanner(Preferences preferences, Consumer<String> credit, Set<Done> done) {
    this.preferences = preferences;
    this.credit = credit;
    this.done = done;
    compute = preferences.compute();
  }

  /** The planner for what a reduction leaves. */
  TransientPlanner after(Done reduction) {
    Set<Done> more = EnumSet.of(reduction);
    more.addAll(done);
    return new TransientPlanner(preferences, credit, more);
  }

  /** The values as they are needed. */
  Intervals of(Transient question) {
    return below(question, question.largest());
  }

  /** The same with a guess that they lie below some size. */
  Intervals below(Transient question, double guess) {
    return of(question, guess, (tolerance, mostWork) -> integrate(question, tolerance, mostWork));
  }

  /** The same with the integrators at hand. */
  Intervals of(Transient question, Integration integration) {
    return of(question, question.largest(), integration);
  }

  private Intervals of(Transient question, double guess, Integration integration) {
    Demand demand = question.demand();
    if (question.largest() == 0) {
      return Intervals.constant(Term.Type.DOUBLE, 0, 0);
    }
    Reductions reductions = new Reductions(question, this, credit, compute);
    SureWays sure = new SureWays(question, preferences, credit);
    Optional<Intervals> lumped =
        lumpsFirst(question) ? reductions.byLumping(preferences.lumps()) : Optional.empty();
    if (lumped.isPresent()) {
      return lumped.get();
    } else if (isSureAtOnce(question, sure.work())) {
      return sure.values();
    }
    Intervals best = refined(question, guess, integration, sure);
    if (sure.work() > compute.threshold(QUICK)) {
      boolean mayUseWindow = preferences.isAutomatic() || preferences.method() == Method.WINDOW;
      if (!demand.isMetBy(best)
          && mayUseWindow
          && question.hasOneStart()
          && done.stream().noneMatch(each -> each != Done.LUMPING)) {
        best = best.meet(reductions.onWindow(Math.min(guess, size(demand, best))));
      }
      if (!demand.isMetBy(best)
          && !done.contains(Done.CHANGE_OF_MEASURE)
          && !(preferences.method() == Method.DIRECT && sure.work() <= SLOW)) {
        best =
            best.meet(
                reductions.byChangeOfMeasure(
                    demand.decisive(best::lower), Math.min(SLOW / 10, sure.work() / 4)));
      }
    }
    // After a change of measure, the sure way is that of the chain before it.
    if (demand.isMetBy(best) || sure.work() > SLOW || done.contains(Done.CHANGE_OF_MEASURE)) {
      return best;
    }
    return best.meet(
        (mayLump(question, sure.work()) && !lumpsFirst(question)
                ? reductions.byLumping(false)
                : Optional.<Intervals>empty())
            .orElseGet(sure::values));
  }

  private boolean mayLump(Transient question, double work) {
    return preferences.isAutomatic()
        && !done.contains(Done.LUMPING)
        && work > LUMPING_MARGIN * LumpingEstimate.work(question.chain());
  }

  // Forwards, the driver lumps exactly by itself.
  private boolean lumpsFirst(Transient question) {
    boolean isNamed =
        preferences.method() == Method.EXLUMP || preferences.method() == Method.HYBRID;
    double steps = Math.min(question.steps(), 20 * Math.sqrt(question.steps()));
    return !done.contains(Done.LUMPING)
        && (preferences.lumps()
            || (!question.hasOneStart()
                && (isNamed || mayLump(question, BackwardSteps.work(question.chain(), steps)))));
  }

  private boolean isSureAtOnce(Transient question, double work) {
    boolean isBrief =
        question.hasOneStart()
            ? work <= compute.threshold(INSTANT)
            : work <= compute.threshold(QUICK) || question.steps() <= compute.threshold(FEW_STEPS);
    return work <= SLOW
        && (question.steps() > Horizon.MAX_STEPS
            || (preferences.isAutomatic() && isBrief)
            || (preferences.method() == Method.DIRECT && !question.hasOneStart()));
  }

  private static double size(Demand demand, Intervals values) {
    double least = demand.decisive(values::lower);
    return least > 0 ? least : FIRST_SIZE * demand.decisive(values::upper);
  }

  private static double firstTolerance(Transient question) {
    return Math.max(
        question.demand().allowed(FIRST_SIZE * question.largest()) / question.largest(),
        Math.min(1e-7, COMFORTABLE * question.steps()));
  }

  Pass firstPass(Transient question) {
    double[] start = question.demand().start();
    MarkovChain chain = question.chain();
    return new Pass(
        Model.of(chain, start != null ? start : Distributions.uniform(chain.states())),
        start != null ? null : ofSizeOne(question.function().upper()),
        question.at(question.horizon()),
        Math.min(0.1, firstTolerance(question)));
  }

  /**
   * What the integrators may spend: one that only steps on does not keep back an answer at hand.
   */
  double mostWork(Transient question) {
    if (preferences.isAutomatic()) {
      return Squaring.work(question.chain(), question.steps());
    }
    return preferences.method() != Method.DIRECT
            && new SureWays(question, preferences, credit).work() <= QUICK
        ? question.steps() < tooFar ? 5 * QUICK : 0
        : Double.POSITIVE_INFINITY;
  }

  /** Integrates to ever smaller errors, until the demand is met or another way would do better. */
  private Intervals refined(
      Transient question, double guess, Integration integration, SureWays sure) {
    Demand demand = question.demand();
    double largest = question.largest();
    // Below what steps round, only shift-and-invert can certify, and its factors may not fit.
    double floor =
        done.contains(Done.CHANGE_OF_MEASURE) || question.chain().states() <= SURELY_FACTORISED
            ? LEAST_TOLERANCE
            : Math.max(LEAST_TOLERANCE, Math.min(1e-9, STEP_ROUNDING * question.steps()));
    double mostWork = mostWork(question);
    Intervals best = question.unknown();
    double tolerance =
        guess < largest ? 0.9 * demand.allowed(guess) / largest : firstTolerance(question);
    for (int pass = 0;
        pass < 3
            && !demand.isMetBy(best)
            && (tolerance >= floor || (pass == 0 && guess >= largest));
        pass++) {
      Optional<Intervals> found = integration.within(tolerance, mostWork);
      best = found.map(best::meet).orElse(best);
      double next = 0.9 * demand.allowed(size(demand, best)) / largest;
      if (found.isEmpty() || sure.work() <= QUICK || next >= tolerance) {
        break;
      }
      tolerance = next;
    }
    return best;
  }

  private Optional<Intervals> integrate(Transient question, double tolerance, double mostWork) {
    if (question.hasOneStart()) {
      Optional<Expectations.Reached> reached =
          forwards(question, List.of(question.horizon()), tolerance, mostWork).stream().findFirst();
      reached.ifPresent(found -> credit.accept(found.method().id()));
      return reached.map(found -> found.mean(question.function()));
    }
    // Ends that lie close need one pass between them.
    Intervals function = question.function();
    double doubt = Norm.MAX.distance(function.lower(), function.upper()) * question.length();
    boolean isClose = doubt <= tolerance * question.largest() / 2;
    Optional<Intervals> upper = backwards(question, function.upper(), tolerance, mostWork);
    return isClose
        ? upper.map(found -> found.hull(Intervals.around(found.lower(), found.lower(), 0, doubt)))
        : upper.flatMap(
            found -> backwards(question, function.lower(), tolerance, mostWork).map(found::hull));
  }

  /** The question's chain from its start to some horizons; none if the work runs out. */
  List<Expectations.Reached> forwards(
      Transient question, List<Double> horizons, double tolerance, double mostWork) {
    Model model = Model.of(question.chain(), Objects.requireNonNull(question.demand().start()));
    List<Problem> passes =
        Problem.of(
            model,
            horizons.stream().map(question::at).toList(),
            preferences.settings(tolerance, question.isSum(), false),
            compute.counting());
    return solved(question, passes, mostWork)
        .map(
            solution ->
                solution.results().stream()
                    .map(
                        result ->
                            new Expectations.Reached(
                                vector(result, question),
                                result.bound().total(),
                                solution.method()))
                    .toList())
        .orElse(List.of());
  }

  private Optional<Solution> solved(Transient question, List<Problem> passes, double mostWork) {
    Optional<Solution> solution = new Strategy(passes).solveWithin(mostWork);
    tooFar =
        solution.isPresent() || passes.get(0).horizons().size() > 1
            ? tooFar
            : Math.min(tooFar, question.steps());
    return solution;
  }

  private static double[] vector(Result result, Transient question) {
    return result.hasDistribution() ? result.distribution() : new double[question.chain().states()];
  }

  private static double[] ofSizeOne(double[] function) {
    double[] scaled = function.clone();
    Vectors.divide(scaled, Math.max(Double.MIN_NORMAL, Vectors.maxAbs(function)));
    return scaled;
  }

  private Optional<Intervals> backwards(
      Transient question, double[] function, double tolerance, double mostWork) {
    double size = Vectors.maxAbs(function);
    if (size < Double.MIN_NORMAL) {
      return Optional.of(Intervals.constant(Term.Type.DOUBLE, 0, size * question.length()));
    }
    Problem problem =
        Problem.backwards(
            question.chain(),
            ofSizeOne(function),
            question.at(question.horizon()),
            preferences.settings(tolerance, question.isSum(), true),
            compute.counting());
    return solved(question, List.of(problem), mostWork)
        .map(
            solution -> {
              credit.accept(solution.method().id());
              double[] values = Vectors.times(size, vector(solution.result(), question));
              return Intervals.around(
                  values,
                  values,
                  0,
                  (solution.result().bound().total() + 4 * Vectors.ROUNDOFF * question.length())
                      * size);
            });
  }
}
