package org.chainfold.check;

/**
 * A question with its true value in every state.
 *
 * @param complement 1 less a probability, worked out by itself; null for a reward
 */
record Query(String operator, String path, Precise[] values, Precise[] complement) {
  String text() {
    return operator + "=? [ " + path + " ]";
  }

  /** The probability of the opposite, as another path says it. */
  Query negated(String opposite) {
    return new Query(operator, opposite, complement, values);
  }
}
