package org.chainfold.chain;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.chainfold.linalg.Internal;

/** What a reader has found so far; a {@link Model} is made of it once the start is settled. */
@Internal
public final class ModelParts {
  private final MarkovChain chain;
  private final BitSet initialStates = new BitSet();
  private final Map<String, BitSet> labels = new LinkedHashMap<>();
  private final Map<String, double[]> rewards = new LinkedHashMap<>();
  private IntFunction<String> names = Integer::toString;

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

  /** Adds a label. {@code init} marks initial states, and an empty {@code deadlock} is left out. */
  public void addLabel(String name, BitSet states) {
    if (name.equals("init")) {
      initialStates.or(states);
    } else if (!(name.equals("deadlock") && states.isEmpty()) && labels.put(name, states) != null) {
      throw new InputException("the label \"" + name + "\" is defined twice; rename one");
    }
  }

  /** Adds a state reward; one without a name is called reward1, reward2, and so on. */
  public void addReward(String name, double[] values) {
    String key = name.isEmpty() ? "reward" + (rewards.size() + 1) : name;
    if (rewards.put(key, values) != null) {
      throw new InputException("the reward \"" + key + "\" is defined twice; rename one");
    }
  }

  /** The model. */
  public Model model(double[] initial, List<String> notes) {
    return new Model(chain, initial, names, labels, rewards, notes);
  }
}
