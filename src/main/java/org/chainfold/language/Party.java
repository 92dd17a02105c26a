package org.chainfold.language;

import java.util.Arrays;
import org.chainfold.linalg.Internal;

/** The commands with which one module can take part in an action, indexed by their guards. */
@Internal
public record Party(Command[] commands, Guard[] guards, GuardIndex index) {
  static Party of(Command[] commands) {
    Guard[] guards =
        Arrays.stream(commands).map(command -> Guard.of(command.guard())).toArray(Guard[]::new);
    return new Party(commands, guards, new GuardIndex(guards));
  }
}
