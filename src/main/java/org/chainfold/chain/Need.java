package org.chainfold.chain;

import org.chainfold.linalg.Internal;

/** What a question may depend on, beside the labels and rewards that it reads. */
@Internal
public enum Need {
  /** The probability of each state. */
  DISTRIBUTION,
  /** Its value from every state, and not only from the start. */
  VALUES,
  /** The closed classes, however little mass gets there in good time. */
  LONG_RUN,
  DEADLOCKS,
  INITIAL_STATES,
  /** The states as they are, and how many there are. */
  STATES,
  /** The order of the states, and so their numbers. */
  ORDER,
  /** The next state, for which a CTMC's loops count. */
  JUMPS,
  /** That all transitions of a state earn the same, since a quotient keeps only their mean. */
  EVEN_REWARDS
}
