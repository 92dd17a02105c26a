package org.chainfold.io;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.format.Format;
import org.chainfold.io.table.StateKeys;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/** The start of a model: the user's choice, else its initial states, else its first state. */
final class InitialDistribution {
  private InitialDistribution() {}

  static double[] of(@Nullable String choice, ModelParts parts, Reading reading) {
    if (choice == null) {
      return ownStart(parts, reading);
    }
    String lower = choice.toLowerCase(Locale.ROOT);
    String argument = choice.substring(choice.indexOf(':') + 1).strip();
    if (lower.equals("uniform")) {
      return Distributions.uniform(parts.states());
    } else if (lower.startsWith("state:")) {
      return Distributions.point(parts.states(), new StateKeys(parts).one(argument, reading));
    } else if (lower.startsWith("random:") || lower.equals("random")) {
      if (Fields.wholeOrNegative(argument) < 0) {
        throw new InputException(
            "--initial " + choice + " needs a whole number as its seed, as in random:1");
      }
      return Distributions.random(parts.states(), Fields.wholeOrNegative(argument));
    }
    try {
      // A part of a file is named as in book.xlsx#Start.
      int mark = Files.exists(Path.of(choice)) ? -1 : choice.lastIndexOf('#');
      Reading ofStart = reading.ofSheet(mark < 0 ? "" : choice.substring(mark + 1));
      return InputFile.read(
          Path.of(mark < 0 ? choice : choice.substring(0, mark)),
          ofStart,
          file -> {
            Format format = Formats.ofStart(file);
            if (mark >= 0 && !format.takes().contains(Format.Takes.SHEET)) {
              throw new InputException(
                  "this is "
                      + format.description()
                      + " and has no sheets; leave out "
                      + choice.substring(mark));
            }
            return format.readStart(file, parts, ofStart);
          });
    } catch (InvalidPathException e) {
      throw new InputException(
          "--initial takes a file, uniform, state:I or random:SEED, not " + Fields.shown(choice));
    }
  }

  private static double[] ownStart(ModelParts parts, Reading reading) {
    BitSet initial = parts.initialStates();
    if (initial.isEmpty()) {
      reading.note(
          "The file names no initial state, so the start is its first, "
              + parts.names().apply(0)
              + "; choose with --initial.");
      return Distributions.point(parts.states(), 0);
    }
    int count = initial.cardinality();
    if (count > 1) {
      reading.note(
          "The start is uniform over the "
              + Numbers.count(count)
              + " initial states; choose with --initial.");
    }
    double[] start = new double[parts.states()];
    initial.stream().forEach(state -> start[state] = 1.0 / count);
    return start;
  }
}
