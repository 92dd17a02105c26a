package org.chainfold.equations;

import org.chainfold.linalg.Internal;

/** On which side of the matrix A the unknown vector stands. */
@Internal
public enum Side {
  /** x A = b: the mean visits to each state, from the start b. */
  ROW,
  /** A y = c: for each state as the start, the mean sum of c along the path. */
  COLUMN
}
