package org.chainfold.io.explicit;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.matrix.Evidence;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.language.Choices;
import org.jspecify.annotations.Nullable;

/** A .tra file in PRISM's dialect (counts), Storm's (a type word) or MRMC's (states from 1). */
final class TransitionFile {
  private static final Pattern HEADER =
      Pattern.compile("#\\s*transitions\\s*\\((\\w+)\\).*", Pattern.CASE_INSENSITIVE);

  private final TextFile file;
  private final Companions companions;
  private final boolean keepsLines;
  private final ListedWeights listed = new ListedWeights();
  private final Entries entries;
  private final BitSet initial = new BitSet();
  private @Nullable ChainType type;
  private final boolean acceptsMdp;
  private boolean hasChoices;
  private int base;
  private long states = Integer.MAX_VALUE;
  private long promised = -1;
  private long found;

  TransitionFile(TextFile file, Reading reading) {
    this.file = file;
    acceptsMdp = reading.flags().type() == ChainType.DTMC;
    companions = new Companions(file.path(), reading);
    keepsLines = companions.haveTransitionRewards();
    entries = new Entries(file, reading, false);
  }

  ModelParts read() {
    readHead();
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      readLine(hasChoices ? withoutChoice(Fields.words(line), file) : Fields.words(line), line);
    }
    String advice = found < promised ? "it looks cut short, so export it again" : "mend the count";
    Fields.requireCount(promised, found, "transitions", advice, file);
    int first = base;
    IntFunction<String> names = state -> Integer.toString(state + first);
    ModelParts parts = entries.interpret(Evidence.explicit(type), names).parts();
    companions.addTo(parts, base, hasChoices, listed);
    if (!initial.isEmpty()
        && !parts.initialStates().isEmpty()
        && !initial.equals(parts.initialStates())) {
      throw file.fileError(
          "its initial states are not those of the .lab file beside it; make the two agree");
    }
    parts.initialStates().or(initial);
    return parts;
  }

  /**
   * The type that a word names; any other kind of model is refused, unless it is an MDP that is
   * accepted.
   */
  static ChainType typeNamed(String word, boolean acceptsMdp, TextFile file) {
    boolean isMdp = word.equalsIgnoreCase("mdp");
    if (!word.matches("(?i)dtmc|ctmc") && !(isMdp && acceptsMdp)) {
      throw file.error(
          "the model's type is %s, and only DTMC and CTMC are Markov chains. For an MDP, export the"
              + " chain that one strategy induces%s",
          Fields.shown(word),
          isMdp
              ? ". " + Choices.HINT
              : "; for an interval model, choose one value in each interval");
    }
    return word.equalsIgnoreCase("ctmc") ? ChainType.CTMC : ChainType.DTMC;
  }

  private void setType(String word) {
    type = typeNamed(word, acceptsMdp, file);
    hasChoices = word.equalsIgnoreCase("mdp");
  }

  /** A line of an MDP without its second word, the number of a choice, which must be the first. */
  static List<String> withoutChoice(List<String> words, TextFile file) {
    if (words.size() < 3 || words.get(0).equals("-")) {
      return words;
    } else if (!words.get(1).equals("0")) {
      throw file.error(
          "expected choice 0 of state %s, but found %s; an MDP with a choice is no Markov chain,"
              + " so export the chain that one strategy induces",
          words.get(0), Fields.shown(words.get(1)));
    }
    return Stream.concat(Stream.of(words.get(0)), words.stream().skip(2)).toList();
  }

  private void readHead() {
    String line = file.next();
    while (line != null
        && (line.isBlank() || line.strip().startsWith("#") || line.strip().startsWith("//"))) {
      Matcher header = HEADER.matcher(line.strip());
      if (header.matches()) {
        setType(header.group(1));
      }
      line = file.next();
    }
    if (line == null) {
      throw file.fileError("the file ends before its line of counts; export it again");
    }
    List<String> words = Fields.words(line);
    if (words.size() == 1 && Character.isLetter(line.strip().charAt(0))) {
      setType(words.get(0));
    } else if (words.size() == 2 && words.get(0).equalsIgnoreCase("states")) {
      base = 1;
      List<String> next = Fields.words(Objects.requireNonNullElse(file.nextData("#"), "nothing"));
      counts(words.get(1), next.get(next.size() - 1));
    } else if (words.size() == 2) {
      counts(words.get(0), words.get(1));
    } else if (words.size() == 3
        && acceptsMdp
        && words.stream().allMatch(word -> Fields.wholeOrNegative(word) >= 0)) {
      setType("mdp");
      counts(words.get(0), words.get(2));
    } else {
      throw file.error(
          "expected the counts of states and transitions, but found %s. Three or four counts mean"
              + " an MDP, which is no Markov chain: export the chain that one strategy induces. %s",
          Fields.shown(line.strip()), Choices.HINT);
    }
  }

  private void counts(String stateCount, String transitionCount) {
    states = Fields.count(stateCount, "the number of states", file);
    promised = Fields.count(transitionCount, "the number of transitions", file);
    entries.expect(states, promised);
  }

  private void readLine(List<String> words, String line) {
    if (words.size() == 3 && words.get(0).equals("-")) {
      initial.set(state(words.get(1)));
    } else if (words.size() >= 2 && words.get(1).contains(":")) {
      forEachInRow(words, file, (target, weight) -> add(words.get(0), target, weight));
    } else if (words.size() == 3
        || (words.size() == 4 && Double.isNaN(Fields.valueOrNaN(words.get(3))))) {
      add(words.get(0), words.get(1), words.get(2));
    } else if (!(words.size() == 1 && promised >= 0 && Fields.wholeOrNegative(line) >= 0)) {
      throw file.error(
          "expected a source, a target and a weight, but found %s%s",
          Fields.shown(line),
          words.size() < 3
              ? "; if the file is cut short, export it again"
              : "; only an action's name may follow");
    }
  }

  private void add(String source, String target, String word) {
    int from = state(source);
    int to = state(target);
    double weight = Fields.number(word, file);
    entries.add(from, to, weight);
    if (keepsLines) {
      listed.add(from, to, weight);
    }
    found++;
  }

  /**
   * Visits each target and value in a line of PRISM's rows variant, where the value comes first.
   */
  static void forEachInRow(List<String> words, TextFile file, BiConsumer<String, String> visitor) {
    for (String word : words.subList(1, words.size())) {
      String[] parts = word.split(":", -1);
      if (parts.length < 2) {
        throw file.error("expected weight:target, but found " + Fields.shown(word));
      }
      visitor.accept(parts[1], parts[0]);
    }
  }

  private int state(String word) {
    return Fields.state(word, base, states, file);
  }
}
