package org.chainfold.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Internal;
import picocli.AutoComplete;

/** Writes the completion script for bash and zsh. The build runs it for the package. */
@Internal
public final class Completion {
  private Completion() {}

  /** Takes the path of the script. */
  public static void main(String[] arguments) {
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    String script =
        AutoComplete.bash(
            "chainfold", RootCommand.commandLine(new Console(silent, silent, List.of())));
    new OutputFiles().add(Path.of(arguments[0]), script).write();
  }
}
