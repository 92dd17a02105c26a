package org.chainfold.language;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.ModelParts;

/** Gives the explored states their names, labels and rewards. */
record Annotator(Packing packing, long[] states) {
  ModelParts annotate(Program program, MarkovChain chain) {
    ModelParts parts = new ModelParts(chain);
    parts.nameStates(state -> packing.show(packing.unpack(states, state, packing.newValuation())));
    parts.valuate(new ProgramValuations(program, packing, states));
    int count = chain.states();
    List<Program.Label> labels = program.labels();
    List<Program.Reward> rewards =
        program.rewards().stream().filter(Program.Reward::isOnStates).toList();
    BitSet[] holds = new BitSet[labels.size()];
    Arrays.setAll(holds, label -> new BitSet());
    double[][] amounts = new double[rewards.size()][count];
    long[][] seenBits =
        Stream.concat(
                labels.stream().map(label -> label.test().variables()),
                rewards.stream().map(reward -> Program.Reward.variables(reward.itemsOf(null))))
            .map(packing::bitsOf)
            .toArray(long[][]::new);
    int[] values = packing.newValuation();
    // Sorted states differ from their neighbours in few variables, so most values carry over.
    double[] last = new double[seenBits.length];
    for (int state = 0; state < count && last.length > 0; state++) {
      boolean isUnpacked = false;
      for (int i = 0; i < last.length; i++) {
        if (state == 0 || differsFromLast(state, seenBits[i])) {
          if (!isUnpacked) {
            packing.unpack(states, state, values);
            isUnpacked = true;
          }
          last[i] =
              i < holds.length
                  ? evaluate(labels.get(i).test(), values, labels.get(i).line())
                  : reward(rewards.get(i - holds.length), values);
        }
        if (i >= holds.length) {
          amounts[i - holds.length][state] = last[i];
        } else if (last[i] != 0) {
          holds[i].set(state);
        }
      }
    }
    for (int i = 0; i < holds.length; i++) {
      parts.addLabel(labels.get(i).name(), holds[i]);
    }
    for (int i = 0; i < amounts.length; i++) {
      parts.addReward(rewards.get(i).name(), rewards.get(i).number(), amounts[i]);
    }
    return parts;
  }

  private boolean differsFromLast(int state, long[] bits) {
    long differing = 0;
    for (int i = 0, at = state * bits.length; i < bits.length; i++, at++) {
      differing |= (states[at] ^ states[at - bits.length]) & bits[i];
    }
    return differing != 0;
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
