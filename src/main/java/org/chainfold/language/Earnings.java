package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.linalg.Vectors;

/**
 * What each reward structure earns on the transitions out of each state, a step or unit of time.
 */
final class Earnings {
  private record Item(int structure, int action, Program.RewardItem text) {}

  private final List<Item> items = new ArrayList<>();
  private final Map<Integer, DoubleArrayList> byStructure = new HashMap<>();
  private final boolean discrete;
  private final double[] sums;

  Earnings(Program program) {
    discrete = program.type() == ChainType.DTMC;
    sums = new double[program.rewards().size()];
    List<String> actions = program.actions().stream().map(Program.Action::name).toList();
    for (int structure = 0; structure < sums.length; structure++) {
      for (Program.RewardItem item : program.rewards().get(structure).items()) {
        for (int action = 0; action < actions.size(); action++) {
          if (actions.get(action).equals(item.action())) {
            items.add(new Item(structure, action, item));
            byStructure.putIfAbsent(structure, new DoubleArrayList());
          }
        }
      }
    }
  }

  /** Adds the next state. A fault is kept as NaN, and matters only if the reward is asked for. */
  void add(int[] values, double[] actionTotals) {
    if (items.isEmpty()) {
      return;
    }
    Arrays.fill(sums, 0);
    for (Item item : items) {
      try {
        if (actionTotals[item.action()] > 0 && item.text().guard().bools().test(values)) {
          sums[item.structure()] +=
              actionTotals[item.action()] * item.text().amount().doubles().applyAsDouble(values);
        }
      } catch (ArithmeticException fault) {
        sums[item.structure()] = Double.NaN;
      }
    }
    double choices = discrete ? Math.max(1, Math.rint(Vectors.sum(actionTotals))) : 1;
    byStructure.forEach((structure, list) -> list.add(sums[structure] / choices));
  }

  /** Hands them over, given the number under which each state was added. */
  void addTo(ModelParts parts, Program program, int[] order) {
    for (int structure = 0; structure < sums.length; structure++) {
      DoubleArrayList found = byStructure.get(structure);
      Program.Reward reward = program.rewards().get(structure);
      if (reward.items().stream().anyMatch(item -> item.action() != null)) {
        double[] earned =
            Arrays.stream(order)
                .mapToDouble(state -> found == null ? 0 : found.getDouble(state))
                .toArray();
        parts.addTransitionReward(reward.name(), reward.number(), earned);
      }
    }
  }
}
