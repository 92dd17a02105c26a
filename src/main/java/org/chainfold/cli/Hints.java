package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.io.DistributionWriter;
import org.chainfold.solve.Method;
import picocli.CommandLine.ParseResult;

/** What to do about a model that is too large to be built, given the command that was typed. */
final class Hints {
  // These options make solve or check build the whole chain; --lazy overrides only the second list.
  private static final List<String> NEVER_LAZY = List.of("--size", "--epsilon", "--build");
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
    String option =
        Stream.concat(NEVER_LAZY.stream(), UNLESS_LAZY.stream())
            .filter(command::hasMatchedOption)
            .filter(each -> !each.equals("--method") || (mayBeLazy && method != Method.AUTO))
            .filter(each -> !each.equals("--max-states") || mayBeLazy)
            .findFirst()
            .orElse(null);
    if (option == null) {
      return "";
    }
    String hint = ". It is " + option + " that needs the whole chain here; leave it out";
    // A window cannot count the steps of a CTMC, whose largest rate it does not know.
    boolean needsRate = command.hasMatchedOption("--steps") && !command.hasMatchedOption("--rate");
    if (!mayBeLazy
        || needsRate
        || (name.equals("check") && option.equals("--output"))
        || NEVER_LAZY.contains(option)) {
      return hint + ".";
    }
    return switch (option) {
      case "--initial" -> hint + ", or name single states in it and add --lazy.";
      case "--output" ->
          hint
              + (DistributionWriter.isCsv(command.matchedOptionValue(option, Path.of("")))
                  ? ", or add --lazy."
                  : ", or name a .csv file and add --lazy.");
      default -> hint + ", or add --lazy.";
    };
  }
}
