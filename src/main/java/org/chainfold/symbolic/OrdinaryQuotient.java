package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Diagrams;
import org.chainfold.language.DeadVariables;
import org.chainfold.language.Program;
import org.chainfold.language.Term;
import org.chainfold.linalg.SparseMatrix;

/**
 * The smallest chain that gives a question the answer that its program does. One state of each
 * block stands for it, so formulas are evaluated on the quotient as on any model.
 */
final class OrdinaryQuotient {
  private final Observation seen;
  private final SymbolicChain whole;
  private final SymbolicChain chain;
  private final Diagrams diagrams;
  private final TermDiagrams terms;
  private final List<Integer> functions = new ArrayList<>();
  private int states;
  private int moving;
  private int target = ZERO;

  /** Takes a chain in which the question's absorbing states may still move. */
  OrdinaryQuotient(SymbolicChain shared, Observation seen) {
    this.seen = seen;
    diagrams = shared.diagrams;
    terms = new TermDiagrams(shared.encoding);
    whole = shared.of(shared.space.program().absorbingIn(seen.absorbing()));
    chain =
        seen.needs().contains(Need.STATES)
            ? whole
            : whole.of(DeadVariables.reset(whole.space.program(), observed(), this::isNever));
    states = chain.states;
    moving = chain.moving;
    for (Program.Reward reward : rewards()) {
      RewardDiagrams earned = new RewardDiagrams(chain, reward);
      if (seen.needs().contains(Need.EVEN_REWARDS) && !earned.isEven()) {
        throw new Budget.GivenUp(
            "the transitions of one state earn differently in a reward that is bounded or"
                + " conditioned");
      }
      Collections.addAll(
          functions, earned.ofStates(), earned.ofTransitions(), earned.transitionFaults());
    }
    Observation.Goal goal = seen.goal();
    if (goal != null && seen.terms().stream().allMatch(term -> faultsOf(term) == ZERO)) {
      mergeDecided(goal);
    } else {
      keepAll();
    }
  }

  private boolean isNever(Term condition) {
    int expanded = diagrams.or(whole.moving, whole.deadlocks);
    return diagrams.and(diagrams.or(terms.set(condition), terms.faults(condition)), expanded)
        == ZERO;
  }

  private int faultsOf(Term term) {
    return diagrams.and(terms.faults(term), states);
  }

  private List<Program.Reward> rewards() {
    return seen.rewardsOf(whole.space.program());
  }

  private BitSet observed() {
    BitSet read = seen.variables();
    rewards().forEach(reward -> read.or(reward.variables()));
    return read;
  }

  private void keepAll() {
    for (Term term : seen.terms()) {
      functions.add(terms.doubles(term));
      functions.add(faultsOf(term));
    }
    functions.add(seen.needs().contains(Need.DEADLOCKS) ? chain.deadlocks : ZERO);
    functions.add(seen.needs().contains(Need.INITIAL_STATES) ? chain.initial : ZERO);
  }

  /** Makes one absorbing block of all states that have won, and one of all that have lost. */
  private void mergeDecided(Observation.Goal goal) {
    target = diagrams.and(terms.set(goal.target()), states);
    int lost = diagrams.without(states, chain.before(target, ONE));
    int won = target;
    if (goal.measure() != Observation.Measure.BOUNDED_PROBABILITY) {
      int risky = chain.before(lost, ONE);
      won = diagrams.without(states, risky);
      if (goal.measure() == Observation.Measure.REWARD) {
        lost = risky;
        int earning = functions.isEmpty() ? ONE : ZERO;
        for (int function : functions) {
          earning = diagrams.or(earning, diagrams.support(function));
        }
        won =
            diagrams.without(
                won, chain.before(diagrams.and(diagrams.and(earning, won), moving), won));
      }
    }
    int decided = diagrams.or(won, lost);
    states = diagrams.without(chain.initial, decided) == ZERO ? decided : states;
    moving = diagrams.without(states, decided);
    functions.replaceAll(function -> diagrams.and(function, moving));
    Collections.addAll(functions, won, lost);
  }

  /** The partition. */
  Partition partition(Partition.Limits limits) {
    Generator generator =
        new Generator(chain, states, moving, seen.needs().contains(Need.JUMPS), false);
    return Partition.coarsest(chain, states, functions, generator, limits);
  }

  /** The quotient, with its start. */
  Model model(Partition.Limits limits) {
    Observation.Goal goal = seen.goal();
    boolean isQualitative =
        target != ZERO && goal != null && goal.measure() == Observation.Measure.CERTAINTY;
    Partition partition = isQualitative ? outcomes(limits) : partition(limits);
    if (target != ZERO) {
      partition.prefer(chain.encoding.first(target));
    }
    SparseMatrix weights = isQualitative ? anyWayOut(partition) : weights(partition);
    Model model =
        chain.space.describe(
            chain.space.pack(partition.representatives()),
            MarkovChain.of(chain.space.type(), weights),
            partition.start());
    boolean keepsStates = seen.needs().contains(Need.STATES);
    Blocks blocks =
        new Blocks(
            Abstraction.Kind.SYMBOLIC_LUMPING,
            chain.encoding.count(whole.states),
            keepsStates ? partition.sizes() : List.of(),
            Map.of(),
            Set.of(),
            keepsStates ? partition : null,
            isQualitative ? null : block -> row(partition, block));
    return model.ofBlocks(blocks, whole.notes(), chain.startKind());
  }

  /** Won, lost and open, which is all that tells probabilities 0 and 1 from others. */
  private Partition outcomes(Partition.Limits limits) {
    Partition.Limits three = new Partition.Limits(3, limits.draws(), limits.compute());
    Refinement refinement = new Refinement(chain.encoding, states, three);
    functions.forEach(refinement::split);
    return new Partition(chain, refinement.stabilise(blocks -> ZERO));
  }

  private SparseMatrix anyWayOut(Partition outcomes) {
    SparseMatrix.Builder weights = SparseMatrix.builder(outcomes.size(), outcomes.size());
    for (int block = 0; moving != ZERO && block < outcomes.size(); block++) {
      weights.add(outcomes.blockOf(chain.encoding.first(moving)), block, 1.0 / outcomes.size());
    }
    return weights.build();
  }

  private Map<Integer, BigFraction> row(Partition partition, int block) {
    Map<Integer, BigFraction> weights = new HashMap<>();
    int[] row = partition.row(block);
    for (int at = 0; at < row.length; at += 2) {
      weights.put(row[at], chain.fractions.get(row[at + 1]));
    }
    weights.values().removeIf(weight -> weight.getNumerator().signum() <= 0);
    return weights;
  }

  private SparseMatrix weights(Partition partition) {
    SparseMatrix.Builder weights = SparseMatrix.builder(partition.size(), partition.size());
    for (int block = 0; block < partition.size(); block++) {
      int[] row = partition.row(block);
      for (int at = 0; at < row.length; at += 2) {
        // The diagonal of Q is no rate.
        weights.add(block, row[at], Math.max(0, chain.fractions.rounded(row[at + 1])));
      }
    }
    return weights.build();
  }
}
