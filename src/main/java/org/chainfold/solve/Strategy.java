package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.arnoldi.Strider;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** Carries out one call to a solver by the method that its settings name. */
final class Strategy {
  private static final int RETRY_GROWTH = 8;

  private final Problem problem;
  private final Settings settings;
  private final Compute compute;
  private final List<String> reasons = new ArrayList<>();

  Strategy(Problem problem) {
    this.problem = problem;
    settings = problem.settings();
    compute = problem.compute();
  }

  Solution solve() {
    Method method = settings.resolvedMethod();
    return switch (method) {
      case AUTO -> automatic();
      case DIRECT -> direct();
      case EXLUMP -> exlump().solution();
      case ARNOLDI -> arnoldi(method, null);
      case HYBRID -> arnoldi(method, lumpExactly());
    };
  }

  Solution evaluate(Aggregation aggregation) {
    if (aggregation.disaggregation().columns() != problem.chain().states()) {
      throw new InputException("the aggregation belongs to another chain than the model's");
    }
    return follow(
        aggregation.isMarkovChain() ? Method.EXLUMP : Method.ARNOLDI,
        aggregation,
        new Journey(problem, null));
  }

  Reduction reduce() {
    Method method = settings.resolvedMethod();
    if (method == Method.DIRECT || method == Method.HYBRID || problem.isStationary()) {
      throw new InputException(
          "a reduction is made by --method arnoldi or exlump, for a number of steps or a time");
    }
    if (method == Method.EXLUMP) {
      return exlump();
    }
    Journey journey = new Journey(problem, null);
    Aggregation aggregation =
        settings.size != null
            ? fixedBasis(journey, settings.size)
            : new ArnoldiLegs(problem, journey).single();
    return new Reduction(aggregation, null, follow(Method.ARNOLDI, aggregation, journey));
  }

  private Solution direct() {
    Journey journey = new Journey(problem, null);
    journey.step(Long.MAX_VALUE);
    return solution(Method.DIRECT, journey);
  }

  private Reduction exlump() {
    if (settings.epsilon == null) {
      CoarsestLumping.Found found = CoarsestLumping.search(problem);
      return new Reduction(
          found.lumping().aggregation(), found.lumping(), solution(Method.EXLUMP, found.journey()));
    }
    Phase.BUILDING.begin(compute);
    Lumping lumping =
        Exlump.lump(
            problem.chain(),
            problem.model().initial(),
            settings.epsilon,
            settings.respectInitial,
            compute);
    return new Reduction(
        lumping.aggregation(),
        lumping,
        follow(Method.EXLUMP, lumping.aggregation(), new Journey(problem, null)));
  }

  /** The exact lumping, or null if it merges nothing. */
  private @Nullable Lumping lumpExactly() {
    Lumping lumping = CoarsestLumping.lump(problem, 0);
    int states = problem.chain().states();
    reasons.add(
        "Exact lumping leaves "
            + Numbers.count(lumping.blocks())
            + " of "
            + Numbers.count(states)
            + " states.");
    return lumping.blocks() < states ? lumping : null;
  }

  private Solution arnoldi(Method method, @Nullable Lumping lumping) {
    if (settings.size != null && problem.isStationary()) {
      Journey journey = new Journey(problem, null);
      return follow(Method.ARNOLDI, fixedBasis(journey, settings.size), journey);
    }
    Journey journey = new Journey(problem, lumping);
    if (settings.size != null) {
      return follow(method, fixedBasis(journey, settings.size), journey);
    }
    new ArnoldiLegs(problem, journey).run(false);
    return solution(method, journey);
  }

  private Aggregation fixedBasis(Journey journey, int size) {
    Phase.BUILDING.begin(compute);
    int most = Math.min(size, journey.chain().states());
    // The square matrices weigh as much as this many more vectors.
    long matrices = 4L * most * most / journey.chain().states();
    Memory.require(
        journey.chain(), most + matrices, "an Arnoldi basis of size " + Numbers.count(most));
    Orthogonalizer kind = Objects.requireNonNullElse(settings.orthogonalizer, Orthogonalizer.CGSIR);
    int stride = Objects.requireNonNullElse(settings.stride, 1);
    Strider strider = Strider.plain(journey.chain(), stride, compute);
    return new Arnoldi(journey.chain(), journey.vector(), kind, strider, most, compute)
        .growTo(most)
        .aggregation();
  }

  private Solution follow(Method method, Aggregation aggregation, Journey journey) {
    if (problem.isStationary()) {
      return solution(method, journey, List.of(stationaryOf(aggregation)));
    }
    if (aggregation.isMarkovChain()) {
      journey.stepAlong(
          AbstractAggregation.of(aggregation), Long.MAX_VALUE, Double.POSITIVE_INFINITY);
    } else {
      journey.followToTheEnd(AbstractAggregation.of(aggregation));
    }
    return solution(method, journey);
  }

