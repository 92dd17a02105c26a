package org.chainfold.chain;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** An immutable chain with its start and what its states mean to the modeller. */
public final class Model {
  private final MarkovChain chain;
  private final double[] initial;
  private final IntFunction<String> names;
  private final Valuations valuations;
  private final Map<String, BitSet> labels;
  private final Map<String, RewardStructure> rewards;
  private final Origin origin;

  /** Takes over its arguments, which nobody may change afterwards. */
  @Internal
  public Model(
      MarkovChain chain,
      double[] initial,
      IntFunction<String> names,
      Valuations valuations,
      Map<String, BitSet> labels,
      Map<String, RewardStructure> rewards,
      Origin origin) {
    this.chain = chain;
    this.initial = Distributions.checked(initial, chain.states());
    this.names = names;
    this.valuations = valuations;
    this.labels = labels;
    this.rewards = rewards;
    this.origin = origin;
  }

  /** A model without labels or rewards, whose states are named by their numbers. */
  public static Model of(MarkovChain chain, double[] initial) {
    return new Model(
        chain, initial, Integer::toString, Valuations.NONE, Map.of(), Map.of(), Origin.NONE);
  }

  /** The same model from another start. */
  public Model withInitial(double[] start) {
    return new Model(chain, start, names, valuations, labels, rewards, origin.withChosenStart());
  }

  /** The same model, with a note if its own start is spread over several states. */
  @Internal
  public Model notingItsStart() {
    int count = Vectors.support(initial).cardinality();
    if (count == 1 || origin.start() != Origin.Start.DECLARED || origin.blocks() != null) {
      return this;
    }
    return noting(List.of(Origin.uniformNote(BigInteger.valueOf(count))));
  }

  private Model withOrigin(Origin other) {
    return new Model(chain, initial, names, valuations, labels, rewards, other);
  }

  /** The same with further notes. */
  @Internal
  public Model noting(List<String> more) {
    List<String> notes = Stream.concat(origin.notes().stream(), more.stream()).distinct().toList();
    return notes.equals(origin.notes()) ? this : withOrigin(origin.withNotes(notes));
  }

  /** The same as the quotient of a chain, with that chain's notes. */
  @Internal
  public Model ofBlocks(Blocks blocks, List<String> notes, Origin.Start start) {
    return withOrigin(new Origin(notes, null, start, blocks, false, null));
  }

  /** The same as the first phase of several. */
  @Internal
  public Model changing(Phases phases) {
    return withOrigin(origin.with(phases.checked(chain.type())));
  }

  /** The model as it is during a phase. */
  @Internal
  public Model during(Phases.Phase phase) {
    Model own = phase.model();
    Map<String, BitSet> itsLabels = new LinkedHashMap<>(labels);
    Map<String, RewardStructure> itsRewards = new LinkedHashMap<>(rewards);
    if (phase.space() != null) {
      itsLabels.remove("deadlock");
    }
    itsLabels.putAll(own.labels);
    itsLabels.keySet().removeIf(name -> !labels.containsKey(name) && !name.equals("deadlock"));
    itsRewards.replaceAll(own.rewards::getOrDefault);
    Valuations values = phase.space() == null ? valuations : own.valuations;
    return new Model(own.chain, initial, names, values, itsLabels, itsRewards, origin.with(null));
  }

  /** Refuses a chain that changes over time, for something that cannot follow it. */
  @Internal
  public void requireOneChain(String what) {
    if (origin.phases() != null) {
      throw new InputException(
          what + " needs a chain that stays the same, and this one changes over time");
    }
  }

  /** The same states with other weights and rewards. A quotient then knows only its sizes. */
  @Internal
  public Model reweighted(
      MarkovChain other, Valuations values, UnaryOperator<RewardStructure> change) {
    Map<String, RewardStructure> changed = new LinkedHashMap<>(rewards);
    changed.replaceAll((name, reward) -> change.apply(reward));
    Blocks old = origin.blocks();
    Model model = new Model(other, initial, names, values, labels, changed, origin);
    return old == null
        ? model
        : model.ofBlocks(
            new Blocks(
                old.kind(), old.states(), old.sizes(), old.shares(), old.splitLabels(), null, null),
            origin.notes(),
            origin.start());
  }

  /** The same model at another uniformisation rate. */
  public Model withRate(double rate) {
    requireOneChain("--rate");
    return new Model(chain.withRate(rate), initial, names, valuations, labels, rewards, origin);
  }

