package org.chainfold.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;

/** Commands that can be pasted into a POSIX shell, whatever their words hold. */
@Internal
public final class Shell {
  private Shell() {}

  /** The chainfold command with these arguments. */
  public static String command(List<String> arguments) {
    return Stream.concat(Stream.of("chainfold"), arguments.stream().map(Shell::quoted))
        .collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./+:,@%-][\\w./+:,@%=-]*")
        ? word
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
