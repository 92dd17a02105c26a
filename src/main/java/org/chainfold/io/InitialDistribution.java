package org.chainfold.io;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Format;
import org.chainfold.io.table.StateKeys;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.FilePart;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Variable;
import org.jspecify.annotations.Nullable;

/** The start of a model: the user's choice, else its initial states, else its first state. */
final class InitialDistribution {
  private static final Pattern VALUATION =
      Pattern.compile(
          "\\w+\\s*=\\s*(-?\\d+|true|false)(\\s*,\\s*[A-Za-z_]\\w*\\s*=\\s*(-?\\d+|true|false))*+");

  private InitialDistribution() {}

  /** The program with a start that names its states by valuations; null for any other start. */
  static @Nullable ProgramSpace named(String choice, ProgramSpace space, Reading reading) {
    boolean isState = choice.toLowerCase(Locale.ROOT).startsWith("state:");
    if (!isState && !choice.matches("(?i).*\\.(csv|tsv|txt)")) {
      return null;
    }
    String text = isState ? choice.substring("state:".length()) : TextFile.read(Path.of(choice));
    List<int[]> valuations =
        VALUATION
            .matcher(text)
            .results()
            .map(found -> found.group().replaceAll("\\s", ""))
            .filter(name -> !Character.isDigit(name.charAt(0)))
            .distinct()
            .map(name -> valuation(name, space.program().variables()))
            .toList();
    if (valuations.isEmpty()) {
      return null;
    }
    ModelParts parts = new ModelParts(MarkovChain.still(space.type(), valuations.size()));
    parts.nameStates(state -> space.nameOf(valuations.get(state)));
    return space.startingIn(valuations, of(choice, parts, reading));
  }

  private static int[] valuation(String name, List<Variable> variables) {
    String[] settings = name.split(",", -1);
    int[] values = new int[variables.size()];
    for (int i = 0; i < values.length; i++) {
      Variable variable = variables.get(i);
      String text =
          settings.length == values.length
              ? settings[i].substring(settings[i].indexOf('=') + 1)
              : "";
      double value = text.equals("true") ? 1 : text.equals("false") ? 0 : Fields.valueOrNaN(text);
      values[i] = (int) value;
      if (!(value >= variable.low() && value <= variable.high())
          || !variable.show(values[i]).equals(settings[i])) {
        throw new InputException(
            "--initial names the state "
                + Fields.shown("(" + name + ")")
                + ", which the model lacks; give each of "
                + variables.stream().map(Variable::name).collect(Collectors.joining(", "))
                + " a value within its range, in this order");
      }
    }
    return values;
  }

  static double[] of(@Nullable String choice, ModelParts parts, Reading reading) {
    if (choice == null) {
      return ownStart(parts, reading);
    }
    String lower = choice.toLowerCase(Locale.ROOT);
    String argument = choice.substring(choice.indexOf(':') + 1).strip();
    if (lower.equals("uniform")) {
      return Distributions.uniform(parts.states());
    } else if (lower.startsWith("state:")) {
      return Distributions.point(
          parts.states(), new StateKeys(parts.states(), parts.names()).one(argument, reading));
    } else if (lower.startsWith("random:") || lower.equals("random")) {
      if (Fields.wholeOrNegative(argument) < 0) {
        throw new InputException(
            "--initial " + choice + " needs a whole number as its seed, as in random:1");
      }
      return Distributions.random(parts.states(), Fields.wholeOrNegative(argument));
    }
    try {
      FilePart part = FilePart.of(choice);
      Reading ofStart = reading.ofSheet(part.sheet());
      return InputFile.read(
          Path.of(part.file()),
          ofStart,
          file -> {
            Format format = Formats.ofStart(file);
            if (!part.suffix().isEmpty() && !format.takes().contains(Format.Takes.SHEET)) {
              throw new InputException(
                  "this is %s and has no sheets; leave out %s"
                      .formatted(format.description(), part.suffix()));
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

    double[] start = new double[parts.states()];
    initial.stream().forEach(state -> start[state] = 1.0 / count);
    return start;
  }
}
