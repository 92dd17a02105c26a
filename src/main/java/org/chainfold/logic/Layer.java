package org.chainfold.logic;

import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.PerturbationBound;
import org.chainfold.equations.Block;
import org.chainfold.equations.Factors;
import org.chainfold.equations.Fill;
import org.chainfold.equations.Fronts;
import org.chainfold.equations.Side;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The equations of one level of an until: a state's value is the mean of those of its successors,
 * each in the level that its price leads to. Where nothing is paid, that is the level itself.
 */
final class Layer {
  /** A value above 0 is kept above this, so that underflow turns none into 0. */
  static final double LEAST_VALUE = 1e-200;

  /** Times the least value, this must not underflow. */
  static final double LEAST_WEIGHT = 1e-100;

  private static final double MOST_FACTORISING = 2e10;

  /** What one level adds to the error of a value: this share of it, plus the absolute error. */
  final double relativeError;

  final double absoluteError;
  final BitSet won;
  final int[] lost;
  private final Steps.Rows rows;
  private final int[] direct;
  private final BitSet coupled = new BitSet();
  private final GraphSearch search;
  private final Block block;
  private final @Nullable Factors factors;

  /**
   * For some states, of which some have won and some go on.
   *
   * @param isFree for each price, whether it stays in the level
   * @throws TooLarge if the transitions that do cannot be factorised
   */
  Layer(
      Steps.Rows rows, BitSet states, BitSet won, BitSet open, boolean[] isFree, Compute compute) {
    this.rows = rows;
    this.won = won;
    int away = rows.start().length - 1;
    SparseMatrix.Builder free = SparseMatrix.builder(away + 1, away + 1);
    for (int state = open.nextSetBit(0); state >= 0; state = open.nextSetBit(state + 1)) {
      for (int entry = rows.start()[state]; entry < rows.start()[state + 1]; entry++) {
        boolean stays = isFree[rows.prices()[entry]] && open.get(rows.targets()[entry]);
        free.add(state, stays ? rows.targets()[entry] : away, rows.weights()[entry]);
        if (stays) {
          coupled.set(state);
        }
      }
    }
    MarkovChain within = MarkovChain.proportional(free.build());
    search = new GraphSearch(within);

    // What can never leave its level never wins.
    BitSet moving = search.to(GraphSearch.setOf(IntStream.of(away)));
    moving.clear(away);
    coupled.and(moving);
    lost = GraphSearch.without(states, GraphSearch.or(won, moving)).stream().toArray();
    direct = GraphSearch.without(moving, coupled).stream().toArray();
    block = new Block(within, coupled);
    factors = coupled.isEmpty() ? null : factorised(block, compute);
    int degree =
        IntStream.range(0, away)
            .map(state -> rows.start()[state + 1] - rows.start()[state])
            .max()
            .orElse(0);
    double ofSums = 2 * (degree + 12) * Vectors.ROUNDOFF;
    relativeError =
        factors == null
            ? ofSums
            : ofSums + factors.relativeError() + 2 * PerturbationBound.STORED * block.size();
    double[] ones = DoubleStream.generate(() -> 1).limit(block.size()).toArray();
    // The factors' underflow is far below the least value that is kept, so no test can show it.
    absoluteError =
        2 * LEAST_VALUE
            + (factors == null
                ? 0
                : 2 * factors.underflow() * Vectors.maxAbs(factors.solve(Side.COLUMN, ones)));
  }

  private static Factors factorised(Block block, Compute compute) {
    Fronts plan = Fronts.plan(block, Fill.within(MOST_FACTORISING, Heap.spare()), compute);
    if (plan == null) {
      throw new TooLarge("its transitions that earn nothing are too entangled", -1);
    }
    return new Factors(plan, 0, compute);
  }

  /** Fills in the open states of a level, given the level that each price leads to. */
  void solve(double[] level, double[][] byPrice) {
    for (int state : direct) {
      double value = mean(state, byPrice);
      level[state] = value > 0 ? Math.max(LEAST_VALUE, value) : 0;
    }
    if (factors != null) {
      double[] given = new double[level.length];
      coupled.stream().forEach(state -> level[state] = 0);
      coupled.stream().forEach(state -> given[state] = mean(state, byPrice));
      double[] solved = block.extend(factors.solve(Side.COLUMN, block.restrict(given)));
      BitSet positive = search.to(Vectors.support(given));
      for (int state = coupled.nextSetBit(0); state >= 0; state = coupled.nextSetBit(state + 1)) {
        level[state] = positive.get(state) ? Math.max(LEAST_VALUE, solved[state]) : 0;
      }
    }
  }

  private double mean(int state, double[][] byPrice) {
    int[] targets = rows.targets();
    int[] prices = rows.prices();
    double[] weights = rows.weights();
    double sum = 0;
    for (int entry = rows.start()[state], end = rows.start()[state + 1]; entry < end; entry++) {
      sum += weights[entry] * byPrice[prices[entry]][targets[entry]];
    }
    return sum;
  }
}
