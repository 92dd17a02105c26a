package org.chainfold.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.chainfold.linalg.Internal;

/**
 * The commands with which one module can take part in an action, indexed by their guards.
 *
 * @param variables those that the commands read or write
 */
@Internal
public record ModuleCommands(
    Command[] commands, Guard[] guards, GuardIndex index, BitSet variables) {
  // Every state visits every run, so many runs would cost more than one index over all commands.
  private static final int MOST_RUNS = 64;

  /** The variables that its commands set. */
  public BitSet written() {
    BitSet written = new BitSet();
    for (Command command : commands) {
      written.or(command.written());
    }
    return written;
  }

  static ModuleCommands of(Command[] commands) {
    Guard[] guards = new Guard[commands.length];
    BitSet variables = new BitSet();
    for (int i = 0; i < commands.length; i++) {
      guards[i] = Guard.of(commands[i].guard());
      variables.or(commands[i].variables());
    }
    return new ModuleCommands(commands, guards, new GuardIndex(guards), variables);
  }

  /** Cuts commands that fire alone into runs that each touch few variables. */
  static List<ModuleCommands> runsOf(Command[] commands) {
    List<ModuleCommands> runs = new ArrayList<>();
    BitSet ofRun = new BitSet();
    int first = 0;
    for (int i = 0; i < commands.length; i++) {
      BitSet own = commands[i].variables();
      int larger = Math.max(own.cardinality(), ofRun.cardinality());
      ofRun.or(own);
      if (ofRun.cardinality() > larger && i - first > commands.length / MOST_RUNS) {
        runs.add(of(Arrays.copyOfRange(commands, first, i)));
        first = i;
        ofRun = own;
      }
    }
    runs.add(of(Arrays.copyOfRange(commands, first, commands.length)));
    return runs;
  }
}
