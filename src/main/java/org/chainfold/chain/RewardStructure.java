package org.chainfold.chain;

import java.util.Arrays;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * A reward as properties ask for it.
 *
 * @param number its place among the model's structures, from 1
 * @param ofStates what each state earns in a step or unit of time; empty if none does
 * @param ofTransitions the same for the transitions out of each state: the sum of each one's weight
 *     times its reward, self-loops included
 */
@Internal
public record RewardStructure(String name, int number, double[] ofStates, double[] ofTransitions) {
  /** All that is earned in each of so many states. */
  public double[] total(int states) {
    double[] total = new double[states];
    Arrays.setAll(
        total,
        state ->
            (ofStates.length == 0 ? 0 : ofStates[state])
                + (ofTransitions.length == 0 ? 0 : ofTransitions[state]));
    if (!Double.isFinite(Vectors.maxAbs(total))) {
      throw new InputException(
          "the transition rewards in \""
              + name
              + "\" are not finite in every state, or are given twice for one pair of states; mend"
              + " them");
    }
    return total;
  }
}
