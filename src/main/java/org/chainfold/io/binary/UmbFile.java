package org.chainfold.io.binary;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Valuations;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.packed.Archives;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.JsonText;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.chainfold.language.JsonValue;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** A chain in Unified Markov Binary: a tar of arrays, which its index.json describes. */
final class UmbFile {
  private static final String INDEX = "index.json";
  private static final int MAX_INDEX = 1 << 24;

  private final Reading reading;
  private final Source source;
  private final UmbArrays arrays;
  private final JsonValue index;
  private final JsonValue system;
  private final ChainType type;
  private final int states;
  private final int choices;
  private final int branches;
  private final int[] firstChoice;
  private final int[] firstBranch;

  UmbFile(InputFile file, Reading reading) throws IOException {
    this.reading = reading;
    source = new Source.Rows(file.path().toString(), "state");
    arrays = new UmbArrays(Archives.tar(file.bytes()));
    byte[] text = arrays.members().get(INDEX);
    if (text == null || text.length > MAX_INDEX) {
      throw UmbArrays.damaged(INDEX, "is missing from the archive, or far too long");
    }
    try {
      index = JsonText.parse(new String(text, StandardCharsets.UTF_8));
    } catch (InputException e) {
      throw e.at(INDEX);
    }
    int version = index.get("format-version").count();
    if (version != 1) {
      throw index.error(
          "version " + version + " of UMB is not supported; export version 1, or DRN");
    }
    system = index.get("transition-system");
    type = type(system);
    reading
        .limits()
        .require((long) system.get("#states").number(), (long) system.get("#branches").number(), 0);
    states = system.get("#states").count();
    choices = system.get("#choices").count();
    branches = system.get("#branches").count();
    if (choices > states) {
      throw nondeterministic();
    }
    firstChoice = arrays.offsets("state-to-choices.bin", states, choices);
    firstBranch = arrays.offsets("choice-to-branches.bin", choices, branches);
    if (IntStream.range(0, states)
        .anyMatch(state -> firstChoice[state + 1] > firstChoice[state] + 1)) {
      throw nondeterministic();
    }
  }

  private static InputException nondeterministic() {
    return new InputException(
        "a state has several choices, so this is an MDP or a game, not a Markov chain; export the"
            + " chain of one strategy");
  }

  private static ChainType type(JsonValue system) {
    String time = system.get("time").text();
    if (!time.equals("discrete") && !time.equals("stochastic")) {
      throw new InputException(
          "its time is %s, as in a Markov automaton; only DTMCs and CTMCs are read"
              .formatted(Fields.shown(time)));
    } else if (!system.has("branch-probability-type")) {
      throw new InputException("its transitions have no probabilities, so it is no Markov chain");
    }
    return time.equals("discrete") ? ChainType.DTMC : ChainType.CTMC;
  }

  private int begin(int state) {
    return firstBranch[firstChoice[state]];
  }

  ModelParts read() {
    for (String name :
        List.of("branch-to-target.bin", "branch-to-probability.bin", "state-to-exit-rate.bin")) {
      // By the format, an absent array holds zeros; of these three, that is a chain cut short.
      if (!arrays.members().containsKey(name)
          && states > 1
          && branches > 0
          && (type == ChainType.CTMC || name.startsWith("branch"))) {
        throw UmbArrays.damaged(name, "is missing from the archive");
      }
    }
    int[] targets = arrays.indices("branch-to-target.bin", branches, states);
    double[] weights =
        arrays.numbers(
            "branch-to-probability.bin", branches, system.get("branch-probability-type"));
    if (type == ChainType.CTMC) {
      makeRates(weights);
    }
    Entries entries = new Entries(source, reading, false);
    entries.expect(states, branches);
    for (int state = 0; state < states; state++) {
      for (int branch = begin(state); branch < begin(state + 1); branch++) {
        entries.add(state, targets[branch], weights[branch], state);
      }
    }
    ModelParts parts = entries.interpret(Evidence.explicit(type), Integer::toString).parts();
    parts.initialStates().or(arrays.bits("state-is-initial.bin", states));
    int promised = system.get("#initial-states").count();
    if (parts.initialStates().cardinality() != promised) {
      throw UmbArrays.damaged(
          "state-is-initial.bin",
          "does not mark the " + promised + " initial states that index.json promises");
    }
    annotations("aps").forEach((id, label) -> addLabel(parts, id, label));
    int number = 0;
    for (Map.Entry<String, JsonValue> reward : annotations("rewards").entrySet()) {
      addReward(parts, reward.getKey(), reward.getValue(), ++number, targets, weights);
    }
    if (index.has("valuations") && index.get("valuations").has("states")) {
      Valuations valuations =
          UmbValuations.of(index.get("valuations").get("states"), arrays, states, reading);
      parts.valuate(valuations);
      if (!valuations.variables().isEmpty()) {
        parts.nameStates(state -> UmbValuations.show(valuations, state));
      }
    }
    return parts;
  }

