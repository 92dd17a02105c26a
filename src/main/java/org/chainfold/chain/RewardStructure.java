package org.chainfold.chain;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A reward as properties ask for it.
 *
 * @param number its place among the model's structures, from 1
 * @param ofStates what each state earns in a step or unit of time; empty if none does
 * @param ofTransitions the same for the transitions out of each state: the sum of each one's weight
 *     times its reward, self-loops included
 * @param byTransition what single transitions earn, if a file says so; NaN where several actions
 *     join two states and earn differently
 * @param fault why those are not known, if they are not; it matters only when the reward is asked
 *     for
 */
@Internal
public record RewardStructure(
    String name,
    int number,
    double[] ofStates,
    double[] ofTransitions,
    @Nullable SparseMatrix byTransition,
    String fault) {
  /** One without rewards of transitions. */
  public RewardStructure(String name, int number, double[] ofStates) {
    this(name, number, ofStates, new double[0], null, "");
  }

  RewardStructure renamed(String newName, int newNumber) {
    return new RewardStructure(newName, newNumber, ofStates, ofTransitions, byTransition, fault);
  }

  /** The same for other weights of the same transitions. */
  public RewardStructure on(SparseMatrix weights) {
    SparseMatrix amounts = byTransition;
    if (amounts == null) {
      return Vectors.maxAbs(ofTransitions) == 0
          ? this
          : new RewardStructure(
              name,
              number,
              ofStates,
              ofTransitions,
              null,
              "the file does not say what single transitions earn in \"" + name + "\"");
    }
    double[] earned = new double[weights.rows()];
    weights.forEach((from, to, weight) -> earned[from] += weight * amounts.get(from, to));
    return new RewardStructure(name, number, ofStates, earned, amounts, fault);
  }

  /** The same without its state rewards. */
  public RewardStructure withoutStates() {
    return new RewardStructure(name, number, new double[0], ofTransitions, byTransition, fault);
  }

  /**
   * A copy of {@code all} with a state reward added or replaced. The rewards that {@code yields}
   * picks are numbered after it, and renamed if their name is taken.
   */
  static Map<String, RewardStructure> added(
      Map<String, RewardStructure> all,
      String name,
      double[] ofStates,
      Predicate<RewardStructure> yields) {
    Map<String, RewardStructure> more = new LinkedHashMap<>(all);
    more.values().removeIf(yields);
    int last = more.values().stream().mapToInt(RewardStructure::number).max().orElse(0);
    RewardStructure before = more.get(name);
    more.put(name, new RewardStructure(name, before == null ? ++last : before.number, ofStates));
    for (RewardStructure each : all.values().stream().filter(yields).toList()) {
      String free = each.name;
      while (more.containsKey(free)) {
        free += "_transitions";
      }
      more.put(free, each.renamed(free, ++last));
    }
    return more;
  }

  /** All that is earned in each of so many states. */
  public double[] total(int states) {
    if (!fault.isEmpty()) {
      throw new InputException(fault);
    }
    double[] total = new double[states];
    Arrays.setAll(
        total,
        state ->
            (ofStates.length == 0 ? 0 : ofStates[state])
                + (ofTransitions.length == 0 ? 0 : ofTransitions[state]));
    if (!Double.isFinite(Vectors.maxAbs(total))) {
      throw new InputException(
          "the transition rewards in \"" + name + "\" are not finite in every state; mend them");
    }
    return total;
  }
}
