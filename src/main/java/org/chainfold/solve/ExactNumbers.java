package org.chainfold.solve;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.ExactProgram;
import org.chainfold.language.ProgramValuations;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The weights and rewards of a model as its file holds them, which decide a tie. What is not known
 * for certain is {@link ExactChain.OutOfReach}, and the tie then stays open.
 */
@Internal
public final class ExactNumbers {
  private final Model model;
  private final int outside;
  private final @Nullable ExactProgram program;
  private @Nullable Boolean isMeant;

  /** With the state beyond a window, or -1. */
  public ExactNumbers(Model model, int outside) {
    this(model, outside, false);
  }

  /** If {@code rounds}, a root or a logarithm in a program counts as its double. */
  ExactNumbers(Model model, int outside, boolean rounds) {
    this.model = model;
    this.outside = outside;
    program =
        model.valuations() instanceof ProgramValuations explored
            ? new ExactProgram(explored, rounds)
            : null;
  }

  /** Whether no arithmetic, such as 1 - 0.999999, has cost the doubles of the model some digits. */
  public boolean isMeant() {
    isMeant = isMeant != null ? isMeant : program == null || program.isMeant();
    return isMeant;
  }

  private int[] valuation(int state) {
    int[] values = new int[model.valuations().variables().size()];
    model.valuations().read(state, values);
    return values;
  }

  /** The weights out of a state; those of a DTMC are in proportion to its probabilities. */
  public Map<Integer, BigFraction> row(int state) {
    Blocks blocks = model.origin().blocks();
    if (blocks != null) {
      // States were lumped by their doubles.
      if (blocks.rows() == null || !isMeant()) {
        throw new ExactChain.OutOfReach();
      }
      return blocks.rows().apply(state);
    }
    SparseMatrix weights = program == null ? model.chain().givenWeights() : model.chain().weights();
    if (weights == null) {
      throw new ExactChain.OutOfReach();
    }
    IntStream entries = IntStream.range(weights.start(state), weights.start(state + 1));
    Map<Integer, BigFraction> row = new HashMap<>();
    if (program == null) {
      entries.forEach(entry -> row.put(weights.column(entry), ExactChain.of(weights.value(entry))));
    } else if (state != outside) {
      Map<IntList, Integer> places = new HashMap<>();
      entries
          .map(weights::column)
          .filter(target -> target != outside)
          .forEach(target -> places.put(IntList.of(valuation(target)), target));
      program
          .successors(valuation(state))
          .forEach(
              (target, weight) ->
                  row.merge(places.getOrDefault(target, outside), weight, BigFraction::add));
    }
    return row;
  }

  /** What a state earns in a step or unit of time. */
  public BigFraction earned(RewardStructure reward, int state, boolean withTransitions) {
    double own = reward.ofStates().length == 0 ? 0 : reward.ofStates()[state];
    double onward =
        withTransitions && reward.ofTransitions().length > 0 ? reward.ofTransitions()[state] : 0;
    if (program != null && program.hasReward(reward.number())) {
      BigFraction exact = program.earned(reward.number(), valuation(state), withTransitions);
      // A table of states may have replaced it.
      if (!model.origin().isAmended()
          || Math.abs(exact.doubleValue() - own - onward) <= 1e-12 * Math.abs(own + onward)) {
        return exact;
      }
    }
    SparseMatrix amounts = reward.byTransition();
    if (amounts == null || !withTransitions) {
      return ExactChain.of(own).add(ExactChain.of(onward));
    }
    return ExactChain.scaled(row(state), model.chain().type()).entrySet().stream()
        .map(each -> each.getValue().multiply(ExactChain.of(amounts.get(state, each.getKey()))))
        .reduce(ExactChain.of(own), BigFraction::add);
  }
}
