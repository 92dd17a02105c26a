package org.chainfold.cli;

import java.util.List;
import java.util.stream.Stream;
import org.chainfold.solve.Method;
import picocli.CommandLine.ParseResult;

/** What to do about a model that is too large to be built, given the command that was typed. */
final class Hints {
  // Each makes solve or check build the whole chain, and the first ones do so whatever is added.
  private static final List<String> NEVER_LAZY =
      List.of("--build", "--stationary", "--size", "--epsilon");
  private static final List<String> UNLESS_LAZY =
      List.of("--initial", "--rate", "--output", "--normalize", "--method", "--max-states");

  private Hints() {}

  /** A sentence to follow the error, or nothing. */
  static String tooLarge(ParseResult command) {
    String name = command.commandSpec().name();
    if (!name.equals("solve") && !name.equals("check")) {
      return ". The commands solve and check can do without the whole chain.";
    }
    Method method = command.matchedOptionValue("--method", Method.AUTO);
    boolean mayBeLazy = !command.hasMatchedOption("--lazy") && method != Method.SYMBOLIC;
    return Stream.concat(NEVER_LAZY.stream(), UNLESS_LAZY.stream())
        .filter(command::hasMatchedOption)
        .filter(
            option ->
                switch (option) {
                  case "--method" -> mayBeLazy && method != Method.AUTO;
                  case "--max-states" -> mayBeLazy;
                  default -> true;
                })
        .findFirst()
        .map(
            option ->
                ". It is "
                    + option
                    + " that needs the whole chain here; leave it out"
                    + (!mayBeLazy || NEVER_LAZY.contains(option)
                        ? "."
                        : option.equals("--initial")
                            ? ", or name single states in it and add --lazy."
                            : option.equals("--output")
                                ? ", or name a .csv file and add --lazy."
                                : ", or add --lazy."))
        .orElse("");
  }
}
