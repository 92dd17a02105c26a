package org.chainfold.language;

import org.chainfold.linalg.Internal;

/**
 * A state variable; a bool has the range 0 to 1.
 *
 * @param module the module that may write it, or -1 for a global
 * @param first its value at the start, unless the model has an init block
 */
@Internal
public record Variable(String name, Term.Type type, int low, int high, int module, int first) {
  public boolean isUnbounded() {
    return low == Integer.MIN_VALUE && high == Integer.MAX_VALUE;
  }

  public String show(int value) {
    return name
        + "="
        + (type == Term.Type.BOOL ? Boolean.toString(value != 0) : Integer.toString(value));
  }
}
