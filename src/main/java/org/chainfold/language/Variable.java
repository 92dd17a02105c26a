package org.chainfold.language;

import org.chainfold.chain.Range;
import org.chainfold.linalg.Internal;

/**
 * A state variable; a bool has the range 0 to 1.
 *
 * @param module the module that may write it, or -1 for a global
 */
@Internal
public record Variable(String name, Term.Type type, int low, int high, int module) {
  /** Whether its values lack a limit on either side. */
  public boolean isUnbounded() {
    return low == Integer.MIN_VALUE || high == Integer.MAX_VALUE;
  }

  /** Its values, with an infinite end where it has no limit. */
  public Range range() {
    return new Range(
        low == Integer.MIN_VALUE ? Double.NEGATIVE_INFINITY : low,
        high == Integer.MAX_VALUE ? Double.POSITIVE_INFINITY : high);
  }

  boolean allows(double value) {
    return value >= low && value <= high;
  }

  /** The condition that it has a value, given its own number. */
  public Term is(int index, int value) {
    return Term.apply(Operator.EQUAL, Term.variable(type, index), Term.value(type, value));
  }

  public String show(int value) {
    return name
        + "="
        + (type == Term.Type.BOOL ? Boolean.toString(value != 0) : Integer.toString(value));
  }
}
