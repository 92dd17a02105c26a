package org.chainfold.chain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** What a reader has found so far; a {@link Model} is made of it once the start is settled. */
@Internal
public final class ModelParts {

  private final MarkovChain chain;
  private final BitSet initialStates = new BitSet();
  private final Map<String, BitSet> labels = new LinkedHashMap<>();
  private final List<RewardStructure> rewards = new ArrayList<>();
  private final Set<String> rewardNames = new HashSet<>();
  private IntFunction<String> names = Integer::toString;
  private Valuations valuations = Valuations.NONE;
  private Origin.@Nullable TableReading table;
  private @Nullable Phases phases;

  /** Starts with the bare chain. */
  public ModelParts(MarkovChain chain) {
    this.chain = chain;
  }

  /** The number of states. */
  public int states() {
    return chain.states();
  }

  /** The initial states, to be read and added to. */
  public BitSet initialStates() {
    return initialStates;
  }

  /** How states are named. */
  public IntFunction<String> names() {
    return names;
  }

  /** Names the states. */
  public void nameStates(IntFunction<String> naming) {
    names = naming;
  }

  /** Gives the states their valuations. */
  public void valuate(Valuations values) {
    valuations = values;
  }

  /** The chain. */
  public MarkovChain chain() {
    return chain;
  }

  /** Adds a label. {@code init} marks initial states, and an empty {@code deadlock} is left out. */
  public void addLabel(String name, BitSet states) {
    if (name.equals("init")) {
      initialStates.or(states);
    } else if (!(name.equals("deadlock") && states.isEmpty()) && labels.put(name, states) != null) {
      throw new InputException("the label \"" + name + "\" is defined twice; rename one");
    }
  }

  /** Adds a state reward, which is its model's structure of that number, counted from 1. */
  public void addReward(String name, int number, double[] values) {
    if (!name.isEmpty() && !rewardNames.add(name)) {
      throw new InputException("the reward \"" + name + "\" is defined twice; rename one");
    }
    rewards.add(new RewardStructure(name, number, values));
  }

  /** Adds what a structure's transitions earn, after its state rewards if it has any. */
  public void addTransitionReward(String name, int number, double[] earned) {
    addTransitionReward(name, number, earned, null, "");
  }

  /** The same, with {@link RewardStructure#byTransition} and a {@link RewardStructure#fault}. */
  public void addTransitionReward(
      String name, int number, double[] earned, @Nullable SparseMatrix byTransition, String fault) {
    for (int i = 0; i < rewards.size(); i++) {
      RewardStructure known = rewards.get(i);
      if (known.number() == number
          && known.ofTransitions().length == 0
          && (name.isEmpty() || name.equals(known.name()))) {
        rewards.set(
            i,
            new RewardStructure(
                known.name(), number, known.ofStates(), earned, byTransition, fault));
        return;
      }
    }
    String free = name.isEmpty() || rewardNames.add(name) ? name : "";
    rewards.add(new RewardStructure(free, number, new double[0], earned, byTransition, fault));
  }

  // An unnamed reward is named after its number, with a suffix if that name is taken.
  private Map<String, RewardStructure> namedRewards() {
    Map<String, RewardStructure> named = new LinkedHashMap<>();
    for (RewardStructure reward : rewards) {
      String name = reward.name();
      if (name.isEmpty()) {
        name = "reward" + reward.number();
        while (rewardNames.contains(name) || named.containsKey(name)) {
          name += "_unnamed";
        }
      }
      named.put(name, reward.renamed(name, reward.number()));
    }
    return named;
  }

  /** Makes the chain the first of several. */
  public void change(Phases over) {
    phases = over;
  }

  /** Says how the model's table was read. */
  public void describeTable(Origin.TableReading reading) {
    table = reading;
  }

  /** The model; {@code isChosen} if the user gave the start. */
  public Model model(double[] initial, boolean isChosen, List<String> notes) {
    Origin.Start own = initialStates.isEmpty() ? Origin.Start.ASSUMED : Origin.Start.DECLARED;
    Origin origin = new Origin(notes, table, isChosen ? Origin.Start.CHOSEN : own);
    Model model = new Model(chain, initial, names, valuations, labels, namedRewards(), origin);
    return phases == null ? model : model.changing(phases);
  }
}
