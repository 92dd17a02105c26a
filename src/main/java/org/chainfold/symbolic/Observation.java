package org.chainfold.symbolic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.chain.RewardStructure;
import org.chainfold.language.Program;
import org.chainfold.language.Term;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a question sees of a program, and so what its ordinary lumping must keep.
 *
 * @param absorbing holds where the rest of a path makes no difference
 * @param terms the functions of the state that it reads
 * @param rewards the numbers of the structures that it reads
 * @param goal what it waits for, if that is all that it does
 */
@Internal
public record Observation(
    Term absorbing, List<Term> terms, Set<Integer> rewards, Set<Need> needs, @Nullable Goal goal) {

  /** What is asked about reaching a target. */
  public enum Measure {
    /** Only whether its probability is 0 or 1. */
    CERTAINTY,
    PROBABILITY,
    BOUNDED_PROBABILITY,
    /** The reward until then; the time if it reads none. */
    REWARD
  }

  /** A target among the absorbing states, asked about from the start. */
  public record Goal(Term target, Measure measure) {}

  /** The variables that it reads outside of rewards. */
  public BitSet variables() {
    BitSet read = (BitSet) absorbing.variables().clone();
    terms.forEach(term -> read.or(term.variables()));
    return read;
  }

  public List<Program.Reward> rewardsOf(Program program) {
    return program.rewards().stream().filter(reward -> rewards.contains(reward.number())).toList();
  }

  /** What is seen by the labels and rewards which a model of a program has kept. */
  public static Observation of(Program program, Model model) {
    List<String> names = new ArrayList<>(model.labelNames());
    boolean seesDeadlocks = names.remove("deadlock");
    List<Term> tests = new ArrayList<>();
    for (Program.Label label : program.labels()) {
      if (names.remove(label.name())) {
        tests.add(label.test());
      }
    }
    if (!names.isEmpty()) {
      throw new InputException(
          "--method symbolic keeps only the labels and rewards of the model's file, not "
              + names.get(0));
    }
    return new Observation(
        program.absorbing(),
        tests,
        model.rewardStructures().stream().map(RewardStructure::number).collect(Collectors.toSet()),
        seesDeadlocks ? Set.of(Need.STATES, Need.DEADLOCKS) : Set.of(Need.STATES),
        null);
  }
}
