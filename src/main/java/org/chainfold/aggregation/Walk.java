package org.chainfold.aggregation;

import org.chainfold.linalg.Internal;

/** A cursor that moves forwards along pi_0, pi_1, and so on, and keeps the step-wise bound. */
@Internal
public interface Walk {
  /** Moves on by so many steps of Pi. */
  void advance(long count);

  /** The current pi: valid until the next move, and not to be changed. */
  double[] state();

  /** The bound for pi A as it would be computed now. */
  ErrorBound bound();

  /** The sum of |pi_i| times the 1-norm of row i of A, the scale of rounding errors in pi A. */
  double magnitude();
}
