package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ZERO;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Fractions;
import org.chainfold.language.Program;

/** A reward structure on the states of a chain, in fractions. */
final class RewardDiagrams {
  private final SymbolicChain chain;
  private final Program.Reward reward;
  private final Diagrams diagrams;
  private final Fractions fractions;
  private final TermDiagrams terms;

  RewardDiagrams(SymbolicChain chain, Program.Reward reward) {
    this.chain = chain;
    this.reward = reward;
    diagrams = chain.diagrams;
    fractions = chain.fractions;
    terms = new TermDiagrams(chain.encoding);
  }

  private int faults(Program.RewardItem item) {
    int infinite = terms.where(terms.doubles(item.amount()), value -> !Double.isFinite(value));
    return diagrams.or(
        terms.faults(item.guard()),
        diagrams.and(diagrams.or(terms.faults(item.amount()), infinite), terms.set(item.guard())));
  }

  private int amount(Program.RewardItem item) {
    return diagrams.and(
        fractions.fromDoubles(terms.doubles(item.amount())), terms.set(item.guard()));
  }

  /** What each state earns. A fault there is one of the model. */
  int ofStates() {
    List<Integer> amounts = new ArrayList<>();
    for (Program.RewardItem item : reward.itemsOf(null)) {
      chain.refuse(faults(item), chain.states);
      amounts.add(amount(item));
    }
    return diagrams.and(fractions.plus(amounts), chain.states);
  }

  /** The weight with which an item's action is taken. */
  private int taken(Program.RewardItem item) {
    List<Program.Action> actions = chain.transitions.program.actions();
    return fractions.plus(
        IntStream.range(0, actions.size())
            .filter(action -> actions.get(action).name().equals(item.action()))
            .mapToObj(chain.transitions.totals::get)
            .toList());
  }

  private Stream<Program.RewardItem> transitionItems() {
    return reward.items().stream().filter(item -> item.action() != null);
  }

  /** What the transitions out of each state earn in a step or unit of time. */
  int ofTransitions() {
    List<Integer> amounts =
        transitionItems().map(item -> fractions.times(amount(item), taken(item))).toList();
    int earned = diagrams.and(fractions.plus(amounts), chain.moving);
    return chain.space.type() == ChainType.CTMC ? earned : perTransition(earned);
  }

  private int perTransition(int earned) {
    return earned == ZERO
        ? ZERO
        : fractions.times(earned, fractions.inverse(chain.outflow(chain.moving)));
  }

  /**
   * Whether all transitions of each state earn the same. They do if each action that earns has the
   * mean.
   */
  boolean isEven() {
    int mean =
        fractions.negated(
            chain.space.type() == ChainType.CTMC
                ? perTransition(ofTransitions())
                : ofTransitions());
    for (String action : transitionItems().map(Program.RewardItem::action).distinct().toList()) {
      List<Program.RewardItem> items = reward.itemsOf(action);
      int takenIn = diagrams.and(diagrams.support(taken(items.get(0))), chain.moving);
      int excess = fractions.plus(fractions.plus(items.stream().map(this::amount).toList()), mean);
      if (takenIn != ZERO
          && (items.stream().anyMatch(item -> item.destination() != null)
              || diagrams.and(excess, takenIn) != ZERO)) {
        return false;
      }
    }
    return true;
  }

  /** Where a transition's reward has a fault, which matters only if the reward is asked for. */
  int transitionFaults() {
    int all =
        transitionItems()
            .map(item -> diagrams.support(diagrams.and(taken(item), faults(item))))
            .reduce(ZERO, diagrams::or);
    return diagrams.and(all, chain.moving);
  }
}
