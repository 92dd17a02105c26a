package org.chainfold.io.prism;

/**
 * A state variable; a bool has the range 0 to 1.
 *
 * @param module the module that may write it, or -1 for a global
 * @param first its value at the start, unless the model has an init block
 */
record Variable(String name, Term.Type type, int low, int high, int module, int first) {
  boolean isUnbounded() {
    return low == Integer.MIN_VALUE && high == Integer.MAX_VALUE;
  }

  String show(int value) {
    return name
        + "="
        + (type == Term.Type.BOOL ? Boolean.toString(value != 0) : Integer.toString(value));
  }
}
