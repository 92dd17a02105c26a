package org.chainfold.language;

import java.util.BitSet;
import org.chainfold.linalg.Internal;

/**
 * A compiled guarded command.
 *
 * @param place its line, module and text, for messages
 */
@Internal
public record Command(Term guard, Branch[] branches, String place) {
  /** A weight, and the new values of some variables. */
  public record Branch(Term weight, int[] variables, Term[] values) {}

  /** The variables that it reads or writes. */
  BitSet variables() {
    BitSet touched = new BitSet();
    guard.addVariablesTo(touched);
    for (Branch branch : branches) {
      branch.weight.addVariablesTo(touched);
      for (int i = 0; i < branch.variables.length; i++) {
        touched.set(branch.variables[i]);
        branch.values[i].addVariablesTo(touched);
      }
    }
    return touched;
  }
}
