package org.chainfold.io.explicit;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** State rewards: a value for some states, after a line of counts in PRISM's .srew. */
final class RewardFile {
  private static final Pattern NAME =
      Pattern.compile("#\\s*reward structure:?\\s*\"(.*)\"\\s*", Pattern.CASE_INSENSITIVE);

  private RewardFile() {}

  /** Whether anything follows the counts; PRISM exports a file for each structure all the same. */
  static boolean hasEntries(TextFile file) {
    String first = file.nextData("#");
    return first != null && (Fields.words(first).size() != 2 || file.nextData("#") != null);
  }

  static ModelParts read(TextFile file, int base, int number, ModelParts parts) {
    String name =
        file.peek(10).stream()
            .map(NAME::matcher)
            .filter(Matcher::matches)
            .map(found -> found.group(1))
            .findFirst()
            .orElse("");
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
    if (promised >= 0 && found != promised) {
      throw file.error(
          "the header promises "
              + promised
              + " rewards, but the file has "
              + found
              + "; export it again");
    }
    try {
      parts.addReward(name, number, values);
    } catch (InputException e) {
      throw e.at(file.path().toString());
    }
    return parts;
  }
}
