package org.chainfold.derivative;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a table or a matrix, each a parameter. When a probability rises, the others of its
 * row fall in proportion.
 */
@Internal
public final class TableParameters implements Parameters {
  private final Model model;
  private final SparseMatrix weights;
  private final int[] rows;

  public TableParameters(Model model) {
    this.model = model;
    weights = model.chain().weights();
    rows = new int[weights.entries()];
    for (int row = 0; row < weights.rows(); row++) {
      Arrays.fill(rows, weights.start(row), weights.start(row + 1), row);
    }
  }

  @Override
  public int count() {
    return rows.length;
  }

  @Override
  public String name(int entry) {
    return model.stateName(rows[entry]) + "->" + model.stateName(weights.column(entry));
  }

  /**
   * Those that can change anything: not the loops of a CTMC, nor the only transition of a state of
   * a DTMC.
   */
  public IntStream changing() {
    return IntStream.range(0, count())
        .filter(
            entry ->
                isDiscrete() ? obstacle(entry).isEmpty() : rows[entry] != weights.column(entry));
  }

  /** The place of a transition that is written FROM->TO. */
  public int placeOf(String name) {
    String plain = name.replaceAll("\\s*->\\s*", "->");
    return IntStream.range(0, count())
        .filter(entry -> name(entry).equals(plain))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "there is no transition "
                        + name
                        + "; write one as "
                        + (count() > 0 ? name(0) : "FROM->TO")));
  }

  private boolean isDiscrete() {
    return model.chain().type() == ChainType.DTMC;
  }

  @Override
  public String obstacle(int entry) {
    return isDiscrete() && weights.start(rows[entry] + 1) - weights.start(rows[entry]) == 1
        ? "it is the only transition of its state"
        : "";
  }

  @Override
  public Dual of(Slopes slopes, @Nullable RewardStructure reward, boolean withTransitions) {
    SparseMatrix amounts =
        reward == null || !withTransitions || slopes.ofStates.length == 0
            ? null
            : reward.byTransition();
    if (amounts == null
        && reward != null
        && withTransitions
        && Vectors.maxAbs(reward.ofTransitions()) > 0) {
      throw new InputException(
          "the file does not say what single transitions earn, so their derivatives are not known");
    }
    Int2ObjectMap<Ball> gradient = new Int2ObjectOpenHashMap<>();
    for (int row = 0; row < weights.rows(); row++) {
      int first = weights.start(row);
      Ball[] own = new Ball[weights.start(row + 1) - first];
      for (int i = 0; i < own.length; i++) {
        double slope = slopes.ofEntries[first + i];
        double error =
            slopes.relative * Math.abs(slope)
                + slopes.rowErrors[row]
                + slopes.error(
                    1, 1 / weights.value(first + i), slopes.valueErrors[row], !isDiscrete());
        own[i] = new Ball(slope, 1.001 * error);
        if (amounts != null) {
          double time = slopes.ofStates[row];
          own[i] =
              own[i].plus(
                  Ball.rounded(time, slopes.relative * time + slopes.ofStatesError)
                      .times(new Ball(amounts.get(row, weights.column(first + i)), 0)));
        }
      }
      Ball[] others = isDiscrete() ? meansOfOthers(first, own) : null;
      for (int i = 0; i < own.length; i++) {
        gradient.put(first + i, others == null ? own[i] : own[i].plus(others[i].negated()));
      }
    }
    return new Dual(Ball.ZERO, gradient);
  }

  /** From sums before and after each entry, as 1 less a probability would lose digits. */
  private Ball[] meansOfOthers(int first, Ball[] slopes) {
    Ball[] sums = new Ball[slopes.length];
    Ball[] totals = new Ball[slopes.length];
    Arrays.fill(sums, Ball.ZERO);
    Arrays.fill(totals, Ball.ZERO);
    for (boolean isForward : new boolean[] {true, false}) {
      Ball sum = Ball.ZERO;
      Ball total = Ball.ZERO;
      for (int step = 0; step < slopes.length; step++) {
        int i = isForward ? step : slopes.length - 1 - step;
        sums[i] = sums[i].plus(sum);
        totals[i] = totals[i].plus(total);
        Ball weight = Ball.rounded(weights.value(first + i), 0);
        sum = sum.plus(weight.times(slopes[i]));
        total = total.plus(weight);
      }
    }
    Arrays.setAll(sums, i -> sums[i].times(totals[i].inverse()));
    return sums;
  }
}
