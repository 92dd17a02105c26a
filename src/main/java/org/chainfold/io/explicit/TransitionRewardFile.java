package org.chainfold.io.explicit;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * A .trew file, as lines of source, target and reward, or in PRISM's rows variant.
 *
 * <p>Where several actions join a pair of states, PRISM's explicit engine writes a line for each
 * that earns, in the order of the .tra file. Its default engine writes one line with their mean. No
 * line names its action, so only a line for every action has one meaning. Rows come from the
 * default engine alone.
 */
final class TransitionRewardFile {
  private final TextFile file;
  private final int base;
  private final ModelParts parts;
  private final ListedWeights listed;
  private final Reading reading;
  private final LongArrayList pairs = new LongArrayList();
  private final DoubleArrayList amounts = new DoubleArrayList();
  private final IntArrayList lines = new IntArrayList();
  private boolean isRows;
  private String fault = "";

  TransitionRewardFile(
      TextFile file, int base, ModelParts parts, ListedWeights listed, Reading reading) {
    this.file = file;
    this.base = base;
    this.parts = parts;
    this.listed = listed;
    this.reading = reading;
  }

  void read(int number, boolean hasChoices) {
    String name = RewardFile.name(file);
    long promised = -1;
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      List<String> words = Fields.words(line);
      if (hasChoices) {
        boolean isCounts = words.size() == 3 && pairs.isEmpty() && promised < 0;
        words =
            isCounts
                ? List.of(words.get(0), words.get(2))
                : TransitionFile.withoutChoice(words, file);
      }
      String source = words.get(0);
      if (words.size() == 2 && pairs.isEmpty() && promised < 0 && !line.contains(":")) {
        promised = RewardFile.promised(words, parts.states(), file);
      } else if (words.size() == 1 ? promised >= 0 : words.get(1).contains(":")) {
        isRows |= words.size() > 1;
        TransitionFile.forEachInRow(words, file, (target, amount) -> add(source, target, amount));
      } else if (words.size() == 3 || words.size() == 4) {
        add(source, words.get(1), words.get(2));
      } else {
        throw file.error(
            "expected a source, a target and a reward, but found " + Fields.shown(line));
      }
    }
    Fields.requireCount(promised, pairs.size(), "rewards", "export it again", file);
    SparseMatrix.Builder byTransition = SparseMatrix.builder(parts.states(), parts.states());
    double[] earned = earned(byTransition);
    parts.addTransitionReward(name, number, earned, byTransition.build(), fault);
  }

  private void add(String source, String target, String amount) {
    pairs.add(
        ListedWeights.pair(
            Fields.state(source, base, parts.states(), file),
            Fields.state(target, base, parts.states(), file)));
    amounts.add(Fields.number(amount, file));
    lines.add(file.line());
  }

  private double[] earned(SparseMatrix.Builder byTransition) {
    int[] order = IntStream.range(0, pairs.size()).toArray();
    IntArrays.mergeSort(
        order, (one, other) -> Long.compare(pairs.getLong(one), pairs.getLong(other)));
    SparseMatrix weights = parts.chain().weights();
    boolean transposed = reading.flags().transpose();
    double[] earned = new double[parts.states()];
    int end;
    for (int first = 0; first < order.length; first = end) {
      long pair = pairs.getLong(order[first]);
      end = first + 1;
      while (end < order.length && pairs.getLong(order[end]) == pair) {
        end++;
      }
      double[] rewards = Arrays.stream(order, first, end).mapToDouble(amounts::getDouble).toArray();
      int source = (int) (transposed ? pair : pair >> Integer.SIZE);
      int target = (int) (transposed ? pair >> Integer.SIZE : pair);
      earned[source] +=
          weights.get(source, target) * mean(rewards, listed.of(pair), lines.getInt(order[first]));
      boolean isEven =
          Arrays.stream(rewards).allMatch(reward -> reward == rewards[0])
              && (isRows || rewards[0] == 0 || rewards.length >= listed.of(pair).length);
      byTransition.add(source, target, isEven ? rewards[0] : Double.NaN);
    }
    return earned;
  }

  /** What a move between two states earns on average, given the weights of its actions. */
  private double mean(double[] rewards, double[] weights, int line) {
    double total = Vectors.sum(weights);
    if (weights.length == 0 && Vectors.maxAbs(rewards) > 0) {
      reading.note(
          file.path() + " has rewards for transitions that the chain lacks; they were left out.");
    }
    if (total == 0 || Vectors.maxAbs(rewards) == 0) {
      return 0;
    } else if (rewards.length == 1 && (weights.length == 1 || isRows)) {
      return rewards[0];
    } else if (rewards.length == weights.length
        || (rewards.length > 1
            && rewards.length < weights.length
            && Arrays.stream(weights).allMatch(weight -> weight == weights[0]))) {
      return Vectors.sum(
              IntStream.range(0, rewards.length)
                  .mapToDouble(i -> weights[i] * rewards[i])
                  .toArray())
          / total;
    }
    if (fault.isEmpty()) {
      fault =
          String.valueOf(file.error(line, mismatch(rewards.length, weights.length)).getMessage());
    }
    return 0;
  }

  private static String mismatch(int rewards, int actions) {
    return "these two states have "
        + (rewards == 1 ? "one reward" : rewards + " rewards")
        + " but "
        + (actions == 1 ? "one line" : actions + " actions")
        + " in the .tra file, and nothing tells "
        + (rewards == 1
            ? "the reward of one action from the mean of all"
            : "which action earns which")
        + ". Read the PRISM model itself, or export it with prism MODEL -ex -exportmodel chain.umb";
  }
}
