package org.chainfold.language;

import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.chainfold.linalg.Internal;

/**
 * A compiled guarded command.
 *
 * @param place its line, module and text, for messages
 */
@Internal
public record Command(Predicate<int[]> guard, Branch[] branches, String place) {
  /** A weight, and the new values of some variables. */
  public record Branch(ToDoubleFunction<int[]> weight, int[] variables, Term[] values) {}
}
