package org.chainfold.language;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.chainfold.linalg.Internal;

/** Finds the variables that keep their initial value, as no command that can fire sets them. */
@Internal
public final class ConstantVariables {
  private ConstantVariables() {}

  /** The program's variables, with the range of each such one narrowed to its value. */
  public static List<Variable> narrowed(Program program) {
    List<Variable> variables = new ArrayList<>(program.variables());
    BitSet written = changing(program);
    for (Guard.Bound bound : Guard.of(program.start().test()).bounds()) {
      int index = bound.variable();
      int value = bound.low();
      Variable own = variables.get(index);
      if (!written.get(index) && value == bound.high() && own.allows(value)) {
        variables.set(index, new Variable(own.name(), own.type(), value, value, own.module()));
      }
    }
    return variables;
  }

  /** The variables that some command can set. */
  static BitSet changing(Program program) {
    BitSet written = new BitSet();
    program
        .commands()
        .filter(command -> command.canFire(program.variables()))
        .forEach(command -> written.or(command.written()));
    return written;
  }
}