  private void makeRates(double[] weights) {
    double[] exits = arrays.numbers("state-to-exit-rate.bin", states, system.get("exit-rate-type"));
    for (int state = 0; state < states; state++) {
      double sum = Vectors.sum(weights, begin(state), begin(state + 1));
      if (exits[state] != 0 && !Distributions.isNearOne(sum)) {
        throw source.fileError(
            "the probabilities of state %s sum to %s, not 1; export the model again",
            state, Numbers.plain(sum));
      }
      for (int branch = begin(state); branch < begin(state + 1); branch++) {
        weights[branch] *= exits[state];
      }
    }
  }

  private Map<String, JsonValue> annotations(String group) {
    return index.has("annotations") && index.get("annotations").has(group)
        ? index.get("annotations").get(group).members()
        : Map.of();
  }

  private static String name(String id, JsonValue annotation) {
    return annotation.has("alias") ? annotation.get("alias").text() : id;
  }

  private void addLabel(ModelParts parts, String id, JsonValue label) {
    List<String> targets = label.list("applies-to").stream().map(JsonValue::text).toList();
    if (targets.isEmpty() || targets.contains("states")) {
      parts.addLabel(
          name(id, label), arrays.bits("annotations/aps/" + id + "/states/values.bin", states));
    } else {
      reading.noteEach(
          "Labels that mark no states were left out: ", Fields.shown(name(id, label)), ".");
    }
  }

  private void addReward(
      ModelParts parts, String id, JsonValue reward, int number, int[] targetOf, double[] weights) {
    // A reward without a name has no alias, and an ID that the exporting tool made up.
    String name =
        reward.has("alias") || !id.matches("_?\\d*|rewards?_?\\d*") ? name(id, reward) : "";
    List<String> targets = reward.list("applies-to").stream().map(JsonValue::text).toList();
    if (!List.of("states", "choices", "branches").containsAll(targets)) {
      throw reward.error("rewards of " + targets + " are not supported");
    }
    String folder = "annotations/rewards/" + id + "/";
    JsonValue kind = reward.get("type");
    if (targets.contains("states") || targets.isEmpty()) {
      parts.addReward(name, number, arrays.numbers(folder + "states/values.bin", states, kind));
    }
    if (targets.contains("choices") || targets.contains("branches")) {
      double[] ofChoices = arrays.numbers(folder + "choices/values.bin", choices, kind);
      double[] ofBranches = arrays.numbers(folder + "branches/values.bin", branches, kind);
      double[] earned = new double[states];
      SparseMatrix.Builder byTransition = SparseMatrix.builder(states, states);
      for (int state = 0; state < states; state++) {
        Int2DoubleMap byTarget = new Int2DoubleOpenHashMap();
        for (int branch = begin(state); branch < begin(state + 1); branch++) {
          double amount = ofChoices[firstChoice[state]] + ofBranches[branch];
          earned[state] += weights[branch] * amount;
          byTarget.put(
              targetOf[branch],
              byTarget.getOrDefault(targetOf[branch], amount) == amount ? amount : Double.NaN);
        }
        for (Int2DoubleMap.Entry each : byTarget.int2DoubleEntrySet()) {
          byTransition.add(state, each.getIntKey(), each.getDoubleValue());
        }
      }
      parts.addTransitionReward(name, number, earned, byTransition.build(), "");
    }
  }
}
