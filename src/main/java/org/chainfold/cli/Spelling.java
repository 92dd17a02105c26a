package org.chainfold.cli;

import java.util.Comparator;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine;

/** Finds the option or command that a mistyped word was meant to be. */
final class Spelling {
  private Spelling() {}

  /** A sentence to append to the error, or nothing if no name is near. */
  static String suggestion(String typed, CommandLine command) {
    String word = typed.replaceFirst("=.*", "").toLowerCase(Locale.ROOT);
    ToIntFunction<String> distance =
        name ->
            word.length() > 3 && name.startsWith(word)
                ? 1
                : LevenshteinDistance.getDefaultInstance().apply(word, name);
    return Stream.concat(
            command.getCommandSpec().optionsMap().keySet().stream(),
            command.getSubcommands().keySet().stream())
        .min(Comparator.comparingInt(distance))
        .filter(name -> distance.applyAsInt(name) <= Math.max(2, name.length() / 4))
        .map(name -> ". Did you mean " + name + "?")
        .orElse("");
  }
}