  private Result stationaryOf(Aggregation aggregation) {
    double[] vector =
        aggregation
            .stationary()
            .orElseThrow(
                () ->
                    new InputException(
                        "at size "
                            + aggregation.size()
                            + " the eigenvalue nearest 1 is not real, so there is no stationary"
                            + " vector; try another size"))
            .vector();
    Settling settling = new Settling(problem.chain(), problem.model().initial(), compute);
    Settling.Drift drift =
        Objects.requireNonNull(
            settling.test(vector, ErrorBound.ZERO, Horizon.MAX_STEPS, 0, true, () -> true));
    ErrorBound bound =
        drift.forgetsThePast()
            ? drift.after(Horizon.MAX_STEPS)
            : ErrorBound.of(Double.POSITIVE_INFINITY, 0);
    return problem.result(
        Horizon.stationary(), aggregation.size(), new Approximation(vector, bound));
  }

  private Solution automatic() {
    Journey journey = new Journey(problem, null);
    Plan plan = Planner.plan(problem, journey);
    reasons.addAll(plan.reasons());
    Lumping lumping =
        plan.method() == Method.HYBRID || plan.method() == Method.EXLUMP ? lumpExactly() : null;
    if (lumping != null) {
      journey = new Journey(problem, lumping);
    }
    boolean tryArnoldi = plan.method() == Method.ARNOLDI || plan.method() == Method.HYBRID;
    while (!journey.isFinished()) {
      if (tryArnoldi) {
        new ArnoldiLegs(problem, journey).run(true);
      }
      if (!journey.isFinished()) {
        stepInstead(journey, tryArnoldi);
      }
    }
    boolean basis = journey.itinerary().isMostlyArnoldi();
    Method used =
        lumping == null
            ? (basis ? Method.ARNOLDI : Method.DIRECT)
            : (basis ? Method.HYBRID : Method.EXLUMP);
    Solution solution = solution(used, journey);
    double directRounding =
        (double) problem.lastStep() * new Stepper(problem.chain(), compute).stepError();
    if (solution.isCertified() || used == Method.DIRECT || directRounding > problem.budget()) {
      return solution;
    }
    reasons.add(
        "The allowance for rounding exceeded the tolerance, so direct steps, which round less, took"
            + " over.");
    return direct();
  }

  // A chain that drifts at first may compress later, so a long way gets another try further on.
  private void stepInstead(Journey journey, boolean afterArnoldi) {
    long stretch = RETRY_GROWTH * Math.max(1000, journey.position());
    if (afterArnoldi) {
      journey
          .itinerary()
          .note(
              "Arnoldi's basis reached no further than direct steps of the same cost, so those took"
                  + " over.");
    }
    journey.step(journey.remaining() / RETRY_GROWTH > stretch ? stretch : Long.MAX_VALUE);
  }

  private Solution solution(Method method, Journey journey) {
    return solution(method, journey, journey.results());
  }

  private Solution solution(Method method, Journey journey, List<Result> results) {
    Itinerary itinerary = journey.itinerary();
    List<String> all = new ArrayList<>(reasons);
    all.addAll(itinerary.notes());
    Result worst =
        Collections.max(results, Comparator.comparingDouble(result -> result.bound().total()));
    String shortfall =
        worst.bound().total() <= settings.enforcedTolerance() ? null : shortfall(worst, method);
    return new Solution(
        method,
        results,
        all,
        compute.products(),
        itinerary.stride(),
        itinerary.restarts(),
        shortfall);
  }

  private String shortfall(Result worst, Method method) {
    ErrorBound bound = worst.bound();
    String advice;
    if (bound.rounding() * 10 >= bound.truncation() && Double.isFinite(bound.truncation())) {
      advice =
          "The allowance for rounding in double precision is too large for it. Loosen the tolerance"
              + (method == Method.DIRECT ? "." : ", or try --method direct, which rounds least.");
    } else if (settings.isFixed()) {
      advice = "The aggregation is too coarse. Leave out --size and --epsilon to have them chosen.";
    } else {
      advice =
          "No bound that small could be proved. Loosen the tolerance, or raise --max-size if you"
              + " set it.";
    }
    return "the tolerance "
        + Numbers.plain(settings.enforcedTolerance())
        + " could not be certified: the bound at "
        + worst.horizon()
        + " is "
        + Numbers.bound(bound.total())
        + ". "
        + advice;
  }
}
