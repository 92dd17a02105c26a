package org.chainfold.language;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.ModelParts;

/** Gives the explored states their names, labels and rewards. */
record Annotator(Packing packing, long[] states, int count) {
  void annotate(Program program, ModelParts parts) {
    parts.nameStates(state -> packing.show(packing.unpack(states, state, packing.newValuation())));
    parts.valuate(new ProgramValuations(program, packing, states));
    List<Program.Label> labels = program.labels();
    List<Program.Reward> rewards =
        program.rewards().stream()
            .filter(
                reward ->
                    reward.items().isEmpty()
                        || reward.items().stream().anyMatch(item -> item.action() == null))
            .toList();
    BitSet[] holds = Stream.generate(BitSet::new).limit(labels.size()).toArray(BitSet[]::new);
    double[][] amounts = new double[rewards.size()][count];
    int[] values = packing.newValuation();
    for (int state = 0; state < count; state++) {
      packing.unpack(states, state, values);
      for (int i = 0; i < holds.length; i++) {
        if (evaluate(labels.get(i).test(), values, labels.get(i).line()) != 0) {
          holds[i].set(state);
        }
      }
      for (int i = 0; i < amounts.length; i++) {
        amounts[i][state] = reward(rewards.get(i), values);
      }
    }
    for (int i = 0; i < holds.length; i++) {
      parts.addLabel(labels.get(i).name(), holds[i]);
    }
    for (int i = 0; i < amounts.length; i++) {
      parts.addReward(rewards.get(i).name(), rewards.get(i).number(), amounts[i]);
    }
  }

  private double reward(Program.Reward reward, int[] values) {
    double sum = 0;
    for (Program.RewardItem item : reward.items()) {
      if (item.action() == null && evaluate(item.guard(), values, item.line()) != 0) {
        sum += evaluate(item.amount(), values, item.line());
      }
      if (!Double.isFinite(sum)) {
        throw Expr.error(
            item.line(),
            "in state " + packing.show(values) + ", the reward is " + sum + "; it must be finite");
      }
    }
    return sum;
  }

  private double evaluate(Term term, int[] values, int line) {
    try {
      return term.doubles().applyAsDouble(values);
    } catch (ArithmeticException e) {
      throw Expr.error(line, "in state " + packing.show(values) + ", " + e.getMessage());
    }
  }
}
