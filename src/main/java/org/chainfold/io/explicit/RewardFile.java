package org.chainfold.io.explicit;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.SparseMatrix;

/** Rewards for some states or transitions, after a line of counts in PRISM's .srew and .trew. */
final class RewardFile {
  private static final Pattern NAME =
      Pattern.compile("#\\s*reward structure:?\\s*\"(.*)\"\\s*", Pattern.CASE_INSENSITIVE);

  private RewardFile() {}

  private static String name(TextFile file) {
    return file.peek(10).stream()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .findFirst()
        .orElse("");
  }

  /** Reads a .trew file: a source, a target and a reward in each line. */
  static ModelParts readTransitions(TextFile file, int base, int number, ModelParts parts) {
    String name = name(file);
    SparseMatrix weights = parts.chain().weights();
    double[] earned = new double[parts.states()];
    BitSet given = new BitSet();
    long promised = -1;
    long found = 0;
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      List<String> words = Fields.words(line);
      if (words.size() == 2 && found == 0 && promised < 0) {
        promised = Fields.count(words.get(1), "the number of rewards", file);
        continue;
      } else if (words.size() < 3 || words.size() > 4) {
        throw file.error(
            "expected a source, a target and a reward, but found " + Fields.shown(line));
      }
      int source = Fields.state(words.get(0), base, earned.length, file);
      int entry = weights.find(source, Fields.state(words.get(1), base, earned.length, file));
      double reward = Fields.number(words.get(2), file);
      if (entry >= 0) {
        // Parallel transitions were merged, so their own weights are no longer known.
        earned[source] += given.get(entry) ? Double.NaN : weights.value(entry) * reward;
        given.set(entry);
      }
      found++;
    }
    requireCount(promised, found, file);
    parts.addTransitionReward(name, number, earned);
    return parts;
  }

  private static void requireCount(long promised, long found, TextFile file) {
    if (promised >= 0 && found != promised) {
      throw file.error(
          "the header promises "
              + promised
              + " rewards, but the file has "
              + found
              + "; export it again");
    }
  }

  static ModelParts read(TextFile file, int base, int number, ModelParts parts) {
    String name = name(file);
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
          && Fields.wholeOrNegative(words.get(0)) == values.length) {
        promised = Fields.count(words.get(1), "the number of rewards", file);
      } else {
        values[Fields.state(words.get(0), base, values.length, file)] +=
            Fields.number(words.get(1), file);
        found++;
      }
    }
    requireCount(promised, found, file);
    try {
      parts.addReward(name, number, values);
    } catch (InputException e) {
      throw e.at(file.path().toString());
    }
    return parts;
  }
}
