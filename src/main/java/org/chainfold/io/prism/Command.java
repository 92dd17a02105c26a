package org.chainfold.io.prism;

import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A compiled guarded command.
 *
 * @param place its line, module and text, for messages
 */
record Command(Predicate<int[]> guard, Branch[] branches, String place) {
  /** A weight, and the new values of some variables. */
  record Branch(ToDoubleFunction<int[]> weight, int[] variables, Term[] values) {}
}
