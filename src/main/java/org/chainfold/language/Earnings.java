package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.linalg.Vectors;

/** What the transitions out of each state earn in each structure, per step or unit of time. */
final class Earnings {
  private record Item(int column, int action, Term guard, Term amount) {}

  private final List<Program.Reward> structures = new ArrayList<>();
  private final Item[] items;
  private final boolean discrete;
  private final int width;
  // A row for each state, with a column for each of the structures.
  private double[] earned = new double[0];
  private int size;

  Earnings(Program program) {
    discrete = program.type() == ChainType.DTMC;
    List<Item> all = new ArrayList<>();
    for (Program.Reward reward : program.rewards()) {
      for (Program.RewardItem item : reward.items()) {
        for (int action = 0; action < program.actions().size(); action++) {
          if (program.actions().get(action).name().equals(item.action())) {
            all.add(new Item(structures.size(), action, item.guard(), item.amount()));
          }
        }
      }
      if (reward.isOnTransitions()) {
        structures.add(reward);
      }
    }
    items = all.toArray(new Item[0]);
    width = structures.size();
  }

  /** Adds the next state. A fault is kept as NaN, and matters only if the reward is asked for. */
  void add(Successors state) {
    if (width == 0) {
      return;
    }
    earned = DoubleArrays.grow(earned, Math.addExact(size, width));
    double[] totals = state.totals();
    for (Item item : items) {
      if (totals[item.action] > 0) {
        earned[size + item.column] += earning(item, totals[item.action], state);
      }
    }
    double sum = discrete ? Vectors.sum(totals) : 0;
    double choices = sum > 0 ? Successors.choices(sum) : 1;
    for (int column = 0; column < width; column++) {
      earned[size++] /= choices;
    }
  }

  private static double earning(Item item, double weight, Successors state) {
    try {
      return item.guard.bools().test(state.values())
          ? weight * item.amount.doubles().applyAsDouble(state.values())
          : 0;
    } catch (ArithmeticException fault) {
      return Double.NaN;
    }
  }

  /** Moves the states of another to the end of these. */
  void take(Earnings later) {
    earned = DoubleArrays.grow(earned, Math.addExact(size, later.size));
    System.arraycopy(later.earned, 0, earned, size, later.size);
    size += later.size;
    Arrays.fill(later.earned, 0, later.size, 0);
    later.size = 0;
  }

  /** Hands them over, given the number under which each state was added. */
  void addTo(ModelParts parts, int[] order) {
    for (int column = 0; column < width; column++) {
      double[] byState = new double[order.length];
      for (int state = 0; state < order.length; state++) {
        byState[state] = earned[order[state] * width + column];
      }
      parts.addTransitionReward(
          structures.get(column).name(), structures.get(column).number(), byState);
    }
  }
}
