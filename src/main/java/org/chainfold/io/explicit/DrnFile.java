package org.chainfold.io.explicit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Storm's DRN format: a header of @ keys, then each state with one action and its transitions. */
final class DrnFile {
  private static final Pattern STATE =
      Pattern.compile(
          "state\\s+(\\S+)\\s*(?:!\\s*(\\S+))?\\s*(?:\\[([^\\]]*)\\])?(.*)",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern LABEL = Pattern.compile("\"([^\"]*)\"|(\\S+)");
  // Storm prints as few digits as it is told to.
  private static final double EXIT_RATE_TOLERANCE = 1e-4;

  private final TextFile file;
  private final boolean acceptsMdp;
  private final Entries entries;
  private final Map<String, String> placeholders = new HashMap<>();
  private final Map<String, BitSet> labels = new LinkedHashMap<>();
  private final Map<Integer, String> valuations = new HashMap<>();
  private final DrnRewards rewards;
  private @Nullable ChainType type;
  private long states = -1;
  private int state = -1;
  private int actions;
  private int stateLine;
  private double exitRate = Double.NaN;
  private double sum;
  private double[] actionRewards = new double[0];

  DrnFile(TextFile file, Reading reading) {
    this.file = file;
    acceptsMdp = reading.flags().type() == ChainType.DTMC;
    entries = new Entries(file, reading, false);
    rewards = new DrnRewards(file, reading.limits());
  }

  ModelParts read() {
    readHeader();
    entries.expect(states, 0);
    for (String line = file.next(); line != null; line = file.next()) {
      readLine(line.strip());
    }
    finishState();
    Fields.requireCount(
        states, state + 1, "states", "it looks cut short, so export it again", file);
    // A local, so that the names do not keep this reader in memory.
    Map<Integer, String> named = valuations;
    IntFunction<String> names = number -> named.getOrDefault(number, Integer.toString(number));
    ModelParts parts = entries.interpret(Evidence.explicit(type), names).parts();
    parts.valuate(ListedValuations.of(parts));
    labels.forEach(parts::addLabel);
    rewards.addTo(parts);
    return parts;
  }

  private void readHeader() {
    for (String line = file.nextData("//"); line != null; line = file.nextData("//")) {
      String[] pair = line.split("\\s*:\\s*", 2);
      String value = pair[pair.length - 1];
      switch (pair[0].toLowerCase(Locale.ROOT)) {
        case "@type" -> type = TransitionFile.typeNamed(value, acceptsMdp, file);
        case "@value_type" ->
            requirePlainNumbers(value.matches("(?i)double|rational") ? "" : value);
        case "@parameters" -> requirePlainNumbers(valueLine().strip());
        case "@reward_models" -> rewards.name(valueLine());
        case "@nr_states" ->
            states = Fields.count(valueLine().strip(), "the number of states", file);
        case "@nr_choices" -> valueLine();
        case "@placeholders" -> {}
        case "@model" -> {
          if (type == null || states < 0) {
            throw file.error("the header must give @type and @nr_states before @model");
          }
          return;
        }
        default -> {
          if (!line.startsWith("$")) {
            throw file.error(
                "expected a key such as @type or @model, but found " + Fields.shown(line));
          }
          placeholders.put(pair[0], value);
        }
      }
    }
    throw file.error("the header has no @model; the file looks cut short, so export it again");
  }

  // A key's value is on the next line and may be empty, so the next key must not be taken for it.
  private String valueLine() {
    for (List<String> next = file.peek(1);
        !next.isEmpty() && !next.get(0).strip().startsWith("@");
        next = file.peek(1)) {
      String line = Objects.requireNonNull(file.next());
      if (!line.isBlank() && !line.strip().startsWith("//")) {
        return line;
      }
    }
    return "";
  }

  /** Takes the parameters or the unsupported type of value that the header names, if any. */
  private void requirePlainNumbers(String unsupported) {
    if (!unsupported.isEmpty()) {
      throw file.error(
          "parametric and interval models ("
              + Fields.shown(unsupported)
              + ") are not supported; set every constant and export again");
    }
  }

  private void readLine(String line) {
    if (line.startsWith("//[") && state >= 0) {
      valuations.put(
          state,
          "(" + line.substring(3).replaceAll("]$", "").replaceAll("\\s*&\\s*", ",").strip() + ")");
    } else if (line.regionMatches(true, 0, "state", 0, 5)) {
      readState(line);
    } else if (line.regionMatches(true, 0, "action", 0, 6)) {
      if (++actions > 1) {
        throw file.error(
            "state %s has a second action, as in an MDP; a Markov chain has one a state", state);
      } else if (line.matches(".*\\[.*[1-9$].*]") && state >= 0) {
        actionRewards = tuple(line.substring(line.indexOf('[') + 1, line.length() - 1));
      }
    } else if (!line.isEmpty() && !line.startsWith("//")) {
      int colon = line.indexOf(':');
      if (colon < 0 || state < 0) {
        throw file.error(
            "expected a state, an action or target : weight, but found " + Fields.shown(line));
      }
      double weight = number(line.substring(colon + 1));
      entries.add(state, Fields.state(line.substring(0, colon).strip(), 0, states, file), weight);
      sum += weight;
    }
  }

  private void readState(String line) {
    finishState();
    Matcher parts = STATE.matcher(line);
    if (!parts.matches() || Fields.state(parts.group(1), 0, states, file) != state + 1) {
      throw file.error("expected state " + (state + 1) + ", but found " + Fields.shown(line));
    }
    state++;
    stateLine = file.line();
    actions = 0;
    sum = 0;
    exitRate = parts.group(2) == null ? Double.NaN : number(parts.group(2));
    if (parts.group(3) != null) {
      rewards.set(state, (int) states, tuple(parts.group(3)));
    }
    for (Matcher label = LABEL.matcher(parts.group(4).replaceFirst("\\s//.*", ""));
        label.find(); ) {
      labels
          .computeIfAbsent(label.group(label.group(1) != null ? 1 : 2), name -> new BitSet())
          .set(state);
    }
  }

  // Only the exit rate shows that a CTMC's last transitions are missing.
  private void finishState() {
    if (actionRewards.length > 0) {
      rewards.setEarned(state, (int) states, actionRewards, type == ChainType.CTMC ? sum : 1);
      actionRewards = new double[0];
    }
    if (type == ChainType.CTMC && Math.abs(sum - exitRate) > EXIT_RATE_TOLERANCE * exitRate) {
      throw file.error(
          stateLine,
          "state %s has the exit rate %s, but its rates sum to %s; export the file again",
          state,
          Numbers.plain(exitRate),
          Numbers.plain(sum));
    } else if (state >= 0 && sum == 0 && type == ChainType.DTMC) {
      throw file.error(
          stateLine,
          "state " + state + " has no transition; the file looks cut short, so export it again");
    }
  }

  private double[] tuple(String text) {
    return Arrays.stream(text.split(",", -1)).mapToDouble(this::number).toArray();
  }

  private double number(String text) {
    return Fields.number(placeholders.getOrDefault(text.strip(), text.strip()), file);
  }
}
