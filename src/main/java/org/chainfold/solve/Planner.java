package org.chainfold.solve;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.chainfold.chain.Numbers;

/** Chooses a method from the cost model and a few direct steps, which count towards the way. */
final class Planner {
  private static final int PROBE_STEPS = 64;
  // Values that agree in this many leading bits are taken to be equal but for rounding.
  private static final int IGNORED_BITS = 12;
  private static final int MAX_SAMPLE = 4096;
  // Lumping must promise this much, since its gain is a guess and its cost is certain.
  private static final double LUMPING_MARGIN = 1.3;

  private Planner() {}

  static Plan plan(Problem problem, Journey journey) {
    Settings settings = problem.settings();
    CostModel costs = new CostModel(journey.chain(), problem.compute());
    Stage stage = Stage.next(journey);
    long steps = stage.steps();
    int maxSize =
        Math.min(
            costs.largestSize(), Objects.requireNonNullElse(settings.maxSize, Integer.MAX_VALUE));
    LegDesigner.Design design =
        new LegDesigner(problem, journey, costs, maxSize).plain(stage, settings.stride);
    double direct = (double) steps * costs.product();
    boolean arnoldi = design.nanos() < 0.8 * direct;
    double cheapest = arnoldi ? design.nanos() : direct;
    String why =
        arnoldi
            ? "Over "
                + Numbers.count(steps)
                + " steps, Arnoldi is expected to do "
                + Numbers.significant(direct / design.nanos(), 2)
                + " times less work than direct steps."
            : "At "
                + Numbers.count(steps)
                + " steps the horizon is too short for an Arnoldi basis to pay.";
    Plan unlumped = new Plan(arnoldi ? Method.ARNOLDI : Method.DIRECT, List.of(why), 1);
    if (cheapest < 8 * PROBE_STEPS * costs.product()) {
      return unlumped;
    }
    journey.step(PROBE_STEPS);
    if (journey.isFinished()) {
      return new Plan(
          Method.DIRECT, List.of("The chain settles within " + PROBE_STEPS + " direct steps."), 1);
    }
    double share = distinctShare(journey.vector());
    if (cheapest * (1 - CostModel.lumpedCostShare(share)) < LUMPING_MARGIN * costs.lumping()) {
      String lumping =
          share > 0.9
              ? "Hardly any states have equal probabilities, so exact lumping would merge few."
              : "Exact lumping might leave "
                  + percent(share)
                  + " of the states, but would cost more than it saves.";
      return new Plan(unlumped.method(), List.of(why, lumping), share);
    }
    String symmetry =
        "Many states have equal probabilities; exact lumping may leave "
            + percent(share)
            + " of them.";
    return new Plan(arnoldi ? Method.HYBRID : Method.EXLUMP, List.of(why, symmetry), share);
  }

  private static String percent(double share) {
    return "about " + Numbers.significant(100 * share, 2) + "%";
  }

  /**
   * States that lump exactly have equal probabilities at every step, so the distinct values among
   * the states reached hint at the size of the quotient. Values are sampled by their hash.
   */
  private static double distinctShare(double[] vector) {
    long reached = Arrays.stream(vector).filter(entry -> entry != 0).count();
    if (reached < Math.min(vector.length, PROBE_STEPS)) {
      return 1;
    }
    long sampleMask = Long.highestOneBit(Math.max(1, reached / MAX_SAMPLE)) - 1;
    LongOpenHashSet distinct = new LongOpenHashSet();
    for (double entry : vector) {
      long rounded =
          (Double.doubleToRawLongBits(entry) + (1L << (IGNORED_BITS - 1))) >> IGNORED_BITS;
      if (entry != 0 && (HashCommon.murmurHash3(rounded) & sampleMask) == 0) {
        distinct.add(rounded);
      }
    }
    return Math.min(
        1, (double) Math.max(1, distinct.size()) * (double) (sampleMask + 1) / (double) reached);
  }
}
