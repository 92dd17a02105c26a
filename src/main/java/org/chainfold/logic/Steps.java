package org.chainfold.logic;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Rationals;
import org.chainfold.chain.RewardStructure;
import org.chainfold.diagram.Fractions;
import org.chainfold.language.ProgramValuations;
import org.chainfold.language.TransitionRewards;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The transitions of a chain, each with its price: what it earns in the rewards that a formula
 * bounds.
 */
@Internal
public final class Steps {
  /** The number of the price that is 0 in every reward. */
  static final int FREE = 0;

  /** Takes a transition, with the number of its price. */
  interface Sink {
    void accept(int target, double weight, int price);
  }

  /** A DTMC by rows, each of which sums to 1. */
  record Rows(int[] start, int[] targets, double[] weights, int[] prices) {}

  final int outside;
  final boolean isOutsideGood;
  final List<List<BigFraction>> prices = new ArrayList<>();

  private final Model model;
  private final List<RewardStructure> rewards;

  private final Map<DoubleList, Integer> numbers = new HashMap<>();
  private final BitSet falling = new BitSet();
  private int[] start;
  private int[] targets;
  private double[] weights;
  private int[] priceOf = new int[0];

  /**
   * The state that stands for all beyond a window.
   *
   * @param isGood whether a formula is taken to hold on the paths that get there
   * @param mayTakeAway whether a reward may be negative there
   */
  public record Outside(int state, boolean isGood, Predicate<RewardStructure> mayTakeAway) {
    /** For a whole chain, which has no such state. */
    public static final Outside NONE = new Outside(-1, false, reward -> false);
  }

  /** The transitions of a model, priced in some of its rewards. */
  public Steps(Model model, List<RewardStructure> rewards, Outside beyond) {
    this.model = model;
    this.rewards = rewards;
    outside = beyond.state;
    isOutsideGood = beyond.isGood;
    IntStream.range(0, rewards.size())
        .filter(i -> beyond.mayTakeAway.test(rewards.get(i)))
        .forEach(falling::set);
    SparseMatrix matrix = model.chain().weights();
    start = matrix.startArray();
    targets = matrix.columnArray();
    weights = matrix.valueArray();
    prices.add(Collections.nCopies(rewards.size(), BigFraction.ZERO));
    rewards.forEach(reward -> reward.total(states()));
    if (!rewards.isEmpty()) {
      price(matrix);
    }
  }

  // A program's transitions are made again, as those to one target may differ in their prices.
  private void price(SparseMatrix matrix) {
    boolean isQuotient = model.origin().blocks() != null;
    List<Integer> structures =
        rewards.stream().map(each -> each.ofTransitions().length > 0 ? each.number() : 0).toList();
    int inside = outside < 0 ? states() : outside;
    TransitionRewards perTransition =
        model.valuations() instanceof ProgramValuations program
                && rewards.stream().anyMatch(reward -> reward.ofTransitions().length > 0)
            ? new TransitionRewards(program, structures, isQuotient ? 0 : inside)
            : null;
    IntArrayList to = new IntArrayList();
    DoubleArrayList by = new DoubleArrayList();
    IntArrayList at = new IntArrayList();
    start = new int[states() + 1];
    for (int state = 0; state < states(); state++) {
      int source = state;
      TransitionRewards.Sink sink =
          (target, weight, amounts) -> {
            to.add(target < 0 ? outside : target);
            by.add(weight);
            at.add(number(source, amounts));
          };
      if (perTransition != null && !isQuotient && state != outside) {
        perTransition.forEach(state, sink);
      }
      if (to.size() == start[state]) {
        double[] even = perTransition == null ? null : perTransition.even(state);
        for (int entry = matrix.start(state); entry < matrix.start(state + 1); entry++) {
          int target = matrix.column(entry);
          sink.accept(target, matrix.value(entry), even != null ? even : listed(state, target));
        }
      }
      start[state + 1] = to.size();
    }
    targets = to.elements();
    weights = by.elements();
    priceOf = at.elements();
  }

  private double[] listed(int from, int to) {
    double[] amounts = new double[rewards.size()];
    for (int i = 0; i < amounts.length; i++) {
      RewardStructure reward = rewards.get(i);
      SparseMatrix each = reward.byTransition();
      amounts[i] =
          each != null
              ? each.get(from, to)
              : reward.ofTransitions().length > 0 ? reward.ofTransitions()[from] / jumps(from) : 0;
      if (Double.isNaN(amounts[i])) {
        throw new InputException(
            ("several actions lead from %s to %s and earn differently in \"%s\", which this format"
                    + " cannot keep apart; read the model's program")
                .formatted(model.stateName(from), model.stateName(to), reward.name()));
      }
    }
    return amounts;
  }

  /** How many transitions leave a state in a step or unit of time. */
  private double jumps(int state) {
    return type() == ChainType.DTMC ? 1 : model.chain().weights().rowSum(state);
  }

  private int number(int state, double[] ofTransition) {
    int width = rewards.size();
    double[] both = Arrays.copyOf(ofTransition, 2 * width);
    for (int i = 0; i < width; i++) {
      both[width + i] = rewards.get(i).ofStates().length > 0 ? rewards.get(i).ofStates()[state] : 0;
    }
    return numbers.computeIfAbsent(
        DoubleArrayList.wrap(both),
        unseen -> {
          List<BigFraction> price =
              IntStream.range(0, width)
                  .mapToObj(i -> Rationals.meant(both[i]).add(Rationals.meant(both[width + i])))
                  .toList();
          IntStream.range(0, width)
              .filter(i -> price.get(i).getNumerator().signum() < 0)
              .forEach(falling::set);
          prices.add(price);
          return prices.size() - 1;
        });
  }

  ChainType type() {
    return model.chain().type();
  }

  int states() {
    return model.chain().states();
  }

  /** The entries of its matrix. */
  int entries() {
    return start[states()];
  }

  Rows rows() {
    double[] shares = Arrays.copyOf(weights, entries());
    for (int state = 0; state < states(); state++) {
      double total = Vectors.sum(shares, start[state], start[state + 1]);
      for (int entry = start[state]; entry < start[state + 1]; entry++) {
        shares[entry] /= total;
      }
    }
    return new Rows(start, targets, shares, Arrays.copyOf(priceOf, entries()));
  }

  /** What each transition gains or loses of the first reward, times its probability or rate. */
  public SparseMatrix earnings(int sign) {
    double[] amounts =
        prices.stream()
            .mapToDouble(price -> Math.max(0, sign * Fractions.rounded(price.get(0))))
            .toArray();
    double[] frequencies = type() == ChainType.DTMC ? rows().weights() : weights;
    SparseMatrix.Builder earned = SparseMatrix.builder(states(), states());
    for (int state = 0; state < states(); state++) {
      for (int entry = start[state]; entry < start[state + 1]; entry++) {
        earned.add(state, targets[entry], frequencies[entry] * amounts[priceOf[entry]]);
      }
    }
    return earned.build();
  }

  /** Whether no step takes anything away in a dimension. */
  boolean onlyGrows(int dimension) {
    return dimension == Limit.STEPS || !falling.get(dimension);
  }

  /** A state without transitions stays where it is. */
  void forEach(int state, Sink sink) {
    if (start[state] == start[state + 1]) {
      sink.accept(state, 1, FREE);
    }
    for (int entry = start[state]; entry < start[state + 1]; entry++) {
      sink.accept(targets[entry], weights[entry], priceOf.length == 0 ? FREE : priceOf[entry]);
    }
  }
}
