package org.chainfold.language;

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
}
