package org.chainfold.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.exlump.Exlump;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.CostModel;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Memory;
import org.chainfold.solve.Method;
import org.chainfold.solve.Plan;
import org.chainfold.solve.Solver;

/**
 * Recommends a method. It starts from the plan of {@link Method#AUTO} and its cost model, and
 * refines them with a pilot run and the measured speed of this machine.
 */
@Internal
public final class Advisor {
  // Probes may cost this share of the direct computation, or a moment, whichever is more.
  private static final double PROBE_SHARE = 0.015;
  private static final double MOMENT_NANOS = 1.5e8;
  // A prediction must be this much better to overrule the automatic plan.
  private static final double CLEARLY = 1.15;
  // Testing whether the chain has settled adds a little to each direct step.
  private static final double EARLY_STOP_OVERHEAD = 1.05;

  private final Model model;
  private final MarkovChain chain;
  private final double tolerance;
  private final Compute compute;

  /** Advises on a model, for a tolerance. */
  public Advisor(Model model, double tolerance, Compute compute) {
    this.model = model;
    this.tolerance = tolerance;
    this.compute = compute;
    chain = model.chain();
  }

  /**
   * Gives the advice.
   *
   * @param needsChain whether the reduced model must itself be a Markov chain
   * @param starts the number of initial distributions to solve for
   */
  public Advice advise(Horizon horizon, boolean needsChain, long starts) {
    Plan plan = Solver.of(model).tolerance(tolerance).compute(compute).plan(horizon);
    CostModel costs = new CostModel(chain, compute);
    long steps = (long) Math.ceil(horizon.meanSteps(chain));
    double budget = Math.max(MOMENT_NANOS, PROBE_SHARE * (double) steps * costs.product());
    Pilot pilot = Pilot.fly(model, steps, tolerance, budget, compute);
    boolean lumped = needsChain || costs.lumping() < budget / 2;
    int blocks =
        lumped
            ? Exlump.lump(chain, model.initial(), 0, true, compute).blocks()
            : (int) Math.ceil(plan.lumpedShare() * chain.states());
    double product = new Stopwatch(compute).product(model);
    List<Advice.Prediction> predictions = predictions(costs, pilot, blocks, starts, product);
    Advice.Prediction best =
        Collections.min(predictions, Comparator.comparingDouble(Advice.Prediction::seconds));
    Advice.Prediction planned =
        predictions.stream()
            .filter(each -> each.method() == plan.method())
            .findFirst()
            .orElseThrow();
    Method method =
        needsChain
            ? Method.EXLUMP
            : planned.seconds() <= CLEARLY * best.seconds() ? plan.method() : best.method();

    List<String> reasons = new ArrayList<>();
    if (needsChain) {
      reasons.add("Only Exlump yields a Markov chain; Arnoldi's matrices have negative entries.");
    } else if (method == Method.DIRECT && plan.method() == Method.DIRECT) {
      reasons.add(plan.reasons().get(0));
    }
    reasons.add(
        (pilot.steps() == steps
                ? "A pilot run of Arnoldi covered the whole way at size "
                : "From a pilot run over "
                    + Numbers.count(pilot.steps())
                    + " steps, Arnoldi should need size ")
            + pilot.size()
            + ".");
    reasons.add(
        pilot.settlesAt() < steps
            ? "The chain settles after about "
                + Numbers.significant((double) pilot.settlesAt(), 2)
                + " steps, where direct steps can stop."
            : "The chain was not seen to settle, so direct computation should need all "
                + Numbers.count(steps)
                + " steps.");
    reasons.add(lumpingReason(blocks, lumped, needsChain));
    if (starts > 1) {
      reasons.add(
          "For "
              + Numbers.count(starts)
              + " starts, lumping is done once and Arnoldi once for each. The lumping serves only"
              + " starts that are constant on its blocks, as this one is; for others use Arnoldi.");
    }
    if ((double) pilot.settlesAt() * new Stepper(chain, compute).stepError() > tolerance) {
      reasons.add(
          "Rounding over this many steps may exceed the tolerance with any method; expect a larger"
              + " bound.");
    }
    return new Advice(method, reasons, predictions, (double) steps * product);
  }

  private String lumpingReason(int blocks, boolean exact, boolean needsChain) {
    if (blocks == chain.states()) {
      return "Exact lumping "
          + (exact ? "merges" : "is expected to merge")
          + " no states from this start"
          + (needsChain ? ", so only a loose tolerance can give a smaller chain." : ".");
    }
    return "Exact lumping "
        + (exact ? "leaves " : "may leave about ")
        + Numbers.count(blocks)
        + " of "
        + Numbers.count(chain.states())
        + " states.";
  }

  private List<Advice.Prediction> predictions(
      CostModel costs, Pilot pilot, int blocks, long starts, double product) {
    double second = product / costs.product();
    double share = (double) blocks / chain.states();
    double direct = (double) starts * (double) pilot.settlesAt() * product * EARLY_STOP_OVERHEAD;
    double arnoldi = (double) starts * pilot.nanos() * second;
    // Lumping runs on one thread, whatever the product gains from more.
    double lumping = Math.max(second, 1e-9) * costs.lumping();
    double base = Memory.baseBytes(chain);
    double basis = Memory.vectorBytes(chain, pilot.size());
    double cheaper = CostModel.lumpedCostShare(share);
    return List.of(
        new Advice.Prediction(Method.DIRECT, direct, base, chain.states(), 1),
        new Advice.Prediction(Method.ARNOLDI, arnoldi, base + basis, pilot.size(), pilot.stride()),
        new Advice.Prediction(
            Method.EXLUMP, lumping + cheaper * direct, base * (1 + share), blocks, 1),
        new Advice.Prediction(
            Method.HYBRID,
            lumping + cheaper * arnoldi,
            base * (1 + share) + share * basis,
            Math.min(blocks, pilot.size()),
            pilot.stride()));
  }
}
