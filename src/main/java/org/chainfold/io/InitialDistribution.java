package org.chainfold.io;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.io.table.DistributionFile;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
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
      return Distributions.point(parts.states(), state(argument, parts, reading));
    } else if (lower.startsWith("random:") || lower.equals("random")) {
      if (Fields.wholeOrNegative(argument) < 0) {
        throw new InputException(
            "--initial " + choice + " needs a whole number as its seed, as in random:1");
      }
      return Distributions.random(parts.states(), Fields.wholeOrNegative(argument));
    }
    try {
      return TextFile.read(
          Path.of(choice), reading, file -> new DistributionFile(file, parts, reading).read());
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

  // A name wins over a position, since a file may name its states 1, 2, 3.
  private static int state(String wanted, ModelParts parts, Reading reading) {
    IntFunction<String> names = parts.names();
    long position = Fields.wholeOrNegative(wanted);
    boolean valuations = names.apply(0).startsWith("(");
    String name = valuations ? "(" + wanted.replaceAll("^\\(|\\)$|\\s", "") + ")" : wanted;
    OptionalInt named =
        valuations && position >= 0
            ? OptionalInt.empty()
            : IntStream.concat(
                    IntStream.range(0, parts.states())
                        .filter(state -> names.apply(state).equals(name)),
                    IntStream.range(0, parts.states())
                        .filter(state -> names.apply(state).equalsIgnoreCase(name)))
                .findFirst();
    if (named.isPresent()) {
      if (position >= 0 && position != named.getAsInt()) {
        reading.note(
            "The start is the state named "
                + wanted
                + ", which is number "
                + named.getAsInt()
                + " when counted from 0.");
      }
      return named.getAsInt();
    } else if (position < 0 || position >= parts.states()) {
      throw new InputException(
          "--initial names the state "
              + Fields.shown(wanted)
              + ", but there is none; give a number from 0 to "
              + (parts.states() - 1)
              + " or a name like "
              + names.apply(0));
    }
    return (int) position;
  }
}
