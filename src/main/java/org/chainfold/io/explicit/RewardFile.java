package org.chainfold.io.explicit;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** Rewards for some states; in PRISM's .srew they follow a line of counts. */
final class RewardFile {
  private static final Pattern NAME =
      Pattern.compile("#\\s*reward structure:?\\s*\"(.*)\"\\s*", Pattern.CASE_INSENSITIVE);

  private RewardFile() {}

  static String name(TextFile file) {
    return file.peek(10).stream()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .findFirst()
        .orElse("");
  }

  /** The number of rewards that a line of counts promises. */
  static long promised(List<String> counts, int states, TextFile file) {
    if (Fields.count(counts.get(0), "the number of states", file) != states) {
      throw file.error(
          "the rewards are those of %s states, but the chain has %s; export the two together",
          counts.get(0), states);
    }
    return Fields.count(counts.get(1), "the number of rewards", file);
  }

  static void read(TextFile file, int base, int number, ModelParts parts) {
    String name = name(file);
    boolean isPrisms =
        file.peek(10).stream().anyMatch(line -> line.matches("(?i)#\\s*state rewards\\s*"));
    double[] values = new double[parts.states()];
    long promised = -1;
    long found = 0;
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      List<String> words = Fields.words(line);
      if (words.size() != 2) {
        throw file.error("expected a state and its reward, but found " + Fields.shown(line));
      } else if (found == 0
          && promised < 0
          && base == 0
          && (isPrisms || Fields.wholeOrNegative(words.get(0)) == values.length)) {
        promised = promised(words, values.length, file);
      } else {
        values[Fields.state(words.get(0), base, values.length, file)] +=
            Fields.number(words.get(1), file);
        found++;
      }
    }
    Fields.requireCount(promised, found, "rewards", "export it again", file);
    parts.addReward(name, number, values);
  }
}