  /** The same model with a named set of states, whose probability is reported. */
  public Model withLabel(String name, IntPredicate holds) {
    BitSet states = statesWhere(holds);
    Map<String, BitSet> more = new LinkedHashMap<>(labels);
    more.put(name, states);
    Origin amended = amended(phase -> phase.withLabel(name, states::get));
    return new Model(chain, initial, names, valuations, more, rewards, amended);
  }

  /** The same model with a named value for each state, whose expectation is reported. */
  public Model withReward(String name, IntToDoubleFunction value) {
    double[] values = IntStream.range(0, chain.states()).mapToDouble(value).toArray();
    if (!Double.isFinite(Vectors.maxAbs(values))) {
      throw new InputException("reward " + name + " must be finite in every state");
    }
    Map<String, RewardStructure> more =
        RewardStructure.added(rewards, name, values, this::isListed);
    Origin amended = amended(phase -> phase.withReward(name, state -> values[state]));
    return new Model(chain, initial, names, valuations, labels, more, amended);
  }

  /** The same model with a label on the states of some numbers. */
  public Model withLabelAt(String name, int... states) {
    BitSet chosen = new BitSet();
    for (int state : states) {
      if (state < 0 || state >= chain.states()) {
        throw new InputException(
            "label "
                + name
                + " has state "
                + state
                + ", but the states are 0 to "
                + (chain.states() - 1));
      }
      chosen.set(state);
    }
    return withLabel(name, chosen::get);
  }

  /** The same model with a reward that is given in state order. */
  public Model withRewardOf(String name, double[] values) {
    if (values.length != chain.states()) {
      throw new InputException(
          "reward "
              + name
              + " has "
              + values.length
              + " values, and the model "
              + chain.states()
              + " states");
    }
    return withReward(name, state -> values[state]);
  }

  private BitSet statesWhere(IntPredicate holds) {
    BitSet states = new BitSet();
    IntStream.range(0, chain.states()).filter(holds).forEach(states::set);
    return states;
  }

  private Origin amended(UnaryOperator<Model> inEachPhase) {
    Phases phases = origin.phases();
    return origin.with(phases == null ? null : phases.changed(inEachPhase)).amended();
  }

  /** Whether a reward is an extra column of an edge list, which yields its name to added ones. */
  @Internal
  public boolean isListed(RewardStructure reward) {
    return origin.table() != null && reward.ofStates().length == 0;
  }

  /** The same model with only some of its labels and rewards; a state's name serves as a label. */
  @Internal
  public Model keeping(List<String> wanted) {
    Map<String, BitSet> keptLabels = new LinkedHashMap<>(labels);
    Map<String, RewardStructure> keptRewards = new LinkedHashMap<>(rewards);
    keptLabels.keySet().retainAll(wanted);
    keptRewards.keySet().retainAll(wanted);
    for (String name : wanted) {
      if (!labels.containsKey(name) && !rewards.containsKey(name)) {
        BitSet named = statesWhere(state -> names.apply(state).equals(name));
        if (named.isEmpty()) {
          throw new InputException(
              "there is no label, reward or state %s; the labels are %s, and the rewards %s"
                  .formatted(name, labels.keySet(), rewards.keySet()));
        }
        keptLabels.put(name, named);
      }
    }
    return new Model(chain, initial, names, valuations, keptLabels, keptRewards, origin);
  }

  /** The chain; that of the first phase, if it changes over time. */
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
    return rewards.values().stream()
        .filter(reward -> reward.ofStates().length > 0)
        .map(RewardStructure::name)
        .toList();
  }

  /** A copy of a reward's value in each state. */
  public double[] reward(String name) {
    return Arrays.copyOf(named(rewards, name, "reward").ofStates(), chain.states());
  }

  /** The rewards of states and of transitions, not to be changed. */
  @Internal
  public List<RewardStructure> rewardStructures() {
    return List.copyOf(rewards.values());
  }

  /** The same model, with what its transitions earn added to the rewards of their states. */
  @Internal
  public Model withEarnings() {
    Map<String, RewardStructure> totals = new LinkedHashMap<>(rewards);
    totals.replaceAll(
        (name, reward) -> new RewardStructure(name, reward.number(), reward.total(chain.states())));
    return new Model(chain, initial, names, valuations, labels, totals, origin);
  }

  /** The values of its variables. */
  @Internal
  public Valuations valuations() {
    return valuations;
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
