package org.chainfold.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The list of commands. */
@Command(
    name = "chainfold",
    description = "Answers about large Markov chains, each with a guaranteed error.",
    mixinStandardHelpOptions = true,
    footer = {
      "",
      "Exit codes: 0 done, 2 bad input, 3 tolerance not certified, 1 a bug.",
      "",
      "Example:",
      "  chainfold solve models/gene.prism --steps 1e6"
    })
final class RootCommand {
  private RootCommand() {}

  static CommandLine commandLine(Console console) {
    Map<String, Object> commands = new LinkedHashMap<>();
    commands.put("info", new InfoCommand(console));
    commands.put("check", new CheckCommand(console));
    commands.put("solve", new SolveCommand(console));
    commands.put("compare", new CompareCommand(console));
    commands.put("advise", new AdviseCommand(console));
    commands.put("reduce", new ReduceCommand(console));
    commands.put("bench", new BenchCommand(console));
    commands.put("study", new StudyCommand(console));
    // Reading a command's options takes reflection and time, so only the one named is set up.
    String named = console.arguments().isEmpty() ? "" : console.arguments().get(0);
    CommandLine line = new CommandLine(new RootCommand());
    String version = Main.class.getPackage().getImplementationVersion();
    line.getCommandSpec().version("chainfold " + Objects.requireNonNullElse(version, "unreleased"));
    for (Map.Entry<String, Object> command : commands.entrySet()) {
      if (command.getKey().equals(named) || !commands.containsKey(named)) {
        line.addSubcommand(command.getKey(), command.getValue());
      }
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }
}
