package org.chainfold.chain;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** An immutable chain with its start and what its states mean to the modeller. */
public final class Model {
  private final MarkovChain chain;
  private final double[] initial;
  private final IntFunction<String> names;
  private final Map<String, BitSet> labels;
  private final Map<String, double[]> rewards;
  private final Origin origin;

  /** Takes over its arguments, which nobody may change afterwards. */
  @Internal
  public Model(
      MarkovChain chain,
      double[] initial,
      IntFunction<String> names,
      Map<String, BitSet> labels,
      Map<String, double[]> rewards,
      Origin origin) {
    this.chain = chain;
    this.initial = Distributions.checked(initial, chain.states());
    this.names = names;
    this.labels = labels;
    this.rewards = rewards;
    this.origin = origin;
  }

  /** A model without labels or rewards, whose states are named by their numbers. */
  public static Model of(MarkovChain chain, double[] initial) {
    return new Model(chain, initial, Integer::toString, Map.of(), Map.of(), Origin.NONE);
  }

  /** The same model from another start. */
  public Model withInitial(double[] start) {
    return new Model(chain, start, names, labels, rewards, origin.withChosenStart());
  }

  /** The same model at another uniformisation rate. */
  public Model withRate(double rate) {
    return new Model(chain.withRate(rate), initial, names, labels, rewards, origin);
  }

  /** The same model with a named set of states, whose probability is reported. */
  public Model withLabel(String name, IntPredicate holds) {
    BitSet states = new BitSet();
    IntStream.range(0, chain.states()).filter(holds).forEach(states::set);
    Map<String, BitSet> more = new LinkedHashMap<>(labels);
    more.put(name, states);
    return new Model(chain, initial, names, more, rewards, origin);
  }

  /** The same model with a named value for each state, whose expectation is reported. */
  public Model withReward(String name, IntToDoubleFunction value) {
    double[] values = IntStream.range(0, chain.states()).mapToDouble(value).toArray();
    if (!Double.isFinite(Vectors.maxAbs(values))) {
      throw new InputException("reward " + name + " must be finite in every state");
    }
    Map<String, double[]> more = new LinkedHashMap<>(rewards);
    more.put(name, values);
    return new Model(chain, initial, names, labels, more, origin);
  }

  /** The chain. */
  public MarkovChain chain() {
    return chain;
  }

  /** A copy of the distribution at the start. */
  public double[] initial() {
    return initial.clone();
  }

  /** The name or valuation of a state, or its number if it has neither. */
  public String stateName(int state) {
    return names.apply(Objects.checkIndex(state, chain.states()));
  }

  /** The names of the labels, in the model's order. */
  public List<String> labelNames() {
    return List.copyOf(labels.keySet());
  }

  /** A copy of the states that carry a label. */
  public BitSet label(String name) {
    return (BitSet) named(labels, name, "label").clone();
  }

  /** The names of the state rewards, in the model's order. */
  public List<String> rewardNames() {
    return List.copyOf(rewards.keySet());
  }

  /** A copy of a reward's value in each state. */
  public double[] reward(String name) {
    return named(rewards, name, "reward").clone();
  }

  /** What was assumed or mended while the model was read. */
  public List<String> notes() {
    return origin.notes();
  }

  /** How the model came from its file. */
  @Internal
  public Origin origin() {
    return origin;
  }

  private static <T> T named(Map<String, T> all, String name, String kind) {
    T found = all.get(name);
    if (found == null) {
      throw new InputException(
          "there is no " + kind + " " + name + "; the model has " + all.keySet());
    }
    return found;
  }
}
